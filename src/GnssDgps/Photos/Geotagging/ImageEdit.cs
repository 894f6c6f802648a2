namespace GnssDgps.Photos.Geotagging;

/// <summary>How an image's geotagged copy differs from it.</summary>
/// <param name="Splices">The differences.</param>
/// <param name="IsExifComplete">False if the EXIF had no room for all of the geotag, so that only the XMP has it all.</param>
internal sealed record ImageEdit(IReadOnlyList<Splice> Splices, bool IsExifComplete)
{
    /// <summary>Reads the metadata of a JPEG or TIFF, known by its content.</summary>
    /// <exception cref="InvalidDataException">It is damaged or cannot hold the geotag; the message says why, as a clause.</exception>
    public static ImageEdit Of(ImageBytes image, Geotag tag) =>
        JpegSegment.IsJpeg(image) ? JpegImage.Edit(image, tag) : TiffImage.Edit(image, tag);

    /// <summary>Whether a file is a copy that was geotagged here, and so no original.</summary>
    public static bool IsCopy(ImageBytes image)
    {
        try
        {
            return XmpProperties.AreIn(JpegSegment.IsJpeg(image) ? JpegImage.Xmp(image) : TiffImage.Xmp(image));
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
