using GnssDgps.Computing;
using GnssDgps.Diagnostics;

namespace GnssDgps.Rinex.Hatanaka;

/// <summary>The lines of a compact RINEX file, with any line end, and whether the last one was whole.</summary>
internal sealed class HatanakaLines(LookaheadStream source, string file)
{
    private const int UpcomingBytes = 4096;

    private int currentBytes;
    private long unendedBytes;

    /// <summary>The number of the line last shown, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line last shown had no line end, so that its last number may have lost digits.</summary>
    public bool IsCut { get; private set; }

    /// <summary>Shows the next line, which is valid until the next call. One longer than the buffer comes in pieces, which fail as damage.</summary>
    public bool TryNext(out ReadOnlySpan<byte> line)
    {
        source.Skip(currentBytes);
        currentBytes = 0;
        ReadOnlySpan<byte> ahead = source.Peek(1);
        int end = ahead.IndexOfAny((byte)'\n', (byte)'\r');
        if (end < 0 || end + 3 > ahead.Length)
        {
            ahead = source.Peek(LookaheadStream.Capacity);
            end = ahead.IndexOfAny((byte)'\n', (byte)'\r');
        }

        IsCut = end < 0;
        InputLimits.StretchBytes.Check(unendedBytes = IsCut ? unendedBytes + ahead.Length : 0, file);
        line = IsCut ? ahead : ahead[..end];
        currentBytes = line.Length + LineEndBytes(ahead[line.Length..]);
        if (ahead is [] or [0x1A])
        {
            return false;
        }

        Number++;
        return true;
    }

    /// <summary>Makes <see cref="TryNext"/> show the same line again.</summary>
    public void PutBack()
    {
        currentBytes = 0;
        Number--;
    }

    /// <summary>Shows the two lines after the current one without moving on; they are empty where the file has none.</summary>
    public ReadOnlySpan<byte> Upcoming(out ReadOnlySpan<byte> afterNext)
    {
        ReadOnlySpan<byte> ahead = source.Peek(Math.Min(currentBytes + UpcomingBytes, LookaheadStream.Capacity))[currentBytes..], next = FirstLine(ahead);
        afterNext = FirstLine(ahead[(next.Length + LineEndBytes(ahead[next.Length..]))..]);
        return next;
    }

    private static ReadOnlySpan<byte> FirstLine(ReadOnlySpan<byte> text) => text.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? text[..end] : text;

    /// <summary>A transfer in text mode turns CR LF into CR CR LF.</summary>
    private static int LineEndBytes(ReadOnlySpan<byte> text) => text switch { [] => 0, [13, 13, 10, ..] => 3, [13, 10, ..] => 2, _ => 1 };
}
