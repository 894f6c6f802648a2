namespace GnssDgps.Computing;

/// <summary>
/// Reads fields of up to 63 bits, most significant bit first. Past the end it gives zeros and sets <see cref="IsOverrun"/>.
/// </summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    /// <summary>The index of the next bit.</summary>
    public int Position { get; set; }

    public readonly bool IsOverrun => Position > 8 * bytes.Length;

    public void Skip(int bits) => Position += bits;

    public bool Flag() => Unsigned(1) != 0;

    public long Unsigned(int bits)
    {
        long value = 0;
        for (int end = Position + bits; Position < end;)
        {
            int index = Position >> 3, left = 8 - (Position & 7), taken = Math.Min(left, end - Position);
            value = (value << taken) | (long)(((index < bytes.Length ? bytes[index] : 0u) >> (left - taken)) & ((1u << taken) - 1));
            Position += taken;
        }

        return value;
    }

    /// <summary>In two's complement.</summary>
    public long Signed(int bits) => Unsigned(bits) << (64 - bits) >> (64 - bits);

    /// <summary>A sign bit and then the magnitude, as GLONASS sends numbers.</summary>
    public long SignAndMagnitude(int bits) => Flag() ? -Unsigned(bits - 1) : Unsigned(bits - 1);
}
