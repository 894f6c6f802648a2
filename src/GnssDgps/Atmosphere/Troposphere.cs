using GnssDgps.Geodesy;

namespace GnssDgps.Atmosphere;

/// <summary>
/// The tropospheric delay at one place: Saastamoinen's zenith delays in a standard atmosphere of 50% humidity,
/// mapped with Niell's mean mid-latitude coefficients. The default value is no delay.
/// </summary>
internal readonly struct Troposphere
{
    private const double SeaLevelTemperatureK = 288.15;
    private const double SeaLevelPressureHpa = 1013.25;
    private const double LapseRateKPerM = 0.0065;
    private const double PressureExponent = 5.2559;
    private const double WetScaleHeightM = 2000;

    /// <summary>Saastamoinen's wet delay at 15 °C and 8.5 hPa of water vapour.</summary>
    private const double SeaLevelWetM = 0.0855;

    private readonly double dryZenithM;
    private readonly double wetZenithM;

    public Troposphere(in LocalFrame place)
    {
        double height = Math.Clamp(place.HeightM, -1000, 40_000);
        double temperatureK = SeaLevelTemperatureK - (LapseRateKPerM * height);
        double pressureHpa = SeaLevelPressureHpa * Math.Pow(temperatureK / SeaLevelTemperatureK, PressureExponent);
        double cosTwiceLatitude = 1 - (2 * place.SinLatitude * place.SinLatitude);
        dryZenithM = 0.0022768 * pressureHpa / (1 - (0.00266 * cosTwiceLatitude) - (2.8e-7 * height));
        wetZenithM = SeaLevelWetM * Math.Exp(-height / WetScaleHeightM);
        ZenithSlope = -(dryZenithM * PressureExponent * LapseRateKPerM / temperatureK) - (wetZenithM / WetScaleHeightM);
    }

    /// <summary>How the zenith delay changes per metre of height.</summary>
    public double ZenithSlope { get; }

    /// <summary>The ratio of the slant wet delay to the zenith's.</summary>
    public static double WetMapping(double sinElevation) => Mapping(sinElevation, 5.8118019e-4, 1.4572752e-3, 4.3908931e-2);

    public double DelayM(double sinElevation) =>
        (dryZenithM * Mapping(sinElevation, 1.2465397e-3, 2.9288445e-3, 63.721774e-3)) + (wetZenithM * WetMapping(sinElevation));

    /// <summary>Marini's continued fraction, normalised at the zenith, over one denominator.</summary>
    private static double Mapping(double sinElevation, double a, double b, double c)
    {
        double sin = Math.Max(sinElevation, 0.01);
        double inner = (sin * (sin + c)) + b;
        return (1 + (a / (1 + (b / (1 + c))))) * inner / ((sin * inner) + (a * (sin + c)));
    }
}
