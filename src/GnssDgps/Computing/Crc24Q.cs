namespace GnssDgps.Computing;

/// <summary>
/// CRC-24Q (RTCM 10403, 4.2). An instance checks stretches of a stream that may overlap, dividing each byte once: the CRC is linear,
/// so that of any stretch follows from running values at its two ends. Stretches must be asked for in the order of their starts.
/// </summary>
internal sealed class Crc24Q
{
    /// <summary>A power of two above the longest stretch.</summary>
    private const int Ring = 1 << 11;

    private const int Generator = 0x1864CFB;

    private static readonly int[] ByteRemainders = MakeByteRemainders();
    private static readonly int[] BytePowers = MakeBytePowers();

    private readonly int[] remainders = new int[Ring];
    private long dividedTo;

    /// <summary>The CRC of bytes that stand alone; zero if they end in their own.</summary>
    public static int Of(ReadOnlySpan<byte> bytes)
    {
        int remainder = 0;
        foreach (byte next in bytes)
        {
            remainder = Append(remainder, next);
        }

        return remainder;
    }

    /// <summary>The CRC of the bytes at an offset in the stream.</summary>
    public int At(long offset, ReadOnlySpan<byte> bytes)
    {
        if (dividedTo <= offset)
        {
            dividedTo = offset;
            remainders[offset & (Ring - 1)] = 0;
        }

        int remainder = remainders[dividedTo & (Ring - 1)];
        for (long at = dividedTo; at < offset + bytes.Length; dividedTo = ++at)
        {
            remainders[(at + 1) & (Ring - 1)] = remainder = Append(remainder, bytes[(int)(at - offset)]);
        }

        return remainders[(offset + bytes.Length) & (Ring - 1)] ^ Multiply(remainders[offset & (Ring - 1)], BytePowers[bytes.Length]);
    }

    private static int Append(int remainder, byte next) => ((remainder << 8) & 0xFFFFFF) ^ ByteRemainders[(remainder >> 16) ^ next];

    /// <summary>The product of two polynomials, modulo the generator.</summary>
    private static int Multiply(int left, int right)
    {
        int product = 0;
        for (; left != 0; left >>= 1)
        {
            product ^= -(left & 1) & right;
            right = (right << 1) ^ (-(right >> 23) & Generator);
        }

        return product;
    }

    private static int[] MakeByteRemainders()
    {
        int[] table = new int[256];
        for (int value = 0; value < table.Length; value++)
        {
            table[value] = Multiply(value, Generator & 0xFFFFFF);
        }

        return table;
    }

    private static int[] MakeBytePowers()
    {
        int[] powers = new int[Ring];
        powers[0] = 1;
        for (int count = 1; count < powers.Length; count++)
        {
            powers[count] = Append(powers[count - 1], 0);
        }

        return powers;
    }
}
