using System.CommandLine;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Photos;
using GnssDgps.Positioning;

namespace GnssDgps.Cli;

/// <summary>The options of <c>process</c> and <c>locate</c> that give a position for every photo.</summary>
internal sealed class PhotoOptions
{
    private readonly Option<string[]> outputFiles;
    private readonly Option<string> markFile;
    private readonly Option<string> cameraDelay;
    private readonly Option<string> photoFolder;

    public PhotoOptions(OptionSet set)
    {
        outputFiles = set.Files("--photo-output", "Write a position for each camera event as .csv, as pix4d.csv, or as .txt for OpenDroneMap; may be repeated.");
        markFile = set.Text("--marks", "FILE", "Take the camera events from a DJI .MRK file (default: the rover's events).");
        cameraDelay = set.Text("--camera-delay", "S", "Seconds from an event to its exposure (default: 0).");
        photoFolder = set.Text("--photos", "DIR", "Name the events after the images in this folder, by their EXIF times.");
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
            throw new UsageException($"{outputFiles.Name}: the format of '{unknown}' is not known. End the name in .csv, in pix4d.csv, or in .txt for OpenDroneMap.");
        }

        (string? markPath, string? folderPath, string? delay) = (parsed.GetValue(markFile), parsed.GetValue(photoFolder), parsed.GetValue(cameraDelay));
        double delayS = delay is null ? 0 : TypedValues.Number(cameraDelay.Name, delay, -60, 60);
        MarkFile? marks = markPath is null ? null : MarkFile.Read(markPath, terminal.Cancellation);
        PhotoFolder? folder = folderPath is null ? null : PhotoFolder.Read(folderPath, terminal.Cancellation);
        var job = new PhotoJob(terminal, outputs, marks, folder, delayS)
        {
            Inputs = [.. markPath is null ? [] : new[] { markPath }, .. folder?.Photos.Select(photo => photo.Path) ?? [], .. folder?.Unreadable ?? []],
            IsAskedFor = outputs.Length > 0 || (markPath ?? folderPath ?? delay) is not null,
        };
        Array.ForEach(outputs, path => OutputFile.Check(path, otherInputs.Concat(job.Inputs)));
        foreach (Diagnostic warning in (marks?.Diagnostics ?? []).Concat(folder?.Diagnostics ?? []))
        {
            terminal.Warn(warning);
        }

        if (folder is null && Array.Find(outputs, path => PhotoWriter.FormatOf(path) != PhotoFormat.Csv) is { } unnamed)
        {
            terminal.Say("warning", $"{unnamed}: The rows will be named by event, not by image. Add {photoFolder.Name} DIR so that they can be imported.");
        }

        return job;
    }
}

/// <summary>The photo options, checked and with their files read.</summary>
internal sealed class PhotoJob(Terminal terminal, string[] outputs, MarkFile? marks, PhotoFolder? folder, double delayS)
{
    /// <summary>The mark file and the images, which no output may overwrite.</summary>
    public required string[] Inputs { get; init; }

    /// <summary>Whether any photo option was given. Without one the events are still located, for the report, but nothing is said about them.</summary>
    public required bool IsAskedFor { get; init; }

    public IReadOnlyList<string> OutputPaths => outputs;

    /// <summary>Locates the cameras and shows the warnings.</summary>
    public PhotoOutcome Locate(DgpsResult result, GeoidGrid? geoid = null)
    {
        var survey = PhotoSurvey.Locate(result, marks?.Marks, folder?.Photos, delayS, terminal.Cancellation);
        foreach (Diagnostic warning in IsAskedFor ? survey.Warnings : [])
        {
            terminal.Warn(warning);
        }

        return new PhotoOutcome(survey, Array.ConvertAll(outputs, path => (path, (Action<Stream>)(stream => Write(path, survey, stream, geoid)))), IsAskedFor ? Summarise(survey) : "");
    }

    private void Write(string path, PhotoSurvey survey, Stream stream, GeoidGrid? geoid)
    {
        PhotoFormat format = PhotoWriter.FormatOf(path)!.Value;
        IReadOnlyList<CameraPosition> leftOut = PhotoWriter.Write(survey, stream, format, geoid);
        if (leftOut.Count > 0)
        {
            string cause = format == PhotoFormat.Pix4D ? "are left out because they have no position" : "are only comments, because they have no position or a name that OpenDroneMap cannot read (with a space, or # first)";
            terminal.Say("warning", FormattableString.Invariant($"{path}: {leftOut.Count} of {survey.Cameras.Count} rows {cause}. The first is '{leftOut[0].Label}'."));
        }
    }

    private string Summarise(PhotoSurvey survey)
    {
        IReadOnlyList<CameraPosition> cameras = survey.Cameras;
        CameraPosition[] placed = [.. cameras.Where(camera => camera.Position is not null)];
        string qualities = string.Join(", ", placed.OrderByDescending(camera => camera.Quality)
            .CountBy(camera => camera.Quality.Key(camera.CorrectionSource))
            .Select(group => FormattableString.Invariant($"{group.Value} {group.Key}")));
        string text = Line("Camera events", $"{placed.Length} of {cameras.Count} have a position{(placed.Length > 0 ? $" ({qualities})" : "")}");
        int named = cameras.Count(camera => camera.Photo is not null), ambiguous = cameras.Count(camera => camera.IsPhotoAmbiguous);
        return folder is null ? text : text + Line(
            "Images",
            $"{named} matched ({ambiguous} ambiguous), {survey.UnmatchedPhotos.Count} without an event, {folder.Unreadable.Count} unreadable; {cameras.Count - named} events without an image");

        static string Line(string label, FormattableString content) => $"{label,-16}{FormattableString.Invariant(content)}\n";
    }
}

/// <summary>What the photo options gave.</summary>
/// <param name="Survey">The camera positions.</param>
/// <param name="Outputs">The files for <see cref="OutputFile.WriteAll"/>.</param>
/// <param name="Summary">Whole lines for the command's summary; empty if no photo option was given.</param>
internal sealed record PhotoOutcome(PhotoSurvey Survey, (string Path, Action<Stream> Write)[] Outputs, string Summary);
