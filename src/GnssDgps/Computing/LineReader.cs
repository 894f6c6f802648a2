using GnssDgps.Diagnostics;

namespace GnssDgps.Computing;

/// <summary>Steps through lines with any of the <see cref="LineEnds"/>. It starts on the first line.</summary>
internal sealed class LineReader
{
    private readonly string file;
    private InputBuffer input;
    private int length;
    private int lengthWithEnd;

    public LineReader(InputBuffer input, string file)
    {
        this.input = input;
        this.file = file;
        Advance();
    }

    /// <summary>The line without its end; valid until <see cref="Advance"/>.</summary>
    public ReadOnlySpan<byte> Current => input.Unread[..length];

    /// <summary>The line's number, from 1; after the end, that of the last line.</summary>
    public long Number { get; private set; }

    public bool AtEnd { get; private set; }

    /// <summary>Whether the data stops on this line, with no line end, or has stopped.</summary>
    public bool IsUnfinished => length == lengthWithEnd;

    /// <summary>
    /// Whether an empty line follows every line, as when CR and LF were each made a line end; those are then passed over.
    /// </summary>
    public bool IsDoubleSpaced { get; set; }

    /// <summary>What is read; its unread bytes begin with the current line.</summary>
    public InputBuffer Input => input;

    /// <summary>Moves to the first line of other data. The numbering goes on.</summary>
    public void ContinueWith(InputBuffer next)
    {
        input = next;
        lengthWithEnd = 0;
        Advance();
    }

    /// <summary>Passes over whole lines that are at hand, from the current one on.</summary>
    public void Skip(int byteCount, long lineCount)
    {
        lengthWithEnd = byteCount;
        Number += lineCount - 1;
        Advance();
    }

    public void Advance()
    {
        Step();
        if (IsDoubleSpaced && length == 0)
        {
            Step();
        }
    }

    private void Step()
    {
        input.Advance(lengthWithEnd);
        ReadOnlySpan<byte> unread = input.Unread;
        int end = LineEnds.Find(unread);
        if (end < 0 || end + LineEnds.LongestBytes > unread.Length || end > InputLimits.LineBytes)
        {
            end = FillLine();
            unread = input.Unread;
        }

        length = end;
        lengthWithEnd = end + LineEnds.Length(unread[end..]);
        AtEnd = lengthWithEnd == 0;
        Number += AtEnd ? 0 : 1;
    }

    /// <summary>Brings a whole line and its end to hand, and returns its length.</summary>
    private int FillLine()
    {
        long dropped = 0;
        for (int searched = 0; ;)
        {
            int found = LineEnds.Find(input.Unread[searched..]);
            int end = found < 0 ? input.Unread.Length : searched + found;
            searched = Math.Min(end, InputLimits.LineBytes);
            input.Advance(end - searched);
            InputLimits.StretchBytes.Check(dropped += end - searched, file, Number + 1);
            if (found >= 0)
            {
                input.Peek(searched + LineEnds.LongestBytes);
                return searched;
            }

            if (!input.Fill())
            {
                return searched;
            }
        }
    }
}
