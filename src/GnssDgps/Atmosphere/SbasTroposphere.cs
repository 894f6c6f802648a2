using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Atmosphere;

/// <summary>The tropospheric model of SBAS at one place and day: mean weather by latitude and season (RTCA DO-229, A.4.2.4).</summary>
internal readonly struct SbasTroposphere
{
    /// <summary>The standard deviation of its error at the zenith.</summary>
    public const double ZenithSigmaM = 0.12;

    private const double K1KPerHpa = 77.604;
    private const double K2K2PerHpa = 382_000;
    private const double DryGasJPerKgK = 287.054;
    private const double MeanGravityMps2 = 9.784;
    private const double SurfaceGravityMps2 = 9.80665;
    private const double NorthColdestDay = 28;
    private const double SouthColdestDay = 211;

    /// <summary>The tables have a row for every 15° of latitude from 15° to 75°.</summary>
    private const double RowStepDeg = 15;
    private const int LastRow = 4;

    /// <summary>Higher up, the model's temperature would fall below zero. The delay there is under a centimetre.</summary>
    private const double HighestM = 35_000;

    /// <remarks>The height above the ellipsoid stands for that above the sea, which costs 3 cm at most.</remarks>
    public SbasTroposphere(in LocalFrame place, GpsTime time)
    {
        double latitudeDeg = double.RadiansToDegrees(place.LatitudeRad);
        double row = Math.Clamp((Math.Abs(latitudeDeg) / RowStepDeg) - 1, 0, LastRow);
        double days = time.ToCalendar().DayOfYear - (latitudeDeg >= 0 ? NorthColdestDay : SouthColdestDay);
        double winter = Math.Cos(2 * Math.PI * days / 365.25);

        double pressureHpa = AtSeaLevel([1013.25, 1017.25, 1015.75, 1011.75, 1013.00], [0, -3.75, -2.25, -1.75, -0.50]);
        double temperatureK = AtSeaLevel([299.65, 294.15, 283.15, 272.15, 263.65], [0, 7.00, 11.00, 15.00, 14.50]);
        double vapourHpa = AtSeaLevel([26.31, 21.79, 11.66, 6.78, 4.11], [0, 8.85, 7.24, 5.36, 3.39]);
        double lapseKPerM = AtSeaLevel([6.30, 6.05, 5.58, 5.39, 4.53], [0, 0.25, 0.32, 0.81, 0.62]) / 1000;
        double vapourLapse = AtSeaLevel([2.77, 3.15, 2.57, 1.81, 1.55], [0, 0.33, 0.46, 0.74, 0.30]);

        double dryM = 1e-6 * K1KPerHpa * DryGasJPerKgK * pressureHpa / MeanGravityMps2;
        double wetDivisor = (MeanGravityMps2 * (vapourLapse + 1)) - (lapseKPerM * DryGasJPerKgK);
        double wetM = 1e-6 * K2K2PerHpa * DryGasJPerKgK / wetDivisor * vapourHpa / temperatureK;
        double cooling = 1 - (lapseKPerM * Math.Clamp(place.HeightM, -1000, HighestM) / temperatureK);
        double exponent = SurfaceGravityMps2 / (DryGasJPerKgK * lapseKPerM);
        ZenithM = (dryM * Math.Pow(cooling, exponent)) + (wetM * Math.Pow(cooling, ((vapourLapse + 1) * exponent) - 1));

        double AtSeaLevel(ReadOnlySpan<double> means, ReadOnlySpan<double> swings) =>
            Interpolate(means, row) - (winter * Interpolate(swings, row));
    }

    public double ZenithM { get; }

    /// <summary>The ratio of the slant delay to the zenith's.</summary>
    public static double Mapping(double sinElevation)
    {
        double belowFourDeg = Math.Max(0, 4 - double.RadiansToDegrees(Math.Asin(Math.Clamp(sinElevation, 0, 1))));
        return 1.001 / Math.Sqrt(0.002001 + (sinElevation * sinElevation)) * (1 + (0.015 * belowFourDeg * belowFourDeg));
    }

    private static double Interpolate(ReadOnlySpan<double> table, double row)
    {
        int below = Math.Min((int)row, LastRow - 1);
        return double.Lerp(table[below], table[below + 1], row - below);
    }
}
