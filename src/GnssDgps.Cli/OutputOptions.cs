using System.CommandLine;
using GnssDgps.Analysis;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Photos;
using GnssDgps.Reports;

namespace GnssDgps.Cli;

/// <summary>The options of <c>process</c> and <c>locate</c> that say what is written.</summary>
internal sealed class OutputOptions(OptionSet set, Terminal terminal)
{
    private const string Extensions = ".csv, .html, .pos, .geojson, .kml, .gpx or .nmea";

    private readonly Option<string[]> files = set.Files("--output", $"Write the track as {Extensions}; may be repeated.", "-o");
    private readonly SystemOptions systems = new(set, terminal);
    private readonly PhotoOptions photos = new(set);
    private readonly PointOptions points = new(set);

    /// <summary>Checks every output and reads what they need, so that a mistake shows before the long work.</summary>
    public OutputJob Read(ParseResult parsed, string[] inputs)
    {
        string[] paths = parsed.GetValue(files) ?? [];
        inputs = [.. inputs, .. systems.Inputs(parsed)];
        PhotoJob photoJob = photos.Read(parsed, terminal, inputs);
        PointJob pointJob = points.Read(parsed, terminal, [.. inputs, .. photoJob.Inputs]);
        inputs = [.. inputs, .. photoJob.Inputs, .. pointJob.Inputs];
        foreach (string path in paths)
        {
            OutputFile.Check(path, inputs);
            if (!OutputJob.IsReport(path) && TrackWriter.FormatOf(path) is null)
            {
                throw new UsageException($"-o: the format of '{path}' is not known. End the name in {Extensions}.");
            }
        }

        RequireDistinct([.. paths, .. photoJob.OutputPaths, .. pointJob.OutputPaths]);
        return new OutputJob(terminal, paths, inputs, systems.Read(parsed), photoJob, pointJob);
    }

    public static void RequireDistinct(string[] paths)
    {
        var seen = new HashSet<string>(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        if (Array.Find(paths, path => !seen.Add(Path.GetFullPath(path))) is { } twice)
        {
            throw new UsageException($"'{twice}' is named as an output twice. Give each output its own name.");
        }
    }
}

/// <summary>The outputs, checked and ready to be written.</summary>
internal sealed class OutputJob(
    Terminal terminal, string[] paths, string[] inputs, Func<DgpsResult, ExportOptions> exportOf, PhotoJob photos, PointJob points)
{
    public static bool IsReport(string path) => Path.GetExtension(path).ToUpperInvariant() is ".HTML" or ".HTM";

    /// <summary>Writes all or none.</summary>
    public OutputOutcome Write(DgpsResult result, Ecef? knownPosition, ConstellationComparison? constellations)
    {
        ExportOptions export = exportOf(result);
        PhotoOutcome? located = photos.IsAskedFor || Array.Exists(paths, IsReport) ? photos.Locate(result, export) : null;
        PointOutcome onPoints = points.Locate(result, export);
        void WriteOne(string path, Stream stream)
        {
            if (TrackWriter.FormatOf(path) is { } format)
            {
                TrackWriter.Write(result, export, stream, format, terminal.Cancellation);
                return;
            }

            var report = new ReportOptions
            {
                KnownPosition = knownPosition,
                PhotoMarks =
                [
                    .. (located?.Survey.Cameras ?? []).DistinctBy(camera => camera.Number).Select(camera => camera.Position).OfType<Ecef>(),
                ],
                Photos = located?.Survey,
                PhotoWarnings = photos.ReadingWarnings,
                Constellations = constellations,
                Export = export,
            };
            HtmlReport.Write(result, stream, report, terminal.Cancellation);
        }

        (string, Action<Stream>) Output(string path) => (path, stream => WriteOne(path, stream));
        OutputFile.WriteAll([.. paths.Select(Output), .. located?.Outputs ?? [], .. onPoints.Outputs], inputs);
        string summary = GridOptions.Summary(result, export.Grid) + located?.Summary + onPoints.Summary;
        return new OutputOutcome(export, photos.IsAskedFor ? located?.Survey : null, summary);
    }
}

/// <summary>What the summary needs of the outputs.</summary>
/// <param name="Export">The geoid and the grid.</param>
/// <param name="Photos">The camera positions, if any photo option was given.</param>
/// <param name="Summary">Whole lines about the grid, the photos and the points.</param>
internal sealed record OutputOutcome(ExportOptions Export, PhotoSurvey? Photos, string Summary);
