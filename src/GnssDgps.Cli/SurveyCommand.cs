using System.CommandLine;
using System.Text.Json.Nodes;
using GnssDgps.Corrections;
using GnssDgps.Export;
using GnssDgps.Flights;
using GnssDgps.Input;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Reports;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps survey</c>: a flight's folder in, placed photos out.</summary>
internal sealed class SurveyCommand
{
    private const string SeeHelp = "See 'gnss-dgps survey --help'.";
    private const int NamesShown = 6;

    private readonly Command command = new("survey", "PPK for a drone flight: from its folder to camera lists and geotagged photos.");
    private readonly Argument<string?> folder = new("FOLDER")
    {
        Description = "The logs, marks and images of one flight or several. Folders inside it are searched too.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Terminal terminal;
    private readonly OptionSet set;
    private readonly Option<string[]> baseFiles;
    private readonly Option<string[]> navigationFiles;
    private readonly Option<string> output;
    private readonly Option<bool> geotag;
    private readonly SolvingOptions solving;
    private readonly SystemOptions systems;
    private readonly Option<string> cameraDelay;
    private readonly Func<ParseResult, Dictionary<string, int>> knownEvents;
    private readonly Option<bool> json;

    private SurveyCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Arguments.Add(folder);
        set = new OptionSet(command);
        baseFiles = set.Files("--base", "The base's observations; repeat for several files.");
        navigationFiles = set.Navigation();
        output = set.Text("--output", "FOLDER", "Where the camera lists, the track and the report go. It is made if need be.");
        output.Aliases.Add("-o");
        geotag = set.Flag("--geotag", "Also write copies of the images, with position and accuracy, into images/.");
        solving = new SolvingOptions(set, terminal, hasBase: true, ProcessingMode.Fixed);
        systems = new SystemOptions(set, terminal);
        cameraDelay = set.Text("--camera-delay", "S", "Seconds from an event to its exposure (default: 0).");
        knownEvents = PhotoOptions.AddKnownEvents(set);
        json = set.Flag("--json", "Print the summary as one JSON object.");
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new SurveyCommand(terminal).command;

    private static string Line(string label, string text) => $"{label,-16}{Terminal.Printable(text)}\n";

    private static string Names(FlightFolder found, IReadOnlyList<string> paths) => paths.Count == 0
        ? "none"
        : string.Join(", ", paths.Take(NamesShown).Select(path => Path.GetRelativePath(found.Path, path)))
            + (paths.Count > NamesShown ? Invariant($" and {paths.Count - NamesShown} more") : "");

    private static string Findings(FlightSurvey survey)
    {
        FlightFolder found = survey.Folder;
        int folders = found.Images.Select(Path.GetDirectoryName).Distinct().Count();
        return Line("Folder", found.Path)
            + Line("  logs", Names(found, survey.Logs))
            + Line("  marks", found.MarkFiles.Count > 0 ? Names(found, found.MarkFiles) : "none, so the logs' own events are used")
            + Line("  images", Invariant($"{found.Images.Count}{(folders > 1 ? Invariant($" in {folders} folders") : "")}"))
            + (found.OtherFiles.Count > 0 ? Line("  not used", Names(found, found.OtherFiles)) : "");
    }

    private static JsonObject Findings(FlightSurvey survey, GeotagResult? copies) => new()
    {
        ["folder"] = survey.Folder.Path,
        ["logs"] = new JsonArray([.. survey.Logs.Select(path => (JsonNode)path)]),
        ["mark_files"] = new JsonArray([.. survey.Folder.MarkFiles.Select(path => (JsonNode)path)]),
        ["images"] = survey.Folder.Images.Count,
        ["other_files"] = survey.Folder.OtherFiles.Count,
        ["geotagged"] = copies?.Written.Count,
    };

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetValue(folder) ?? throw new UsageException(
            $"The flight's FOLDER is needed. Give it before {baseFiles.Name}, which takes all the files that follow. {SeeHelp}");
        string[] bases = parsed.GetValue(baseFiles) is [_, ..] given
            ? given
            : throw new UsageException($"{baseFiles.Name} FILE is needed. {SeeHelp}");
        string target = Target(parsed);
        string[] navigation = parsed.GetValue(navigationFiles) ?? [];
        var photoOptions = new PhotoSurveyOptions
        {
            CameraDelayS = parsed.GetValue(cameraDelay) is { } delay ? TypedValues.Number(cameraDelay.Name, delay, -60, 60) : 0,
            KnownEvents = knownEvents(parsed),
        };
        DgpsOptions options = set.Build(parsed, terminal);
        Func<DgpsResult, ExportOptions> exportOf = systems.Read(parsed);

        string[] others = [.. bases, .. navigation, .. solving.Inputs(parsed), .. systems.Inputs(parsed), target];
        FlightSurvey survey = FlightSurvey.Run(
            options,
            FlightFolder.Find(path, others, terminal.Cancellation),
            bases.Select(InputSource.FromFile),
            navigation.Select(InputSource.FromFile),
            photoOptions,
            terminal.Cancellation);
        terminal.Warn([.. survey.Diagnostics, .. survey.Photos.Warnings]);

        ExportOptions export = exportOf(survey.Track);
        terminal.Warn(SurveyFiles.Write(survey, target, export, terminal.Cancellation));
        GeotagResult? copies = parsed.GetValue(geotag) ? Geotag(survey, target, export) : null;
        Summarise(parsed, survey, export, copies, target);
        return ExitCode(survey);
    }

    private string Target(ParseResult parsed) => parsed.GetValue(output) switch
    {
        null or "" => throw new UsageException($"-o FOLDER is needed, for the outputs. {SeeHelp}"),
        var path when File.Exists(path) => throw new UsageException($"-o takes a folder here, and '{path}' is a file."),
        var path => path,
    };

    private GeotagResult Geotag(FlightSurvey survey, string target, ExportOptions export)
    {
        string copiesFolder = Path.Combine(target, FlightSurvey.CopiesFolderName);
        try
        {
            GeotagResult copies = Geotagger.Write(survey.Photos, copiesFolder, export.Geoid, new Bar(terminal), terminal.Cancellation);
            terminal.Warn(copies.Warnings);
            return copies;
        }
        catch (OperationCanceledException)
        {
            throw new CancelledPartWayException(
                $"Cancelled. The lists and the report are written, and some whole copies in '{copiesFolder}'.");
        }
        finally
        {
            terminal.ClearProgress();
        }
    }

    private void Summarise(ParseResult parsed, FlightSurvey survey, ExportOptions export, GeotagResult? copies, string target)
    {
        if (parsed.GetValue(json))
        {
            terminal.Out.Write(SummaryJson.Of(survey.Track, survey.Photos, null, null, export, ("survey", Findings(survey, copies))));
            return;
        }

        string photoLines = PhotoJob.Summarise(survey.Photos, survey.Folder.Images.Count > 0, UnreadableCount(survey));
        terminal.Out.Write(Findings(survey));
        terminal.Out.Write(Summary.Of(survey.Track, GridOptions.Summary(survey.Track, export.Grid) + photoLines, null, null, export.Geoid));
        terminal.Out.Write(Line("Written", $"{target}: {string.Join(", ", SurveyFiles.Names)}"));
        if (copies is not null)
        {
            terminal.Out.Write(
                Line(
                    "Geotagged",
                    Invariant($"{copies.Written.Count} copies in {FlightSurvey.CopiesFolderName}, {copies.SkippedCount} skipped")));
        }
    }

    private static int UnreadableCount(FlightSurvey survey) =>
        survey.Folder.Images.Count - survey.Photos.UnmatchedPhotos.Count - survey.Photos.Cameras.Count(camera => camera.Photo is not null);

    /// <summary>Success is a corrected position for some image, or for some event where there are no images.</summary>
    private int ExitCode(FlightSurvey survey)
    {
        bool hasImages = survey.Folder.Images.Count > 0;
        CameraPosition[] corrected = [.. survey.Photos.Cameras.Where(camera => camera.CorrectionSource != CorrectionSource.None)];
        if (corrected.Any(camera => !hasImages || camera is { Photo: not null, IsPhotoAmbiguous: false }))
        {
            return 0;
        }

        string cause = corrected.Length > 0 ? "No image has a sure match with an event. See the warnings."
            : survey.Track.Reasons() is [var commonest, ..] ? commonest.Reason.Describe(survey.Track.CorrectionSource)
            : "See the warnings.";
        terminal.Say("error", $"No photo is placed. {cause}");
        return CommandLineApp.Failed;
    }

    private sealed class Bar(Terminal terminal) : IProgress<double>
    {
        public void Report(double value) => terminal.ShowProgress("geotagging", value);
    }
}
