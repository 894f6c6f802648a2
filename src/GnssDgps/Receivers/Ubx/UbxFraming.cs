using System.Buffers.Binary;

namespace GnssDgps.Receivers.Ubx;

/// <summary>
/// A UBX frame: two sync bytes, class, id, the payload's length in two bytes, the payload, and an 8-bit Fletcher checksum.
/// </summary>
internal sealed class UbxFraming : IFraming
{
    public const int HeaderBytes = 6, ChecksumBytes = 2;

    /// <summary>Twice the longest RXM-RAWX.</summary>
    private const int LongestPayload = 16_384;

    /// <summary>A power of two above the longest frame.</summary>
    private const int Ring = 1 << 15;

    /// <summary>The running checksum before each recent byte. It is linear, so overlapping candidates cost one pass over the log.</summary>
    private readonly Sums[] sums = new Sums[Ring];
    private long summedTo;

    public ReadOnlySpan<byte> FirstBytes => [0xB5];

    public FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd)
    {
        if (bytes.Length < 2 && !atEnd)
        {
            return FrameMatch.Incomplete;
        }

        if (bytes is not [_, 0x62, ..])
        {
            return FrameMatch.None;
        }

        int payload = bytes.Length < HeaderBytes ? 0 : BinaryPrimitives.ReadUInt16LittleEndian(bytes[4..]);
        if (payload > LongestPayload)
        {
            return FrameMatch.Damaged;
        }

        int length = HeaderBytes + payload + ChecksumBytes;
        if (bytes.Length < length)
        {
            return atEnd ? FrameMatch.CutOff : FrameMatch.Incomplete;
        }

        // There is no class 0, and a run of zeros after the sync bytes would pass the checksum.
        ReadOnlySpan<byte> frame = bytes[..length];
        bool isSound = frame[2] != 0 && Checksum(offset + 2, frame[2..^ChecksumBytes]) == new Sums(frame[^2], frame[^1]);
        return isSound ? FrameMatch.Sound(length) : FrameMatch.Damaged;
    }

    private Sums Checksum(long offset, ReadOnlySpan<byte> bytes)
    {
        summedTo = Math.Max(summedTo, offset);
        int a = sums[summedTo & (Ring - 1)].A;
        int b = sums[summedTo & (Ring - 1)].B;
        for (long at = summedTo; at < offset + bytes.Length; summedTo = ++at)
        {
            a += bytes[(int)(at - offset)];
            b += a;
            sums[(at + 1) & (Ring - 1)] = new Sums((byte)a, (byte)b);
        }

        Sums before = sums[offset & (Ring - 1)];
        Sums after = sums[(offset + bytes.Length) & (Ring - 1)];
        return new Sums((byte)(after.A - before.A), (byte)(after.B - before.B - (bytes.Length * before.A)));
    }

    /// <summary>CK_A and CK_B.</summary>
    private readonly record struct Sums(byte A, byte B);
}
