using GnssDgps.Computing;
using ICSharpCode.SharpZipLib.BZip2;

namespace GnssDgps.Input.Unpacking;

/// <summary>bzip2, with any number of streams end to end, as parallel compressors write.</summary>
internal sealed class Bzip2Decoder(InputBuffer source, UnpackingBudget budget) : DecodingStream("bzip2", budget)
{
    private BZip2InputStream? current;
    private Exception? failure;

    /// <summary>The signature, the block size, and the first byte of a block's or of the end's magic number.</summary>
    public static bool Starts(ReadOnlySpan<byte> head) =>
        head is [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, ..];

    protected override int Decode(Span<byte> buffer)
    {
        int count = 0;
        try
        {
            while (failure is null && count < buffer.Length)
            {
                current ??= OpenNext();
                if (current is null)
                {
                    break;
                }

                if (current.ReadByte() is >= 0 and int next)
                {
                    buffer[count++] = (byte)next;
                }
                else
                {
                    current = null;
                }
            }
        }
        catch (Exception exception) when (count > 0 && IsDamage(exception))
        {
            failure = exception;
        }

        if (count == 0 && failure is not null)
        {
            throw failure as InvalidDataException ?? UnpackingFault.Of("The bzip2 data is damaged or cut off.", failure);
        }

        return count;
    }

    /// <summary>Null after the last stream.</summary>
    private BZip2InputStream? OpenNext()
    {
        if (!Starts(source.Ahead(5)))
        {
            source.SkipPadding("bzip2");
            return null;
        }

        return new BZip2InputStream(new Feed(source)) { IsStreamOwner = false };
    }

    /// <summary>The library would decode the end of the source as bytes of 0xFF.</summary>
    private sealed class Feed(InputBuffer source) : ForwardStream
    {
        public override int Read(Span<byte> buffer) => source.Read(buffer);

        public override int ReadByte() => source.ReadByte() is >= 0 and int next ? next : throw new EndOfStreamException();
    }
}
