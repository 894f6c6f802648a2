using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>
/// All that the tides move a point by: the solid Earth's, the pole's and the ocean's load. Safe to share between threads.
/// </summary>
/// <param name="products">They may give the pole's position.</param>
/// <param name="loads">The ocean loading at each receiver that has any.</param>
internal sealed class Tides(PreciseProducts? products, OceanLoad[] loads)
{
    /// <summary>The first rounds of a position fit start further than this from the Earth's surface, and need no tide.</summary>
    private const double NearSurfaceM = 200_000;

    /// <summary>With no ocean loading.</summary>
    public static Tides SolidOnly { get; } = new(null, []);

    public bool HasOceanLoading => loads.Length > 0;

    /// <summary>From a point's conventional tide-free position to where it is.</summary>
    public Ecef Displacement(Ecef point, GpsTime time)
    {
        if (!(Math.Abs(point.Length - Wgs84.SemiMajorAxisM) < NearSurfaceM))
        {
            return default;
        }

        Ecef sum = SolidTide.Displacement(point, time, SunAndMoon.At(time));
        if ((products?.PoleAt(time) ?? PolarMotion.At(time)) is { } pole)
        {
            sum += PoleTide.Displacement(point, time, pole.XArcsec, pole.YArcsec);
        }

        if (NearestSite(point) is { } site)
        {
            sum += new LocalFrame(point).ToEcef(OceanLoading.Displacement(site.AmplitudesM, site.PhasesDeg, time));
        }

        return sum;
    }

    private OceanLoadingSite? NearestSite(Ecef point)
    {
        OceanLoad? nearest = null;
        foreach (OceanLoad load in loads)
        {
            if (nearest is null || (load.Position - point).Length < (nearest.Position - point).Length)
            {
                nearest = load;
            }
        }

        return nearest?.Site;
    }
}

/// <summary>The ocean loading of a receiver, and about where that stands.</summary>
internal sealed record OceanLoad(Ecef Position, OceanLoadingSite Site);
