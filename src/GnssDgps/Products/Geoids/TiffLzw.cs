namespace GnssDgps.Products.Geoids;

/// <summary>LZW as in TIFF 6.0, section 13: the highest bit comes first, and codes widen one entry early.</summary>
internal static class TiffLzw
{
    private const int Clear = 256;
    private const int End = 257;
    private const int FirstEntry = 258;
    private const int Entries = 4096;

    /// <summary>Decodes until the target is full or the data ends or is unsound, and gives the number of bytes written.</summary>
    public static int Decode(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        // Each entry is a stretch of what has been written: one code's string, and the first byte of the next.
        var table = new (int Start, int Length)[Entries];
        int next = FirstEntry;
        int written = 0;
        int previousLength = 0;
        long bit = 0;
        while (written < target.Length)
        {
            int defined = previousLength > 0 ? next + 1 : next;
            int width = defined < 512 ? 9 : defined < 1024 ? 10 : defined < 2048 ? 11 : 12;
            int code = bit + width <= 8L * packed.Length ? Bits(packed, bit, width) : End;
            bit += width;
            if (code == Clear)
            {
                next = FirstEntry;
                previousLength = 0;
                continue;
            }

            if (previousLength > 0 && next < Entries)
            {
                table[next++] = (written - previousLength, previousLength + 1);
            }

            if (code == End || code >= next)
            {
                break;
            }

            previousLength = code < Clear ? 1 : Math.Min(table[code].Length, target.Length - written);
            for (int i = 0; i < previousLength; i++)
            {
                target[written++] = code < Clear ? (byte)code : target[table[code].Start + i];
            }
        }

        return written;
    }

    private static int Bits(ReadOnlySpan<byte> packed, long start, int width)
    {
        int value = 0;
        for (long bit = start; bit < start + width; bit++)
        {
            value = (value << 1) | ((packed[(int)(bit / 8)] >> (int)(7 - (bit % 8))) & 1);
        }

        return value;
    }
}
