namespace GnssDgps.Processing.Jobs;

// The choice that a drone's mark file calls for.
internal sealed partial record ProcessingSettings
{
    /// <summary>The track is wanted for the rover's phase centre, so the rover needs no calibration.</summary>
    public bool RoverAtPhaseCentre { get; init; }
}
