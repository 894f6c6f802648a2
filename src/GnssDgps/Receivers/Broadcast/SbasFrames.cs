using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>
/// Checks the 250-bit frames of SBAS L1 and finds the second in which each was sent (RTCA DO-229, appendix A). One serves one log or file.
/// </summary>
/// <remarks>
/// A frame does not hold its time, and loggers tag it with its start, its end or their latest epoch. But three preambles take turns in
/// step with GPS time, which gives the second modulo 3.
/// </remarks>
internal sealed class SbasFrames
{
    /// <summary>The length of a frame with its CRC, filled up with 6 bits.</summary>
    public const int Bytes = 32;

    private const int MessageBits = 226;
    private const int CrcBits = 24;

    private readonly Dictionary<int, (SbasMessage Message, GpsTime Tag)> latestByPrn = [];

    private static ReadOnlySpan<byte> Preambles => [0x53, 0x9A, 0xC6];

    public static bool HasPreamble(ReadOnlySpan<byte> frame) => Preambles.Contains(frame[0]);

    public static bool PassesCrc(ReadOnlySpan<byte> frame)
    {
        // Leading zeros do not change the CRC, and bring the frame's end to the end of a byte.
        Span<byte> aligned = stackalloc byte[Bytes];
        var packer = new BitPacker(aligned);
        packer.Put(0, (8 * Bytes) - MessageBits - CrcBits);
        packer.Copy(frame, 0, MessageBits + CrcBits);
        return Crc24Q.Of(aligned) == 0;
    }

    /// <summary>The message in a frame that has a preamble; null if it repeats the GEO's last, as from a second channel.</summary>
    /// <param name="prn">The GEO.</param>
    /// <param name="frame">At least the first 226 bits.</param>
    /// <param name="tag">A time from the frame's start to two seconds later, or that of the latest epoch before it.</param>
    public SbasMessage? Date(int prn, ReadOnlySpan<byte> frame, GpsTime tag)
    {
        byte[] bits = new byte[SbasMessage.Bytes];
        new BitPacker(bits).Copy(frame, 0, MessageBits);
        int turn = Preambles.IndexOf(bits[0]);
        GpsTime start = LatestWithTurn(tag.NearestWith(0, periodSeconds: 1), turn);
        if (latestByPrn.TryGetValue(prn, out (SbasMessage Message, GpsTime Tag) latest) && start <= latest.Message.Start)
        {
            if (latest.Message.Bits.Span.SequenceEqual(bits))
            {
                return null;
            }

            // Between epochs that are seconds apart, the frames are counted on.
            if (tag == latest.Tag)
            {
                start = LatestWithTurn(latest.Message.Start.AddSeconds(Preambles.Length), turn);
            }
        }

        var message = new SbasMessage(prn, start, bits);
        latestByPrn[prn] = (message, tag);
        return message;
    }

    private static GpsTime LatestWithTurn(GpsTime second, int turn) =>
        second.AddSeconds(-(((int)second.SecondsOfWeek + Preambles.Length - turn) % Preambles.Length));
}
