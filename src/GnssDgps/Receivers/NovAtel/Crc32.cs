namespace GnssDgps.Receivers.NovAtel;

/// <summary>
/// NovAtel's CRC-32: the common polynomial with the lowest bit first, but begun at zero and not inverted, which makes it linear.
/// </summary>
internal static class Crc32
{
    /// <summary>The most zero bytes that <see cref="AfterZeros"/> takes.</summary>
    public const int LongestRun = 34_000;

    private const uint Polynomial = 0xEDB88320;

    /// <summary>The polynomial 1, whose constant term is the top bit.</summary>
    private const uint One = 0x80000000;

    private static readonly uint[] OfByte = TabulateBytes();

    /// <summary>What each count of zero bytes multiplies a CRC by.</summary>
    private static readonly uint[] OfZeros = TabulateZeros();

    /// <summary>The CRC after one more byte.</summary>
    public static uint Next(uint crc, byte value) => (crc >> 8) ^ OfByte[(byte)(crc ^ value)];

    /// <summary>The CRC after so many zero bytes.</summary>
    public static uint AfterZeros(uint crc, int count)
    {
        uint product = 0;
        for (uint factor = OfZeros[count]; factor != 0; factor <<= 1)
        {
            product ^= (factor >> 31) * crc;
            crc = TimesX(crc);
        }

        return product;
    }

    private static uint TimesX(uint crc) => (crc >> 1) ^ ((crc & 1) * Polynomial);

    private static uint[] TabulateBytes()
    {
        uint[] table = new uint[256];
        for (uint value = 0; value < table.Length; value++)
        {
            table[value] = value;
            for (int bit = 0; bit < 8; bit++)
            {
                table[value] = TimesX(table[value]);
            }
        }

        return table;
    }

    private static uint[] TabulateZeros()
    {
        uint[] table = new uint[LongestRun + 1];
        table[0] = One;
        for (int count = 1; count < table.Length; count++)
        {
            table[count] = Next(table[count - 1], 0);
        }

        return table;
    }
}
