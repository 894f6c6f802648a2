using System.IO.Compression;
using GnssDgps.Computing;

namespace GnssDgps.Input.Unpacking;

/// <summary>
/// gzip (RFC 1952), with any number of members. <see cref="GZipStream"/> takes a cut-off file for a whole one, so at the end it is fed
/// one more member, of known content. That comes out right only if the file ended where a member does.
/// </summary>
internal sealed class GzipDecoder : DecodingStream
{
    private readonly InputBuffer source;
    private readonly Feed feed;
    private readonly GZipStream gzip;

    public GzipDecoder(InputBuffer source, UnpackingBudget budget)
        : base("gzip", budget)
    {
        this.source = source;
        feed = new Feed(source);
        gzip = new GZipStream(feed, CompressionMode.Decompress);
    }

    /// <summary>A member with one stored block that holds "123456789", whose CRC-32 is the standard check value CBF43926.</summary>
    private static ReadOnlySpan<byte> Probe =>
    [
        0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF, // The member's header.
        1, 9, 0, 0xF6, 0xFF, // The last block, stored; its length, and the length's complement.
        0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39,
        0x26, 0x39, 0xF4, 0xCB, 9, 0, 0, 0, // The CRC-32 and the length.
    ];

    protected override int Decode(Span<byte> buffer)
    {
        int read = gzip.Read(buffer);
        if (read == 0 && feed.Ended)
        {
            CheckEnd();
        }
        else if (read == 0)
        {
            // The last member was whole and something else came after it, starting in the last piece fed.
            source.SkipPadding("gzip");
            if (!InputBuffer.Padding.Contains(feed.LastByte))
            {
                throw UnpackingFault.Of("The gzip data is followed by bytes that are not gzip.");
            }
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        base.Dispose(disposing);
    }

    private void CheckEnd()
    {
        Span<byte> answer = stackalloc byte[Probe.Length];
        feed.Probing = true;
        int length;
        try
        {
            length = gzip.ReadAtLeast(answer, answer.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            length = 0;
        }

        if (!answer[..length].SequenceEqual("123456789"u8))
        {
            throw UnpackingFault.Of("The gzip data is cut off.");
        }
    }

    private sealed class Feed(InputBuffer source) : ForwardStream
    {
        private const int TrailerBytes = 8;

        public bool Ended { get; private set; }

        public byte LastByte { get; private set; }

        public bool Probing { get; set; }

        public override int Read(Span<byte> buffer)
        {
            if (Probing)
            {
                Probing = false;
                Probe.CopyTo(buffer);
                return Probe.Length;
            }

            // The checksum is fed apart from the data, so that all the data is out before a wrong one fails.
            ReadOnlySpan<byte> ahead = source.Ahead(2 * TrailerBytes);
            int count = Math.Min(buffer.Length, ahead.Length > TrailerBytes ? ahead.Length - TrailerBytes : ahead.Length);

            // GZipStream stops for good where a member ends one byte before its input does, so a member's signature is never split.
            count -= count > 1 && count < ahead.Length && ahead[count - 1] == 0x1F && ahead[count] == 0x8B ? 1 : 0;
            Ended = count == 0;
            LastByte = Ended ? LastByte : ahead[count - 1];
            return Ended ? 0 : source.Read(buffer[..count]);
        }
    }
}
