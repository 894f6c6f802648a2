using System.CommandLine;
using GnssDgps.Analysis;
using GnssDgps.Diagnostics;
using GnssDgps.Input;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps inspect</c>: what a file holds.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        const string Description = "RINEX files, receivers' logs, precise products or SBAS messages, packed or not; or a folder of them.";
        var files = new Argument<string[]>("FILE") { Description = Description, Arity = ArgumentArity.OneOrMore };
        Option<string> date = new DatedInput(Description).Date;
        var json = new Option<bool>("--json") { Description = "Print JSON, with every gap and satellite." };
        var command = new Command("inspect", "Show a file's receiver, span, interval, gaps, signals, events and ephemeris coverage.")
        {
            files, date, json,
        };
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files);

            // The parser takes any option that it does not know for a file.
            if (Array.Find(paths, path => path.StartsWith('-') && !File.Exists(path)) is { } unknown)
            {
                throw new UsageException($"'{unknown}' is not an option of inspect. See 'gnss-dgps inspect --help'.");
            }

            DateOnly? day = parsed.GetValue(date) is { } text ? TypedValues.Date(date.Name, text) : null;
            InputSource[] sources = [.. paths.Select(InputSource.FromFile).Select(file => day is { } known ? file.WithDate(known) : file)];
            if (parsed.GetResult(files)?.Tokens is [var typed] && typed.Value == paths[0])
            {
                terminal.Out.WriteLine(Describe(sources[0], parsed.GetValue(json), terminal));
                return 0;
            }

            return DescribeAll(sources, parsed.GetValue(json), terminal);
        });
        return command;
    }

    /// <summary>A file that cannot be read does not hide the others. The JSON is an array, however few files a folder has.</summary>
    private static int DescribeAll(InputSource[] sources, bool json, Terminal terminal)
    {
        List<string> descriptions = [];
        foreach (InputSource source in sources)
        {
            try
            {
                descriptions.Add(Describe(source, json, terminal));
            }
            catch (InputFileException error)
            {
                terminal.Say("error", error.Message);
            }
        }

        string line = terminal.Out.NewLine;
        terminal.Out.WriteLine(json ? $"[{line}{string.Join("," + line, descriptions)}{line}]" : string.Join(line + line, descriptions));
        return descriptions.Count == sources.Length ? 0 : CommandLineApp.Failed;
    }

    private static string Describe(InputSource source, bool json, Terminal terminal)
    {
        (GnssFile file, Diagnostic? noDate) = Read(source, terminal.Cancellation);
        RecordingSummary? recording = file.Observations is null ? null : RecordingSummary.Of(file.Observations);
        IReadOnlyList<EphemerisCoverage> coverage = file.Navigation is null || noDate is not null
            ? []
            : EphemerisCoverage.Of(file.Navigation);
        Diagnostic[] diagnostics = [.. (file.Observations?.Diagnostics ?? []).Union(file.Navigation?.Diagnostics ?? [])];
        diagnostics = [.. diagnostics, .. file.Products.SelectMany(product => product.Diagnostics)];
        diagnostics = noDate is null ? diagnostics : [noDate, .. diagnostics.Where(each => each.Code != DiagnosticCode.DateDoubtful)];
        Array.ForEach(diagnostics, terminal.Warn);
        return json
            ? InspectionJson.Format(file, recording, coverage, diagnostics, noDate is null)
            : string.Join(terminal.Out.NewLine, InspectionText.Lines(file, recording, coverage, noDate is null).Select(Terminal.Printable));
    }

    /// <summary>A log without a date is read again in an arbitrary week, which is never shown. A pipe cannot be read twice.</summary>
    private static (GnssFile File, Diagnostic? NoDate) Read(InputSource source, CancellationToken cancellation)
    {
        try
        {
            return (GnssReader.Read(source, cancellation), null);
        }
        catch (InputFileException error) when (error.Code == ErrorCode.DateNeeded && CanBeReadAgain(source.Name))
        {
            const string Message = "The log does not state its week, so no dates are shown. Give --date to see them.";
            var noDate = new Diagnostic(DiagnosticCode.DateDoubtful, Message) { File = source.Name };
            return (GnssReader.Read(source.WithDate(new DateOnly(2020, 1, 1)), cancellation), noDate);
        }
    }

    private static bool CanBeReadAgain(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };
}
