using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>
/// A NovAtel binary frame: three sync bytes, the rest of a long or short header, the body and a CRC-32
/// (OEM7 Commands and Logs Reference Manual, "Binary" and "32-Bit CRC").
/// </summary>
internal sealed class NovAtelFraming : IFraming
{
    public const int CrcBytes = 4;
    public const byte ShortSync = 0x13;

    private const byte LongSync = 0x12;
    private const int SyncBytes = 3, LongHeaderBytes = 28, ShortHeaderBytes = 12;

    /// <summary>Twice the longest log of ranges.</summary>
    private const int LongestBody = 32_768;

    /// <summary>A power of two above the longest frame.</summary>
    private const int Ring = 1 << 16;

    /// <summary>The running CRC before each recent byte. It is linear, so overlapping candidates cost one pass over the log.</summary>
    private uint[]? running;
    private long summedTo;

    public ReadOnlySpan<byte> FirstBytes => [0xAA];

    public FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd)
    {
        if (bytes.Length < SyncBytes && !atEnd)
        {
            return FrameMatch.Incomplete;
        }

        if (bytes is not [_, 0x44, LongSync or ShortSync, ..])
        {
            return FrameMatch.None;
        }

        if (bytes.Length < ShortHeaderBytes)
        {
            return atEnd ? FrameMatch.CutOff : FrameMatch.Incomplete;
        }

        bool isShort = bytes[2] == ShortSync;
        int header = isShort ? ShortHeaderBytes : bytes[3];
        int body = isShort ? bytes[3] : ReadUInt16LittleEndian(bytes[8..]);
        if (body > LongestBody || (!isShort && header < LongHeaderBytes))
        {
            return FrameMatch.Damaged;
        }

        int length = header + body + CrcBytes;
        if (bytes.Length < length)
        {
            return atEnd ? FrameMatch.CutOff : FrameMatch.Incomplete;
        }

        ReadOnlySpan<byte> frame = bytes[..length];
        bool isSound = Crc(offset, frame[..^CrcBytes]) == ReadUInt32LittleEndian(frame[^CrcBytes..]);
        return isSound ? FrameMatch.Sound(length) : FrameMatch.Damaged;
    }

    private uint Crc(long offset, ReadOnlySpan<byte> bytes)
    {
        running ??= new uint[Ring];
        long end = offset + bytes.Length;
        for (summedTo = Math.Max(summedTo, offset); summedTo < end; summedTo++)
        {
            running[(summedTo + 1) % Ring] = Crc32.Next(running[summedTo % Ring], bytes[(int)(summedTo - offset)]);
        }

        return running[end % Ring] ^ Crc32.AfterZeros(running[offset % Ring], bytes.Length);
    }
}
