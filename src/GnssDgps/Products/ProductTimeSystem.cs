using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>The time scale of a product's epochs. The default is GPS time.</summary>
/// <param name="BehindGpsS">GPS time less this scale, for a scale without leap seconds.</param>
/// <param name="IsUtc">Whether it has leap seconds.</param>
internal readonly record struct ProductTimeSystem(int BehindGpsS, bool IsUtc)
{
    /// <summary>TAI was this far ahead of UTC when GPS time began.</summary>
    private const int TaiMinusGpsS = 19;

    /// <summary>Reads the name in SP3 or clock RINEX, where GLO stands for UTC, or the system's letter in bias SINEX.</summary>
    public static ProductTimeSystem? Parse(string name) => name switch
    {
        "" or "ccc" or "GPS" or "GAL" or "QZS" or "IRN" or "G" or "E" or "J" or "I" => default(ProductTimeSystem),
        "BDT" or "BDS" or "C" => new(LeapSeconds.GpsMinusBeiDouSeconds, IsUtc: false),
        "TAI" => new(-TaiMinusGpsS, IsUtc: false),
        "UTC" or "GLO" or "R" => new(0, IsUtc: true),
        _ => null,
    };

    public GpsTime ToGps(GpsTime reading) => IsUtc ? default(LeapSeconds).FromUtcReading(reading) : reading.AddSeconds(BehindGpsS);
}
