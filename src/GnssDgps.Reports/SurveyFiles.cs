using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Flights;
using GnssDgps.Photos;

namespace GnssDgps.Reports;

/// <summary>Writes what a mapping program and its user need of a <see cref="FlightSurvey"/> into one folder.</summary>
public static class SurveyFiles
{
    private const string Track = "track.csv";
    private const string Report = "report.html";

    private static readonly string[] CameraLists = [FlightSurvey.CameraListName, "geo.txt", "pix4d.csv", "cameras.geojson", "cameras.kml"];

    /// <summary>The names of the files: the camera lists, the track and the report.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. CameraLists, Track, Report];

    /// <summary>Writes all the files or none, and makes the folder if need be. Gives a warning per list that lacks some cameras.</summary>
    /// <param name="survey">What to write.</param>
    /// <param name="folder">Where the files go. Those of an earlier survey are replaced.</param>
    /// <param name="export">The geoid and the grid, if any.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="DgpsException">The folder or a file cannot be written, or a file is an input.</exception>
    public static IReadOnlyList<Diagnostic> Write(
        FlightSurvey survey, string folder, ExportOptions? export = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        export ??= new ExportOptions();
        var warnings = new List<Diagnostic>();
        var report = new ReportOptions
        {
            Title = $"Survey report: {Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(survey.Folder.Path)))}",
            Photos = survey.Photos,
            PhotoWarnings = [.. survey.Diagnostics, .. export.Grid?.Check(survey.Track) ?? []],
            Export = export,
        };

        void WriteOne(string name, Stream stream)
        {
            if (name == Report)
            {
                HtmlReport.Write(survey.Track, stream, report, cancellationToken);
            }
            else if (name == Track)
            {
                TrackWriter.Write(survey.Track, export, stream, TrackFormat.Csv, cancellationToken);
            }
            else if (PhotoWriter.FormatOf(name) is { } format
                && PhotoWriter.Write(survey.Photos, export, stream, format, cancellationToken) is [_, ..] leftOut)
            {
                warnings.Add(LeftOut(Path.Combine(folder, name), leftOut, survey.Photos));
            }
        }

        OutputFile.MakeFolder(folder);
        OutputFile.WriteAll(
            [.. Names.Select(name => (Path.Combine(folder, name), (Action<Stream>)(stream => WriteOne(name, stream))))],
            [.. survey.Track.InputFiles, .. survey.Folder.MarkFiles, .. survey.Folder.GnssFiles]);
        return warnings.AsReadOnly();
    }

    private static Diagnostic LeftOut(string path, IReadOnlyList<CameraPosition> leftOut, PhotoSurvey photos) => new(
        DiagnosticCode.EventsWithoutPosition,
        FormattableString.Invariant($"{leftOut.Count} of {photos.Cameras.Count} cameras are left out, such as '{leftOut[0].Label}': ")
        + $"they have no position, no sure image, or a name that the format cannot hold. {FlightSurvey.CameraListName} has them all.")
    {
        File = path,
        Count = leftOut.Count,
    };
}
