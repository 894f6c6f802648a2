using GnssDgps.Timing;

namespace GnssDgps.Receivers.Android;

/// <summary>What the phone's clock shows at one epoch.</summary>
/// <param name="Tag">The time tag, from which the codes are counted too.</param>
/// <param name="AheadNanos">How far the tag is ahead of the phone's own estimate of GPS time.</param>
/// <param name="SigmaNanos">The stated uncertainty of that estimate, or NaN.</param>
/// <param name="LeapSeconds">GPS time minus UTC.</param>
/// <param name="IsRestarted">Whether the tag does not continue that of the epoch before.</param>
internal readonly record struct ClockReading(GpsTime Tag, long AheadNanos, double SigmaNanos, int LeapSeconds, bool IsRestarted);

/// <summary>
/// Puts the hardware clock on the GPS scale. The phone estimates its bias anew at every epoch, but carrier and Doppler run with the
/// hardware clock. So one bias is held while that clock is continuous, and tag and codes run with it too, as in any other receiver.
/// </summary>
internal sealed class PhoneClock
{
    /// <summary>A held bias this far from the phone's estimate is taken anew: five hours' drift at 0.5 ppm, or an unflagged jump.</summary>
    private const long LargestErrorNanos = 10_000_000;

    /// <summary>With a larger uncertainty the phone has only a rough time, as from the network.</summary>
    private const double LargestSigmaNanos = 10_000_000;

    /// <summary>The resolution of a RINEX time tag, on which the first tag is put.</summary>
    private const long TagStepNanos = 100;

    /// <summary>The year 2100. A later time is damage.</summary>
    private const long LatestNanos = 6260L * GpsTime.SecondsPerWeek * GpsTime.NanosecondsPerSecond;

    private const long EarliestNanos = GpsTime.SecondsPerWeek * GpsTime.NanosecondsPerSecond;

    /// <summary>A larger count of leap seconds is not believed.</summary>
    private const int MostLeapSeconds = 59;

    private Int128? heldBiasNanos;
    private long? discontinuities;
    private long lastTimeNanos;

    /// <summary>The last count that the phone stated and that was not out of date.</summary>
    public LeapSeconds LeapSeconds { get; private set; }

    /// <summary>Null while the phone does not know GPS time.</summary>
    public ClockReading? Read(in RawRecord record)
    {
        if (record.FullBiasNanos is not long fullBias || fullBias == 0 || record.BiasSigmaNanos > LargestSigmaNanos
            || Math.Abs(record.BiasNanos) > LatestNanos)
        {
            return null;
        }

        // GnssClock: GPS time = TimeNanos - (FullBiasNanos + BiasNanos).
        Int128 bias = (Int128)fullBias + (long)Math.Round(record.BiasNanos);
        Int128 estimate = record.TimeNanos - bias;
        if (estimate < EarliestNanos || estimate > LatestNanos)
        {
            return null;
        }

        bool isContinuous = record.Discontinuities == discontinuities && record.TimeNanos >= lastTimeNanos;
        Int128? kept = isContinuous && heldBiasNanos is Int128 held && Int128.Abs(held - bias) <= LargestErrorNanos ? held : null;
        heldBiasNanos = kept ?? bias + (estimate % TagStepNanos);
        discontinuities = record.Discontinuities;
        lastTimeNanos = record.TimeNanos;

        var tag = new GpsTime((long)(record.TimeNanos - heldBiasNanos.Value));
        if (record.LeapSeconds is long stated && stated >= LeapSeconds.FromTable(tag) && stated <= MostLeapSeconds)
        {
            LeapSeconds = new LeapSeconds((int)stated);
        }

        return new ClockReading(tag, tag.Nanoseconds - (long)estimate, record.BiasSigmaNanos, LeapSeconds.At(tag), kept is null);
    }
}
