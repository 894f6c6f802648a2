using System.Globalization;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Photos;

/// <summary>Where the camera was at one event, or the reason why that is not known.</summary>
public sealed record CameraPosition
{
    internal CameraPosition(int number) => Number = number;

    /// <summary>The event's place in its file, counted from 1, and on through the files of later flights.</summary>
    public int Number { get; }

    /// <summary>
    /// The instant of the exposure, with the camera's delay and without the receiver's clock offset; null where the event has no time.
    /// </summary>
    public GpsTime? Time { get; internal init; }

    /// <summary>
    /// The camera for a DJI mark, the rover's marker for an event of the recording; null where there is a <see cref="Reason"/>.
    /// </summary>
    public Ecef? Position { get; internal init; }

    /// <summary>The covariance of <see cref="Position"/> in square metres: the track's, plus an estimate of the interpolation's.</summary>
    /// <remarks>It includes that of a located base, since mapping programs take a camera's accuracy as absolute.</remarks>
    public EnuCovariance? Covariance { get; internal init; }

    /// <summary>The poorest quality among the epochs that the position rests on.</summary>
    public SolutionQuality Quality { get; internal init; }

    /// <summary>Where the corrections in the position came from.</summary>
    public CorrectionSource CorrectionSource { get; internal init; }

    /// <summary>Why there is no position.</summary>
    public CameraReason Reason { get; internal init; }

    /// <summary>The image taken at the event; null where none was given or none fits.</summary>
    public Photo? Photo { get; internal init; }

    /// <summary>
    /// Whether another image fits the event, or another event the image, about as well. The position is then not to be taken as the
    /// image's.
    /// </summary>
    public bool IsPhotoAmbiguous { get; internal init; }

    /// <summary>The image's file name, after its folder where names repeat, or else a name such as <c>event_0012</c>.</summary>
    public string Label => PhotoLabel ?? Photo?.Name ?? EventLabel;

    internal string? PhotoLabel { get; init; }

    internal string EventLabel => string.Create(CultureInfo.InvariantCulture, $"event_{Number:D4}");

    /// <summary>The label, and the position or the reason why there is none.</summary>
    public override string ToString()
    {
        string outcome = Position is { } position ? $"{Quality}, {position.ToGeodetic()}" : $"no position ({Reason})";
        return $"{Label}: {outcome}";
    }
}
