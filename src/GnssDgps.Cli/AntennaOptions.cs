using System.CommandLine;
using GnssDgps.Antennas;

namespace GnssDgps.Cli;

/// <summary><c>--antex</c> and the antennas' names.</summary>
internal sealed class AntennaOptions
{
    private readonly Option<string> file;

    public AntennaOptions(OptionSet set, Terminal terminal, bool hasRover, bool hasBase = true)
    {
        file = set.Text("--antex", "FILE", "Antenna calibrations to apply, in ANTEX format.");
        if (hasBase)
        {
            AddName(set, "base", (options, type, serial) => options.WithBaseAntenna(type, serial));
        }

        if (hasRover)
        {
            AddName(set, "rover", (options, type, serial) => options.WithRoverAntenna(type, serial));
        }

        set.Then((parsed, options) =>
            parsed.GetValue(file) is { } path
                ? options.WithAntennaCalibrations(AntennaCalibrations.Load(path, terminal.Cancellation))
                : options);
    }

    /// <summary>The files that no output may replace.</summary>
    public string[] Inputs(ParseResult parsed) => parsed.GetValue(file) is { } path ? [path] : [];

    private void AddName(OptionSet set, string role, Func<DgpsOptions, string, string?, DgpsOptions> change)
    {
        Option<string> name = set.Text(
            $"--{role}-antenna", "NAME", $"The {role}'s antenna for --antex, as \"MODEL RADOME[,SERIAL]\" (default: the file's).");
        set.Then((parsed, options) => parsed.GetValue(name)?.Split(',', 2, StringSplitOptions.TrimEntries) switch
        {
            null => options,
            _ when parsed.GetValue(file) is null =>
                throw new UsageException($"{name.Name} names an antenna to look up, so it needs {file.Name} FILE."),
            ["", ..] => throw new UsageException($"{name.Name} takes an IGS antenna name, such as \"LEIAR25.R3 LEIT\"."),
            var parts => change(options, parts[0], parts.ElementAtOrDefault(1)),
        });
    }
}
