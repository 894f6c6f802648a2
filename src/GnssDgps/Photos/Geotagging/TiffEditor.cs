namespace GnssDgps.Photos.Geotagging;

/// <summary>
/// Sets fields in a TIFF structure without moving anything that is in it: new values and tables go at its end.
/// So every offset stays true, those in a maker note included.
/// </summary>
/// <param name="root">The structure's first directory.</param>
internal sealed class TiffEditor(TiffDirectory root)
{
    public const ushort GpsDirectoryTag = 0x8825;

    private readonly List<Splice> overwritten = [];
    private readonly List<byte> appended = [];

    /// <summary>The structure's length after the edits.</summary>
    public long Length => root.Source.Length + appended.Count;

    public Splice[] Splices => [.. overwritten, new Splice(root.Source.Length, 0, [.. appended])];

    /// <summary>Whether a value or table goes over the old one where that is as large. It saves room, but trusts the old offsets.</summary>
    public bool ReusesRoom { get; init; }

    /// <summary>Sets fields of the GPS directory, which is made if there is none, and of the first directory. Call it once.</summary>
    public void Set(TiffField[] gpsFields, TiffField[] rootFields)
    {
        TiffDirectory gps = root.Child(GpsDirectoryTag) ?? root with { Offset = 0, Fields = [], Next = 0 };
        long gpsOffset = Write(gps with { Next = 0 }, gpsFields, ReusesRoom);
        var pointer = new TiffField(GpsDirectoryTag, TiffType.Long, 1, root.Order.Long(gpsOffset));
        long rootOffset = Write(root, [pointer, .. rootFields], mayStay: true);
        overwritten.Add(Splice.Overwrite(TiffDirectory.FirstOffsetAt, root.Order.Long(rootOffset)));
    }

    /// <summary>Writes a directory with some fields set, and gives its offset.</summary>
    private long Write(TiffDirectory directory, TiffField[] changes, bool mayStay)
    {
        List<TiffField> fields = [.. directory.Fields.Where(old => !Array.Exists(changes, change => change.Tag == old.Tag))];
        foreach (TiffField change in changes)
        {
            if (change.Size <= TiffField.InlineBytes)
            {
                fields.Add(change);
                continue;
            }

            TiffField? old = directory.Find(change.Tag);
            long? room = ReusesRoom && old?.Size >= change.Size ? directory.OffsetOf(old) : null;
            fields.Add(change with { Bytes = root.Order.Long(Place(change.Bytes, room)) });
        }

        return Place(directory.Table(fields), mayStay && fields.Count <= directory.Fields.Length ? directory.Offset : null);
    }

    private long Place(byte[] bytes, long? room)
    {
        if (room is { } offset && offset + bytes.Length <= root.Source.Length)
        {
            overwritten.Add(Splice.Overwrite(offset, bytes));
            return offset;
        }

        // TIFF's offsets are even.
        appended.AddRange(new byte[Length % 2]);
        appended.AddRange(bytes);
        return Length - bytes.Length;
    }
}
