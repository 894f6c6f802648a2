using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>One L1 message of a geostationary SBAS satellite, a GEO, without its CRC (RTCA DO-229, appendix A).</summary>
/// <param name="Prn">The GEO's PRN.</param>
/// <param name="Start">The whole second of GPS time at which its transmission began. It lasts one second.</param>
/// <param name="Bits">The preamble of 8 bits, the type of 6 and the data of 212, then 6 zeros.</param>
internal readonly record struct SbasMessage(int Prn, GpsTime Start, ReadOnlyMemory<byte> Bits)
{
    public const int FirstPrn = 120;
    public const int LastPrn = 158;

    /// <summary>The length of <see cref="Bits"/>.</summary>
    public const int Bytes = 29;

    /// <summary>The bits of the preamble and the type.</summary>
    public const int HeaderBits = 14;

    public int Type => TypeOf(Bits.Span);

    public static int TypeOf(ReadOnlySpan<byte> bits) => bits[1] >> 2;

    /// <summary>Puts messages in time order, and keeps one of those that several files hold.</summary>
    public static SbasMessage[] Pool(IEnumerable<SbasMessage> messages)
    {
        List<SbasMessage> kept = [];
        foreach (SbasMessage message in messages.OrderBy(each => each.Start).ThenBy(each => each.Prn))
        {
            if (kept.Count == 0 || kept[^1].Start != message.Start || kept[^1].Prn != message.Prn)
            {
                kept.Add(message);
            }
        }

        return [.. kept];
    }
}
