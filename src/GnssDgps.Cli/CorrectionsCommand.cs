using System.CommandLine;
using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Export;
using GnssDgps.Input;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps corrections</c>: the base's side alone.</summary>
internal sealed class CorrectionsCommand
{
    private readonly Command command = new("corrections", "Write the base's corrections as RTCM 2.3 or CSV.");
    private readonly Option<string> output =
        new("--output", "-o") { Description = "The file to write.", HelpName = "FILE.rtcm2|FILE.csv", Required = true };
    private readonly Terminal terminal;
    private readonly OptionSet set;
    private readonly Option<string[]> baseFiles;
    private readonly Option<string[]> navigationFiles;
    private readonly Option<string> stationId;
    private readonly ProductOptions products;
    private readonly AntennaOptions antennas;

    private CorrectionsCommand(Terminal terminal)
    {
        this.terminal = terminal;
        set = new OptionSet(command);
        baseFiles = set.Files("--base", "The base's observations: files, wildcards or a folder.");
        baseFiles.Required = true;
        navigationFiles = set.Files("--nav", "Broadcast ephemerides, unless the base's log holds them; repeat for several files.");
        set.AddPreset();
        set.AddDate();
        set.AddBase();
        set.AddFrame(hasBase: true);
        products = new ProductOptions(set, terminal, hasBase: true, hasRover: false);
        antennas = new AntennaOptions(set, terminal, hasRover: false);
        set.AddSelection();
        stationId = set.Text("--station-id", "N", "The station's number in RTCM 2, from 0 to 1023 (default: 1).");
        command.Options.Add(output);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new CorrectionsCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(output);
        CorrectionFormat format = CorrectionWriter.FormatOf(path)
            ?? throw new UsageException($"Corrections are written as RTCM 2 or CSV, so '{path}' must end in .rtcm2 or .csv.");
        double station = parsed.GetValue(stationId) is { } text ? TypedValues.Number(stationId.Name, text, 0, 1023) : 1;
        if (!double.IsInteger(station))
        {
            throw new UsageException($"{stationId.Name} takes a whole number.");
        }

        DgpsOptions options = set.Build(parsed, terminal);
        string[] bases = parsed.GetRequiredValue(baseFiles);
        string[] navigation = parsed.GetValue(navigationFiles) ?? [];
        OutputFile.Check(path, [.. bases, .. navigation, .. products.Inputs(parsed), .. antennas.Inputs(parsed)]);
        CorrectionSeries corrections = (format == CorrectionFormat.Rtcm2 ? options.WithAtmosphereModels(false) : options)
            .ComputeCorrections(bases.Select(InputSource.FromFile), navigation.Select(InputSource.FromFile), terminal.Cancellation);
        terminal.Warn(CorrectionWriter.Write(corrections, path, (int)station, terminal.Cancellation));

        int count = corrections.Epochs.Count;
        long bytes = new FileInfo(path).Length;
        string rate = count < 2
            ? ""
            : Invariant($" ({bytes / (corrections.Epochs[^1].Time - corrections.Epochs[0].Time) * (count - 1) / count:F1} per second)");
        terminal.ClearProgress();
        terminal.Out.WriteLine(
            Terminal.Printable(
                Invariant($"Wrote {path}: {count} base epochs from {corrections.Epochs[0].Time} to {corrections.Epochs[^1].Time}, ")
                    + Invariant($"{bytes} bytes{rate}.")));
        if (corrections.Base is { Frame: not null } located)
        {
            terminal.Out.Write(Summary.OfBase(located));
        }

        foreach (AntennaMatch antenna in corrections.BaseAntennas)
        {
            terminal.Out.WriteLine(Terminal.Printable($"Base antenna {antenna}."));
        }

        return 0;
    }
}
