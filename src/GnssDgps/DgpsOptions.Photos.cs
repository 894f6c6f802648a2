namespace GnssDgps;

// The choice that a drone's mark file calls for.
public sealed partial class DgpsOptions
{
    /// <summary>Whether the track is wanted for the rover's phase centre. See <see cref="WithRoverPhaseCentre"/>.</summary>
    public bool IsRoverAtPhaseCentre => settings.RoverAtPhaseCentre;

    /// <summary>
    /// Says that the track is wanted for the rover's phase centre, where the offsets of a DJI <c>.MRK</c> file start.
    /// Only the base then needs a calibration, so a rover without one gives no warning. Default: off.
    /// </summary>
    public DgpsOptions WithRoverPhaseCentre(bool enabled = true) => new(settings with { RoverAtPhaseCentre = enabled });
}
