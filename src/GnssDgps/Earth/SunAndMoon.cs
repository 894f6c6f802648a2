using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>
/// Where the Sun and the Moon are, Earth-fixed and in metres, from the leading terms of Meeus's series (Astronomical Algorithms,
/// chapters 25 and 47). Nutation and polar motion are left out, being smaller than the series' error of one or two arcminutes.
/// </summary>
internal readonly record struct SunAndMoon(Ecef Sun, Ecef Moon)
{
    private const double AstronomicalUnitM = 149_597_870_700;
    private const double MeanMoonDistanceKm = 385_000.56;

    /// <summary>Meeus's table 47.A down to 0.006°: the sine's share of the longitude, and the cosine's share of the distance.</summary>
    private static readonly LunarTerm[] LongitudeTerms =
    [
        new(0, 0, 1, 0, 6.288774, -20_905.355),
        new(2, 0, -1, 0, 1.274027, -3699.111),
        new(2, 0, 0, 0, 0.658314, -2955.968),
        new(0, 0, 2, 0, 0.213618, -569.925),
        new(0, 1, 0, 0, -0.185116, 48.888),
        new(0, 0, 0, 2, -0.114332, -3.149),
        new(2, 0, -2, 0, 0.058793, 246.158),
        new(2, -1, -1, 0, 0.057066, -152.138),
        new(2, 0, 1, 0, 0.053322, -170.733),
        new(2, -1, 0, 0, 0.045758, -204.586),
        new(0, 1, -1, 0, -0.040923, -129.620),
        new(1, 0, 0, 0, -0.034720, 108.743),
        new(0, 1, 1, 0, -0.030383, 104.755),
        new(2, 0, 0, -2, 0.015327, 10.321),
        new(0, 0, 1, 2, -0.012528, 0),
        new(0, 0, 1, -2, 0.010980, 79.661),
        new(4, 0, -1, 0, 0.010675, -34.782),
        new(0, 0, 3, 0, 0.010034, -23.210),
        new(4, 0, -2, 0, 0.008548, -21.636),
        new(2, 1, -1, 0, -0.007888, 24.208),
        new(2, 1, 0, 0, -0.006766, 30.824),
    ];

    /// <summary>Meeus's table 47.B down to 0.006°.</summary>
    private static readonly LunarTerm[] LatitudeTerms =
    [
        new(0, 0, 0, 1, 5.128122),
        new(0, 0, 1, 1, 0.280602),
        new(0, 0, 1, -1, 0.277693),
        new(2, 0, 0, -1, 0.173237),
        new(2, 0, -1, 1, 0.055413),
        new(2, 0, -1, -1, 0.046271),
        new(2, 0, 0, 1, 0.032573),
        new(0, 0, 2, 1, 0.017198),
        new(2, 0, 1, -1, 0.009266),
        new(0, 0, 2, -1, 0.008822),
        new(2, -1, 0, -1, 0.008216),
    ];

    public static SunAndMoon At(GpsTime time)
    {
        var angles = new TidalAngles(time);
        return new SunAndMoon(SunAt(angles), MoonAt(angles));
    }

    private static Ecef SunAt(in TidalAngles angles)
    {
        double anomaly = angles.Sun - angles.Perihelion;
        double centreDeg = ((1.914602 - (0.004817 * angles.Centuries)) * Math.Sin(anomaly)) + (0.019993 * Math.Sin(2 * anomaly));
        double distanceAu = 1.00014 - (0.01671 * Math.Cos(anomaly)) - (0.00014 * Math.Cos(2 * anomaly));
        return FromEcliptic(angles.Sun + double.DegreesToRadians(centreDeg), 0, angles) * (distanceAu * AstronomicalUnitM);
    }

    private static Ecef MoonAt(in TidalAngles angles)
    {
        double aheadDeg = 0;
        double distanceKm = MeanMoonDistanceKm;
        foreach (LunarTerm term in LongitudeTerms)
        {
            (double sin, double cos) = Math.SinCos(term.Argument(angles));
            aheadDeg += term.AngleDeg * sin;
            distanceKm += term.DistanceKm * cos;
        }

        double latitudeDeg = 0;
        foreach (LunarTerm term in LatitudeTerms)
        {
            latitudeDeg += term.AngleDeg * Math.Sin(term.Argument(angles));
        }

        double longitude = angles.Moon + double.DegreesToRadians(aheadDeg);
        return FromEcliptic(longitude, double.DegreesToRadians(latitudeDeg), angles) * (distanceKm * 1000);
    }

    private static Ecef FromEcliptic(double longitude, double latitude, in TidalAngles angles)
    {
        (double sinLongitude, double cosLongitude) = Math.SinCos(longitude);
        (double sinLatitude, double cosLatitude) = Math.SinCos(latitude);
        (double sinObliquity, double cosObliquity) = Math.SinCos(double.DegreesToRadians(23.439291 - (0.0130042 * angles.Centuries)));
        (double sinTurn, double cosTurn) = Math.SinCos(angles.SiderealTime);
        double x = cosLatitude * cosLongitude;
        double y = (cosObliquity * cosLatitude * sinLongitude) - (sinObliquity * sinLatitude);
        double z = (sinObliquity * cosLatitude * sinLongitude) + (cosObliquity * sinLatitude);
        return new Ecef((cosTurn * x) + (sinTurn * y), (cosTurn * y) - (sinTurn * x), z);
    }

    /// <summary>A periodic term, whose argument is a sum of multiples of Delaunay's D, M, M′ and F.</summary>
    private readonly record struct LunarTerm(
        int Elongation, int SunAnomaly, int MoonAnomaly, int FromNode, double AngleDeg, double DistanceKm = 0)
    {
        public double Argument(in TidalAngles angles) =>
            (Elongation * (angles.Moon - angles.Sun)) + (SunAnomaly * (angles.Sun - angles.Perihelion))
            + (MoonAnomaly * (angles.Moon - angles.Perigee)) + (FromNode * (angles.Moon + angles.Node));
    }
}
