using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Android;

/// <summary>
/// Finds a code's travel time from the satellite's time as received. The tracking state says over what period that time is known
/// (GnssMeasurement.getReceivedSvTimeNanos). Working within the period also carries the turn of a week or a day.
/// </summary>
internal static class TravelTime
{
    private const long Millisecond = 1_000_000;
    private const long Second = GpsTime.NanosecondsPerSecond;

    /// <summary>Signals travel 57 to 140 ms. The rest is room for the clocks of satellite and phone.</summary>
    private const long ShortestNanos = 40 * Millisecond;
    private const long LongestNanos = 170 * Millisecond;

    /// <summary>The middle of Galileo's travel times, whose period of 100 ms is the shortest that is resolved.</summary>
    private const long UsualNanos = 85 * Millisecond;

    /// <summary>The largest uncertainty of the phone's time with which a period of 100 ms leaves no doubt.</summary>
    private const double LargestSigmaForSecondCodeNanos = Millisecond;

    private const TrackingStates Locks = TrackingStates.CodeLock | TrackingStates.GalileoE1CodeLock
        | TrackingStates.GalileoE1SecondCodeLock | TrackingStates.SecondCodeLock;

    /// <summary>Gives the reason why the record has no code, or null and the time from transmission to the tag.</summary>
    public static string? Find(in RawRecord record, PhoneSignal signal, in ClockReading clock, out long nanoseconds)
    {
        nanoseconds = 0;
        if ((record.State & Locks) == 0)
        {
            return "code without lock";
        }

        if (PeriodNanos(record.State, signal, clock) is not long period)
        {
            return "code with an ambiguous time";
        }

        long offset = (long)record.TimeOffsetNanos;
        long received = clock.Tag.Nanoseconds - clock.AheadNanos + offset + (SystemMinusGpsSeconds(signal.System, clock) * Second);
        long earliest = UsualNanos - (period / 2);
        long travel = earliest + ((received - (record.SvTimeNanos % period) - earliest) % period);
        nanoseconds = travel + clock.AheadNanos - offset;
        return record.SvTimeNanos >= 0 && travel is >= ShortestNanos and <= LongestNanos ? null : "code with an impossible range";
    }

    private static int SystemMinusGpsSeconds(GnssSystem system, in ClockReading clock) => system switch
    {
        GnssSystem.Glonass => GlonassTime.MoscowOffsetS - clock.LeapSeconds,
        GnssSystem.BeiDou => -LeapSeconds.GpsMinusBeiDouSeconds,
        _ => 0,
    };

    /// <summary>Null where more than one travel time could fit, as with bit sync alone.</summary>
    private static long? PeriodNanos(TrackingStates state, PhoneSignal signal, in ClockReading clock)
    {
        bool isSecondCodeEnough = signal.Id.Band == 1 && clock.SigmaNanos <= LargestSigmaForSecondCodeNanos;
        return signal.System switch
        {
            _ when Has(TrackingStates.MillisecondAmbiguous) => null,
            GnssSystem.Glonass when Has(TrackingStates.GlonassTodDecoded | TrackingStates.GlonassTodKnown) =>
                GpsTime.SecondsPerDay * Second,
            GnssSystem.Glonass => Has(TrackingStates.GlonassStringSync) ? 2 * Second : null,
            _ when Has(TrackingStates.TowDecoded | TrackingStates.TowKnown) => GpsTime.SecondsPerWeek * Second,
            GnssSystem.Galileo when Has(TrackingStates.GalileoE1PageSync) => 2 * Second,
            GnssSystem.Galileo when Has(TrackingStates.GalileoE1SecondCodeLock) && isSecondCodeEnough => 100 * Millisecond,
            GnssSystem.BeiDou when Has(TrackingStates.BeiDouD2SubframeSync) => 600 * Millisecond,
            GnssSystem.Gps or GnssSystem.Qzss or GnssSystem.BeiDou when Has(TrackingStates.SubframeSync) => 6 * Second,
            GnssSystem.Sbas when Has(TrackingStates.SbasSync) => Second,
            _ => null,
        };

        bool Has(TrackingStates any) => (state & any) != 0;
    }
}
