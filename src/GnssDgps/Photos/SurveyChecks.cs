using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Photos;

/// <summary>Finds events and images that do not belong to the track, and calibrations that do not suit a mark file.</summary>
internal static class SurveyChecks
{
    private const string NoEvents =
        "There are no camera events (RINEX flag 5). A DJI drone keeps them in a .MRK file: give that as the marks.";

    public static IEnumerable<Diagnostic> OfEvents(CameraPosition[] events, DgpsResult result)
    {
        if (events.Length == 0)
        {
            yield return new Diagnostic(DiagnosticCode.NoEvents, NoEvents) { File = result.RoverName };
        }

        if (OutsideTrack(events, result) is { } outside)
        {
            yield return new Diagnostic(DiagnosticCode.EventsOutsideTrack, outside);
        }

        CameraPosition[] lost = Array.FindAll(events, each => each.Position is null);
        IEnumerable<string> reasons = lost.CountBy(each => each.Reason).Select(each => $"{Listing.Number(each.Value)} {each.Key.Key()}");
        foreach (Diagnostic warning in Listing.Warn(DiagnosticCode.EventsWithoutPosition, "Events without a position", reasons))
        {
            yield return warning with { Count = lost.Length };
        }
    }

    /// <summary>A mark's offset starts at the drone's phase centre, so the base needs a calibration and the rover must have none.</summary>
    public static IEnumerable<Diagnostic> OfAntennasWithMarks(DgpsResult result)
    {
        if (result.RoverAntennas.FirstOrDefault(antenna => antenna.IsCalibrated) is { } rover)
        {
            yield return new Diagnostic(
                DiagnosticCode.RoverCalibratedWithMarks,
                $"The offsets in a .MRK file start at the drone's phase centre, but the calibration of '{rover.Type}' has moved the track "
                + "to the antenna's mount, so the cameras come out too low by that offset. Calibrate only the base: "
                + "leave out --rover-antenna, or give --rover-antenna NONE.");
        }

        if (result.Base is not null && (result.BaseAntennas.Count == 0 || result.BaseAntennas.Any(antenna => !antenna.IsCalibrated)))
        {
            yield return new Diagnostic(
                DiagnosticCode.BaseUncalibratedWithMarks,
                "The base's antenna has no calibration, and the offsets in a .MRK file start at the drone's phase centre. "
                + "So the cameras come out too low by the base antenna's offset, often 5 to 15 cm, "
                + "unless its height was measured to its phase centre. Give --antex; the drone needs no calibration.");
        }
    }

    /// <exception cref="DgpsException">No event lies within the track, or images were given and none has an event.</exception>
    public static void ThrowIfUnrelated(PhotoSurvey survey, DgpsResult result)
    {
        if (OutsideTrack(survey.Cameras, result) is { } outside)
        {
            throw new DgpsException(ErrorCode.EventsOutsideTrack, outside);
        }

        if (survey.UnmatchedPhotos.Count > 0 && survey.Cameras.All(camera => camera.Photo is null))
        {
            string images = $"The images are from {Span(survey.UnmatchedPhotos.Select(photo => photo.CameraTime))} by the camera's clock";
            throw new DgpsException(ErrorCode.PhotosWithoutEvents, survey.Cameras.Any(camera => camera.Time is not null)
                ? $"No image fits an event. {images}, and the events from {EventSpan(survey.Cameras)}. Give the images of this flight."
                : $"{NoEvents} {images}, and the track from {TrackSpan(result)}.");
        }

        CameraPosition[] named = [.. survey.Cameras.Where(camera => camera.Photo is not null)];
        if (OutsideTrack(named, result) is { } ofImages)
        {
            throw new DgpsException(ErrorCode.EventsOutsideTrack, $"The images are of another flight than the rover's log. {ofImages}");
        }
    }

    /// <summary>The message if every event that has a time is before or after the track; otherwise null.</summary>
    private static string? OutsideTrack(IReadOnlyList<CameraPosition> events, DgpsResult result)
    {
        CameraPosition[] timed = [.. events.Where(each => each.Reason is not (CameraReason.NoTime or CameraReason.InvalidTime))];
        bool allOutside = Array.TrueForAll(timed, each => each.Reason is CameraReason.BeforeTrack or CameraReason.AfterTrack);
        return timed.Length > 0 && result.Epochs.Count > 0 && allOutside
            ? $"No camera event lies within the track. The events are from {EventSpan(timed)}, and the track from {TrackSpan(result)}. "
                + "Give the marks and the log of the same flight."
            : null;
    }

    private static string EventSpan(IEnumerable<CameraPosition> events) =>
        $"{Span(events.Select(each => each.Time?.ToCalendar()).OfType<DateTime>())} GPS time";

    private static string TrackSpan(DgpsResult result) => $"{Span(result.Epochs.Select(epoch => epoch.Time.ToCalendar()))} GPS time";

    private static string Span(IEnumerable<DateTime> times)
    {
        DateTime[] all = [.. times.DefaultIfEmpty()];
        return string.Create(CultureInfo.InvariantCulture, $"{all.Min():yyyy-MM-dd HH:mm:ss} to {all.Max():yyyy-MM-dd HH:mm:ss}");
    }
}
