using GnssDgps.Geodesy;

namespace GnssDgps.Earth;

/// <summary>What the Earth's gravity does to a signal on its way.</summary>
internal static class Relativity
{
    private const double EarthGmM3PerS2 = 3.986004418e14;
    private const double SchwarzschildRadiusM = 2 * EarthGmM3PerS2 / (Wgs84.SpeedOfLightMps * Wgs84.SpeedOfLightMps);

    /// <summary>Shapiro's delay, which is added to the range: 13 to 19 mm for GPS (IERS Conventions 2010, equation 11.17).</summary>
    public static double ShapiroM(Ecef satellite, Ecef receiver)
    {
        double radiiM = satellite.Length + receiver.Length;
        double rangeM = (satellite - receiver).Length;
        return SchwarzschildRadiusM * Math.Log((radiiM + rangeM) / (radiiM - rangeM));
    }
}
