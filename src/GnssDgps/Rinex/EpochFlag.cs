namespace GnssDgps.Rinex;

/// <summary>The digit of an epoch line that says what follows it (RINEX 2.11 and 3.05).</summary>
/// <remarks>Those of events have the values of <see cref="Observations.RecordingEventKind"/>.</remarks>
internal enum EpochFlag
{
    Ok = 0,
    PowerFailure = 1,
    StartMoving = 2,
    NewSite = 3,
    HeaderChange = 4,
    ExternalEvent = 5,
    CycleSlips = 6,
}
