using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Sbf;

/// <summary>
/// Makes epochs of MeasEpoch, whose time tags are the receiver's clock. Where MeasExtra follows it, an epoch waits for that block,
/// which counts cycle slips.
/// </summary>
internal sealed class MeasurementBlocks(ReceiverLog log, SbfNotes notes, Action<GpsTime, ReadOnlyMemory<Observation>> giveOut)
{
    private const int HeaderBytes = 20;

    /// <summary>Bits of CommonFlags.</summary>
    private const int E6BUsed = 0x40, Scrambled = 0x80;

    /// <summary>Places in a sub-block of MeasExtra: CumLossCont, from revision 1, and Misc, from revision 3.</summary>
    private const int LossCountAt = 12, MiscAt = 15;

    private readonly MeasurementGatherer gatherer = new("SBF", log) { Article = "An" };
    private readonly LockWatch locks = new();

    /// <summary>Where among the gathered measurements each signal of each of the receiver's channels is.</summary>
    private readonly Dictionary<(int Channel, int SignalNumber), int> places = [];
    private bool expectsExtra;
    private bool isWaiting;

    public GpsTime? First { get; private set; }

    public GpsTime? Latest { get; private set; }

    /// <summary>Whether a receiver without the permission for raw data has falsified an epoch.</summary>
    public bool HasScrambled { get; private set; }

    public void DecodeEpoch(SbfBlock block)
    {
        if (!notes.Holds(block, HeaderBytes) || notes.TimeOf(block) is not GpsTime time)
        {
            return;
        }

        int satellites = block.U1();
        int type1Bytes = block.U1();
        int type2Bytes = block.U1();
        int flags = block.U1();
        block.Skip(2);
        if ((flags & Scrambled) != 0)
        {
            HasScrambled = true;
            notes.Unused("SBF measurements that the receiver scrambled");
            return;
        }

        gatherer.Clear();
        places.Clear();
        var layout = new Layout(type1Bytes, type2Bytes);
        if (!layout.Fits(block.Rest, satellites))
        {
            notes.Damaged(block, "has a length that does not fit its count of measurements");
            return;
        }

        for (; satellites > 0; satellites--)
        {
            ReadSatellite(block.Rest, layout, time, (flags & E6BUsed) != 0);
            block.Skip(layout.SatelliteBytes(block.Rest));
        }

        if (gatherer.Gathered.Length > 0)
        {
            First ??= time;
            Latest = time;
            isWaiting = true;
        }

        if (!expectsExtra)
        {
            StopWaiting();
        }
    }

    public void DecodeExtra(SbfBlock block)
    {
        // The stated count is modulo 256, so the length gives it.
        block.Skip(1);
        int size = block.U1();
        block.Skip(4);
        bool isOfEpoch = block.Length >= HeaderBytes && block.Revision >= 1 && size > LossCountAt && block.Time == Latest;
        if (isOfEpoch)
        {
            for (ReadOnlySpan<byte> rest = block.Rest; rest.Length >= size; rest = rest[size..])
            {
                CountLosses(rest[..size]);
            }
        }
        else
        {
            notes.Unused("SBF MeasExtra without its epoch or a count of slips");
        }

        StopWaiting();
        expectsExtra = isOfEpoch;
    }

    /// <summary>Gives out an epoch that waits for its MeasExtra. Until another comes, no more epochs wait.</summary>
    public void StopWaiting()
    {
        if (isWaiting && Latest is GpsTime time)
        {
            isWaiting = false;
            expectsExtra = false;
            giveOut(time, gatherer.Keep());
        }
    }

    private void CountLosses(ReadOnlySpan<byte> extra)
    {
        int number = SbfSignals.Number(extra[1], extra.Length > MiscAt ? extra[MiscAt] : byte.MaxValue);
        if (!SbfSignals.IsMainAntenna(extra[1]) || !places.TryGetValue((extra[0], number), out int place))
        {
            return;
        }

        Observation observation = gatherer.Gathered[place];
        if (!locks.HasCountedLoss(observation.Satellite, observation.Signal, extra[LossCountAt]))
        {
            return;
        }

        if (isWaiting && !double.IsNaN(observation.CarrierPhaseCycles))
        {
            gatherer.Gathered[place] = observation with { LockIndicators = observation.LockIndicators | LockIndicators.LossOfLock };
        }
        else
        {
            locks.Forget(observation.Satellite, observation.Signal);
        }
    }

    private void ReadSatellite(ReadOnlySpan<byte> bytes, Layout layout, GpsTime time, bool tracksE6B)
    {
        var first = SubBlock.OfType1(bytes);
        int receiverChannel = bytes[0];
        int svid = bytes[2];
        if (SbfSignals.Satellite(svid) is not SatelliteId satellite)
        {
            notes.Unused("SBF measurement of an unknown satellite or GLONASS slot");
            return;
        }

        int? channel = satellite.System == GnssSystem.Glonass ? GlonassChannel(satellite, first) : 0;
        double firstHz = FrequencyHz(satellite, SbfSignals.Signal(satellite.System, first.SignalNumber, tracksE6B), channel);
        Take(first, 0, 0);
        int end = layout.SatelliteBytes(bytes);
        for (int at = layout.Type1Bytes; at < end; at += layout.Type2Bytes)
        {
            Take(SubBlock.OfType2(bytes[at..]), first.CodeM, first.DopplerHz / firstHz);
        }

        void Take(SubBlock measured, double baseRangeM, double baseDopplerPerHz)
        {
            if (!SbfSignals.IsMainAntenna(measured.Type))
            {
                notes.Unused("SBF measurement of an auxiliary antenna");
                return;
            }

            if (SbfSignals.Signal(satellite.System, measured.SignalNumber, tracksE6B) is not SignalId signal)
            {
                notes.Unused("SBF measurement of an unknown signal");
                return;
            }

            double hertz = FrequencyHz(satellite, signal, channel);
            double rangeM = baseRangeM + measured.CodeM;
            double phase = measured.LockTimeS is null ? double.NaN : (rangeM * hertz / Wgs84.SpeedOfLightMps) + measured.CarrierCycles;
            double dopplerHz = measured.DopplerHz + (baseDopplerPerHz == 0 ? 0 : baseDopplerPerHz * hertz);
            Add(new Observation(satellite, signal, rangeM, phase, dopplerHz, measured.StrengthDbHz), measured, receiverChannel, time);
        }
    }

    /// <summary>NaN where the signal, or the channel that it needs, is unknown.</summary>
    private static double FrequencyHz(SatelliteId satellite, SignalId? signal, int? channel) =>
        signal is SignalId known && (channel is not null || known.Band > 2)
            ? Carriers.FrequencyHz(satellite.System, known.Band, channel ?? 0)
            : double.NaN;

    /// <summary>Only signals 8 to 11, the FDMA ones, state it.</summary>
    private int? GlonassChannel(SatelliteId satellite, SubBlock first)
    {
        if (first.SignalNumber is < 8 or > 11)
        {
            return log.GlonassChannels.TryGetValue(satellite.Number, out int known) ? known : null;
        }

        if (SbfSignals.GlonassChannel(first.ObsInfo >> 3) is not int channel)
        {
            notes.Damaged($"An SBF measurement of {satellite} has an impossible frequency channel; its phases were left out.");
            return null;
        }

        log.GlonassChannels[satellite.Number] = channel;
        return channel;
    }

    private void Add(Observation observation, in SubBlock measured, int receiverChannel, GpsTime time)
    {
        if (!gatherer.Admits(observation))
        {
            return;
        }

        if (!double.IsNaN(observation.CarrierPhaseCycles))
        {
            bool slipped = locks.HasSlipped(observation.Satellite, observation.Signal, time, measured);
            LockIndicators flags = (slipped ? LockIndicators.LossOfLock : 0) | (measured.HasHalfCycle ? LockIndicators.HalfCycle : 0);
            observation = observation with { LockIndicators = flags };
        }

        places[(receiverChannel, measured.SignalNumber)] = gatherer.Gathered.Length;
        gatherer.Add(observation);
    }

    /// <summary>The sizes of the sub-blocks, which a block states so that later firmware can lengthen them.</summary>
    private readonly record struct Layout(int Type1Bytes, int Type2Bytes)
    {
        private const int Type2CountAt = 19;

        public int SatelliteBytes(ReadOnlySpan<byte> satellite) => Type1Bytes + (satellite[Type2CountAt] * Type2Bytes);

        public bool Fits(ReadOnlySpan<byte> bytes, int satellites)
        {
            for (; satellites > 0; satellites--)
            {
                if (Math.Min(Type1Bytes, bytes.Length) < SubBlock.Type1Bytes || SatelliteBytes(bytes) > bytes.Length
                    || (bytes[Type2CountAt] > 0 && Type2Bytes < SubBlock.Type2Bytes))
                {
                    return false;
                }

                bytes = bytes[SatelliteBytes(bytes)..];
            }

            return true;
        }
    }
}
