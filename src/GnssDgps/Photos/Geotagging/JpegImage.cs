namespace GnssDgps.Photos.Geotagging;

/// <summary>Geotags a JPEG file: its EXIF and XMP segments are replaced or added, and the others stay.</summary>
internal static class JpegImage
{
    private static ReadOnlySpan<byte> ExifSignature => "Exif\0\0"u8;

    private static ReadOnlySpan<byte> XmpSignature => "http://ns.adobe.com/xap/1.0/\0"u8;

    /// <summary>A TIFF header and a directory with no fields.</summary>
    private static ReadOnlySpan<byte> EmptyExif => [(byte)'I', (byte)'I', 42, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    public static byte[]? Xmp(ImageBytes image) => JpegSegment.ReadAll(image).Find(IsXmp)?.Body(image, XmpSignature.Length);

    public static ImageEdit Edit(ImageBytes image, Geotag tag)
    {
        List<JpegSegment> segments = JpegSegment.ReadAll(image);
        List<JpegSegment> exifSegments = segments.FindAll(each => each.Is(JpegSegment.App1, ExifSignature));
        List<JpegSegment> xmpSegments = segments.FindAll(IsXmp);
        if (exifSegments.Count > 1 || xmpSegments.Count > 1)
        {
            throw new InvalidDataException("it has several EXIF or XMP segments, and readers differ in which they take");
        }

        JpegSegment? exif = exifSegments.FirstOrDefault();
        byte[] tiff = EditExif(exif?.Body(image, ExifSignature.Length) ?? EmptyExif.ToArray(), tag, out bool isComplete);
        long exifOffset = exif?.Offset ?? segments.TakeWhile(each => each.Marker == JpegSegment.App0).LastOrDefault()?.End ?? 2;
        var newExif = new Splice(exifOffset, exif?.Size ?? 0, JpegSegment.NewApp1(ExifSignature, tiff));

        // The XMP's padding gives what the EXIF takes, if it can, so that the rest of the file stays where it is.
        JpegSegment? xmp = xmpSegments.FirstOrDefault();
        byte[]? oldPacket = xmp?.Body(image, XmpSignature.Length);
        byte[] packet = XmpEditor.Edit(oldPacket, tag, wantedBytes: (oldPacket?.Length ?? 0) - newExif.Growth);
        if (XmpSignature.Length + packet.Length > JpegSegment.MostContentBytes)
        {
            throw new InvalidDataException("its XMP segment is full");
        }

        var newXmp = new Splice(xmp?.Offset ?? exifOffset + newExif.Removed, xmp?.Size ?? 0, JpegSegment.NewApp1(XmpSignature, packet));
        Splice[] splices = [newExif, newXmp];
        return new ImageEdit([.. splices, .. MultiPictureIndex.Follow(image, segments, splices)], isComplete);
    }

    private static bool IsXmp(JpegSegment segment) => segment.Is(JpegSegment.App1, XmpSignature);

    /// <summary>A segment holds 64 KB, which some cameras all but fill. Each attempt needs less room than the one before.</summary>
    private static byte[] EditExif(byte[] tiff, Geotag tag, out bool isComplete)
    {
        var root = TiffDirectory.First(new ImageBytes(tiff));
        TiffField[] all = GpsFields.All(tag, root.Order);
        byte[]? complete = TrySet(root, all, reusesRoom: false) ?? TrySet(root, all, reusesRoom: true);
        isComplete = complete is not null;
        if ((complete ?? TrySet(root, GpsFields.Position(tag, root.Order), reusesRoom: true)) is { } edited)
        {
            return edited;
        }

        bool hasOldPosition = root.Child(TiffEditor.GpsDirectoryTag)?.Find(GpsFields.LatitudeTag) is not null;
        return hasOldPosition ? throw new InvalidDataException("its EXIF segment is too full to replace the position in it") : tiff;
    }

    private static byte[]? TrySet(TiffDirectory root, TiffField[] gpsFields, bool reusesRoom)
    {
        var editor = new TiffEditor(root) { ReusesRoom = reusesRoom };
        editor.Set(gpsFields, []);
        if (ExifSignature.Length + editor.Length > JpegSegment.MostContentBytes)
        {
            return null;
        }

        using var edited = new MemoryStream((int)editor.Length);
        root.Source.CopyTo(edited, editor.Splices, new byte[root.Source.Length], CancellationToken.None);
        return edited.ToArray();
    }
}
