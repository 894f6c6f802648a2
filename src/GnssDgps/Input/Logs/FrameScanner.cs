using System.Buffers.Binary;
using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using static System.FormattableString;

namespace GnssDgps.Input.Logs;

/// <summary>The protocols that a receiver's log may mix.</summary>
internal enum Protocol
{
    Ubx,
    Rtcm3,
    Nmea,
}

/// <summary>Steps through the sound frames of a log. After a bad frame it moves on by one byte, so no sound frame is lost with it.</summary>
internal sealed class FrameScanner(InputBuffer input, ReadingLog log)
{
    private const byte UbxSync = 0xB5, RtcmPreamble = 0xD3, NmeaStart = (byte)'$';
    private const int UbxHeaderBytes = 6, UbxChecksumBytes = 2, RtcmHeaderBytes = 3, RtcmCrcBytes = 3;

    /// <summary>Twice the longest RXM-RAWX.</summary>
    private const int LongestUbxPayload = 16_384;

    private const int LongestSentence = 1024;

    private readonly RunningChecksums checksums = new();
    private int length;
    private long gapStart;
    private int gapHeaders;
    private bool gapIsText;
    private bool gapRunsPastEnd;

    public Protocol Protocol { get; private set; }

    /// <summary>Where the frame starts, in unpacked bytes from 0.</summary>
    public long Offset { get; private set; }

    public bool HasFoundFrame { get; private set; }

    /// <summary>The whole frame; valid until <see cref="MoveNext"/>.</summary>
    public ReadOnlySpan<byte> Frame => input.Unread[..length];

    /// <summary>The frame without its header and checksum.</summary>
    public ReadOnlySpan<byte> Payload => Protocol switch
    {
        Protocol.Ubx => Frame[UbxHeaderBytes..^UbxChecksumBytes],
        Protocol.Rtcm3 => Frame[RtcmHeaderBytes..^RtcmCrcBytes],
        _ => Frame[1..^3],
    };

    /// <summary>Whether there is a sound UBX or RTCM 3 frame in the first bytes of a file.</summary>
    public static bool FindsBinaryFrame(ReadOnlySpan<byte> head)
    {
        if (!head.ContainsAny(UbxSync, RtcmPreamble))
        {
            return false;
        }

        using var input = new InputBuffer(new MemoryStream(head.ToArray()), CancellationToken.None);
        var scanner = new FrameScanner(input, new ReadingLog(""));
        while (scanner.MoveNext())
        {
            if (scanner.Protocol != Protocol.Nmea)
            {
                return true;
            }
        }

        return false;
    }

    public bool MoveNext()
    {
        Advance(length);
        (length, gapStart, gapHeaders, gapIsText, gapRunsPastEnd) = (0, Offset, 0, true, false);
        while (!input.Peek(1).IsEmpty && (HasFoundFrame || Offset < InputLimits.SearchBytes))
        {
            InputLimits.StretchBytes.Check(Offset - gapStart, log.File);
            ReadOnlySpan<byte> unread = input.Unread;
            int skipped = unread.IndexOfAny(UbxSync, RtcmPreamble, NmeaStart);
            if (skipped != 0)
            {
                ReadOnlySpan<byte> between = skipped < 0 ? unread : unread[..skipped];
                gapIsText = gapIsText && IsText(between);
                Advance(between.Length);
                continue;
            }

            Protocol = unread[0] == UbxSync ? Protocol.Ubx : unread[0] == RtcmPreamble ? Protocol.Rtcm3 : Protocol.Nmea;
            length = Protocol == Protocol.Ubx ? MeasureUbx() : Protocol == Protocol.Rtcm3 ? MeasureRtcm() : MeasureNmea();
            if (length > 0)
            {
                ReportGap(atEnd: false);
                return HasFoundFrame = true;
            }

            gapIsText = false;
            Advance(1);
        }

        ReportGap(atEnd: true);
        return false;
    }

    private static bool IsText(ReadOnlySpan<byte> bytes)
    {
        foreach (byte each in bytes)
        {
            if (each is not ((>= 32 and < 127) or (byte)'\r' or (byte)'\n' or (byte)'\t'))
            {
                return false;
            }
        }

        return true;
    }

    private void Advance(int count)
    {
        input.Advance(count);
        Offset += count;
    }

    private int MeasureUbx()
    {
        ReadOnlySpan<byte> header = input.Peek(UbxHeaderBytes);
        if (header is not [_, 0x62, ..])
        {
            return 0;
        }

        int payload = header.Length < UbxHeaderBytes ? 0 : BinaryPrimitives.ReadUInt16LittleEndian(header[4..]);
        if (payload > LongestUbxPayload)
        {
            return Reject(runsPastEnd: false);
        }

        int total = UbxHeaderBytes + payload + UbxChecksumBytes;
        ReadOnlySpan<byte> frame = input.Peek(total);

        // There is no class 0, and a run of zeros after the sync bytes would pass the checksum.
        return frame.Length == total && frame[2] != 0 && checksums.Fletcher(Offset + 2, frame[2..^2]) == BinaryPrimitives.ReadUInt16LittleEndian(frame[^2..])
            ? total
            : Reject(frame.Length < total);
    }

    private int MeasureRtcm()
    {
        if (input.Peek(RtcmHeaderBytes) is not [_, < 4 and byte high, byte low])
        {
            return 0;
        }

        int total = RtcmHeaderBytes + ((high << 8) | low) + RtcmCrcBytes;
        ReadOnlySpan<byte> frame = input.Peek(total);
        if (frame.Length == total && checksums.Crc(Offset, frame) == 0)
        {
            return total;
        }

        // The preamble is common in other data, so only one with a message number in use counts as a frame.
        return frame.Length > 4 && ((frame[3] << 4) | (frame[4] >> 4)) is (> 1000 and < 1310) or > 4000 ? Reject(frame.Length < total) : 0;
    }

    private int MeasureNmea()
    {
        ReadOnlySpan<byte> text = input.Peek(LongestSentence);
        int end = 1, sum = 0;
        for (; end < text.Length && text[end] is >= 32 and < 127 and not (NmeaStart or (byte)'*'); end++)
        {
            sum ^= text[end];
        }

        return end > 5 && text[end..] is [(byte)'*', _, _, ..]
            && byte.TryParse(text.Slice(end + 1, 2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out byte stated) && stated == sum ? end + 3 : 0;
    }

    private int Reject(bool runsPastEnd)
    {
        gapHeaders++;
        gapRunsPastEnd = runsPastEnd;
        return 0;
    }

    /// <summary>A stretch between sound frames held as many frames as it has headers, and at least one unless it is text.</summary>
    private void ReportGap(bool atEnd)
    {
        if (gapIsText)
        {
            return;
        }

        int damaged = HasFoundFrame ? Math.Max(gapHeaders, 1) : gapHeaders;
        if (atEnd && gapRunsPastEnd)
        {
            damaged--;
            log.Add(DiagnosticCode.TruncatedFile, null, Invariant($"The log ends inside a frame, after byte {gapStart}; that frame was left out."));
        }
        else if (damaged == 0)
        {
            log.Unused(null, "part of a frame at the start");
        }

        for (int i = 0; i < damaged; i++)
        {
            log.Add(DiagnosticCode.DamagedFrames, null, i > 0 ? "" : Invariant($"A damaged frame at byte {gapStart} was left out; the next sound one is {Offset - gapStart} bytes on."));
        }
    }
}
