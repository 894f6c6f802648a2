using System.Buffers;

namespace GnssDgps.Computing;

/// <summary>
/// A window on a stream, in a pooled buffer, so that a reader can look ahead and parse in place.
/// A broken archive ends the data and is kept in <see cref="Fault"/>. The source is left open.
/// As a stream it yields what is still unread, so that a decoder can be put on top after a look at the start.
/// </summary>
internal sealed class InputBuffer(Stream source, CancellationToken cancellationToken) : ForwardStream
{
    private const int Capacity = 1 << 16;

    private byte[] bytes = ArrayPool<byte>.Shared.Rent(Capacity);
    private int start;
    private int end;
    private bool ended;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>Why the data ended early, if it did.</summary>
    public InvalidDataException? Fault { get; private set; }

    /// <summary>The bytes at hand; valid until the next <see cref="Fill"/>.</summary>
    public ReadOnlySpan<byte> Unread => bytes.AsSpan(start, end - start);

    public void Advance(int count) => start += count;

    /// <summary>Reads more behind what is at hand, which must be less than the capacity of 64 KiB; false at the end of the data.</summary>
    public bool Fill()
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (ended)
        {
            return false;
        }

        Unread.CopyTo(bytes);
        (start, end) = (0, end - start);
        try
        {
            int count = source.Read(bytes, end, bytes.Length - end);
            end += count;
            ended = count == 0;
        }
        catch (InvalidDataException fault)
        {
            (Fault, ended) = (fault, true);
        }

        return !ended;
    }

    /// <summary>The next bytes, not consumed; fewer than asked only at the end of the data.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        while (end - start < count && Fill())
        {
        }

        return Unread[..Math.Min(count, end - start)];
    }

    public override int Read(Span<byte> buffer)
    {
        if (Peek(1).IsEmpty && Fault is not null)
        {
            throw new InvalidDataException(Fault.Message, Fault);
        }

        int count = Math.Min(buffer.Length, end - start);
        Unread[..count].CopyTo(buffer);
        Advance(count);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (bytes.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(bytes);
            (bytes, start, end, ended) = ([], 0, 0, true);
        }

        base.Dispose(disposing);
    }
}
