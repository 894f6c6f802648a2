using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// Data snooping ends in ranges that agree even where none is right: any four do, with all their bands. Its result is believed only
/// while the satellites to spare are at least as many as those that it left out.
/// </summary>
internal static class ExclusionCheck
{
    /// <summary>Three coordinates and a clock.</summary>
    private const int Unknowns = 4;

    /// <param name="keptSatellites">Those with a range in the fit.</param>
    /// <param name="excludedSatellites">Those whose ranges were all excluded.</param>
    /// <param name="fit">The fit without them.</param>
    public static bool IsConvincing(int keptSatellites, int excludedSatellites, in Fit fit) =>
        excludedSatellites == 0 || excludedSatellites <= Math.Min(keptSatellites - Unknowns, fit.Freedom);

    /// <summary>The covariance of a fit that is not convincing: that of all ranges, by their scatter, and the way from there.</summary>
    public static EnuCovariance Widen(in Fit fit, in Fit ofAllRanges)
    {
        EnuCovariance byScatter = ofAllRanges.Covariance.Times(Math.Max(1, ofAllRanges.VarianceFactor(priorFreedom: 0)));
        return byScatter.Plus(EnuCovariance.Outer(fit.Offset - ofAllRanges.Offset, 1));
    }
}
