namespace GnssDgps.Receivers.Android;

/// <summary>The STATE_ constants of Android's GnssMeasurement that matter here.</summary>
[Flags]
internal enum TrackingStates : long
{
    CodeLock = 1 << 0,
    SubframeSync = 1 << 2,
    TowDecoded = 1 << 3,
    MillisecondAmbiguous = 1 << 4,
    GlonassStringSync = 1 << 6,
    GlonassTodDecoded = 1 << 7,
    BeiDouD2SubframeSync = 1 << 9,
    GalileoE1CodeLock = 1 << 10,
    GalileoE1SecondCodeLock = 1 << 11,
    GalileoE1PageSync = 1 << 12,
    SbasSync = 1 << 13,
    TowKnown = 1 << 14,
    GlonassTodKnown = 1 << 15,
    SecondCodeLock = 1 << 16,
}

/// <summary>The ADR_STATE_ constants of Android's GnssMeasurement.</summary>
[Flags]
internal enum CarrierStates : long
{
    Valid = 1 << 0,
    Reset = 1 << 1,
    CycleSlip = 1 << 2,
    HalfCycleResolved = 1 << 3,
    HalfCycleReported = 1 << 4,
}
