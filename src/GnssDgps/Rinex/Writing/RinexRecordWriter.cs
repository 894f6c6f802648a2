using GnssDgps.Computing;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Rinex.Writing;

/// <summary>Writes the data records of RINEX 3.05.</summary>
internal sealed class RinexRecordWriter(Utf8Writer writer, RinexColumns columns, RinexTimeSystem timeSystem)
{
    private const int NameWidth = 3;
    private const int FieldWidth = 16;
    private const int ValueWidth = 14;
    private const int ValueDecimals = 3;
    private const int MaxEventLines = 999;
    private const double PhaseWrapCycles = 1e9;

    /// <summary>The first values that F14.3 cannot hold once they are rounded.</summary>
    private const double OverflowAbove = 9_999_999_999.9995;
    private const double OverflowBelow = -999_999_999.9995;

    // The epoch line, with columns from 0: the seconds are F11.7, the count I3 and the clock offset F15.12.
    private const int SecondsColumn = 18;
    private const int SecondsWidth = 11;
    private const int SecondsDecimals = 7;
    private const int FlagColumn = 31;
    private const int CountEndColumn = 35;
    private const int ClockColumn = 41;
    private const int ClockDecimals = 12;
    private const int EpochLineWidth = 56;

    private readonly byte[] line = new byte[NameWidth + (FieldWidth * SignalCensus.SignalCount * SignalCensus.Kinds.Length)];

    /// <summary>What has been taken from the phases that outgrew their field.</summary>
    private readonly Dictionary<(SatelliteId, SignalId), double> wraps = [];

    public void Epoch(ObservationEpoch epoch)
    {
        EpochFlag flag = epoch.FollowsPowerFailure ? EpochFlag.PowerFailure : EpochFlag.Ok;
        Satellites(epoch.Time, flag, epoch.Observations, epoch.ReceiverClockOffsetS);
    }

    public void Slips(GpsTime? time, ReadOnlySpan<Observation> slips) => Satellites(time, EpochFlag.CycleSlips, slips, null);

    public void Event(RecordingEventKind kind, GpsTime? time, IEnumerable<string> lines)
    {
        foreach (string[] chunk in lines.Chunk(MaxEventLines).DefaultIfEmpty([]))
        {
            EpochLine(time, (EpochFlag)kind, chunk.Length, null);
            Array.ForEach(chunk, text => writer.Put(text).Put('\n'));

            // Lines that the count cannot hold follow as header lines with no time.
            kind = RecordingEventKind.HeaderChange;
            time = null;
        }
    }

    private void Satellites(GpsTime? time, EpochFlag flag, ReadOnlySpan<Observation> observations, double? clockOffsetS)
    {
        int count = 0;
        for (int i = 0; i < observations.Length; i++)
        {
            count += i == 0 || observations[i].Satellite != observations[i - 1].Satellite ? 1 : 0;
        }

        EpochLine(time, flag, count, clockOffsetS);
        for (int i = 0; i < observations.Length;)
        {
            SatelliteId satellite = observations[i].Satellite;
            Span<byte> fields = line.AsSpan(0, FieldWidth * columns.Types(satellite.System).Count);
            fields.Fill((byte)' ');
            for (; i < observations.Length && observations[i].Satellite == satellite; i++)
            {
                Signal(in observations[i], fields, isSlip: flag == EpochFlag.CycleSlips);
            }

            writer.Put(satellite.System.Letter()).Whole(satellite.Number, 2).Put(fields.TrimEnd((byte)' ')).Put('\n');
        }
    }

    private void Signal(in Observation observation, Span<byte> fields, bool isSlip)
    {
        ReadOnlySpan<int> at = columns.Of(observation.Satellite.System, observation.Signal);
        double phase = observation.CarrierPhaseCycles;
        LockIndicators indicators = observation.LockIndicators;
        if (!isSlip && Wrap(in observation, ref phase))
        {
            indicators |= LockIndicators.LossOfLock;
        }

        Field(fields, at[0], observation.PseudorangeM, 0, observation.StrengthDigit);
        Field(fields, at[1], phase, (int)indicators, observation.StrengthDigit);
        Field(fields, at[2], observation.DopplerHz, 0, 0);
        Field(fields, at[3], observation.SignalStrengthDbHz, 0, 0);
    }

    /// <summary>A phase too large for F14.3 is moved by multiples of 10^9 cycles, and loss of lock is flagged where that changes.</summary>
    private bool Wrap(in Observation observation, ref double phase)
    {
        double taken = wraps.Count == 0 ? 0 : wraps.GetValueOrDefault((observation.Satellite, observation.Signal));
        bool outgrown = double.IsFinite(phase) && phase - taken is >= OverflowAbove or <= OverflowBelow;
        if (outgrown)
        {
            taken = Math.Floor(phase / PhaseWrapCycles) * PhaseWrapCycles;
            wraps[(observation.Satellite, observation.Signal)] = taken;
        }

        phase -= taken;
        return outgrown;
    }

    private static void Field(Span<byte> fields, int column, double value, int indicators, int strengthDigit)
    {
        if (column >= 0)
        {
            Span<byte> field = fields.Slice(FieldWidth * column, FieldWidth);
            field.Fill((byte)' ');
            RinexColumns.Number(value, ValueDecimals, field[..ValueWidth]);
            field[ValueWidth] = (byte)(indicators > 0 ? '0' + indicators : ' ');
            field[ValueWidth + 1] = (byte)(strengthDigit > 0 && double.IsFinite(value) ? '0' + strengthDigit : ' ');
        }
    }

    private void EpochLine(GpsTime? time, EpochFlag flag, int count, double? clockOffsetS)
    {
        Span<byte> text = line.AsSpan(0, EpochLineWidth);
        text.Fill((byte)' ');
        writer.Put('>');
        if (time is GpsTime known)
        {
            DateTime at = timeSystem.Tag(known);
            writer.Put(' ').Whole(at.Year).Put(' ').Whole(at.Month, 2).Put(' ').Whole(at.Day, 2);
            writer.Put(' ').Whole(at.Hour, 2).Put(' ').Whole(at.Minute, 2);
            FixedColumns.TryWrite(at.Ticks % TimeSpan.TicksPerMinute, SecondsDecimals, text.Slice(SecondsColumn, SecondsWidth));
            writer.Put(text[SecondsColumn..FlagColumn]);
        }
        else
        {
            writer.Put(text[1..FlagColumn]);
        }

        string countPadding = count switch { < 10 => "  ", < 100 => " ", _ => "" };
        writer.Whole((int)flag).Put(countPadding).Whole(count);
        RinexColumns.Number(clockOffsetS ?? double.NaN, ClockDecimals, text[ClockColumn..]);
        writer.Put(text[CountEndColumn..].TrimEnd((byte)' ')).Put('\n');
    }
}
