using GnssDgps.Diagnostics;

namespace GnssDgps.Receivers.Android;

/// <summary>
/// Finds GnssLogger's lines. They have no checksum, so nothing is claimed before a line that only this app writes.
/// From there on a frame is a line with the line ends before it: no byte is passed over, and every line has its number.
/// </summary>
internal sealed class LineFraming : IFraming
{
    private bool hasBegun;
    private long lineFeeds;
    private long carriageReturns;
    private long countedOffset = -1;

    public static ReadOnlySpan<byte> LineEnds => "\r\n"u8;

    public ReadOnlySpan<byte> FirstBytes => "\r\n#R"u8;

    public bool CanMix => false;

    /// <summary>The number of the line that was matched last.</summary>
    public long Line => 1 + (lineFeeds > 0 ? lineFeeds : carriageReturns);

    /// <summary>Whether that line runs into the end of the log.</summary>
    public bool IsUnfinished { get; private set; }

    public FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd)
    {
        bool isLineEnd = LineEnds.Contains(bytes[0]);
        if (hasBegun)
        {
            return isLineEnd ? MatchNext(bytes, atEnd) : FrameMatch.None;
        }

        if (!isLineEnd)
        {
            return MatchFirst(bytes, atEnd);
        }

        if (offset > countedOffset)
        {
            countedOffset = offset;
            Count(bytes[..1]);
        }

        return FrameMatch.None;
    }

    private static bool MayStartWith(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> start) =>
        bytes.StartsWith(start) || start.StartsWith(bytes);

    private static bool IsOwn(ReadOnlySpan<byte> line) =>
        PhoneHeader.IsVersionLine(line)
        || (line.StartsWith(RawColumns.HeaderStart) && line.IndexOf("Nanos"u8) >= 0)
        || (line.StartsWith(RawRecord.Start) && line.Count((byte)',') + 1 >= RawColumns.FewestInLayout);

    private FrameMatch MatchFirst(ReadOnlySpan<byte> bytes, bool atEnd)
    {
        if (!MayStartWith(bytes, PhoneHeader.VersionStart) && !MayStartWith(bytes, RawColumns.HeaderStart)
            && !MayStartWith(bytes, RawRecord.Start))
        {
            return FrameMatch.None;
        }

        FrameMatch match = MatchToLineEnd(bytes, 0, atEnd);
        if (match.Kind == FrameKind.Incomplete)
        {
            return match;
        }

        hasBegun = IsOwn(bytes[..match.Length]);
        return hasBegun ? match : FrameMatch.None;
    }

    private FrameMatch MatchNext(ReadOnlySpan<byte> bytes, bool atEnd)
    {
        ReadOnlySpan<byte> window = bytes[..Math.Min(bytes.Length, InputLimits.LineBytes)];
        int start = window.IndexOfAnyExcept(LineEnds) is >= 0 and int text ? text : window.Length;
        FrameMatch match = MatchToLineEnd(bytes, start, atEnd);
        if (match.Kind == FrameKind.Sound)
        {
            Count(bytes[..start]);
        }

        return match;
    }

    /// <summary>A line past the limit is cut there, and the decoder takes it as damage.</summary>
    private FrameMatch MatchToLineEnd(ReadOnlySpan<byte> bytes, int start, bool atEnd)
    {
        ReadOnlySpan<byte> window = bytes.Slice(start, Math.Min(bytes.Length - start, InputLimits.LineBytes + 1));
        int length = window.IndexOfAny(LineEnds);
        IsUnfinished = length < 0 && window.Length <= InputLimits.LineBytes;
        return IsUnfinished && !atEnd ? FrameMatch.Incomplete : FrameMatch.Sound(start + (length < 0 ? window.Length : length));
    }

    private void Count(ReadOnlySpan<byte> lineEnds)
    {
        lineFeeds += lineEnds.Count((byte)'\n');
        carriageReturns += lineEnds.Count((byte)'\r');
    }
}
