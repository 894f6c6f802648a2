using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Ubx;

/// <summary>Makes epochs of UBX-RXM-RAWX and of the older UBX-RXM-RAW. Their time tags are the receiver's clock and stay as they are.</summary>
internal sealed class MeasurementDecoder(string protocol, ReceiverLog log, LogClock clock)
{
    private const int RawxHeaderBytes = 16, RawxBlockBytes = 32, RawHeaderBytes = 8, RawBlockBytes = 24;

    /// <summary>The cpStdev that marks a phase as invalid.</summary>
    private const int InvalidDeviation = 15;

    /// <summary>The largest cpStdev, in 0.004 cycles, of a phase that is kept while its half cycle is unresolved: no data bits then confirm the lock.</summary>
    private const int LargestUnresolvedDeviation = 5;

    private readonly Slab<Observation> slab = new();
    private readonly CarrierWatch rawxCarriers = new(), rawCarriers = new();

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

        Span<Observation> room = slab.Reserve(payload[11]);
        int count = 0;
        for (int at = RawxHeaderBytes; at < payload.Length; at += RawxBlockBytes)
        {
            count += TryRawx(payload.Slice(at, RawxBlockBytes), time, namesSignal: payload[13] > 0, room[..count], out room[count]) ? 1 : 0;
        }

        Keep(time, count);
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
        Span<Observation> room = slab.Reserve(payload[6]);
        int count = 0;
        for (int at = RawHeaderBytes; at < payload.Length; at += RawBlockBytes)
        {
            count += TryRaw(payload.Slice(at, RawBlockBytes), time, epochBefore, room[..count], out room[count]) ? 1 : 0;
        }

        Keep(time, count);
    }

    /// <summary>Both messages start a block with two doubles and a float; a zero range or phase was not measured.</summary>
    private static double Measured(ReadOnlySpan<byte> field, bool isValid) => isValid && ReadDoubleLittleEndian(field) is not 0 and var value ? value : double.NaN;

    private bool TryRawx(ReadOnlySpan<byte> block, GpsTime time, bool namesSignal, ReadOnlySpan<Observation> earlier, out Observation observation)
    {
        observation = default;
        if (UbxSignals.System(block[20]) is not GnssSystem system || UbxSignals.Signal(system, namesSignal ? block[22] : 0) is not SignalId signal)
        {
            return Unused("UBX measurement of an unknown signal");
        }

        if (system == GnssSystem.Glonass && block[21] == UbxSignals.UnknownSlot)
        {
            return Unused("UBX measurement of an unknown GLONASS slot");
        }

        int? channel = system == GnssSystem.Glonass ? UbxSignals.GlonassChannel(block[23]) : 0;
        if (UbxSignals.Satellite(system, block[21]) is not SatelliteId satellite || channel is null)
        {
            return Damaged("A UBX measurement has an impossible satellite number or frequency channel and was left out.");
        }

        var tracking = (Tracking)block[30];
        bool isResolved = (tracking & Tracking.HalfCycleValid) != 0;
        int deviation = block[28] & 15;
        double phase = Measured(block[8..], (tracking & Tracking.PhaseValid) != 0 && deviation != InvalidDeviation && (isResolved || deviation <= LargestUnresolvedDeviation));

        // Converters add half a cycle for these numbers. The same here lets a log and a converted log be used together.
        phase += satellite.HasBeiDouGeostationaryNumber ? 0.5 : 0;
        observation = new Observation(satellite, signal, Measured(block, (tracking & Tracking.RangeValid) != 0), phase, ReadSingleLittleEndian(block[16..]), block[26]);
        if (!IsSound(observation, earlier))
        {
            return false;
        }

        if (system == GnssSystem.Glonass)
        {
            log.GlonassChannels[satellite.Number] = channel.Value;
        }

        if (!double.IsNaN(phase))
        {
            bool slipped = rawxCarriers.HasSlipped(satellite, signal, time, ReadUInt16LittleEndian(block[24..]), (tracking & Tracking.HalfCycleSubtracted) != 0);
            observation = observation with { LockIndicators = (slipped ? LockIndicators.LossOfLock : 0) | (isResolved ? 0 : LockIndicators.HalfCycle) };
        }

        return true;
    }

    private bool TryRaw(ReadOnlySpan<byte> block, GpsTime time, GpsTime? epochBefore, ReadOnlySpan<Observation> earlier, out Observation observation)
    {
        observation = default;
        if (UbxSignals.LegacySatellite(block[20]) is not SatelliteId satellite)
        {
            return Unused("UBX measurement of an unknown signal");
        }

        // mesQI: from 4 the range and Doppler are good, from 5 the phase too, and below 6 lock was probably lost.
        int quality = (sbyte)block[21];
        observation = new Observation(
            satellite, new SignalId(1, 'C'), Measured(block[8..], quality >= 4), Measured(block, quality >= 5), quality >= 4 ? ReadSingleLittleEndian(block[16..]) : double.NaN, (sbyte)block[22]);
        if (!IsSound(observation, earlier))
        {
            return false;
        }

        if (!double.IsNaN(observation.CarrierPhaseCycles))
        {
            bool slipped = rawCarriers.WasInterrupted(satellite, observation.Signal, time, epochBefore) || quality < 6;
            observation = observation with { LockIndicators = (LockIndicators)(block[23] & 3) | (slipped ? LockIndicators.LossOfLock : 0) };
        }

        return true;
    }

    /// <summary>The bounds leave room for a receiver clock that is a second off, or drifts by 100 ppm.</summary>
    private bool IsSound(in Observation observation, ReadOnlySpan<Observation> earlier)
    {
        if (Math.Abs(observation.PseudorangeM) > 4e8 || Math.Abs(observation.CarrierPhaseCycles) > 1e12 || Math.Abs(observation.DopplerHz) > 2e5)
        {
            return Damaged($"A UBX measurement of {observation.Satellite} has an impossible value and was left out.");
        }

        foreach (ref readonly Observation other in earlier)
        {
            if (other.Satellite == observation.Satellite && other.Signal == observation.Signal)
            {
                return Damaged($"A UBX message holds signal {observation.Signal} of {observation.Satellite} twice; the first was kept.");
            }
        }

        return !double.IsNaN(observation.PseudorangeM) || !double.IsNaN(observation.CarrierPhaseCycles) || Unused("UBX measurement without a valid range or phase");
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

    private void Keep(GpsTime time, int count)
    {
        if (count > 0)
        {
            clock.NoteEpoch(time);
            log.AddRawEpoch(protocol, time, slab.Keep(count));
        }
    }

    private bool Damaged(string message)
    {
        log.Notes.Add(DiagnosticCode.DamagedRecord, null, message);
        return false;
    }

    private bool Unused(string kind)
    {
        log.Notes.Unused(null, kind);
        return false;
    }
}
