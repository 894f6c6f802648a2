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
        var input = new DatedInput("A RINEX file, a receiver's log, a precise product or SBAS messages, packed or not.");
        var json = new Option<bool>("--json") { Description = "Print JSON, with every gap and satellite." };
        var command = new Command("inspect", "Show a file's receiver, span, interval, gaps, signals, events and ephemeris coverage.") { input.File, input.Date, json };
        command.SetAction(parsed => Run(input.Source(parsed), parsed.GetValue(json), terminal));
        return command;
    }

    private static int Run(InputSource source, bool json, Terminal terminal)
    {
        (GnssFile file, Diagnostic? noDate) = Read(source, terminal.Cancellation);
        RecordingSummary? recording = file.Observations is null ? null : RecordingSummary.Of(file.Observations);
        IReadOnlyList<EphemerisCoverage> coverage = file.Navigation is null || noDate is not null ? [] : EphemerisCoverage.Of(file.Navigation);
        Diagnostic[] diagnostics = [.. (file.Observations?.Diagnostics ?? []).Union(file.Navigation?.Diagnostics ?? [])];
        diagnostics = [.. diagnostics, .. file.Products.SelectMany(product => product.Diagnostics)];
        diagnostics = noDate is null ? diagnostics : [noDate, .. diagnostics.Where(each => each.Code != DiagnosticCode.DateDoubtful)];
        Array.ForEach(diagnostics, terminal.Warn);
        foreach (string line in json ? [InspectionJson.Format(file, recording, coverage, diagnostics, noDate is null)] : InspectionText.Lines(file, recording, coverage, noDate is null).Select(Terminal.Printable))
        {
            terminal.Out.WriteLine(line);
        }

        return 0;
    }

    /// <summary>A log without a date is read again in an arbitrary week, which is never shown. A pipe cannot be read twice.</summary>
    private static (GnssFile File, Diagnostic? NoDate) Read(InputSource source, CancellationToken cancellation)
    {
        try
        {
            return (GnssReader.Read(source, cancellation), null);
        }
        catch (InputFileException error) when (error.Code == ErrorCode.DateNeeded && (File.ResolveLinkTarget(source.Name, returnFinalTarget: true) ?? new FileInfo(source.Name)) is FileInfo { Exists: true, Length: > 0 })
        {
            var noDate = new Diagnostic(DiagnosticCode.DateDoubtful, "The log does not state its week, so no dates are shown. Give --date to see them.") { File = source.Name };
            return (GnssReader.Read(source.WithDate(new DateOnly(2020, 1, 1)), cancellation), noDate);
        }
    }
}
