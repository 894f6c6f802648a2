namespace GnssDgps.Photos.Geotagging;

/// <summary>The index of the further pictures in a JPEG file, such as a preview (Multi-Picture Format, CIPA DC-007).</summary>
internal static class MultiPictureIndex
{
    private const ushort EntriesTag = 0xB002;
    private const int EntryBytes = 16;
    private const int SizeAt = 4;
    private const int OffsetAt = 8;

    private static ReadOnlySpan<byte> Signature => "MPF\0"u8;

    /// <summary>What keeps the index true after splices in the first picture: that one's size, and the offsets of the others.</summary>
    public static Splice[] Follow(ImageBytes image, List<JpegSegment> segments, Splice[] splices)
    {
        if (segments.Find(each => each.Is(JpegSegment.App2, Signature)) is not { } segment)
        {
            return [];
        }

        // Offsets count from the index's own header, so only what grows behind it changes them.
        int growth = splices.Sum(each => each.Growth);
        int growthBehind = splices.Where(each => each.Offset > segment.Offset).Sum(each => each.Growth);
        if (growth == 0 && growthBehind == 0)
        {
            return [];
        }

        var index = TiffDirectory.First(new ImageBytes(segment.Body(image, Signature.Length)));
        if (index.Find(EntriesTag) is not { Size: >= EntryBytes } field)
        {
            return [];
        }

        byte[] entries = index.Values(field);
        for (int start = 0; start + EntryBytes <= entries.Length; start += EntryBytes)
        {
            int at = start + (start == 0 ? SizeAt : OffsetAt);
            long old = index.Order.ReadLong(entries.AsSpan(at));
            if (old != 0)
            {
                index.Order.Long(old + (start == 0 ? growth : growthBehind)).CopyTo(entries, at);
            }
        }

        return [Splice.Overwrite(segment.Offset + JpegSegment.HeadBytes + Signature.Length + index.OffsetOf(field), entries)];
    }
}
