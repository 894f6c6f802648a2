using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Photos;

namespace GnssDgps.Flights;

/// <summary>The track and the camera positions of the flights in a folder. Immutable and safe to share between threads.</summary>
public sealed class FlightSurvey
{
    /// <summary>The name of the camera list in a survey's output folder.</summary>
    public const string CameraListName = "cameras.csv";

    /// <summary>The name of the folder of geotagged copies in a survey's output folder.</summary>
    public const string CopiesFolderName = "images";

    private FlightSurvey(FlightFolder folder, LogChoice logs, DgpsResult track, PhotoSurvey photos, Diagnostic[] diagnostics)
    {
        Folder = folder;
        Logs = [.. logs.Logs];
        Track = track;
        Photos = photos;
        Diagnostics = diagnostics.AsReadOnly();
    }

    /// <summary>The files that were found.</summary>
    public FlightFolder Folder { get; }

    /// <summary>Those of the folder's GNSS files that were taken as the drone's logs.</summary>
    public IReadOnlyList<string> Logs { get; }

    /// <summary>The drone's track, over all flights.</summary>
    public DgpsResult Track { get; }

    /// <summary>The camera positions.</summary>
    public PhotoSurvey Photos { get; }

    /// <summary>What was amiss in the folder's files. The track and the photos have warnings of their own.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Solves the flights in a folder against a base, and places their images.</summary>
    /// <param name="options">How to solve. Use <see cref="Processing.ProcessingMode.Fixed"/> for centimetres.</param>
    /// <param name="folder">The flights. The base's files should be excepted from it.</param>
    /// <param name="baseFiles">The base's observations.</param>
    /// <param name="navigationFiles">Ephemerides beside those in the folder and the logs; there may be none.</param>
    /// <param name="photoOptions">The camera's delay and known events. Marks or photos in it take the place of the folder's.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="DgpsException">
    /// The folder has no log, a file is unusable, or logs, marks and images do not belong together.
    /// </exception>
    public static FlightSurvey Run(
        DgpsOptions options,
        FlightFolder folder,
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> navigationFiles,
        PhotoSurveyOptions? photoOptions = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(folder);
        ArgumentNullException.ThrowIfNull(navigationFiles);
        InputSource[] bases = GnssReader.AtLeastOne(baseFiles);
        InputSource[] navigation = [.. navigationFiles];
        photoOptions ??= new PhotoSurveyOptions();

        // The marks and images are quick to read, so their mistakes show before the long work.
        MarkFile? marks = photoOptions.Marks is null && folder.MarkFiles.Count > 0
            ? MarkFile.Read(folder.MarkFiles, cancellationToken)
            : null;
        PhotoFolder? images = photoOptions.Photos is null && folder.Images.Count > 0
            ? PhotoFolder.Read(folder.Images, cancellationToken)
            : null;
        photoOptions = photoOptions with { Marks = photoOptions.Marks ?? marks?.Marks, Photos = photoOptions.Photos ?? images?.Photos };

        var logs = LogChoice.Of(folder, bases, navigation, options.Date is { } day ? InputSource.NoonOf(day) : null, cancellationToken);
        DgpsResult track = (photoOptions.Marks is null ? options : options.WithRoverPhaseCentre())
            .Process(bases, DgpsOptions.Files(logs.Logs), [.. navigation, .. DgpsOptions.Files(logs.Navigation)], cancellationToken);
        PhotoSurvey photos = PhotoSurvey.Create(track, photoOptions, cancellationToken);
        Diagnostic[] diagnostics =
        [
            .. folder.Diagnostics,
            .. logs.Diagnostics,
            .. marks?.Diagnostics ?? [],
            .. images?.Diagnostics ?? [],
            .. photoOptions.Photos is null ? new[] { NoImages(folder) } : [],
        ];
        return new FlightSurvey(folder, logs, track, photos, diagnostics);
    }

    /// <summary>The folder, the number of logs, and what became of the photos.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Folder.Path}: {Logs.Count} logs, {Photos}");

    private static Diagnostic NoImages(FlightFolder folder) =>
        new(
            DiagnosticCode.EventsWithoutPhoto,
            "The folder has no JPEG or TIFF images, so the cameras are named by event and cannot be imported.")
        {
            File = folder.Path,
        };
}
