using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Android;

/// <summary>Keeps those of a record's code, carrier and Doppler that its states and uncertainties allow, and counts the others.</summary>
internal sealed class MeasurementScreen(ReadingLog notes)
{
    /// <summary>150 m, half a chip of the C/A code: a code that uncertain is not being tracked.</summary>
    private const double LargestCodeSigmaNanos = 500;

    /// <summary>Just over half a cycle on L5, which a phone may add for an unresolved half cycle.</summary>
    private const double LargestCarrierSigmaM = 0.13;

    /// <summary>Nearly a quarter of a cycle on L1. A larger uncertainty may stand for an unresolved half cycle.</summary>
    private const double LargestWholeCycleSigmaM = 0.04;

    /// <summary>About 50 Hz on L1, the rate of the data bits: a frequency that uncertain is not being tracked.</summary>
    private const double LargestRateSigmaMps = 10;

    /// <summary>A microsecond, in which no range changes by more than about a millimetre.</summary>
    private const double NegligibleOffsetNanos = 1e3;

    /// <summary>0.1 s, over which an acceleration of 2 m/s² puts the range a centimetre off its straight line.</summary>
    private const double LargestOffsetNanos = 1e8;

    /// <summary>Bounds on what is possible; the first leaves room for a clock that drifts by 100 ppm.</summary>
    private const double LargestRateMps = 4e4;
    private const double LargestCarrierM = 1e9;
    private const double LargestCn0DbHz = 100;

    /// <summary>Null if nothing in the record is usable.</summary>
    public PhoneMeasurement? Take(in RawRecord record, in ClockReading clock, long line)
    {
        if (AndroidSignals.Find(record) is not PhoneSignal signal)
        {
            notes.Unusable(line, "record of an unknown satellite or frequency");
            return null;
        }

        double rateMps = Rate(record, line);
        double offsetNanos = Math.Abs(record.TimeOffsetNanos);
        if (offsetNanos > (double.IsNaN(rateMps) ? NegligibleOffsetNanos : LargestOffsetNanos))
        {
            notes.Unusable(line, "record measured too long from its epoch");
            return null;
        }

        // The record was measured at TimeNanos + TimeOffsetNanos, and is taken back to the tag along its rate.
        double changeM = double.IsNaN(rateMps) ? 0 : rateMps * record.TimeOffsetNanos * 1e-9;
        double changeSigmaM = double.IsNaN(rateMps) ? 0 : record.RateSigmaMps * offsetNanos * 1e-9;
        double codeM = Code(record, signal, clock, line) - changeM;
        double carrierM = Carrier(record, changeSigmaM, line) - changeM;
        if (double.IsNaN(codeM) && double.IsNaN(carrierM) && double.IsNaN(rateMps))
        {
            return null;
        }

        float cn0DbHz = record.Cn0DbHz is > 0 and <= LargestCn0DbHz ? (float)record.Cn0DbHz : float.NaN;
        return new PhoneMeasurement(signal, line, codeM, carrierM, rateMps, cn0DbHz, Flags(record));
    }

    private static LockIndicators Flags(in RawRecord record)
    {
        CarrierStates state = record.CarrierState;
        bool hasSlipped = (state & (CarrierStates.Reset | CarrierStates.CycleSlip)) != 0;

        // A phone that does not report the half cycle must cover it with the uncertainty (ADR_STATE_HALF_CYCLE_REPORTED).
        bool isHalfInDoubt = !state.HasFlag(CarrierStates.HalfCycleResolved)
            && (state.HasFlag(CarrierStates.HalfCycleReported) || record.CarrierSigmaM > LargestWholeCycleSigmaM);
        return (hasSlipped ? LockIndicators.LossOfLock : 0) | (isHalfInDoubt ? LockIndicators.HalfCycle : 0);
    }

    private double Code(in RawRecord record, PhoneSignal signal, in ClockReading clock, long line)
    {
        if (TravelTime.Find(record, signal, clock, out long travelNanos) is string cause)
        {
            return LeaveOut(line, cause);
        }

        return record.SvTimeSigmaNanos is >= 0 and <= LargestCodeSigmaNanos
            ? (travelNanos + record.TimeOffsetNanos) * 1e-9 * Wgs84.SpeedOfLightMps
            : LeaveOut(line, "code too uncertain");
    }

    private double Carrier(in RawRecord record, double addedSigmaM, long line)
    {
        if (!record.CarrierState.HasFlag(CarrierStates.Valid) || Math.Abs(record.CarrierM) is not (> 0 and <= LargestCarrierM))
        {
            return LeaveOut(line, "carrier not valid");
        }

        return record.CarrierSigmaM >= 0 && record.CarrierSigmaM + addedSigmaM <= LargestCarrierSigmaM
            ? record.CarrierM
            : LeaveOut(line, "carrier too uncertain");
    }

    private double Rate(in RawRecord record, long line)
    {
        if (record.RateSigmaMps is not (>= 0 and <= LargestRateSigmaMps))
        {
            return LeaveOut(line, "Doppler too uncertain");
        }

        return Math.Abs(record.RateMps) <= LargestRateMps ? record.RateMps : LeaveOut(line, "Doppler missing or impossible");
    }

    private double LeaveOut(long line, string cause)
    {
        notes.Unusable(line, cause);
        return double.NaN;
    }
}
