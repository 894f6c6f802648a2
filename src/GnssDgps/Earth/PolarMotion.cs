using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>Where the Earth's axis was.</summary>
internal static class PolarMotion
{
    /// <summary>Null where it is not known.</summary>
    public static (double XArcsec, double YArcsec)? At(GpsTime time) => null;
}
