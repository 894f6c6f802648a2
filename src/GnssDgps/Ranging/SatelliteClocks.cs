using System.Runtime.CompilerServices;
using GnssDgps.Observations;

namespace GnssDgps.Ranging;

/// <summary>How fast the satellites' clocks stray from their broadcast models. Base and rover allow for the same.</summary>
internal static class SatelliteClocks
{
    /// <summary>The older GPS and the GLONASS clocks have an Allan deviation near 1e-11 at one second.</summary>
    private const double RoughWalkM2PerS = 6e-6;

    /// <summary>The other systems' clocks are steadier.</summary>
    private const double SteadyWalkM2PerS = 1.5e-6;

    /// <summary>The random walk of a system's clocks, as a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WalkM2PerS(GnssSystem system) =>
        system is GnssSystem.Gps or GnssSystem.Glonass ? RoughWalkM2PerS : SteadyWalkM2PerS;
}
