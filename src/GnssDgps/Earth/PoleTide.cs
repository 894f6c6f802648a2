using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>The ground's response to the wobble of the Earth's axis (IERS Conventions 2010, section 7.1.4, as updated in 2018).</summary>
internal static class PoleTide
{
    private const double RadialMPerArcsec = 0.033;
    private const double LevelMPerArcsec = 0.009;

    /// <summary>What is added to a position, with the pole at these coordinates: up to 25 mm in height and 7 mm across.</summary>
    public static Ecef Displacement(Ecef station, GpsTime time, double xArcsec, double yArcsec)
    {
        // The wobble is counted from the secular pole, to which the Earth has had time to yield.
        double years = 100 * new TidalAngles(time).Centuries;
        double m1 = xArcsec - (0.0550 + (0.001677 * years));
        double m2 = -(yArcsec - (0.3205 + (0.003460 * years)));

        var place = new SphericalPlace(station);
        (double sin, double cos) = Math.SinCos(place.Longitude);
        double alongMeridian = (m1 * cos) + (m2 * sin);
        return place.ToEcef(new Enu(
            LevelMPerArcsec * place.Sin * ((m1 * sin) - (m2 * cos)),
            -LevelMPerArcsec * place.CosTwice * alongMeridian,
            -RadialMPerArcsec * place.SinTwice * alongMeridian));
    }
}
