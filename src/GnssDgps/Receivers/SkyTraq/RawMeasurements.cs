using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.SkyTraq;

/// <summary>
/// Makes epochs of MEAS_TIME with RAW_MEAS, and of EXT_RAW_MEAS. A payload begins with its message ID.
/// Each method is false for a message with a wrong length or an impossible time.
/// </summary>
internal sealed class RawMeasurements(string protocol, ReceiverLog log, LogClock clock)
{
    private const int TimeBytes = 10, VenusHeaderBytes = 3, VenusBlockBytes = 23, ExtendedHeaderBytes = 14, ExtendedBlockBytes = 31;

    /// <summary>What is added to a GLONASS frequency channel.</summary>
    private const int ChannelOffset = 7;

    /// <summary>A step of this many intervals or more has lost an epoch.</summary>
    private const double LostEpochIntervals = 1.5;

    private readonly MeasurementGatherer gatherer = new(protocol, log);
    private readonly Dictionary<(SatelliteId Satellite, SignalId Signal), GpsTime> lastPhases = [];
    private double shortestIntervalS = double.PositiveInfinity;
    private bool hasExtended;

    /// <summary>The last MEAS_TIME, until the measurements with its issue of data have used it.</summary>
    private Stamp? waiting;

    [Flags]
    private enum Indicator
    {
        HasRange = 1,
        HasDoppler = 2,
        HasPhase = 4,
        MayHaveSlipped = 8,

        /// <summary>In EXT_RAW_MEAS only.</summary>
        HalfCycleUnknown = 32,
    }

    public bool TryTime(ReadOnlySpan<byte> payload)
    {
        waiting = payload.Length == TimeBytes ? Stamp.Read(payload[1..]) : null;
        return waiting is not null;
    }

    public bool TryVenus(ReadOnlySpan<byte> payload)
    {
        Stamp? stamp = waiting;
        waiting = null;
        if (payload.Length < VenusHeaderBytes || payload.Length != VenusHeaderBytes + (payload[2] * VenusBlockBytes))
        {
            return false;
        }

        if (stamp is null || stamp.Value.Issue != payload[1])
        {
            log.Notes.Unused(null, "SkyTraq measurements (DD) without their time (DC)");
            return true;
        }

        return TryEpoch(stamp.Value, payload[VenusHeaderBytes..], isExtended: false);
    }

    public bool TryExtended(ReadOnlySpan<byte> payload) =>
        payload.Length >= ExtendedHeaderBytes
        && payload.Length == ExtendedHeaderBytes + (payload[13] * ExtendedBlockBytes)
        && TryEpoch(Stamp.Read(payload[2..]), payload[ExtendedHeaderBytes..], isExtended: true);

    /// <summary>Both messages hold the C/N0, range, phase and Doppler in a row. A zero range or phase was not measured.</summary>
    private static Observation Read(SatelliteId satellite, SignalId signal, ReadOnlySpan<byte> values, Indicator indicator)
    {
        double rangeM = (indicator & Indicator.HasRange) != 0 ? ReadDoubleBigEndian(values[1..]) : 0;
        double phase = (indicator & Indicator.HasPhase) != 0 ? ReadDoubleBigEndian(values[9..]) : 0;
        double dopplerHz = (indicator & Indicator.HasDoppler) != 0 ? ReadSingleBigEndian(values[17..]) : double.NaN;
        return new Observation(satellite, signal, rangeM == 0 ? double.NaN : rangeM, phase == 0 ? double.NaN : phase, dopplerHz, values[0]);
    }

    private bool TryEpoch(Stamp stamp, ReadOnlySpan<byte> blocks, bool isExtended)
    {
        if (stamp.Week == 0)
        {
            log.Notes.Unused(null, "SkyTraq measurements from before the receiver knew the date");
            return true;
        }

        if (LogClock.At(stamp.Week, stamp.SecondsOfWeek) is not GpsTime time)
        {
            return false;
        }

        // The extended message has more signals, so it takes over from the Venus one for good.
        hasExtended |= isExtended;
        if (hasExtended && !isExtended)
        {
            log.Notes.Unused(null, "SkyTraq measurements (DD) beside extended ones (E5)");
            return true;
        }

        GpsTime? epochBefore = EpochBefore(time);
        for (; !blocks.IsEmpty; blocks = blocks[(isExtended ? ExtendedBlockBytes : VenusBlockBytes)..])
        {
            if (!(isExtended ? TryTakeExtended(blocks, time, epochBefore) : TryTakeVenus(blocks, time, epochBefore)))
            {
                log.Notes.Unused(null, "SkyTraq measurement of an unknown signal or satellite");
            }
        }

        gatherer.Close(time, clock);
        return true;
    }

    /// <summary>The epoch just before this one, or null if that was lost. The slip flag covers one interval only.</summary>
    private GpsTime? EpochBefore(GpsTime time)
    {
        if (clock.Epoch is not GpsTime previous || time < previous)
        {
            return null;
        }

        if (time > previous)
        {
            shortestIntervalS = Math.Min(shortestIntervalS, time - previous);
        }

        return time - previous < LostEpochIntervals * shortestIntervalS ? previous : null;
    }

    private bool TryTakeVenus(ReadOnlySpan<byte> block, GpsTime time, GpsTime? epochBefore)
    {
        if (SkyTraqSignals.VenusSatellite(block[0]) is not SatelliteId satellite
            || SkyTraqSignals.Signal(satellite.System, types: 0) is not SignalId signal)
        {
            return false;
        }

        Indicator indicator = (Indicator)block[22] & ~Indicator.HalfCycleUnknown;
        Add(Read(satellite, signal, block[1..], indicator), indicator, time, epochBefore);
        return true;
    }

    private bool TryTakeExtended(ReadOnlySpan<byte> block, GpsTime time, GpsTime? epochBefore)
    {
        if (SkyTraqSignals.System(block[0]) is not GnssSystem system
            || SkyTraqSignals.Signal(system, block[0]) is not SignalId signal
            || SkyTraqSignals.Satellite(system, block[1]) is not SatelliteId satellite)
        {
            return false;
        }

        if (system == GnssSystem.Glonass && signal.Band <= 2)
        {
            int channel = (block[2] & 15) - ChannelOffset;
            if (!SkyTraqSignals.IsGlonassChannel(channel))
            {
                return false;
            }

            log.GlonassChannels[satellite.Number] = channel;
        }

        var indicator = (Indicator)ReadUInt16BigEndian(block[27..]);
        Add(Read(satellite, signal, block[3..], indicator), indicator, time, epochBefore);
        return true;
    }

    private void Add(Observation observation, Indicator indicator, GpsTime time, GpsTime? epochBefore)
    {
        if (!gatherer.Admits(observation))
        {
            return;
        }

        if (!double.IsNaN(observation.CarrierPhaseCycles))
        {
            (SatelliteId, SignalId) key = (observation.Satellite, observation.Signal);
            bool wasThere = lastPhases.TryGetValue(key, out GpsTime last) && last == epochBefore;
            lastPhases[key] = time;
            LockIndicators slip = wasThere && (indicator & Indicator.MayHaveSlipped) == 0 ? LockIndicators.None : LockIndicators.LossOfLock;
            LockIndicators half = (indicator & Indicator.HalfCycleUnknown) != 0 ? LockIndicators.HalfCycle : LockIndicators.None;
            observation = observation with { LockIndicators = slip | half };
        }

        gatherer.Add(observation);
    }

    /// <summary>An epoch's issue of data and the receiver's clock.</summary>
    private readonly record struct Stamp(int Issue, int Week, double SecondsOfWeek)
    {
        public static Stamp Read(ReadOnlySpan<byte> fields) =>
            new(fields[0], ReadUInt16BigEndian(fields[1..]), ReadUInt32BigEndian(fields[3..]) / 1e3);
    }
}
