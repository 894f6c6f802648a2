using System.Numerics;

namespace GnssDgps.Receivers.Rtcm2;

/// <summary>RTCM 2's word: 24 data bits and the 6 parity bits of GPS, which depend on the last two bits of the word before.</summary>
internal static class Rtcm2Word
{
    public const int Bits = 30;
    public const int DataBytes = 3;
    public const int BitsPerByte = 6;

    /// <summary>A byte on the wire is 01 and then six bits, the earliest lowest.</summary>
    public const int ByteMark = 0x40;

    private const uint DataMask = 0xFF_FFFF;

    /// <summary>Which of D29*, D30* and d1 to d24 each parity bit sums (IS-GPS-200, table 20-XIV).</summary>
    private static ReadOnlySpan<uint> Sums =>
    [
        0b10_11101100_01111100_11010010,
        0b01_01110110_00111110_01101001,
        0b10_10111011_00011111_00110100,
        0b01_01011101_10001111_10011010,
        0b01_10101110_11000111_11001101,
        0b10_00101101_11101010_00100111,
    ];

    /// <summary>The word that carries some data after a given word.</summary>
    public static uint Seal(uint data, uint previous)
    {
        uint word = Plain(data, previous);
        uint summed = ((previous & 3) << 24) | data;
        foreach (uint sum in Sums)
        {
            word = (word << 1) | (uint)(BitOperations.PopCount(summed & sum) & 1);
        }

        return word;
    }

    /// <summary>A word's data, and whether its parity holds.</summary>
    public static bool TryOpen(uint word, uint previous, out uint data) => Seal(data = Plain(word >> 6, previous), previous) == word;

    /// <summary>Data is sent inverted after a word that ends in 1.</summary>
    private static uint Plain(uint data, uint previous) => (previous & 1) == 0 ? data : data ^ DataMask;
}
