using System.Buffers;

namespace GnssDgps.Computing;

/// <summary>
/// A window on a stream, in a pooled buffer, so that a reader can look ahead and parse in place.
/// A broken archive ends the data and is kept in <see cref="Fault"/>. The source is left open.
/// As a stream it yields what is still unread, so that a decoder can be put on top after a look at the start.
/// </summary>
internal sealed class InputBuffer : ForwardStream
{
    public const int Capacity = 1 << 16;

    private readonly Stream source;
    private readonly bool isPart;
    private byte[] bytes;
    private int start;
    private int end;
    private bool ended;

    public InputBuffer(Stream source, CancellationToken cancellationToken)
    {
        this.source = source;
        CancellationToken = cancellationToken;
        bytes = ArrayPool<byte>.Shared.Rent(Capacity);
    }

    private InputBuffer(InputBuffer whole, Range part)
    {
        source = Null;
        isPart = true;
        bytes = whole.bytes;
        start = whole.start + part.Start.Value;
        end = whole.start + part.End.Value;
        ended = true;
    }

    /// <summary>The bytes that tapes and transfers add to the end of a file.</summary>
    public static SearchValues<byte> Padding { get; } = SearchValues.Create("\0\t\n\r \u001a"u8);

    /// <summary>How many bytes have been read or passed over.</summary>
    public long Consumed { get; private set; }

    public CancellationToken CancellationToken { get; }

    /// <summary>Why the data ended early, if it did.</summary>
    public InvalidDataException? Fault { get; private set; }

    /// <summary>The bytes at hand; valid until the next <see cref="Fill"/>.</summary>
    public ReadOnlySpan<byte> Unread => bytes.AsSpan(start, end - start);

    public void Advance(int count)
    {
        start += count;
        Consumed += count;
    }

    /// <summary>Reads more behind what is at hand, which must not fill the buffer; false at the end of the data.</summary>
    public bool Fill()
    {
        CancellationToken.ThrowIfCancellationRequested();
        if (ended)
        {
            return false;
        }

        Unread.CopyTo(bytes);
        end -= start;
        start = 0;
        try
        {
            int count = source.Read(bytes, end, bytes.Length - end);
            end += count;
            ended = count == 0;
        }
        catch (InvalidDataException fault)
        {
            Fault = fault;
            ended = true;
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

    /// <summary>The same as <see cref="Peek"/> for any count; the buffer grows to hold it.</summary>
    public ReadOnlySpan<byte> PeekFar(int count)
    {
        if (bytes.Length < count)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(count);
            bytes.AsSpan(0, end).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(bytes);
            bytes = larger;
        }

        return Peek(count);
    }

    /// <summary>Some of the bytes at hand as data of their own, which another thread may read until the next <see cref="Fill"/>.</summary>
    public InputBuffer Part(Range part) => new(this, part);

    /// <summary>All the bytes at hand: at least <paramref name="count"/>, unless the data ends first.</summary>
    /// <exception cref="InvalidDataException">Reading has reached the <see cref="Fault"/>.</exception>
    public ReadOnlySpan<byte> Ahead(int count)
    {
        if (end - start < count && Peek(count).IsEmpty)
        {
            ThrowIfFaulted();
        }

        return Unread;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, Ahead(1).Length);
        Unread[..count].CopyTo(buffer);
        Advance(count);
        return count;
    }

    public override int ReadByte()
    {
        if (start == end && Ahead(1).IsEmpty)
        {
            return -1;
        }

        Consumed++;
        return bytes[start++];
    }

    /// <summary>Checks that what follows the last member of an archive is only padding.</summary>
    public void SkipPadding(string format)
    {
        while (!Ahead(1).IsEmpty)
        {
            if (Unread.ContainsAnyExcept(Padding))
            {
                throw UnpackingFault.Of($"The {format} data is followed by bytes that are not {format}.");
            }

            Advance(Unread.Length);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (bytes.Length > 0 && !isPart)
        {
            ArrayPool<byte>.Shared.Return(bytes);
            bytes = [];
            start = 0;
            end = 0;
            ended = true;
        }

        base.Dispose(disposing);
    }

    private void ThrowIfFaulted()
    {
        if (Fault is not null)
        {
            throw UnpackingFault.Of(Fault.Message, Fault);
        }
    }
}
