using ICSharpCode.SharpZipLib.Checksum;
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

    private readonly Crc32 crc = new();
    private readonly byte[] copy = new byte[byte.MaxValue + LongestBody];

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
        return Checksum(frame[..^CrcBytes]) == ReadUInt32LittleEndian(frame[^CrcBytes..]) ? FrameMatch.Sound(length) : FrameMatch.Damaged;
    }

    /// <summary>The common CRC-32 starts from all ones and inverts its result, and NovAtel's does neither. Both are undone here.</summary>
    private uint Checksum(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(copy);
        WriteUInt32LittleEndian(copy, ~ReadUInt32LittleEndian(bytes));
        crc.Reset();
        crc.Update(new ArraySegment<byte>(copy, 0, bytes.Length));
        return ~(uint)crc.Value;
    }
}
