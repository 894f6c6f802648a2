namespace GnssDgps.Computing;

/// <summary>The CRC of the CCITT polynomial x^16 + x^12 + x^5 + 1, begun at zero and with the top bit first.</summary>
internal static class Crc16
{
    private const int Polynomial = 0x11021;

    /// <summary>The CRC after one more byte. The three shifts are the polynomial's lower terms.</summary>
    public static ushort Next(ushort crc, byte value)
    {
        int quotient = (crc >> 8) ^ value;
        quotient ^= quotient >> 4;
        return (ushort)((crc << 8) ^ (quotient << 12) ^ (quotient << 5) ^ quotient);
    }

    /// <summary>The CRC after so many zero bytes. Each multiplies it by x^8, and the power is found by squaring.</summary>
    public static ushort AfterZeros(ushort crc, int count)
    {
        for (ushort power = 1 << 8; count > 0; count >>= 1)
        {
            crc = (count & 1) == 0 ? crc : Multiply(crc, power);
            power = Multiply(power, power);
        }

        return crc;
    }

    private static ushort Multiply(ushort one, ushort other)
    {
        int product = 0;
        for (int bit = 15; bit >= 0; bit--)
        {
            product = (product << 1) ^ ((product >> 15) * Polynomial);
            product ^= ((other >> bit) & 1) * one;
        }

        return (ushort)product;
    }
}
