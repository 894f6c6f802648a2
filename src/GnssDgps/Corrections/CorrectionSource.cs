namespace GnssDgps.Corrections;

/// <summary>Where the corrections in a position came from.</summary>
public enum CorrectionSource : byte
{
    /// <summary>It has none.</summary>
    None = 0,

    /// <summary>A base station.</summary>
    Base = 1,

    /// <summary>The messages of a satellite-based augmentation system, such as EGNOS.</summary>
    Sbas = 2,

    /// <summary>Precise orbits and clocks: precise point positioning.</summary>
    PreciseProducts = 3,
}
