using GnssDgps.Computing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Sbf;

/// <summary>An SBF block: "$@", a CRC-16 of all that follows it, the block's ID, its whole length, a time stamp and the body.</summary>
internal sealed class SbfFraming : IFraming
{
    private const int CrcStart = 4;
    private const int HeaderBytes = 8;

    /// <summary>The header and the time stamp, filled up to a multiple of four as every block is.</summary>
    private const int ShortestBlock = 16;

    /// <summary>Room for a MeasEpoch of over 1,000 signals. A stream waits this long behind a damaged length.</summary>
    private const int LongestBlock = 16_384;

    /// <summary>A power of two above the longest block.</summary>
    private const int Ring = 1 << 15;

    /// <summary>The running CRC before each recent byte. It is linear, so overlapping candidates cost one pass over the log.</summary>
    private ushort[]? running;
    private long summedTo;

    public ReadOnlySpan<byte> FirstBytes => "$"u8;

    public FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd)
    {
        if (bytes.Length < 2 && !atEnd)
        {
            return FrameMatch.Incomplete;
        }

        if (!bytes.StartsWith("$@"u8))
        {
            return FrameMatch.None;
        }

        int length = bytes.Length < HeaderBytes ? ShortestBlock : ReadUInt16LittleEndian(bytes[6..]);
        if (length is < ShortestBlock or > LongestBlock || length % 4 != 0)
        {
            return FrameMatch.Damaged;
        }

        if (bytes.Length < length)
        {
            return atEnd ? FrameMatch.CutOff : FrameMatch.Incomplete;
        }

        bool isSound = Crc(offset + CrcStart, bytes[CrcStart..length]) == ReadUInt16LittleEndian(bytes[2..]);
        return isSound ? FrameMatch.Sound(length) : FrameMatch.Damaged;
    }

    private int Crc(long offset, ReadOnlySpan<byte> bytes)
    {
        running ??= new ushort[Ring];
        long end = offset + bytes.Length;
        for (summedTo = Math.Max(summedTo, offset); summedTo < end; summedTo++)
        {
            running[(summedTo + 1) % Ring] = Crc16.Next(running[summedTo % Ring], bytes[(int)(summedTo - offset)]);
        }

        return running[end % Ring] ^ Crc16.AfterZeros(running[offset % Ring], bytes.Length);
    }
}
