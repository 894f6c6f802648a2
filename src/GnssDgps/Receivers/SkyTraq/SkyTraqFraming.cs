using System.Buffers.Binary;

namespace GnssDgps.Receivers.SkyTraq;

/// <summary>
/// A SkyTraq frame: two sync bytes, the payload's length, the payload, its exclusive or, and CR LF (application note AN0028).
/// </summary>
internal sealed class SkyTraqFraming : IFraming
{
    public const int HeaderBytes = 4, TrailerBytes = 3;

    /// <summary>Above the extended raw measurements of 255 signals.</summary>
    private const int LongestPayload = 8192;

    /// <summary>A power of two above the longest frame.</summary>
    private const int Ring = 1 << 14;

    /// <summary>The running exclusive or before each recent byte, so that overlapping candidates cost one pass over the log.</summary>
    private byte[]? running;
    private long summedTo;

    public ReadOnlySpan<byte> FirstBytes => [0xA0];

    public FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd)
    {
        if (bytes.Length < 2 && !atEnd)
        {
            return FrameMatch.Incomplete;
        }

        if (bytes is not [_, 0xA1, ..])
        {
            return FrameMatch.None;
        }

        if (bytes.Length < HeaderBytes)
        {
            return atEnd ? FrameMatch.CutOff : FrameMatch.Incomplete;
        }

        // Two sync bytes also occur by chance inside the damaged frames of other protocols.
        int payload = BinaryPrimitives.ReadUInt16BigEndian(bytes[2..]);
        if (payload is 0 or > LongestPayload)
        {
            return FrameMatch.Garbled;
        }

        int length = HeaderBytes + payload + TrailerBytes;
        if (bytes.Length < length)
        {
            return atEnd ? FrameMatch.CutOff : FrameMatch.Incomplete;
        }

        bool isSound = bytes[..length] is [.., byte stated, (byte)'\r', (byte)'\n']
            && stated == Checksum(offset + HeaderBytes, bytes.Slice(HeaderBytes, payload));
        return isSound ? FrameMatch.Sound(length) : FrameMatch.Damaged;
    }

    private int Checksum(long offset, ReadOnlySpan<byte> payload)
    {
        running ??= new byte[Ring];
        long end = offset + payload.Length;
        for (summedTo = Math.Max(summedTo, offset); summedTo < end; summedTo++)
        {
            running[(summedTo + 1) % Ring] = (byte)(running[summedTo % Ring] ^ payload[(int)(summedTo - offset)]);
        }

        return running[end % Ring] ^ running[offset % Ring];
    }
}
