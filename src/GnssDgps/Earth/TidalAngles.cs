using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>A tide's argument as multiples of Doodson's six angles, in their usual order.</summary>
internal readonly record struct Doodson(int LunarTime, int Moon, int Sun, int Perigee, int Node, int Perihelion);

/// <summary>
/// The Earth's rotation and the mean longitudes of Moon and Sun, in radians from the mean equinox of date (Meeus, Astronomical
/// Algorithms, chapters 12, 25 and 47). UTC stands in for UT1, which changes no tide by 0.1 mm.
/// </summary>
internal readonly struct TidalAngles
{
    private const double DaysPerCentury = 36_525;
    private const double TerrestrialLessGpsS = 51.184;

    /// <summary>From the start of GPS time to noon of 1 January 2000.</summary>
    private const double J2000Days = 7300.5;

    public TidalAngles(GpsTime time)
    {
        double gpsS = time - default(GpsTime);
        double universalDays = ((gpsS - LeapSeconds.FromTable(time)) / GpsTime.SecondsPerDay) - J2000Days;
        Centuries = (((gpsS + TerrestrialLessGpsS) / GpsTime.SecondsPerDay) - J2000Days) / DaysPerCentury;
        SiderealTime = Angle(280.46061837, 360.98564736629, universalDays);
        Moon = Angle(218.3164477, 481_267.88123421, Centuries);
        Sun = Angle(280.46646, 36_000.76983, Centuries);
        Perigee = Angle(83.3532465, 4069.0137287, Centuries);
        Node = Angle(234.9554521, 1934.1362891, Centuries);
        Perihelion = Angle(282.93735, 1.71954, Centuries);
    }

    /// <summary>Julian centuries of terrestrial time since J2000.</summary>
    public double Centuries { get; }

    /// <summary>Greenwich mean sidereal time.</summary>
    public double SiderealTime { get; }

    /// <summary>Doodson's s.</summary>
    public double Moon { get; }

    /// <summary>Doodson's h.</summary>
    public double Sun { get; }

    /// <summary>Doodson's p, of the Moon's orbit.</summary>
    public double Perigee { get; }

    /// <summary>Doodson's N′: the negative of the longitude of the Moon's ascending node.</summary>
    public double Node { get; }

    /// <summary>Doodson's p<sub>s</sub>.</summary>
    public double Perihelion { get; }

    /// <summary>The argument of a tide at Greenwich.</summary>
    public double Of(in Doodson tide) =>
        (tide.LunarTime * (SiderealTime + Math.PI - Moon)) + (tide.Moon * Moon) + (tide.Sun * Sun)
        + (tide.Perigee * Perigee) + (tide.Node * Node) + (tide.Perihelion * Perihelion);

    private static double Angle(double startDeg, double rateDeg, double elapsed) =>
        double.DegreesToRadians((startDeg + (rateDeg * elapsed)) % 360);
}
