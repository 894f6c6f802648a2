namespace GnssDgps.Corrections.Sbas;

/// <summary>Why SBAS does not serve an epoch. A later value means that a GEO came nearer to serving it.</summary>
internal enum SbasGap
{
    /// <summary>No message came in the minutes before.</summary>
    NoMessages,

    /// <summary>A bare type 0 forbids the GEO's use.</summary>
    Withdrawn,

    NoMask,

    /// <summary>Too few satellites in view have valid fast and long-term corrections.</summary>
    TooFewSatellites,

    /// <summary>The ionospheric masks or delays have not come or have timed out.</summary>
    NoGrid,

    /// <summary>The GEO's grid or its service regions do not reach the receiver.</summary>
    OutsideServiceArea,

    /// <summary>The corrected satellites would give a poorer position than all of them do uncorrected.</summary>
    PoorGeometry,

    /// <summary>It serves.</summary>
    None,
}
