using GnssDgps.Computing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>
/// An RTCM 3 frame: the preamble, six zero bits, the payload's length in ten bits, the payload and a CRC (RTCM 10403, 4).
/// </summary>
internal sealed class RtcmFraming : IFraming
{
    public const int HeaderBytes = 3, CrcBytes = 3;

    private readonly Crc24Q crc = new();

    public ReadOnlySpan<byte> FirstBytes => [0xD3];

    /// <summary>The message number; 0 for the empty frame that keeps a link alive.</summary>
    public static int NumberOf(ReadOnlySpan<byte> payload) => payload.Length < 2 ? 0 : (payload[0] << 4) | (payload[1] >> 4);

    public FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd)
    {
        if (bytes.Length < HeaderBytes && !atEnd)
        {
            return FrameMatch.Incomplete;
        }

        if (bytes is not [_, < 4 and byte high, byte low, ..])
        {
            return FrameMatch.None;
        }

        int length = HeaderBytes + ((high << 8) | low) + CrcBytes;
        bool isWhole = bytes.Length >= length;
        if (!isWhole && !atEnd)
        {
            return FrameMatch.Incomplete;
        }

        if (isWhole && crc.At(offset, bytes[..length]) == 0)
        {
            return FrameMatch.Sound(length);
        }

        // The preamble is common in other data, so only one with a message number in use counts as a frame.
        bool isInUse = NumberOf(bytes[HeaderBytes..]) is (> 1000 and < 1310) or > 4000;
        return !isInUse ? FrameMatch.None : isWhole ? FrameMatch.Damaged : FrameMatch.CutOff;
    }
}
