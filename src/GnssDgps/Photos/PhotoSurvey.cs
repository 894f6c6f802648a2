using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Photos;

/// <summary>A camera position for every event of a flight. Immutable and safe to share between threads.</summary>
public sealed class PhotoSurvey
{
    private PhotoSurvey(
        IReadOnlyList<CameraPosition> cameras, IReadOnlyList<Photo> unmatched, IReadOnlyList<Diagnostic> warnings, LeapSeconds leapSeconds)
    {
        Cameras = cameras;
        UnmatchedPhotos = unmatched;
        Warnings = warnings;
        LeapSeconds = leapSeconds;
    }

    /// <summary>One entry per event, with a position or not, in the order of the file.</summary>
    public IReadOnlyList<CameraPosition> Cameras { get; }

    /// <summary>The images that fit no event, in the order taken.</summary>
    public IReadOnlyList<Photo> UnmatchedPhotos { get; }

    /// <summary>Events without a position, leftovers on both sides and doubts about the match, one per cause.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    internal LeapSeconds LeapSeconds { get; }

    /// <summary>The full paths of the files that the track was read from.</summary>
    internal IReadOnlyList<string> InputFiles { get; private init; } = [];

    /// <inheritdoc cref="DgpsResult.Frame"/>
    internal CoordinateFrame? Frame { get; private init; }

    /// <summary>Finds where the camera was at each event.</summary>
    /// <param name="result">The rover's track.</param>
    /// <param name="marks">The exposures, as from <see cref="MarkFile"/>; null for the external events of the rover's recording.</param>
    /// <param name="photos">Images to match to the events by the intervals between them, as from <see cref="PhotoFolder"/>.</param>
    /// <param name="cameraDelayS">Seconds from an event to its exposure; negative if the exposure comes first.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentOutOfRangeException">The delay is not within a minute.</exception>
    public static PhotoSurvey Locate(
        DgpsResult result, IEnumerable<CameraMark>? marks = null, IEnumerable<Photo>? photos = null, double cameraDelayS = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        if (!(Math.Abs(cameraDelayS) <= 60))
        {
            throw new ArgumentOutOfRangeException(nameof(cameraDelayS), cameraDelayS, "The delay must be from -60 to 60 seconds.");
        }

        var track = new TrackInterpolator(result.Epochs);
        CameraPosition[] cameras = marks is null
            ? [.. result.Events.Where(each => each.Kind == RecordingEventKind.External).Select(AtEvent)]
            : [.. marks.Select((mark, index) => AtCamera(At(index, mark.Time), mark))];
        List<Diagnostic> warnings = [.. PositionWarnings(cameras, result.RoverName)];
        Photo[] unmatched = photos is null ? [] : Name(cameras, photos, warnings, cancellationToken);
        return new PhotoSurvey(cameras.AsReadOnly(), unmatched.AsReadOnly(), warnings.AsReadOnly(), result.LeapSeconds)
        {
            InputFiles = result.InputFiles,
            Frame = result.Frame,
        };

        CameraPosition AtEvent(RecordingEvent pulse, int index) => pulse.HasInvalidTime
            ? new CameraPosition(index + 1) { Time = pulse.Time?.AddSeconds(cameraDelayS), Reason = CameraReason.InvalidTime }
            : At(index, pulse.Time is { } tag && !pulse.IsClockCorrected ? track.WithoutClockOffset(tag) : pulse.Time);

        CameraPosition At(int index, GpsTime? time)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var camera = new CameraPosition(index + 1) { Time = time?.AddSeconds(cameraDelayS) };
            return camera.Time is null ? camera with { Reason = CameraReason.NoTime } : WithSource(track.Place(camera), result);
        }

        // The track is the marker's, and a mark's offset starts at the antenna.
        CameraPosition AtCamera(CameraPosition marker, CameraMark mark) => marker with { Position = marker.Position?.Offset(result.Rover.AntennaOffset + mark.AntennaToCamera) };
    }

    /// <summary>How many events have a position, and how many images are left over.</summary>
    public override string ToString()
    {
        int located = Cameras.Count(camera => camera.Position is not null);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{located} of {Cameras.Count} events with a position, {UnmatchedPhotos.Count} images unmatched");
    }

    /// <summary>Names the source of a corrected position, and adds the error of a located base.</summary>
    private static CameraPosition WithSource(CameraPosition camera, DgpsResult result) =>
        camera is { Quality: >= SolutionQuality.Code, Covariance: { } own }
            ? camera with { CorrectionSource = result.CorrectionSource, Covariance = result.AbsoluteCovariance(own) ?? own }
            : camera;

    private static Diagnostic[] PositionWarnings(CameraPosition[] cameras, string rover) => cameras.Length == 0
        ? [new Diagnostic(DiagnosticCode.NoEvents, "There are no camera events (RINEX flag 5). A DJI drone keeps them in a .MRK file: give that as the marks.") { File = rover }]
        : Listing.Warn(
            DiagnosticCode.EventsWithoutPosition,
            "Events without a position",
            cameras.Where(each => each.Position is null).GroupBy(each => each.Reason).Select(group => $"{Listing.Number(group.Count())} {group.Key.Key()}"))
            .Select(warning => warning with { Count = cameras.Count(each => each.Position is null) }).ToArray();

    /// <summary>Gives each camera its photo, and returns the photos left over.</summary>
    private static Photo[] Name(CameraPosition[] cameras, IEnumerable<Photo> photos, List<Diagnostic> warnings, CancellationToken cancellationToken)
    {
        CameraPosition[] events = [.. cameras.Where(each => each.Time is not null).OrderBy(each => each.Time)];

        // Within one second the camera's counter gives the order; a shorter name has the smaller number.
        Photo[] shots = [.. photos.OrderBy(each => each.CameraTime).ThenBy(each => each.Name.Length).ThenBy(each => each.Name, StringComparer.Ordinal)];
        PhotoMatch match = PhotoMatcher.Match(
            Array.ConvertAll(events, each => each.Time!.Value - events[0].Time!.Value),
            Array.ConvertAll(shots, each => (each.CameraTime - shots[0].CameraTime).TotalSeconds),
            cancellationToken);
        bool[] used = new bool[shots.Length];
        foreach (PhotoPair pair in match.Pairs)
        {
            used[pair.Photo] = true;
            cameras[events[pair.Event].Number - 1] = events[pair.Event] with { Photo = shots[pair.Photo], IsPhotoAmbiguous = match.HasRival || pair.HasRival };
        }

        Photo[] unmatched = [.. shots.Where((_, index) => !used[index])];
        if (match.HasRival)
        {
            const string Message = "The match of images to events is ambiguous: the intervals are so regular that it fits about as well when shifted by a shot or more. Check one image against its position.";
            warnings.Add(new Diagnostic(DiagnosticCode.AmbiguousPhotoMatch, Message) { Count = match.Pairs.Length });
        }
        else
        {
            warnings.AddRange(Listing.Warn(DiagnosticCode.AmbiguousPhotoMatch, "The match is ambiguous where a leftover image or event fits as well", cameras.Where(each => each.IsPhotoAmbiguous).Select(each => each.Label)));
        }

        string cause = match.Pairs.Length == 0 ? "The images' intervals do not fit the events', so they seem to be of another flight" : "Images without an event";
        warnings.AddRange(Listing.Warn(DiagnosticCode.PhotosWithoutEvent, cause, unmatched.Select(each => each.Name)));
        warnings.AddRange(Listing.Warn(DiagnosticCode.EventsWithoutPhoto, "Events without an image", cameras.Where(each => each.Photo is null).Select(each => Listing.Number(each.Number))));
        return unmatched;
    }
}
