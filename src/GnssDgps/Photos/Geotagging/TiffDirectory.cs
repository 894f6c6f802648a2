namespace GnssDgps.Photos.Geotagging;

/// <summary>An image file directory, or IFD (TIFF 6.0, section 2).</summary>
/// <param name="Source">The TIFF structure that holds it, from its header on.</param>
/// <param name="Order">The structure's byte order.</param>
/// <param name="Offset">Where its table begins.</param>
/// <param name="Fields">Its entries as they stand.</param>
/// <param name="Next">The offset of the next directory, or 0.</param>
internal sealed record TiffDirectory(ImageBytes Source, ByteOrder Order, long Offset, TiffField[] Fields, uint Next)
{
    public const int HeaderBytes = 8;

    /// <summary>Where the header holds the offset of the first directory.</summary>
    public const int FirstOffsetAt = 4;

    private const int EntryBytes = 12;

    /// <summary>Cameras write under 100.</summary>
    private const int MostFields = 1000;

    /// <summary>The size of a table: a count, the entries and the next one's offset.</summary>
    public static int TableBytes(int fields) => sizeof(ushort) + (fields * EntryBytes) + sizeof(uint);

    public static TiffDirectory First(ImageBytes source)
    {
        byte[] header = source.Read(0, HeaderBytes);
        var order = ByteOrder.Of(header);
        return Read(source, order, order.ReadLong(header.AsSpan(FirstOffsetAt)));
    }

    public TiffField? Find(ushort tag) => Array.Find(Fields, field => field.Tag == tag);

    /// <summary>The directory that a field points to; null without the field, or if it points nowhere.</summary>
    public TiffDirectory? Child(ushort tag) =>
        Find(tag) is { } pointer && OffsetOf(pointer) != 0 ? Read(Source, Order, OffsetOf(pointer)) : null;

    public uint OffsetOf(TiffField field) => Order.ReadLong(field.Bytes);

    public byte[] Values(TiffField field) =>
        field.Size <= TiffField.InlineBytes ? field.Bytes[..(int)field.Size] : Source.Read(OffsetOf(field), field.Size);

    /// <summary>The values of a field of 16-bit or 32-bit numbers; none without such a field.</summary>
    public IEnumerable<long> Numbers(ushort tag) => Find(tag) switch
    {
        { Type: TiffType.Short } field => Values(field).Chunk(sizeof(ushort)).Select(bytes => (long)Order.ReadShort(bytes)),
        { Type: TiffType.Long } field => Values(field).Chunk(sizeof(uint)).Select(bytes => (long)Order.ReadLong(bytes)),
        _ => [],
    };

    /// <summary>The table of these fields, whose values are already placed, in the ascending order that TIFF requires.</summary>
    public byte[] Table(IReadOnlyCollection<TiffField> fields)
    {
        List<byte> table = [.. Order.Short(fields.Count)];
        foreach (TiffField field in fields.OrderBy(each => each.Tag))
        {
            table.AddRange(Order.Short(field.Tag));
            table.AddRange(Order.Short((int)field.Type));
            table.AddRange(Order.Long(field.Count));
            table.AddRange(field.Bytes);
            table.AddRange(new byte[TiffField.InlineBytes - field.Bytes.Length]);
        }

        return [.. table, .. Order.Long(Next)];
    }

    private static TiffDirectory Read(ImageBytes source, ByteOrder order, long offset)
    {
        int count = order.ReadShort(source.Read(offset, sizeof(ushort)));
        if (offset < HeaderBytes || count > MostFields)
        {
            throw new InvalidDataException("a directory of its metadata is damaged");
        }

        byte[] table = source.Read(offset, TableBytes(count));
        var fields = new TiffField[count];
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<byte> entry = table.AsSpan(sizeof(ushort) + (i * EntryBytes), EntryBytes);
            var type = (TiffType)order.ReadShort(entry[2..]);
            fields[i] = new TiffField(order.ReadShort(entry), type, order.ReadLong(entry[4..]), entry[8..].ToArray());
        }

        return new TiffDirectory(source, order, offset, fields, order.ReadLong(table.AsSpan(^sizeof(uint))));
    }
}
