using System.CommandLine;
using GnssDgps.Analysis;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Reports;

namespace GnssDgps.Cli;

/// <summary>The options of <c>process</c> and <c>locate</c> that say what is written.</summary>
internal sealed class OutputOptions(OptionSet set)
{
    private const string Extensions = ".csv, .html, .pos, .geojson, .kml, .gpx or .nmea";

    private readonly Option<string[]> files = set.Files("--output", $"Write the track as {Extensions}; may be repeated.", "-o");
    private readonly Option<string> geoid = set.Text("--geoid", "FILE.gtx", "A geoid grid, for heights above sea level.");
    private readonly PhotoOptions photos = new(set);

    /// <summary>Checks every output and reads what they need, so that a mistake shows before the long work.</summary>
    public OutputJob Read(ParseResult parsed, Terminal terminal, string[] inputs)
    {
        string[] paths = parsed.GetValue(files) ?? [];
        string? grid = parsed.GetValue(geoid);
        inputs = grid is null ? inputs : [.. inputs, grid];
        PhotoJob photoJob = photos.Read(parsed, terminal, inputs);
        inputs = [.. inputs, .. photoJob.Inputs];
        foreach (string path in paths)
        {
            OutputFile.Check(path, inputs);
            if (!OutputJob.IsReport(path) && TrackWriter.FormatOf(path) is null)
            {
                throw new UsageException($"-o: the format of '{path}' is not known. End the name in {Extensions}.");
            }
        }

        var seen = new HashSet<string>(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        return Array.Find([.. paths, .. photoJob.OutputPaths], (string path) => !seen.Add(Path.GetFullPath(path))) is { } twice
            ? throw new UsageException($"'{twice}' is named as an output twice. Give each output its own name.")
            : new OutputJob(terminal, paths, inputs, grid is null ? null : GeoidGrid.Load(grid, terminal.Cancellation), photoJob);
    }
}

/// <summary>The outputs, checked and ready to be written.</summary>
internal sealed class OutputJob(Terminal terminal, string[] paths, string[] inputs, GeoidGrid? geoid, PhotoJob photos)
{
    public static bool IsReport(string path) => Path.GetExtension(path).ToUpperInvariant() is ".HTML" or ".HTM";

    /// <summary>Writes all or none, and gives the camera positions if any photo option was given.</summary>
    public PhotoOutcome? Write(DgpsResult result, Ecef? knownPosition, ConstellationComparison? constellations)
    {
        PhotoOutcome? located = photos.IsAskedFor || Array.Exists(paths, IsReport) ? photos.Locate(result, geoid) : null;
        void WriteOne(string path, Stream stream)
        {
            if (TrackWriter.FormatOf(path) is { } format)
            {
                TrackWriter.Write(result, stream, format, geoid, terminal.Cancellation);
                return;
            }

            Ecef[] marks = [.. located!.Survey.Cameras.Select(camera => camera.Position).OfType<Ecef>()];
            HtmlReport.Write(result, stream, new ReportOptions { KnownPosition = knownPosition, PhotoMarks = marks, Constellations = constellations }, terminal.Cancellation);
        }

        OutputFile.WriteAll([.. Array.ConvertAll(paths, path => (path, (Action<Stream>)(stream => WriteOne(path, stream)))), .. located?.Outputs ?? []], inputs);
        return photos.IsAskedFor ? located : null;
    }
}
