using System.Buffers;
using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Rinex.Hatanaka;

/// <summary>
/// The running epoch line of compact RINEX: RINEX's own, without the clock offset and with all the satellites on the one line.
/// </summary>
internal sealed class HatanakaEpochLine(bool rinex2)
{
    private const int NameWidth = 3;
    private const int NamesPerRinex2Line = 12;
    private const int CountWidth = 3;
    private const int Rinex2LineWidth = 80;

    // Columns count from 0. The clock offset is F12.9 in RINEX 2, and F15.12 in RINEX 3, where the compact line has its names.
    private const int Rinex2FlagColumn = 28;
    private const int Rinex2NamesColumn = 32;
    private const int Rinex2ClockColumn = 68;
    private const int Rinex2ClockDecimals = 9;
    private const int Rinex3FlagColumn = 31;
    private const int Rinex3NamesColumn = 41;
    private const int Rinex3ClockWidth = 15;
    private const int Rinex3ClockDecimals = 12;

    // How many columns before the flag the seconds' point and the blanks between the time's fields stand, in both versions.
    private const int PointToFlag = 10;
    private const int MinuteGapToFlag = 16;
    private const int HourGapToFlag = 19;
    private const int DayGapToFlag = 22;

    private static readonly SearchValues<byte> TimeCharacters = SearchValues.Create(" .0123456789"u8);

    private readonly int flagColumn = rinex2 ? Rinex2FlagColumn : Rinex3FlagColumn;
    private readonly int namesColumn = rinex2 ? Rinex2NamesColumn : Rinex3NamesColumn;
    private readonly byte[] text = new byte[Rinex3NamesColumn + (NameWidth * InputLimits.RecordsPerEpoch)];
    private int length;

    public bool IsRinex2 => rinex2;

    /// <summary>Whether the record is an event, whose lines are not compressed.</summary>
    public bool IsEvent => text[flagColumn] > '0' + (int)EpochFlag.PowerFailure;

    /// <summary>The number of satellites, or of an event's lines.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<byte> Text => text.AsSpan(0, length);

    public ReadOnlySpan<byte> Name(int index) => text.AsSpan(namesColumn + (NameWidth * index), NameWidth);

    /// <summary>Whether a line is written in full, so that it and all its values depend on nothing before.</summary>
    public bool IsRestart(ReadOnlySpan<byte> line) => line.Length > flagColumn && line[0] == (rinex2 ? '&' : '>');

    /// <summary>Takes the next epoch line. False if the result is no epoch line.</summary>
    public bool TryAdvance(ReadOnlySpan<byte> line)
    {
        if (IsRestart(line))
        {
            text.AsSpan().Fill((byte)' ');
        }

        line = line.TrimEnd((byte)' ');
        if (line.Length > text.Length)
        {
            return false;
        }

        HatanakaSatellite.ApplyText(line, text);
        length = text.AsSpan().LastIndexOfAnyExcept((byte)' ') + 1;
        ReadOnlySpan<byte> countField = text.AsSpan(flagColumn + 1, CountWidth).Trim((byte)' ');
        int count = 0;
        bool valid = text[0] == (rinex2 ? ' ' : '>')
            && !text.AsSpan(1..flagColumn).ContainsAnyExcept(TimeCharacters)
            && text[flagColumn] is (>= (byte)'0' and <= (byte)('0' + (int)EpochFlag.CycleSlips)) or (byte)' '
            && (countField.IsEmpty || int.TryParse(countField, NumberStyles.None, CultureInfo.InvariantCulture, out count));
        Count = count;
        if (!valid || IsEvent)
        {
            return valid;
        }

        return text[flagColumn - PointToFlag] == '.'
            && text[flagColumn - MinuteGapToFlag] == ' '
            && text[flagColumn - HourGapToFlag] == ' '
            && text[flagColumn - DayGapToFlag] == ' '
            && HasNames();
    }

    /// <summary>Writes the line as RINEX has it, with the receiver's clock offset if there is one.</summary>
    public void Write(ref DifferenceArc clock, ArrayBufferWriter<byte> output)
    {
        Span<byte> line = stackalloc byte[Rinex2LineWidth];
        for (int first = 0; first == 0 || (rinex2 && first < Count); first += NamesPerRinex2Line)
        {
            line.Fill((byte)' ');
            if (rinex2)
            {
                int nameCount = Math.Min(NamesPerRinex2Line, Count - first);
                text.AsSpan(namesColumn + (NameWidth * first), NameWidth * nameCount).CopyTo(line[namesColumn..]);
            }

            if (first == 0)
            {
                text.AsSpan(0, namesColumn).CopyTo(line);
                if (clock.IsStarted)
                {
                    Span<byte> field = rinex2 ? line[Rinex2ClockColumn..] : line.Slice(namesColumn, Rinex3ClockWidth);
                    clock.TryWrite(field, rinex2 ? Rinex2ClockDecimals : Rinex3ClockDecimals);
                }
            }

            output.Write(line.TrimEnd((byte)' '));
            output.Write("\n"u8);
        }
    }

    /// <summary>A damaged list would give one satellite's differences to another.</summary>
    private bool HasNames()
    {
        bool valid = true;
        for (int i = 0; i < Count; i++)
        {
            valid &= Name(i) is
            [
                (>= (byte)'A' and <= (byte)'Z') or (byte)' ',
                (>= (byte)'0' and <= (byte)'9') or (byte)' ',
                >= (byte)'0' and <= (byte)'9',
            ];
        }

        return valid;
    }
}
