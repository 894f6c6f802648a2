using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Atmosphere;

/// <summary>
/// The troposphere at one place and season: the zenith delays of UNB3m (Leandro, Santos and Langley 2006) and Niell's (1996) mapping
/// functions. The height above the ellipsoid stands in for that above the sea, which is 2.7 mm of dry delay for each 10 m of geoid
/// height. An estimated wet delay takes up nearly all of that, and a measured pressure removes it.
/// </summary>
internal readonly struct PreciseTroposphere
{
    private const double DryGasConstantJPerKgK = 287.054;
    private const double StandardGravityMps2 = 9.80665;
    private const double MeanColumnGravityMps2 = 9.784;

    /// <summary>Saastamoinen's constant, as Davis and others (1985) give it.</summary>
    private const double DryMPerHpa = 0.0022768;

    // Thayer's refractivity of water vapour, k2′ and k3.
    private const double InducedKPerHpa = 16.52;
    private const double DipoleK2PerHpa = 377_600;

    /// <summary>The mappings hold down to 3°, and keep their value there below it.</summary>
    private const double LeastSinElevation = 0.05;

    private readonly Fraction dry;
    private readonly Fraction wet;
    private readonly double heightKm;

    /// <summary>With no <paramref name="pressureHpa"/> measured at the antenna, that of the season is taken.</summary>
    public PreciseTroposphere(in LocalFrame place, GpsTime time, double pressureHpa = double.NaN)
    {
        var climate = new Climate(place, time);
        double heightM = Math.Clamp(place.HeightM, -1000, 40_000);
        heightKm = heightM / 1000;

        // Niell's tables 3 and 4.
        dry = new Fraction(
            1e-3 * climate.Of(
                [1.2769934, 1.2683230, 1.2465397, 1.2196049, 1.2045996],
                [0, 0.012709626, 0.026523662, 0.034000452, 0.041202191]),
            1e-3 * climate.Of(
                [2.9153695, 2.9152299, 2.9288445, 2.9022565, 2.9024912],
                [0, 0.021414979, 0.030160779, 0.072562722, 0.11723375]),
            1e-3 * climate.Of(
                [62.610505, 62.837393, 63.721774, 63.824265, 64.258455],
                [0, 0.0901284, 0.043497037, 0.84795348, 1.7037206]));
        wet = new Fraction(
            1e-4 * climate.Of([5.8021897, 5.6794847, 5.8118019, 5.9727542, 6.1641693]),
            1e-3 * climate.Of([1.4275268, 1.5138625, 1.4572752, 1.5007428, 1.7599082]),
            1e-2 * climate.Of([4.3472961, 4.6729510, 4.3908931, 4.4626982, 5.4736038]));

        // UNB3m's weather at sea level.
        double seaPressureHpa = climate.Of([1013.25, 1017.25, 1015.75, 1011.75, 1013.00], [0, -3.75, -2.25, -1.75, -0.50]);
        double seaTemperatureK = climate.Of([299.65, 294.15, 283.15, 272.15, 263.65], [0, 7, 11, 15, 14.5]);
        double humidity = climate.Of([0.75, 0.80, 0.76, 0.775, 0.825], [0, 0, -0.01, -0.025, 0.025]);
        double lapseKPerM = 1e-3 * climate.Of([6.30, 6.05, 5.58, 5.39, 4.53], [0, 0.25, 0.32, 0.81, 0.62]);
        double vapourExponent = 1 + climate.Of([2.77, 3.15, 2.57, 1.81, 1.55], [0, 0.33, 0.46, 0.74, 0.30]);

        double temperatureK = seaTemperatureK - (lapseKPerM * heightM);
        double thinning = Math.Pow(temperatureK / seaTemperatureK, StandardGravityMps2 / (DryGasConstantJPerKgK * lapseKPerM));
        double cosTwiceLatitude = 1 - (2 * place.SinLatitude * place.SinLatitude);
        double relativeGravity = 1 - (0.00266 * cosTwiceLatitude) - (2.8e-7 * heightM);
        DryZenithM = DryMPerHpa * (double.IsNaN(pressureHpa) ? seaPressureHpa * thinning : pressureHpa) / relativeGravity;

        double vapourHpa = humidity * SaturationHpa(seaTemperatureK, seaPressureHpa) * Math.Pow(thinning, vapourExponent);
        double vapourScaleMPerK = DryGasConstantJPerKgK / (vapourExponent * MeanColumnGravityMps2 * relativeGravity);
        double meanVapourTemperatureK = temperatureK * (1 - (lapseKPerM * vapourScaleMPerK));
        WetZenithM = 1e-6 * (InducedKPerHpa + (DipoleK2PerHpa / meanVapourTemperatureK)) * vapourScaleMPerK * vapourHpa;
    }

    /// <summary>The hydrostatic delay at the zenith.</summary>
    public double DryZenithM { get; }

    /// <summary>The season's wet delay at the zenith. The day's may differ by a decimetre.</summary>
    public double WetZenithM { get; }

    /// <summary>
    /// The slant delay per metre of gradient towards the satellite, which is north × cos(azimuth) + east × sin(azimuth)
    /// (Chen and Herring 1997).
    /// </summary>
    public static double GradientMapping(double sinElevation)
    {
        double sin = Math.Clamp(sinElevation, LeastSinElevation, 1);
        double cos = Math.Sqrt(1 - (sin * sin));
        return cos / ((sin * sin) + (0.0032 * cos));
    }

    /// <summary>The ratio of the slant hydrostatic delay to the zenith's.</summary>
    public double DryMapping(double sinElevation)
    {
        double sin = Math.Max(sinElevation, LeastSinElevation);
        double perKm = (1 / sin) - new Fraction(2.53e-5, 5.49e-3, 1.14e-3).At(sin);
        return dry.At(sin) + (perKm * heightKm);
    }

    /// <summary>The ratio of the slant wet delay to the zenith's.</summary>
    public double WetMapping(double sinElevation) => wet.At(Math.Max(sinElevation, LeastSinElevation));

    public double DelayM(double sinElevation) => (DryZenithM * DryMapping(sinElevation)) + (WetZenithM * WetMapping(sinElevation));

    /// <summary>The pressure of water vapour in saturated air (IERS Conventions 2003, chapter 9).</summary>
    private static double SaturationHpa(double temperatureK, double pressureHpa)
    {
        double celsius = temperatureK - 273.15;
        double enhancement = 1.00062 + (3.14e-6 * pressureHpa) + (5.6e-7 * celsius * celsius);
        double exponent = (((1.2378847e-5 * temperatureK) - 1.9121316e-2) * temperatureK) + 33.93711047 - (6343.1645 / temperatureK);
        return 0.01 * Math.Exp(exponent) * enhancement;
    }

    /// <summary>Marini's continued fraction, normalised at the zenith.</summary>
    private readonly record struct Fraction(double A, double B, double C)
    {
        public double At(double sin) => Denominator(1) / Denominator(sin);

        private double Denominator(double sin) => sin + (A / (sin + (B / (sin + C))));
    }
}
