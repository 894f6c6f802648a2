using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Atmosphere;

/// <summary>Klobuchar's model at one place and time (IS-GPS-200, 20.3.3.5.2.5). Angles inside are semicircles.</summary>
internal readonly struct Ionosphere(KlobucharParameters? parameters, in LocalFrame place, GpsTime time)
{
    // The model's constants: a delay that is constant by night and half a cosine by day, highest at 14:00 local time.
    private const double NightDelayS = 5e-9;
    private const double PeakLocalTimeS = 50_400;
    private const double ShortestPeriodS = 72_000;
    private const double SecondsPerSemicircle = 43_200;

    private readonly double latitude = place.LatitudeRad / Math.PI;
    private readonly double longitude = place.LongitudeRad / Math.PI;
    private readonly double secondsOfWeek = time.SecondsOfWeek;

    /// <summary>The ratio of slant to vertical delay through a thin shell at 350 km.</summary>
    public static double Obliquity(double sinElevation) => 1 / Math.Sqrt(1 - (0.8986 * (1 - (sinElevation * sinElevation))));

    /// <summary>The code delay at the L1 frequency along a unit vector. Without coefficients it is the model's night-time delay.</summary>
    public double L1DelayM(Enu direction)
    {
        double elevation = Math.Asin(Math.Clamp(direction.Up, 0, 1)) / Math.PI;
        double low = 0.53 - elevation;
        double slant = (1 + (16 * low * low * low)) * Wgs84.SpeedOfLightMps;
        if (parameters is not { } p)
        {
            return slant * NightDelayS;
        }

        // Where the signal pierces the ionosphere, and the geomagnetic latitude and local time there.
        double reach = ((0.0137 / (elevation + 0.11)) - 0.022) / Math.Max(direction.Horizontal, 1e-9);
        double pierceLatitude = Math.Clamp(latitude + (reach * direction.North), -0.416, 0.416);
        double pierceLongitude = longitude + (reach * direction.East / double.CosPi(pierceLatitude));
        double magnetic = pierceLatitude + (0.064 * double.CosPi(pierceLongitude - 1.617));
        double localTime = (SecondsPerSemicircle * pierceLongitude) + secondsOfWeek;
        localTime -= GpsTime.SecondsPerDay * Math.Floor(localTime / GpsTime.SecondsPerDay);

        double amplitude = Math.Max(0, p.Alpha0 + (magnetic * (p.Alpha1 + (magnetic * (p.Alpha2 + (magnetic * p.Alpha3))))));
        double period = Math.Max(ShortestPeriodS, p.Beta0 + (magnetic * (p.Beta1 + (magnetic * (p.Beta2 + (magnetic * p.Beta3))))));
        double phase = 2 * Math.PI * (localTime - PeakLocalTimeS) / period;
        double square = phase * phase;

        // The specification cuts the series off at 1.57, a step of decimetres that would look like a cycle slip.
        // Here it runs on to its zero at 1.59.
        double day = square < 2.6 ? Math.Max(0, 1 - (square / 2) + (square * square / 24)) : 0;
        return slant * (NightDelayS + (amplitude * day));
    }
}
