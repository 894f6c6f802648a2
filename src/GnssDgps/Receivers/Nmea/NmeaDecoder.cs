using System.Globalization;
using System.Text;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Nmea;

/// <summary>Steps over NMEA 0183 sentences. It takes only the date, for the protocols that lack one, and SkyTraq's events.</summary>
internal sealed class NmeaDecoder(ReceiverLog log) : IProtocolDecoder, IFraming
{
    private const int LongestSentence = 1024;

    /// <summary>The dollar sign, the talker and the sentence's type.</summary>
    private const int AddressBytes = 6;

    /// <summary>An asterisk and two hexadecimal digits.</summary>
    private const int ChecksumBytes = 3;

    public string Name => "NMEA";

    public string? MeasurementMessages => null;

    public IFraming Framing => this;

    public ReadOnlySpan<byte> FirstBytes => "$"u8;

    public FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd)
    {
        ReadOnlySpan<byte> text = bytes[..Math.Min(bytes.Length, LongestSentence)];
        int end = 1;
        int sum = 0;
        for (; end < text.Length && text[end] is >= 32 and < 127 and not ((byte)'$' or (byte)'*'); end++)
        {
            sum ^= text[end];
        }

        if (text[end..] is [] or [(byte)'*'] or [(byte)'*', _])
        {
            return atEnd || text.Length == LongestSentence ? FrameMatch.Garbled : FrameMatch.Incomplete;
        }

        bool isSound = end >= AddressBytes && text[end] == '*'
            && byte.TryParse(text.Slice(end + 1, 2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out byte stated)
            && stated == sum;
        return isSound ? FrameMatch.Sound(end + ChecksumBytes) : FrameMatch.Garbled;
    }

    public void Decode(ReadOnlySpan<byte> frame, long offset)
    {
        ReadOnlySpan<byte> sentence = frame[1..^ChecksumBytes];
        log.FirstDate ??= FindDate(sentence);
        if (!TimeStamps.TryDecode(sentence, log))
        {
            log.Notes.Unused(null, Name);
        }
    }

    public void Release(bool atEnd)
    {
    }

    public LogFacts Summarise() => new();

    public void Finish(LogFacts facts)
    {
    }

    /// <summary>From an RMC sentence with a fix. UTC is taken for GPS time: only the week is wanted.</summary>
    private static GpsTime? FindDate(ReadOnlySpan<byte> sentence)
    {
        if (!sentence[2..].StartsWith("RMC,"u8)
            || Encoding.ASCII.GetString(sentence)
            .Split(',') is not [_, { Length: >= 6 } clock, "A", _, _, _, _, _, _, { Length: 6 } day, ..])
        {
            return null;
        }

        string text = $"{day[..4]}20{day[4..]}{clock[..6]}";
        return DateTime.TryParseExact(text, "ddMMyyyyHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime utc)
            ? GpsTime.FromCalendar(utc)
            : null;
    }
}
