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
        DgpsResult track, IReadOnlyList<CameraPosition> cameras, IReadOnlyList<Photo> unmatched, IReadOnlyList<Diagnostic> warnings)
    {
        Cameras = cameras;
        UnmatchedPhotos = unmatched;
        Warnings = warnings;
        Track = track;
    }

    /// <summary>
    /// One entry per event, with a position or not, in the order of the file. An event with several images has one for each.
    /// </summary>
    public IReadOnlyList<CameraPosition> Cameras { get; }

    /// <summary>The images that fit no event, in the order taken.</summary>
    public IReadOnlyList<Photo> UnmatchedPhotos { get; }

    /// <summary>Events without a position, leftovers on both sides and doubts about the match, one per cause.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    internal DgpsResult Track { get; }

    internal LeapSeconds LeapSeconds => Track.LeapSeconds;

    /// <summary>The full paths of the files that the track was read from.</summary>
    internal IReadOnlyList<string> InputFiles => Track.InputFiles;

    /// <inheritdoc cref="DgpsResult.Frame"/>
    internal CoordinateFrame? Frame => Track.Frame;

    /// <summary>Finds where the camera was at each event, and refuses marks or images that do not belong to the track.</summary>
    /// <exception cref="DgpsException">
    /// No event lies within the track, images were given and none has an event, or a known event cannot be used.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The delay is not within a minute.</exception>
    public static PhotoSurvey Create(DgpsResult result, PhotoSurveyOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(options);
        PhotoSurvey survey = Build(result, options, cancellationToken);
        SurveyChecks.ThrowIfUnrelated(survey, result);
        return survey;
    }

    /// <summary>Finds where the camera was at each event. What <see cref="Create"/> refuses is only a warning here.</summary>
    /// <param name="result">The rover's track.</param>
    /// <param name="marks">The exposures, as from <see cref="MarkFile"/>; null for the external events of the rover's recording.</param>
    /// <param name="photos">Images to match to the events by their numbers and times, as from <see cref="PhotoFolder"/>.</param>
    /// <param name="cameraDelayS">Seconds from an event to its exposure; negative if the exposure comes first.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentOutOfRangeException">The delay is not within a minute.</exception>
    public static PhotoSurvey Locate(
        DgpsResult result,
        IEnumerable<CameraMark>? marks = null,
        IEnumerable<Photo>? photos = null,
        double cameraDelayS = 0,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        var options = new PhotoSurveyOptions { Marks = marks?.ToArray(), Photos = photos?.ToArray(), CameraDelayS = cameraDelayS };
        return Build(result, options, cancellationToken);
    }

    /// <summary>How many events have a position, and how many images are left over.</summary>
    public override string ToString()
    {
        CameraPosition[] events = [.. Cameras.DistinctBy(camera => camera.Number)];
        int located = events.Count(camera => camera.Position is not null);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{located} of {events.Length} events with a position, {UnmatchedPhotos.Count} images unmatched");
    }

    private static PhotoSurvey Build(DgpsResult result, PhotoSurveyOptions options, CancellationToken cancellationToken)
    {
        CameraMark[]? marks = options.Marks?.ToArray();
        CameraPosition[] events = Place(result, marks, options.CameraDelayS, cancellationToken);
        PhotoNaming? naming = options.Photos is null && options.KnownEvents.Count == 0
            ? null
            : new PhotoNaming(events, marks, options.Photos ?? [], options.KnownEvents, cancellationToken);
        Diagnostic[] warnings =
        [
            .. SurveyChecks.OfEvents(events, result),
            .. marks is null ? [] : SurveyChecks.OfAntennasWithMarks(result),
            .. naming?.Warnings ?? [],
        ];
        CameraPosition[] cameras = naming?.Cameras ?? events;
        return new PhotoSurvey(result, cameras.AsReadOnly(), (naming?.Unmatched ?? []).AsReadOnly(), warnings.AsReadOnly());
    }

    /// <summary>One entry per mark, or else per external event of the recording.</summary>
    private static CameraPosition[] Place(DgpsResult result, CameraMark[]? marks, double cameraDelayS, CancellationToken cancellationToken)
    {
        if (!(Math.Abs(cameraDelayS) <= 60))
        {
            throw new ArgumentOutOfRangeException(nameof(cameraDelayS), cameraDelayS, "The delay must be from -60 to 60 seconds.");
        }

        var track = new TrackInterpolator(result.Epochs);
        return marks is null
            ? [.. result.Events.Where(each => each.Kind == RecordingEventKind.External).Select(AtEvent)]
            : [.. marks.Select((mark, index) => AtCamera(At(index, mark.Time), mark))];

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
        CameraPosition AtCamera(CameraPosition marker, CameraMark mark) =>
            marker with { Position = marker.Position?.Offset(result.Rover.AntennaOffset + mark.AntennaToCamera) };
    }

    /// <summary>Names the source of a corrected position, and adds the error of a located base.</summary>
    private static CameraPosition WithSource(CameraPosition camera, DgpsResult result) =>
        camera is { Quality: >= SolutionQuality.Code, Covariance: { } own }
            ? camera with { CorrectionSource = result.CorrectionSource, Covariance = result.AbsoluteCovariance(own) ?? own }
            : camera;
}
