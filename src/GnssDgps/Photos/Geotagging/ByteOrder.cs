using System.Buffers.Binary;

namespace GnssDgps.Photos.Geotagging;

/// <summary>The byte order of a TIFF structure (TIFF 6.0, section 2), which EXIF and MPF also use.</summary>
internal readonly record struct ByteOrder(bool IsBigEndian)
{
    /// <summary>The order that a header states.</summary>
    public static ByteOrder Of(ReadOnlySpan<byte> header) => header switch
    {
        [(byte)'I', (byte)'I', 42, 0, ..] => new ByteOrder(false),
        [(byte)'M', (byte)'M', 0, 42, ..] => new ByteOrder(true),
        [(byte)'I', (byte)'I', 43, 0, ..] or [(byte)'M', (byte)'M', 0, 43, ..] => throw new InvalidDataException("it is a BigTIFF"),
        _ => throw new InvalidDataException("it has no valid JPEG, EXIF or TIFF header"),
    };

    public ushort ReadShort(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    public uint ReadLong(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    public byte[] Short(int value) => Ordered(BitConverter.GetBytes((ushort)value));

    public byte[] Long(long value) => value is >= 0 and <= uint.MaxValue
        ? Ordered(BitConverter.GetBytes((uint)value))
        : throw new InvalidDataException("an offset or a value does not fit TIFF's 32 bits");

    private byte[] Ordered(byte[] native)
    {
        if (IsBigEndian == BitConverter.IsLittleEndian)
        {
            Array.Reverse(native);
        }

        return native;
    }
}
