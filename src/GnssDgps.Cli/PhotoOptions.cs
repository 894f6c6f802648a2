using System.CommandLine;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Photos;
using GnssDgps.Positioning;

namespace GnssDgps.Cli;

/// <summary>The options of <c>process</c> and <c>locate</c> that give a position for every photo.</summary>
internal sealed class PhotoOptions
{
    private const string Endings = ".csv, pix4d.csv, .txt for OpenDroneMap, .geojson or .kml";

    private readonly Option<string[]> outputFiles;
    private readonly Option<string[]> markFiles;
    private readonly Option<string> cameraDelay;
    private readonly Option<string[]> photoFolders;
    private readonly Func<ParseResult, Dictionary<string, int>> knownEvents;

    public PhotoOptions(OptionSet set)
    {
        outputFiles = set.Files("--photo-output", $"Write a position for each camera event as {Endings}; may be repeated.");
        markFiles = set.Files("--marks", "Take the camera events from DJI .MRK files, one per flight (default: the rover's events).");
        cameraDelay = set.Text("--camera-delay", "S", "Seconds from an event to its exposure (default: 0).");
        photoFolders = set.Files("--photos", "Name the events after the images in these folders, by their numbers and EXIF times.");
        photoFolders.HelpName = "DIR";
        knownEvents = AddKnownEvents(set);
        set.Then((parsed, options) => parsed.GetValue(markFiles) is { Length: > 0 } ? options.WithRoverPhaseCentre() : options);
    }

    /// <summary>The option <c>--photo-event</c>; gives the way to read it.</summary>
    public static Func<ParseResult, Dictionary<string, int>> AddKnownEvents(OptionSet set)
    {
        Option<string[]> option = set.Files("--photo-event", "Settle an ambiguous match by naming one image's event; may be repeated.");
        option.HelpName = "IMAGE=EVENT";
        option.AllowMultipleArgumentsPerToken = false;
        return parsed =>
        {
            Dictionary<string, int> known = [];
            foreach (string text in parsed.GetValue(option) ?? [])
            {
                int equals = text.LastIndexOf('=');
                string image = text[..Math.Max(equals, 0)].Trim();
                if (image.Length == 0 || !known.TryAdd(image, TypedValues.Count(option.Name, text[(equals + 1)..])))
                {
                    throw new UsageException($"{option.Name}: '{text}' must name an image once, and its event, as in DSC_0012.JPG=7.");
                }
            }

            return known;
        };
    }

    /// <summary>Checks the options and reads the marks and images, so that a mistake shows before the long work.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Where warnings go.</param>
    /// <param name="otherInputs">The command's other input files, which no photo output may overwrite.</param>
    public PhotoJob Read(ParseResult parsed, Terminal terminal, IEnumerable<string> otherInputs)
    {
        string[] outputs = parsed.GetValue(outputFiles) ?? [];
        if (Array.Find(outputs, path => PhotoWriter.FormatOf(path) is null) is { } unknown)
        {
            throw new UsageException($"{outputFiles.Name}: the format of '{unknown}' is not known. End the name in {Endings}.");
        }

        string[] markPaths = parsed.GetValue(markFiles) ?? [];
        string[] folderPaths = parsed.GetValue(photoFolders) ?? [];
        string? delay = parsed.GetValue(cameraDelay);
        var options = new PhotoSurveyOptions
        {
            CameraDelayS = delay is null ? 0 : TypedValues.Number(cameraDelay.Name, delay, -60, 60),
            KnownEvents = knownEvents(parsed),
        };
        if (options.KnownEvents.Count > 0 && folderPaths.Length == 0)
        {
            throw new UsageException($"--photo-event needs the images. Add {photoFolders.Name} DIR.");
        }

        MarkFile? marks = markPaths.Length == 0 ? null : MarkFile.Read(markPaths, terminal.Cancellation);
        PhotoFolder? folder = folderPaths.Length == 0 ? null : PhotoFolder.Read(folderPaths, terminal.Cancellation);
        options = options with { Marks = marks?.Marks, Photos = folder?.Photos };
        var job = new PhotoJob(terminal, outputs, options, folder?.Unreadable.Count ?? 0)
        {
            Inputs = [.. markPaths, .. folder?.Photos.Select(photo => photo.Path) ?? [], .. folder?.Unreadable ?? []],
            ReadingWarnings = [.. marks?.Diagnostics ?? [], .. folder?.Diagnostics ?? []],
            IsAskedFor = outputs.Length > 0 || marks is not null || folder is not null || delay is not null,
        };
        Array.ForEach(outputs, path => OutputFile.Check(path, otherInputs.Concat(job.Inputs)));
        terminal.Warn(job.ReadingWarnings);

        string? unnamed = Array.Find(outputs, path => PhotoWriter.FormatOf(path) is PhotoFormat.Pix4D or PhotoFormat.OpenDroneMap);
        if (folder is null && unnamed is not null)
        {
            terminal.Say(
                "warning",
                $"{unnamed}: The rows will be named by event, not by image. Add {photoFolders.Name} DIR so that they can be imported.");
        }

        return job;
    }
}

/// <summary>The photo options, checked and with their files read.</summary>
internal sealed class PhotoJob(Terminal terminal, string[] outputs, PhotoSurveyOptions options, int unreadableCount)
{
    /// <summary>The mark files and the images, which no output may overwrite.</summary>
    public required string[] Inputs { get; init; }

    /// <summary>
    /// Whether any photo option was given. Without one the events are still located, for the report, but nothing is said about them.
    /// </summary>
    public required bool IsAskedFor { get; init; }

    /// <summary>What was amiss in the mark files and the images.</summary>
    public required Diagnostic[] ReadingWarnings { get; init; }

    public IReadOnlyList<string> OutputPaths => outputs;

    /// <summary>Locates the cameras and shows the warnings.</summary>
    /// <exception cref="DgpsException">The marks or the images do not belong to the track.</exception>
    public PhotoOutcome Locate(DgpsResult result, ExportOptions export)
    {
        if (!IsAskedFor)
        {
            return new PhotoOutcome(PhotoSurvey.Locate(result, cancellationToken: terminal.Cancellation), [], "");
        }

        var survey = PhotoSurvey.Create(result, options, terminal.Cancellation);
        terminal.Warn(survey.Warnings);

        (string, Action<Stream>) Output(string path) => (path, stream => Write(path, survey, stream, export));
        return new PhotoOutcome(survey, Array.ConvertAll(outputs, Output), Summarise(survey, options.Photos is not null, unreadableCount));
    }

    private void Write(string path, PhotoSurvey survey, Stream stream, ExportOptions export)
    {
        PhotoFormat format = PhotoWriter.FormatOf(path) ?? PhotoFormat.Csv;
        IReadOnlyList<CameraPosition> leftOut = PhotoWriter.Write(survey, export, stream, format, terminal.Cancellation);
        if (leftOut.Count > 0)
        {
            string cause = format == PhotoFormat.Pix4D
                ? "are left out because they have no position or an ambiguous match"
                : "are only comments, because they have no position, an ambiguous match, "
                    + "or a name that OpenDroneMap cannot read (with a space, or # first)";
            string counts = FormattableString.Invariant($"{leftOut.Count} of {survey.Cameras.Count}");
            terminal.Say("warning", $"{path}: {counts} rows {cause}. The first is '{leftOut[0].Label}'.");
        }
    }

    /// <summary>Whole lines for a command's summary.</summary>
    public static string Summarise(PhotoSurvey survey, bool hasImages, int unreadableCount)
    {
        CameraPosition[] events = [.. survey.Cameras.DistinctBy(camera => camera.Number)];
        CameraPosition[] placed = Array.FindAll(events, camera => camera.Position is not null);
        string qualities = string.Join(", ", placed.OrderByDescending(camera => camera.Quality)
            .CountBy(camera => camera.Quality.Key(camera.CorrectionSource))
            .Select(group => FormattableString.Invariant($"{group.Value} {group.Key}")));
        string text =
            Line("Camera events", $"{placed.Length} of {events.Length} have a position{(placed.Length > 0 ? $" ({qualities})" : "")}");
        int named = survey.Cameras.Count(camera => camera.Photo is not null);
        int ambiguous = survey.Cameras.Count(camera => camera.IsPhotoAmbiguous);
        int unmatched = survey.UnmatchedPhotos.Count;
        int bare = events.Count(camera => camera.Photo is null);
        FormattableString images = $"{named} matched ({ambiguous} ambiguous), {unmatched} without an event, {unreadableCount} unreadable";
        return !hasImages ? text : text + Line("Images", $"{images}; {bare} events without an image");

        static string Line(string label, FormattableString content) => $"{label,-16}{FormattableString.Invariant(content)}\n";
    }
}

/// <summary>What the photo options gave.</summary>
/// <param name="Survey">The camera positions.</param>
/// <param name="Outputs">The files for <see cref="OutputFile.WriteAll"/>.</param>
/// <param name="Summary">Whole lines for the command's summary; empty if no photo option was given.</param>
internal sealed record PhotoOutcome(PhotoSurvey Survey, (string Path, Action<Stream> Write)[] Outputs, string Summary);
