using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>Makes epochs of the RANGE and RANGECMP logs. Their time tags are the receiver's clock and stay as they are.</summary>
internal sealed class RangeLogs(string protocol, ReceiverLog log, LogClock clock)
{
    private const int CountBytes = 4;

    /// <summary>Twice the 325 signals that OEM7 logs at most.</summary>
    private const int MostSignals = 650;

    private readonly MeasurementGatherer gatherer = new(protocol, log);
    private readonly Dictionary<(SatelliteId Satellite, SignalId Signal), LastPhase> carriers = [];
    private LogId lastKind;

    /// <summary>Older firmware leaves the channel of RANGECMP zero, which would read as channel -7.</summary>
    private bool statesChannels;

    /// <summary>False if the log has a wrong length or an impossible time.</summary>
    public bool TryDecode(NovAtelMessage message)
    {
        bool isCompressed = message.Id == LogId.RangeCmp;
        int recordBytes = isCompressed ? RangeRecord.CompressedBytes : RangeRecord.FullBytes;
        if (!message.HasRecords(CountBytes, recordBytes) || message.ULong(0) > MostSignals)
        {
            return false;
        }

        if (message.IsUndated)
        {
            log.Notes.Unused(null, "NovAtel measurements from before the receiver knew the date");
            return true;
        }

        if (message.Time is not GpsTime time)
        {
            return false;
        }

        if (time == clock.Epoch && message.Id != lastKind)
        {
            log.Notes.Unused(null, "NovAtel epoch in both RANGE and RANGECMP");
            return true;
        }

        lastKind = message.Id;
        for (int at = CountBytes; at < message.Body.Length; at += recordBytes)
        {
            ReadOnlySpan<byte> bytes = message.Body.Slice(at, recordBytes);
            Take(isCompressed ? RangeRecord.Compressed(bytes) : RangeRecord.Full(bytes), time, isCompressed);
        }

        gatherer.Close(time, clock);
        return true;
    }

    /// <summary>Restores the roll-overs that bring the phase nearest to the range (OEM7 manual, RANGECMP). NaN without a range.</summary>
    private static double Unroll(double phaseCycles, double rangeM, double frequencyHz)
    {
        double rangeCycles = rangeM * frequencyHz / Wgs84.SpeedOfLightMps;
        return phaseCycles + (RangeRecord.RollOverCycles * Math.Round((rangeCycles - phaseCycles) / RangeRecord.RollOverCycles));
    }

    private void Take(in RangeRecord record, GpsTime time, bool isCompressed)
    {
        if (NovAtelSignals.System(record.System) is not GnssSystem system
            || NovAtelSignals.Signal(system, record.SignalType) is not SignalId signal
            || NovAtelSignals.Satellite(system, record.Prn) is not SatelliteId satellite)
        {
            log.Notes.Unused(null, "NovAtel measurement of an unknown signal or satellite");
            return;
        }

        double rangeM = record.IsCodeLocked && record.PseudorangeM != 0 ? record.PseudorangeM : double.NaN;
        double phase = record.IsPhaseLocked && (isCompressed || record.AdrCycles != 0) ? -record.AdrCycles : double.NaN;
        if (isCompressed)
        {
            // The GLONASS channel moves the range by a twentieth of a roll-over at most, so it is not needed here.
            phase = Unroll(phase, rangeM, Carriers.FrequencyHz(system, signal.Band, glonassChannel: 0));
        }

        double dopplerHz = record.IsPhaseLocked ? record.DopplerHz : double.NaN;
        var observation = new Observation(satellite, signal, rangeM, phase, dopplerHz, record.StrengthDbHz);
        if (!gatherer.Admits(observation))
        {
            return;
        }

        if (system == GnssSystem.Glonass && signal.Band <= 2)
        {
            NoteChannel(satellite, record.ChannelField, isCompressed);
        }

        gatherer.Add(double.IsNaN(phase) ? observation : observation with { LockIndicators = Indicators(observation, record, time) });
    }

    private void NoteChannel(SatelliteId satellite, int field, bool isCompressed)
    {
        statesChannels |= field != 0;
        if (NovAtelSignals.GlonassChannel(field) is not int channel)
        {
            log.Notes.Add(DiagnosticCode.DamagedRecord, null, $"The impossible frequency channel of {satellite} was left out.");
        }
        else if (statesChannels || !isCompressed)
        {
            log.GlonassChannels[satellite.Number] = channel;
        }
    }

    /// <summary>
    /// A lock time shorter than the gap began inside it. The phase also steps when the added half cycle comes or goes.
    /// A new arc begins once the parity is known, so that a program which drops the phases before it still sees the loss of lock.
    /// </summary>
    private LockIndicators Indicators(in Observation observation, in RangeRecord record, GpsTime time)
    {
        (SatelliteId, SignalId) key = (observation.Satellite, observation.Signal);
        bool continues = carriers.TryGetValue(key, out LastPhase last)
            && time >= last.Time
            && record.LockTimeS + RangeRecord.LockTimeStepS > time - last.Time
            && record.LockTimeS >= last.LockTimeS - RangeRecord.LockTimeStepS
            && (last.IsParityKnown || !record.IsParityKnown)
            && record.IsHalfCycleAdded == last.IsHalfCycleAdded;
        carriers[key] = new LastPhase(time, record.LockTimeS, record.IsParityKnown, record.IsHalfCycleAdded);
        return (continues ? LockIndicators.None : LockIndicators.LossOfLock)
            | (record.IsParityKnown ? LockIndicators.None : LockIndicators.HalfCycle);
    }

    private readonly record struct LastPhase(GpsTime Time, double LockTimeS, bool IsParityKnown, bool IsHalfCycleAdded);
}
