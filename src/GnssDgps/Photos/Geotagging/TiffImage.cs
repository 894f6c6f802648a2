namespace GnssDgps.Photos.Geotagging;

/// <summary>Geotags a TIFF file. With several pages, the first is tagged.</summary>
internal static class TiffImage
{
    private const ushort StripOffsetsTag = 273;
    private const ushort StripByteCountsTag = 279;
    private const ushort TileOffsetsTag = 324;
    private const ushort TileByteCountsTag = 325;
    private const ushort XmpTag = 700;

    public static byte[]? Xmp(ImageBytes image) => Xmp(TiffDirectory.First(image));

    public static ImageEdit Edit(ImageBytes image, Geotag tag)
    {
        var root = TiffDirectory.First(image);
        CheckPixels(root, StripOffsetsTag, StripByteCountsTag);
        CheckPixels(root, TileOffsetsTag, TileByteCountsTag);
        byte[] xmp = XmpEditor.Edit(Xmp(root), tag, wantedBytes: 0);
        var editor = new TiffEditor(root);
        editor.Set(GpsFields.All(tag, root.Order), [new TiffField(XmpTag, TiffType.Byte, (uint)xmp.Length, xmp)]);
        return new ImageEdit(editor.Splices, IsExifComplete: true);
    }

    private static byte[]? Xmp(TiffDirectory root) => root.Find(XmpTag) is { } field ? root.Values(field) : null;

    /// <summary>In a file that is cut short, what is appended would be read as pixels.</summary>
    private static void CheckPixels(TiffDirectory root, ushort offsetsTag, ushort countsTag)
    {
        if (root.Numbers(offsetsTag).Zip(root.Numbers(countsTag), (offset, count) => offset + count).Any(end => end > root.Source.Length))
        {
            throw new InvalidDataException("its pixels are cut short");
        }
    }
}
