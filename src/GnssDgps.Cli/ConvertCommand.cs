using System.CommandLine;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Observations;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps convert</c>: any file that is read, as RINEX 3.05.</summary>
internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new DatedInput("A file in any format that is read, packed or not.");
        var output = new Option<string>("--output", "-o") { Description = "The RINEX observation file to write.", HelpName = "FILE.rnx" };
        var navigation = new Option<string>("--nav-output")
        {
            Description = "The RINEX navigation file to write, with the file's ephemerides.",
            HelpName = "FILE",
        };
        var command = new Command("convert", "Write a file's observations, events and ephemerides as RINEX 3.05.")
        {
            input.File, input.Date, output, navigation,
        };
        command.SetAction(parsed => Run(input.Source(parsed), parsed.GetValue(output), parsed.GetValue(navigation), terminal));
        return command;
    }

    private static int Run(InputSource input, string? output, string? navigationOutput, Terminal terminal)
    {
        Check(input.Name, [.. new[] { output, navigationOutput }.OfType<string>()]);
        GnssFile file = GnssReader.Read(input, terminal.Cancellation);
        if (file is { Observations: null, Navigation: null })
        {
            throw new UsageException(
                $"{input}: This file holds no observations or ephemerides. Give it with --products or --sbas as it is.");
        }

        List<(string Path, Action<Stream> Write)> outputs = [];
        List<string> written = [];
        if (output is not null)
        {
            Recording recording = file.Observations ?? throw new UsageException(
                $"{input}: This is a navigation file, and -o writes observations. "
                    + "Give it to process with --nav as it is, or convert it with --nav-output.");
            outputs.Add((output, stream => RinexWriter.Write(recording, stream, terminal.Cancellation)));
            written.Add(Invariant($"Wrote {output}: RINEX 3.05, epochs {recording.Epochs.Count}, events {recording.Events.Count}."));
        }

        if (navigationOutput is not null)
        {
            var navigation = file.Navigation
                ?? throw new UsageException($"{input}: The file holds no ephemerides. Leave out --nav-output.");
            outputs.Add((navigationOutput, stream => RinexWriter.Write(navigation, stream, terminal.Cancellation)));
            written.Add($"Wrote {navigationOutput}: RINEX 3.05 navigation data.");
        }

        terminal.Warn((file.Observations?.Diagnostics ?? []).Union(file.Navigation?.Diagnostics ?? []));

        OutputFile.WriteAll(outputs, [input.Name]);
        written.ForEach(line => terminal.Out.WriteLine(Terminal.Printable(line)));
        return 0;
    }

    private static void Check(string input, string[] outputs)
    {
        if (outputs.Length == 0)
        {
            throw new UsageException("Name what to write: --output (-o) for the observations, --nav-output for the ephemerides, or both.");
        }

        foreach (string output in outputs)
        {
            if (Path.GetExtension(output).ToUpperInvariant() is ".GZ" or ".Z" or ".BZ2" or ".ZIP" or ".CRX")
            {
                throw new UsageException(
                    $"convert writes plain RINEX, which '{output}' would pass off as compressed. Name the output FILE.rnx.");
            }

            OutputFile.Check(output, [input]);
        }

        if (outputs is [string one, string other] && Path.GetFullPath(one) == Path.GetFullPath(other))
        {
            throw new UsageException("--output and --nav-output name the same file.");
        }
    }
}
