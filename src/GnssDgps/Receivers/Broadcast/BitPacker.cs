using GnssDgps.Computing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>Joins pieces of a message, most significant bit first, so that a field which was sent in parts can be read whole.</summary>
internal ref struct BitPacker(Span<byte> bytes)
{
    private readonly Span<byte> bytes = bytes;
    private ulong pending;
    private int position;

    /// <summary>Appends the low bits of a value, at most 32.</summary>
    public void Put(long value, int bits)
    {
        pending = (pending << bits) | ((ulong)value & ((1UL << bits) - 1));
        int index = position >> 3;
        int left = (position & 7) + bits;
        for (position += bits; left > 0; left -= 8)
        {
            bytes[index++] = (byte)(left >= 8 ? pending >> (left - 8) : pending << (8 - left));
        }
    }

    public void Copy(scoped ReadOnlySpan<byte> source, int start, int bits)
    {
        var reader = new BitReader(source) { Position = start };
        for (; bits > 0; bits -= 32)
        {
            Put(reader.Unsigned(Math.Min(bits, 32)), Math.Min(bits, 32));
        }
    }
}
