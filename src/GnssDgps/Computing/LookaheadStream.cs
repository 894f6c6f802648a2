using System.Buffers;

namespace GnssDgps.Computing;

/// <summary>Shows the next bytes of a stream that cannot seek. Damage met while looking ahead is thrown only when reading reaches it.</summary>
internal sealed class LookaheadStream(Stream source, CancellationToken cancellationToken) : ForwardStream
{
    public const int Capacity = 1 << 16;

    private readonly byte[] held = new byte[Capacity];
    private int start;
    private int end;
    private InvalidDataException? damage;

    /// <summary>The bytes that tapes and transfers add to the end of a file.</summary>
    public static SearchValues<byte> Padding { get; } = SearchValues.Create("\0\t\n\r \u001a"u8);

    /// <summary>The bytes read or skipped so far.</summary>
    public long Consumed { get; private set; }

    /// <summary>The bytes ahead: at least <paramref name="count"/> unless the stream ends first. Valid until the next call.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            held.AsSpan(start..end).CopyTo(held);
            (start, end) = (0, end - start);
            try
            {
                for (int read = 1; damage is null && read > 0 && end < count; end += read)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    read = source.Read(held.AsSpan(end));
                }
            }
            catch (InvalidDataException exception)
            {
                damage = exception;
            }
        }

        return start == end && damage is not null ? throw damage : held.AsSpan(start..end);
    }

    /// <summary>Passes over bytes that <see cref="Peek"/> has shown.</summary>
    public void Skip(int count)
    {
        start += count;
        Consumed += count;
    }

    public override int Read(Span<byte> buffer)
    {
        if (start == end && damage is null)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int read = source.Read(buffer);
            Consumed += read;
            return read;
        }

        int count = Math.Min(Peek(1).Length, buffer.Length);
        held.AsSpan(start, count).CopyTo(buffer);
        Skip(count);
        return count;
    }

    public override int ReadByte()
    {
        if (Peek(1) is not [byte next, ..])
        {
            return -1;
        }

        Skip(1);
        return next;
    }

    /// <summary>Checks that what follows the last member of an archive is only padding.</summary>
    public void SkipPadding(string format)
    {
        for (ReadOnlySpan<byte> rest; !(rest = Peek(1)).IsEmpty; Skip(rest.Length))
        {
            if (rest.ContainsAnyExcept(Padding))
            {
                throw new InvalidDataException($"The {format} data is followed by bytes that are not {format}.");
            }
        }
    }
}
