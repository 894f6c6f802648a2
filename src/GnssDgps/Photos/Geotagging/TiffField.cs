namespace GnssDgps.Photos.Geotagging;

/// <summary>The field types that are written or followed (TIFF 6.0, section 2).</summary>
internal enum TiffType : ushort
{
    Byte = 1,
    Ascii = 2,
    Short = 3,
    Long = 4,
    Rational = 5,
    Undefined = 7,
}

/// <summary>One entry of a TIFF directory.</summary>
/// <param name="Tag">What it means.</param>
/// <param name="Type">The type of its values.</param>
/// <param name="Count">How many values it has.</param>
/// <param name="Bytes">As read, the entry's last four bytes: the values or their offset. In a new field, the values.</param>
internal sealed record TiffField(ushort Tag, TiffType Type, uint Count, byte[] Bytes)
{
    /// <summary>Values up to this size stand in the entry itself.</summary>
    public const int InlineBytes = 4;

    /// <summary>The size of the values; 0 for a type that is not followed.</summary>
    public long Size => Count * Type switch
    {
        TiffType.Byte or TiffType.Ascii or TiffType.Undefined => 1L,
        TiffType.Short => 2L,
        TiffType.Long => 4L,
        TiffType.Rational => 8L,
        _ => 0L,
    };
}
