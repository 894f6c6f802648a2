using GnssDgps.Geodesy;

namespace GnssDgps.Atmosphere;

/// <summary>Where a line of sight crosses the thin shell that stands for the ionosphere in SBAS (RTCA DO-229, A.4.4.10.1).</summary>
/// <param name="LatitudeDeg">Degrees north.</param>
/// <param name="LongitudeDeg">Degrees east, from -180 to 180.</param>
/// <param name="Obliquity">The ratio of the slant delay to the vertical one.</param>
internal readonly record struct PiercePoint(double LatitudeDeg, double LongitudeDeg, double Obliquity)
{
    private const double EarthRadiusM = 6_378_136.3;
    private const double ShellHeightM = 350_000;

    /// <param name="place">The receiver.</param>
    /// <param name="direction">The unit vector to the satellite.</param>
    public static PiercePoint Of(in LocalFrame place, Enu direction)
    {
        double sinZenithAtShell = EarthRadiusM / (EarthRadiusM + ShellHeightM) * direction.Horizontal;
        double centralAngle = Math.Atan2(direction.Horizontal, direction.Up) - Math.Asin(sinZenithAtShell);

        // As a vector from the Earth's centre, which needs no special case for a sight across a pole.
        double reach = Math.Sin(centralAngle) / Math.Max(direction.Horizontal, 1e-12);
        Ecef outward = place.ToEcef(new Enu(reach * direction.East, reach * direction.North, Math.Cos(centralAngle)));
        return new PiercePoint(
            double.RadiansToDegrees(Math.Asin(Math.Clamp(outward.Z, -1, 1))),
            double.RadiansToDegrees(Math.Atan2(outward.Y, outward.X)),
            1 / Math.Sqrt(1 - (sinZenithAtShell * sinZenithAtShell)));
    }
}
