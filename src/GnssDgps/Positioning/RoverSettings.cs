using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning;

/// <summary>What the rover's side needs to know beside its measurements.</summary>
/// <param name="Ranging">The selection and models.</param>
/// <param name="Weighting">How ranges are weighted.</param>
/// <param name="MaxAgeS">The most seconds that the nearest base epoch may be away.</param>
/// <param name="GivenOffset">The antenna offset that overrides any other.</param>
/// <param name="UsualOffset">The offset at epochs that state none of their own.</param>
internal sealed record RoverSettings(RangingSettings Ranging, Weighting Weighting, double MaxAgeS, Enu? GivenOffset, Enu UsualOffset)
{
    /// <summary>What makes the corrections where there is no base; otherwise null.</summary>
    public ICorrectionSource? Source { get; init; }
}
