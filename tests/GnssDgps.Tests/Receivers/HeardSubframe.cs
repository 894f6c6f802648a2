using System.Globalization;
using GnssDgps.Observations;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Tests.Receivers;

/// <summary>A satellite's bits out of UBX-RXM-SFRBX, as a string of digits, to be packed again as another receiver would.</summary>
internal sealed record HeardSubframe(GnssSystem System, int Number, int Channel, bool IsFNav, string Bits)
{
    public static IEnumerable<HeardSubframe> In(byte[] ubx)
    {
        byte[] start = [0xB5, 0x62, 0x02, 0x13];
        for (int at = 0; at + 14 < ubx.Length; at++)
        {
            if (!ubx.AsSpan(at).StartsWith(start) || at + 14 + (4 * ubx[at + 10]) > ubx.Length)
            {
                continue;
            }

            int first = at + 14;
            string[] words = [.. Enumerable.Range(0, ubx[at + 10]).Select(
                index => ReadUInt32LittleEndian(ubx.AsSpan(first + (4 * index))).ToString("B32", CultureInfo.InvariantCulture))];
            (GnssSystem System, string Bits)? content = (ubx[at + 6], words.Length) switch
            {
                (0, 10) => (GnssSystem.Gps, string.Concat(words.Select(word => word[2..26]))),
                (5, 10) => (GnssSystem.Qzss, string.Concat(words.Select(word => word[2..26]))),
                (3, 10) => (GnssSystem.BeiDou, words[0][2..28] + string.Concat(words[1..].Select(word => word[2..24]))),
                (1, >= 8) => (GnssSystem.Sbas, string.Concat(words[..8])),
                (2, >= 8) => (GnssSystem.Galileo, string.Concat(words[..8])),
                (6, 4) when ubx[at + 7] <= 32 => (GnssSystem.Glonass, string.Concat(words)[..85]),
                _ => null,
            };
            if (content is var (system, bits))
            {
                yield return new HeardSubframe(system, ubx[at + 7], ubx[at + 9] - 7, IsFNav: ubx[at + 8] == 3, bits);
            }
        }
    }

    /// <summary>The 128 bits of an I/NAV word, from the two halves of its page.</summary>
    public string INavWord => Bits[2..114] + Bits[130..146];

    public static byte[] Pack(string bits) => [.. bits.Chunk(8).Select(each => Convert.ToByte(new string(each).PadRight(8, '0'), 2))];

    public int Field(int start, int length) => Convert.ToInt32(Bits.Substring(start, length), 2);
}
