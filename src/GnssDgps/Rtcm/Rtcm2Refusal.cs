using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Receivers.Rtcm2;

namespace GnssDgps.Rtcm;

/// <summary>Says what a file is that was given as RTCM 2 corrections and holds none.</summary>
internal static class Rtcm2Refusal
{
    public static InputFileException Of(byte[] head, ReadingLog log)
    {
        ReadOnlySpan<byte> bytes = head;
        string? other = bytes switch
        {
            _ when bytes.IndexOf("RINEX VERS"u8) >= 0 => "a RINEX file",
            _ when HasRtcm3(bytes) => "an RTCM 3 log",
            _ when bytes.Count([(byte)0xB5, (byte)0x62]) > 2 => "a u-blox log",
            _ => null,
        };
        if (other is not null)
        {
            return Refusal(
                ErrorCode.WrongKindOfFile,
                $"This is {other}, where RTCM 2 corrections are needed. "
                    + "If it holds the base's observations, give it as the base (--base).");
        }

        if (Rtcm2Framer.Recognises(bytes))
        {
            string skipped = Array.Find(log.ToDiagnostics(), each => each.Code == DiagnosticCode.UnusedRecords)?.Message ?? "";
            return Refusal(
                ErrorCode.WrongKindOfFile, $"This RTCM 2 log holds no usable corrections of type 1, 9 or 31. {skipped}".TrimEnd());
        }

        if (bytes.StartsWith("time_utc,"u8))
        {
            return Refusal(
                ErrorCode.WrongKindOfFile, "This is a CSV listing, which is not read back. Write the corrections as FILE.rtcm2.");
        }

        try
        {
            GnssReader.Read(InputSource.FromStream(new MemoryStream(head), log.File));
        }
        catch (InputFileException refusal)
        {
            if (refusal.Code is ErrorCode.EmptyFile or ErrorCode.HtmlPage)
            {
                return refusal;
            }
        }

        return Refusal(ErrorCode.UnknownFormat, $"No RTCM 2 corrections were found. The file begins {Quotation.Of(bytes)}.");

        InputFileException Refusal(ErrorCode code, string cause) => new(code, log.File, null, cause);
    }

    /// <summary>
    /// Whether two RTCM 3 frames follow each other: 0xD3, six zero bits, a length of ten bits, the message and three bytes of CRC.
    /// </summary>
    private static bool HasRtcm3(ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length > 0; bytes = bytes[1..])
        {
            if (bytes is [0xD3, < 4 and var high, var low, ..] && bytes[Math.Min(6 + (high << 8) + low, bytes.Length)..] is [0xD3, < 4, ..])
            {
                return true;
            }
        }

        return false;
    }
}
