using GnssDgps.Computing;
using GnssDgps.Diagnostics;

namespace GnssDgps.Rinex.Hatanaka;

/// <summary>The lines of a compact RINEX file, with any line end, and whether the last one was whole.</summary>
internal sealed class HatanakaLines(InputBuffer source, string file)
{
    /// <summary>Ctrl-Z, with which DOS ends a text file.</summary>
    private const byte EndOfFileMark = 0x1A;
    private const int UpcomingBytes = 4096;

    private int currentBytes;
    private long unendedBytes;

    /// <summary>The number of the line last shown, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line last shown had no line end, so that its last number may have lost digits.</summary>
    public bool IsCut { get; private set; }

    /// <summary>
    /// Shows the next line, which is valid until the next call. One longer than the buffer comes in pieces, which fail as damage.
    /// </summary>
    public bool TryNext(out ReadOnlySpan<byte> line)
    {
        source.Advance(currentBytes);
        currentBytes = 0;
        ReadOnlySpan<byte> ahead = source.Ahead(1);
        int end = LineEnds.Find(ahead);
        if (end < 0 || end + LineEnds.LongestBytes > ahead.Length)
        {
            ahead = source.Ahead(InputBuffer.Capacity);
            end = LineEnds.Find(ahead);
        }

        IsCut = end < 0;
        unendedBytes = IsCut ? unendedBytes + ahead.Length : 0;
        InputLimits.StretchBytes.Check(unendedBytes, file);
        line = IsCut ? ahead : ahead[..end];
        currentBytes = line.Length + LineEnds.Length(ahead[line.Length..]);
        if (ahead is [] or [EndOfFileMark])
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
        int wantedBytes = Math.Min(currentBytes + UpcomingBytes, InputBuffer.Capacity);
        ReadOnlySpan<byte> ahead = source.Ahead(wantedBytes)[currentBytes..];
        ReadOnlySpan<byte> next = FirstLine(ahead);
        int nextBytes = next.Length + LineEnds.Length(ahead[next.Length..]);
        afterNext = FirstLine(ahead[nextBytes..]);
        return next;
    }

    private static ReadOnlySpan<byte> FirstLine(ReadOnlySpan<byte> text) => LineEnds.Find(text) is >= 0 and int end ? text[..end] : text;
}
