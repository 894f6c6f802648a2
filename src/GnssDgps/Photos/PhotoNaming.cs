using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Timing;

namespace GnssDgps.Photos;

/// <summary>Gives the events their images, and says what was left over or is in doubt.</summary>
internal sealed class PhotoNaming
{
    /// <summary>Time zones reach 14 hours from UTC, so a camera further off than this shows another date.</summary>
    private const double MostZoneHours = 15;

    private readonly CameraPosition[] events;
    private readonly Dictionary<Photo, string> labels;
    private readonly List<Diagnostic> warnings = [];

    /// <param name="events">One entry per event.</param>
    /// <param name="marks">Their marks; null for the events of a recording.</param>
    /// <param name="images">The images.</param>
    /// <param name="knownEvents">See <see cref="PhotoSurveyOptions.KnownEvents"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public PhotoNaming(
        CameraPosition[] events,
        CameraMark[]? marks,
        IEnumerable<Photo> images,
        IReadOnlyDictionary<string, int> knownEvents,
        CancellationToken cancellationToken)
    {
        this.events = events;
        Photo[] photos = [.. images.Distinct()];
        labels = PhotoLabels.Of(photos);
        Shot[] shots = ShotGrouping.Group(photos);
        GpsTime? start = events.Min(each => each.Time);
        Trigger[] triggers =
        [
            .. events.Select((each, index) =>
                new Trigger(index, (each.Time - start) ?? double.NaN, marks?[index].Number, marks?[index].File ?? "")),
        ];
        var matcher = new ShotMatcher(shots, triggers, cancellationToken);
        List<ShotPair> pairs = matcher.Match([.. knownEvents.Select(each => Known(each.Key, each.Value, shots, triggers))]);

        Dictionary<int, ShotPair> byEvent = pairs.ToDictionary(pair => pair.Event.Index);
        Cameras = [.. events.SelectMany((each, index) => byEvent.TryGetValue(index, out ShotPair? pair) ? Named(each, pair) : [each])];
        Unmatched = [.. shots.Except(pairs.Select(pair => pair.Shot)).SelectMany(shot => shot.Photos)];
        WarnOfDoubts();
        WarnOfAnotherDate(matcher.ByNumber);
        WarnOfLeftovers(pairs.Count);
    }

    /// <summary>One entry per image that has an event, and one per event that has no image.</summary>
    public CameraPosition[] Cameras { get; }

    public Photo[] Unmatched { get; }

    public IReadOnlyList<Diagnostic> Warnings => warnings;

    private static DgpsException Unusable(string message) => new(ErrorCode.PhotoEventUnusable, message);

    private IEnumerable<CameraPosition> Named(CameraPosition camera, ShotPair pair) => pair.Shot.Photos
        .OrderBy(photo => labels[photo], StringComparer.Ordinal)
        .Select(photo => camera with { Photo = photo, PhotoLabel = labels[photo], IsPhotoAmbiguous = pair.IsAmbiguous });

    private ShotPair Known(string image, int number, Shot[] shots, Trigger[] triggers)
    {
        Shot[] named = Array.FindAll(shots, shot => shot.Photos.Exists(photo => PhotoLabels.Names(image, photo, labels[photo])));
        if (named.Length != 1)
        {
            throw Unusable(named.Length == 0
                ? $"An event is given for '{image}', but no image with a time has that name."
                : $"Several images are named '{image}'. Give its path, or its label, such as {labels[named[0].Photos[0]]}.");
        }

        if (number < 1 || number > triggers.Length || !triggers[number - 1].HasTime)
        {
            throw Unusable($"'{image}' is said to be of event {Listing.Number(number)}, "
                + $"which is not among the {Listing.Number(triggers.Length)} events or has no time.");
        }

        return new ShotPair(named[0], triggers[number - 1]);
    }

    private void WarnOfDoubts()
    {
        CameraPosition[] doubtful = Array.FindAll(Cameras, camera => camera.IsPhotoAmbiguous);
        if (doubtful.Length > 0)
        {
            string message = string.Create(
                CultureInfo.InvariantCulture,
                $"The match of {doubtful.Length} images is ambiguous: other events fit them about as well, "
                + $"so the lists give them no position. "
                + $"The best guess puts {doubtful[0].Label} at event {doubtful[0].Number}. "
                + $"Check one image against the events' positions, and name its event with --photo-event IMAGE=EVENT.");
            warnings.Add(new Diagnostic(DiagnosticCode.AmbiguousPhotoMatch, message) { Count = doubtful.Length });
        }

        string[] renamed = [.. labels.Where(each => each.Value != each.Key.Name).Select(each => each.Value)];
        if (renamed.Length > 0)
        {
            string message = $"Images in different folders have the same name, so their labels begin with the folder, as in {renamed[0]}. "
                + "A mapping program needs the images under those names.";
            warnings.Add(new Diagnostic(DiagnosticCode.RepeatedPhotoNames, message) { Count = renamed.Length });
        }
    }

    /// <summary>
    /// Every flight has the same numbers, and regular intervals fit any flight of the same plan. Only the date is left to tell.
    /// </summary>
    private void WarnOfAnotherDate(IEnumerable<ShotPair> byNumber)
    {
        foreach (ShotPair pair in byNumber)
        {
            Photo photo = pair.Shot.Photos[0];
            if (events[pair.Event.Index].Time?.ToCalendar() is { } time && Math.Abs((photo.CameraTime - time).TotalHours) > MostZoneHours)
            {
                string message = string.Create(
                    CultureInfo.InvariantCulture,
                    $"{labels[photo]} is dated {photo.CameraTime:yyyy-MM-dd}, but the mark of its number {time:yyyy-MM-dd}. "
                    + $"Check that the images are of this flight.");
                warnings.Add(new Diagnostic(DiagnosticCode.CameraDateDiffers, message));
                return;
            }
        }
    }

    private void WarnOfLeftovers(int pairCount)
    {
        string cause = pairCount == 0
            ? "The images' intervals do not fit the events', so they seem to be of another flight"
            : "Images without an event";
        IEnumerable<string> bare = Cameras.Where(each => each.Photo is null).Select(each => Listing.Number(each.Number));
        warnings.AddRange(Listing.Warn(DiagnosticCode.PhotosWithoutEvent, cause, Unmatched.Select(photo => labels[photo])));
        warnings.AddRange(Listing.Warn(DiagnosticCode.EventsWithoutPhoto, "Events without an image", bare));
    }
}
