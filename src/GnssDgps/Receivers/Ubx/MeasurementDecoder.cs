using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Ubx;

/// <summary>
/// Makes epochs of UBX-RXM-RAWX and of the older UBX-RXM-RAW. Their time tags are the receiver's clock and stay as they are.
/// </summary>
internal sealed class MeasurementDecoder(string protocol, ReceiverLog log, LogClock clock)
{
    private const int RawxHeaderBytes = 16, RawxBlockBytes = 32, RawHeaderBytes = 8, RawBlockBytes = 24;

    /// <summary>The cpStdev that marks a phase as invalid.</summary>
    private const int InvalidDeviation = 15;

    /// <summary>
    /// The largest cpStdev, in 0.004 cycles, of a phase that is kept while its half cycle is unresolved: no data bits then confirm the
    /// lock.
    /// </summary>
    private const int LargestUnresolvedDeviation = 5;

    private readonly MeasurementGatherer gatherer = new(protocol, log);
    private readonly CarrierWatch rawxCarriers = new();
    private readonly CarrierWatch rawCarriers = new();

    [Flags]
    private enum Tracking
    {
        RangeValid = 1,
        PhaseValid = 2,
        HalfCycleValid = 4,
        HalfCycleSubtracted = 8,
    }

    public void DecodeRawx(ReadOnlySpan<byte> payload)
    {
        if (payload.Length < RawxHeaderBytes || payload.Length != RawxHeaderBytes + (payload[11] * RawxBlockBytes))
        {
            Damaged("An RXM-RAWX message's length does not fit its count of measurements; it was left out.");
            return;
        }

        clock.ReceiverLeapSeconds = (sbyte)payload[10];
        if (Tag(ReadUInt16LittleEndian(payload[8..]), ReadDoubleLittleEndian(payload)) is not GpsTime time)
        {
            return;
        }

        if ((payload[12] & 1) != 0)
        {
            clock.NoteLeapSeconds((sbyte)payload[10]);
        }

        for (int at = RawxHeaderBytes; at < payload.Length; at += RawxBlockBytes)
        {
            GatherRawx(payload.Slice(at, RawxBlockBytes), time, namesSignal: payload[13] > 0);
        }

        gatherer.Close(time, clock);
    }

    public void DecodeRaw(ReadOnlySpan<byte> payload)
    {
        if (payload.Length < RawHeaderBytes || payload.Length != RawHeaderBytes + (payload[6] * RawBlockBytes))
        {
            Damaged("An RXM-RAW message's length does not fit its count of satellites; it was left out.");
            return;
        }

        if (Tag(ReadInt16LittleEndian(payload[4..]), ReadInt32LittleEndian(payload) / 1e3) is not GpsTime time)
        {
            return;
        }

        GpsTime? epochBefore = rawCarriers.Advance(time);
        for (int at = RawHeaderBytes; at < payload.Length; at += RawBlockBytes)
        {
            GatherRaw(payload.Slice(at, RawBlockBytes), time, epochBefore);
        }

        gatherer.Close(time, clock);
    }

    /// <summary>Both messages start a block with two doubles and a float; a zero range or phase was not measured.</summary>
    private static double Measured(ReadOnlySpan<byte> field, bool isValid) =>
        isValid && ReadDoubleLittleEndian(field) is not 0 and var value ? value : double.NaN;

    private void GatherRawx(ReadOnlySpan<byte> block, GpsTime time, bool namesSignal)
    {
        if (UbxSignals.System(block[20]) is not GnssSystem system
            || UbxSignals.Signal(system, namesSignal ? block[22] : 0) is not SignalId signal)
        {
            Unused("UBX measurement of an unknown signal");
            return;
        }

        if (system == GnssSystem.Glonass && block[21] == UbxSignals.UnknownSlot)
        {
            Unused("UBX measurement of an unknown GLONASS slot");
            return;
        }

        int? channel = system == GnssSystem.Glonass ? UbxSignals.GlonassChannel(block[23]) : 0;
        if (UbxSignals.Satellite(system, block[21]) is not SatelliteId satellite || channel is null)
        {
            Damaged("A UBX measurement has an impossible satellite number or frequency channel and was left out.");
            return;
        }

        var tracking = (Tracking)block[30];
        bool isResolved = (tracking & Tracking.HalfCycleValid) != 0;
        int deviation = block[28] & 15;
        bool isSteady = deviation != InvalidDeviation && (isResolved || deviation <= LargestUnresolvedDeviation);
        double rangeM = Measured(block, (tracking & Tracking.RangeValid) != 0);
        double phase = Measured(block[8..], (tracking & Tracking.PhaseValid) != 0 && isSteady);

        // Converters add half a cycle for these numbers. The same here lets a log and a converted log be used together.
        phase += satellite.HasBeiDouGeostationaryNumber ? 0.5 : 0;
        var observation = new Observation(satellite, signal, rangeM, phase, ReadSingleLittleEndian(block[16..]), block[26]);
        if (!gatherer.Admits(observation))
        {
            return;
        }

        if (system == GnssSystem.Glonass)
        {
            log.GlonassChannels[satellite.Number] = channel.Value;
        }

        if (!double.IsNaN(phase))
        {
            bool isHalfCycleSubtracted = (tracking & Tracking.HalfCycleSubtracted) != 0;
            bool slipped = rawxCarriers.HasSlipped(satellite, signal, time, ReadUInt16LittleEndian(block[24..]), isHalfCycleSubtracted);
            LockIndicators flags = (slipped ? LockIndicators.LossOfLock : 0) | (isResolved ? 0 : LockIndicators.HalfCycle);
            observation = observation with { LockIndicators = flags };
        }

        gatherer.Add(observation);
    }

    private void GatherRaw(ReadOnlySpan<byte> block, GpsTime time, GpsTime? epochBefore)
    {
        if (UbxSignals.LegacySatellite(block[20]) is not SatelliteId satellite)
        {
            Unused("UBX measurement of an unknown signal");
            return;
        }

        // mesQI: from 4 the range and Doppler are good, from 5 the phase too, and below 6 lock was probably lost.
        int quality = (sbyte)block[21];
        double rangeM = Measured(block[8..], quality >= 4);
        double phase = Measured(block, quality >= 5);
        double dopplerHz = quality >= 4 ? ReadSingleLittleEndian(block[16..]) : double.NaN;
        var observation = new Observation(satellite, new SignalId(1, 'C'), rangeM, phase, dopplerHz, (sbyte)block[22]);
        if (!gatherer.Admits(observation))
        {
            return;
        }

        if (!double.IsNaN(phase))
        {
            bool slipped = rawCarriers.WasInterrupted(satellite, observation.Signal, time, epochBefore) || quality < 6;
            LockIndicators flags = (LockIndicators)(block[23] & 3) | (slipped ? LockIndicators.LossOfLock : 0);
            observation = observation with { LockIndicators = flags };
        }

        gatherer.Add(observation);
    }

    /// <summary>After a cold start the receiver counts from week 0 until a satellite has told it the date.</summary>
    private GpsTime? Tag(int week, double secondsOfWeek)
    {
        GpsTime? time = LogClock.At(week, secondsOfWeek);
        if (week == 0)
        {
            Unused("UBX measurements from before the receiver knew the date");
        }
        else if (time is null)
        {
            Damaged("A UBX measurement message has an impossible time and was left out.");
        }

        return time;
    }

    private void Damaged(string message) => log.Notes.Add(DiagnosticCode.DamagedRecord, null, message);

    private void Unused(string kind) => log.Notes.Unused(null, kind);
}
