using System.Collections.Concurrent;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;

namespace GnssDgps.Rinex;

/// <summary>
/// Reads one observation file on several threads. It cuts the bytes ahead into pieces at epoch lines, and reads those side by side.
/// Only pieces with nothing to report count. From the first other one the file's own reader goes on, so results and messages are the
/// same for any number of threads.
/// </summary>
internal sealed class SoundStretches(LineReader lines, ObservationHeader header, string file, Work work)
{
    /// <summary>A piece takes a few tenths of a millisecond, far longer than handing it to a thread.</summary>
    private const int PieceBytes = 1 << 15;

    private const int WindowBytes = 16 * PieceBytes;

    private readonly ConcurrentStack<PieceReader> idle = new();

    /// <summary>After a piece that was not sound, so many bytes are left to one thread. It doubles while such pieces keep coming.</summary>
    private long pauseBytes = PieceBytes;

    /// <summary>The start of a file, and so all of a short one, is not worth a larger buffer.</summary>
    private long resumeAtByte = lines.Input.Consumed + InputBuffer.Capacity;

    /// <summary>
    /// Reads some records from the current line, which must open one, and moves past them. Null if it is not the time to.
    /// </summary>
    public List<ParsedRecord>? TryRead()
    {
        if (!work.Spare.AreLeft || lines.Input.Consumed < resumeAtByte || lines.IsDoubleSpaced)
        {
            return null;
        }

        List<Range> ranges = Cut(lines.Input.PeekFar(WindowBytes));
        var pieces = new Piece?[ranges.Count];
        work.ForEach(pieces.Length, () => pieces, (_, i) => pieces[i] = Read(ranges[i]), blockSize: 1);

        List<ParsedRecord> records = [];
        int soundCount = 0;
        for (; soundCount < pieces.Length && pieces[soundCount] is { } piece; soundCount++)
        {
            long shift = lines.Number - piece.FirstLine;
            records.AddRange(piece.Records.Select(record => record with { LineNumber = record.LineNumber + shift }));
            lines.Skip(ranges[soundCount].End.Value - ranges[soundCount].Start.Value, piece.LineCount);
        }

        bool wasWorthwhile = 2 * soundCount > pieces.Length;
        pauseBytes = wasWorthwhile ? PieceBytes : 2 * pauseBytes;
        bool mayGoOn = wasWorthwhile && soundCount == pieces.Length;
        resumeAtByte = lines.Input.Consumed + (mayGoOn ? 0 : pauseBytes);
        return records;
    }

    /// <summary>Pieces that each end just before an epoch line. What follows the last such line is left over.</summary>
    private List<Range> Cut(ReadOnlySpan<byte> window)
    {
        List<Range> ranges = [];
        int start = 0;
        while (NextEpochLine(window, start + PieceBytes) is int end)
        {
            ranges.Add(start..end);
            start = end;
        }

        return ranges;
    }

    /// <summary>
    /// Where the first whole epoch line after a byte starts. It must be one that <see cref="LineReader"/> shows as it stands here: that
    /// drops the front of a line that is too long, which would move the piece's start, and ends a line at a lone CR.
    /// </summary>
    private int? NextEpochLine(ReadOnlySpan<byte> window, int from)
    {
        int? lineStart = null;
        for (int at = from; at < window.Length && window[at..].IndexOf((byte)'\n') is >= 0 and int length; at += length + 1)
        {
            ReadOnlySpan<byte> line = window.Slice(at, length).TrimEnd((byte)'\r');
            bool isShownWhole = lineStart is not null && line.Length <= InputLimits.LineBytes && !line.Contains((byte)'\r');
            if (isShownWhole && EpochLine.TryParse(line, header.Version.IsVersion2, out _))
            {
                return lineStart;
            }

            lineStart = at + length + 1;
        }

        return null;
    }

    private Piece? Read(Range range)
    {
        using InputBuffer bytes = lines.Input.Part(range);
        if (idle.TryPop(out PieceReader? own))
        {
            own.Lines.ContinueWith(bytes);
        }
        else
        {
            var pieceLines = new LineReader(bytes, file);
            own = new PieceReader(pieceLines, ObservationReader.For(pieceLines, header, new ReadingLog(file)));
        }

        long firstLine = own.Lines.Number;
        if (own.Reader.TryReadSound() is not { } records)
        {
            return null;
        }

        var piece = new Piece(records, firstLine, LineCount: own.Lines.Number - firstLine + 1);
        idle.Push(own);
        return piece;
    }

    /// <summary>Readers are used again, since each has tables and storage of its own.</summary>
    private sealed record PieceReader(LineReader Lines, ObservationReader Reader);

    /// <summary>A sound piece. Its lines are numbered from <paramref name="FirstLine"/>, not as in the file.</summary>
    private sealed record Piece(List<ParsedRecord> Records, long FirstLine, long LineCount);
}
