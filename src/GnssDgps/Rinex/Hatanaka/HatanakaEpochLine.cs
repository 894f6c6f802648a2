using System.Buffers;
using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Rinex.Hatanaka;

/// <summary>The running epoch line of compact RINEX: RINEX's own, without the clock offset and with all the satellites on the one line.</summary>
internal sealed class HatanakaEpochLine(bool rinex2)
{
    private const int NameWidth = 3;
    private const int NamesPerRinex2Line = 12;
    private const int Rinex2ClockColumn = 68;
    private static readonly SearchValues<byte> TimeCharacters = SearchValues.Create(" .0123456789"u8);

    private readonly int flagColumn = rinex2 ? 28 : 31;
    private readonly int namesColumn = rinex2 ? 32 : 41;
    private readonly byte[] text = new byte[41 + (NameWidth * InputLimits.RecordsPerEpoch)];
    private int length;

    public bool IsRinex2 => rinex2;

    /// <summary>Whether the record is an event, whose lines are not compressed.</summary>
    public bool IsEvent => text[flagColumn] > '1';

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
        ReadOnlySpan<byte> countField = text.AsSpan(flagColumn + 1, 3).Trim((byte)' ');
        int count = 0;
        bool valid = text[0] == (rinex2 ? ' ' : '>') && !text.AsSpan(1..flagColumn).ContainsAnyExcept(TimeCharacters)
            && text[flagColumn] is (>= (byte)'0' and <= (byte)'6') or (byte)' '
            && (countField.IsEmpty || int.TryParse(countField, NumberStyles.None, CultureInfo.InvariantCulture, out count));
        Count = count;

        // The date's separators and the seconds' point stand in fixed columns.
        return valid && (IsEvent || (text[flagColumn - 10] == '.' && text[flagColumn - 16] == ' ' && text[flagColumn - 19] == ' ' && text[flagColumn - 22] == ' '
            && HasNames()));
    }

    /// <summary>Writes the line as RINEX has it, with the receiver's clock offset if there is one.</summary>
    public void Write(ref DifferenceArc clock, ArrayBufferWriter<byte> output)
    {
        Span<byte> line = stackalloc byte[80];
        for (int first = 0; first == 0 || (rinex2 && first < Count); first += NamesPerRinex2Line)
        {
            line.Fill((byte)' ');
            if (rinex2)
            {
                text.AsSpan(namesColumn + (NameWidth * first), NameWidth * Math.Min(NamesPerRinex2Line, Count - first)).CopyTo(line[namesColumn..]);
            }

            if (first == 0)
            {
                text.AsSpan(0, namesColumn).CopyTo(line);
                _ = clock.IsStarted && (rinex2 ? clock.TryWrite(line[Rinex2ClockColumn..], 9) : clock.TryWrite(line.Slice(namesColumn, 15), 12));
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
            valid &= Name(i) is [(>= (byte)'A' and <= (byte)'Z') or (byte)' ', (>= (byte)'0' and <= (byte)'9') or (byte)' ', >= (byte)'0' and <= (byte)'9'];
        }

        return valid;
    }
}
