using GnssDgps.Atmosphere;

namespace GnssDgps.Corrections.Sbas;

/// <summary>Turns the variances that SBAS broadcasts, which bound errors as rare as 1 in 10 million, into those of usual errors.</summary>
/// <remarks>The numbers are this project's own judgement. docs/no-base.md says how far they have been checked.</remarks>
internal static class SbasNoise
{
    /// <summary>A correction that is less sure than this is worse than none, as outside the service area.</summary>
    public const double LargestSigmaM = 10;

    /// <summary>The usual error as a share of the bound's standard deviation.</summary>
    private const double ShareOfBound = 0.5;

    /// <summary>What no UDRE shows: the corrections' steps of 0.125 m, and code biases that depend on the receiver.</summary>
    private const double RangeFloorM = 0.3;

    /// <summary>What no GIVE shows, at the zenith: the same steps, and a thin shell in place of the ionosphere.</summary>
    private const double VerticalFloorM = 0.2;

    /// <summary>The variance of the corrected orbit and clock along the line of sight, from its bound.</summary>
    public static double SatelliteM2(double boundM2) => (ShareOfBound * ShareOfBound * boundM2) + (RangeFloorM * RangeFloorM);

    /// <summary>The variance of the slant ionospheric delay on L1, from the bound on the vertical one.</summary>
    public static double IonosphereM2(double verticalBoundM2, double obliquity) =>
        obliquity * obliquity * ((ShareOfBound * ShareOfBound * verticalBoundM2) + (VerticalFloorM * VerticalFloorM));

    public static double TroposphereM2(double mapping) => Math.Pow(SbasTroposphere.ZenithSigmaM * mapping, 2);
}
