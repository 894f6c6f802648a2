using System.Globalization;
using GnssDgps.Computing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Input;

/// <summary>Knows receivers' formats that are not read, so that the error can name one and say how to convert it.</summary>
internal static class UnreadFormats
{
    /// <summary>How many frames must follow each other where one frame's check is only a byte, or its header's form.</summary>
    private const int FramesInARow = 3;

    /// <summary>The length of the sound frame with which the bytes begin; 0 if there is none.</summary>
    private delegate int FrameLength(ReadOnlySpan<byte> bytes);

    /// <summary>The error's text for a file that begins with <paramref name="head"/>; null if it is in none of these formats.</summary>
    public static string? Explain(ReadOnlySpan<byte> head, string name)
    {
        if (head.StartsWith("JP055RLOGF"u8) || HasFrames(head, "~~005"u8, GreisMessage, FramesInARow))
        {
            return Text("a Javad GREIS (or Topcon TPS) log", "Javad's jps2rin or RTKLIB's 'convbin -r javad'");
        }

        if (HasFrames(head, [0x02], TrimblePacket, FramesInARow))
        {
            return Text("a Trimble RT17 or RT27 log", "Trimble's Convert to RINEX or, for RT17, RTKLIB's 'convbin -r rt17'");
        }

        if (IsTrimbleFile(head, name))
        {
            return Text("a Trimble T02 or T04 file", "Trimble's Convert to RINEX");
        }

        if (HasFrames(head, [0xE2], BinexRecord, FramesInARow))
        {
            return Text("a BINEX file", "RTKLIB's 'convbin -r binex' or with teqc");
        }

        return HasFrames(head, [0xAA, 0x44, 0xB5], UnicoreMessage, count: 1) || IsUnicoreText(head)
            ? Text("a Unicore log", "the converter of Unicore's UPrecise, or log RTCM 3 MSM messages")
            : null;

        static string Text(string format, string converter) =>
            $"This is {format}, which is not read. Convert it to RINEX with {converter}.";
    }

    private static bool HasFrames(ReadOnlySpan<byte> head, ReadOnlySpan<byte> start, FrameLength frameLength, int count)
    {
        for (; head.IndexOf(start) is >= 0 and int at; head = head[(at + 1)..])
        {
            int found = 0;
            for (ReadOnlySpan<byte> rest = head[at..]; frameLength(rest) is > 0 and int length; rest = rest[length..])
            {
                if (++found == count)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Two characters of name, the body's length in three hexadecimal digits, the body, and perhaps a line end.</summary>
    private static int GreisMessage(ReadOnlySpan<byte> bytes)
    {
        const int HeaderBytes = 5;
        if (bytes is not [>= (byte)'0' and <= (byte)'~', >= (byte)'0' and <= (byte)'~', _, _, _, ..]
            || !int.TryParse(bytes[2..HeaderBytes], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int body)
            || body == 0 || HeaderBytes + body > bytes.Length)
        {
            return 0;
        }

        return bytes.Length - bytes[(HeaderBytes + body)..].TrimStart("\r\n"u8).Length;
    }

    /// <summary>STX, status, type (55h for satellite data, 57h for raw data), length, data, the sum of those four, and ETX.</summary>
    private static int TrimblePacket(ReadOnlySpan<byte> bytes)
    {
        const int OtherBytes = 6;
        if (bytes is not [0x02, _, 0x55 or 0x57, byte data, ..] || bytes.Length < data + OtherBytes)
        {
            return 0;
        }

        ReadOnlySpan<byte> packet = bytes[..(data + OtherBytes)];
        byte sum = 0;
        foreach (byte value in packet[1..^2])
        {
            sum += value;
        }

        return packet[^2] == sum && packet[^1] == 0x03 ? packet.Length : 0;
    }

    /// <summary>The format is not published. It is bzip2 streams behind a short header, which other formats may be too.</summary>
    private static bool IsTrimbleFile(ReadOnlySpan<byte> head, string name)
    {
        int block = head.IndexOf("1AY&SY"u8);
        bool holdsBzip2 = block > 4 && head[(block - 4)..].StartsWith("BZh"u8);
        return holdsBzip2 && (head is [0, 0, 0, 0x0D, ..] || Path.GetExtension(name).ToUpperInvariant() is ".T02" or ".T04");
    }

    /// <summary>
    /// The big-endian record that receivers write: E2h, its ID, its length in one or two bytes of seven bits, the message, and a check
    /// of those three. That is their exclusive or if they are under 128 bytes, and else a CRC-16.
    /// </summary>
    private static int BinexRecord(ReadOnlySpan<byte> bytes)
    {
        // Shorter ones are not sent, and a table of small numbers would pass for them.
        const int ShortestMessage = 8;
        if (bytes is not [0xE2, <= 0x05 or (>= 0x7D and <= 0x7F), byte first, byte second, ..])
        {
            return 0;
        }

        int message = first < 0x80 ? first : ((first & 0x7F) << 7) + second;
        int checkedBytes = (first < 0x80 ? 2 : 3) + message;
        int length = 1 + checkedBytes + (checkedBytes < 128 ? 1 : 2);
        if (message < ShortestMessage || length > bytes.Length)
        {
            return 0;
        }

        // Either check gives zero when it is run over its own value too.
        int check = 0;
        foreach (byte value in bytes[1..length])
        {
            check = checkedBytes < 128 ? check ^ value : Crc16.Next((ushort)check, value);
        }

        return check == 0 ? length : 0;
    }

    /// <summary>A header of 24 bytes with the body's length at byte 6, the body, and a reflected CRC-32 that begins at zero.</summary>
    private static int UnicoreMessage(ReadOnlySpan<byte> bytes)
    {
        const int HeaderAndCrcBytes = 28;
        int length = bytes.Length < HeaderAndCrcBytes ? int.MaxValue : HeaderAndCrcBytes + ReadUInt16LittleEndian(bytes[6..]);
        if (length > bytes.Length)
        {
            return 0;
        }

        uint crc = 0;
        foreach (byte value in bytes[..length])
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return crc == 0 ? length : 0;
    }

    /// <summary>A line that begins as the ASCII form of the observation message OBSVM does.</summary>
    private static bool IsUnicoreText(ReadOnlySpan<byte> head) => head.StartsWith("#OBSVMA,"u8) || head.IndexOf("\n#OBSVMA,"u8) >= 0;
}
