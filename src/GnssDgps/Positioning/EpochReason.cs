namespace GnssDgps.Positioning;

/// <summary>
/// Why an epoch is below the mode asked for. <see cref="EpochReasons.Describe(EpochReason)"/> says what to do about each.
/// </summary>
public enum EpochReason
{
    /// <summary>It is not: the epoch has the quality asked for.</summary>
    None = 0,

    /// <summary>The rover tracked too few satellites of the selected systems.</summary>
    TooFewSatellites = 1,

    /// <summary>Too few of the tracked satellites have a healthy ephemeris.</summary>
    NoEphemerides = 2,

    /// <summary>The elevation and signal-strength masks leave too few satellites.</summary>
    MaskedOut = 3,

    /// <summary>The satellites are placed so that they hardly determine a position.</summary>
    PoorGeometry = 4,

    /// <summary>The ranges contradict each other, and the faulty ones cannot be told from the rest.</summary>
    InconsistentRanges = 5,

    /// <summary>The base has no epoch within the age limit.</summary>
    NoCorrections = 6,

    /// <summary>Too few of the rover's satellites have a correction.</summary>
    TooFewCorrections = 7,

    /// <summary>The rover has no carrier phase, or the corrections have none.</summary>
    NoCarrierPhase = 8,

    /// <summary>Too few carriers run unbroken through the epoch.</summary>
    TooFewCarriers = 9,

    /// <summary>None of the epoch's ambiguities could be fixed safely.</summary>
    AmbiguitiesNotFixed = 10,

    /// <summary>Its fixed satellites are too few or too poorly placed to give centimetres.</summary>
    FixedGeometryWeak = 11,

    /// <summary>The residuals left by the fixed ambiguities are too large to believe them.</summary>
    FixRejected = 12,

    /// <summary>The base moved, and its position at this time is not known to centimetres. The covariance holds that uncertainty.</summary>
    BaseMoved = 13,

    /// <summary>The mode asked for and the one below it disagree beyond their sigmas. The covariance holds the disagreement.</summary>
    ModesDisagree = 14,

    /// <summary>The epoch has the quality asked for, but a sigma far above what is usual for it.</summary>
    LargeSigma = 15,

    /// <summary>Its own ranges give no position, so it has one from the epochs on either side, along the rover's motion.</summary>
    Bridged = 16,

    /// <summary>The fixed baseline to a moving base does not have the length that was given.</summary>
    WrongLength = 17,

    /// <summary>The epoch has more satellites or signals than any sky, too many for the carrier modes or a static position.</summary>
    TooManySignals = 18,
}
