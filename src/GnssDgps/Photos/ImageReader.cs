using System.Globalization;
using System.Text;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.Formats.Tiff;
using MetadataExtractor.IO;

namespace GnssDgps.Photos;

/// <summary>Reads the time and the attitude of one JPEG or TIFF image.</summary>
internal static class ImageReader
{
    private static readonly string[] TimeFormats = ["yyyy:MM:dd HH:mm:ss", "yyyy-MM-dd HH:mm:ss"];

    /// <summary>
    /// Each time tag with the tag of its fraction of a second, best first. The plain DateTime tag changes when an image is edited, so it
    /// is not used.
    /// </summary>
    private static readonly (int Time, int Fraction)[] TimeTags =
    [
        (ExifDirectoryBase.TagDateTimeOriginal, ExifDirectoryBase.TagSubsecondTimeOriginal),
        (ExifDirectoryBase.TagDateTimeDigitized, ExifDirectoryBase.TagSubsecondTimeDigitized),
    ];

    /// <summary>Null, with the cause, if it cannot be read or has no time.</summary>
    public static Photo? Read(string file, out string cause)
    {
        try
        {
            using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            bool isJpeg = stream.ReadByte() == 0xFF;
            stream.Position = 0;
            cause = "no EXIF time";
            (ExifDirectoryBase[] exif, string xmp) = isJpeg ? ReadJpeg(stream) : ReadTiff(stream);
            return TimeIn(exif) is { } time ? new Photo(file, time) { Attitude = CameraAttitude.FromXmp(xmp) } : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The parsers throw many kinds of exception on damaged files, and one bad image must not stop the rest.
            cause = error is UnauthorizedAccessException or FileNotFoundException ? "cannot be opened" : "damaged or not an image";
            return null;
        }
    }

    /// <summary>EXIF and XMP each have an APP1 segment. The XMP is taken as text, since DJI's is not always sound XML.</summary>
    private static (ExifDirectoryBase[] Exif, string Xmp) ReadJpeg(Stream stream)
    {
        JpegSegment[] segments = [.. JpegSegmentReader.ReadSegments(new SequentialStreamReader(stream), [JpegSegmentType.App1])];
        JpegSegment? xmp = Array.Find(segments, segment => segment.Bytes.AsSpan().StartsWith("http://ns.adobe.com/xap/1.0/"u8));
        return ([.. new ExifReader().ReadJpegSegments(segments).OfType<ExifDirectoryBase>()], Encoding.UTF8.GetString(xmp?.Bytes ?? []));
    }

    private static (ExifDirectoryBase[] Exif, string Xmp) ReadTiff(Stream stream)
    {
        IReadOnlyList<MetadataExtractor.Directory> all = TiffMetadataReader.ReadMetadata(stream);
        IEnumerable<string> properties = all.OfType<MetadataExtractor.Formats.Xmp.XmpDirectory>()
            .SelectMany(xmp => xmp.GetXmpProperties())
            .Select(property => $"{property.Key}=\"{property.Value}\" ");
        return ([.. all.OfType<ExifDirectoryBase>()], string.Concat(properties));
    }

    private static DateTime? TimeIn(ExifDirectoryBase[] directories)
    {
        foreach ((int timeTag, int fractionTag) in TimeTags)
        {
            foreach (ExifDirectoryBase directory in directories)
            {
                string? text = directory.GetString(timeTag)?.Trim();
                if (DateTime.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time))
                {
                    // The tag holds the digits after the decimal point, so "05" is 50 ms and "5" is 500 ms.
                    string fraction = $"0.{directory.GetString(fractionTag)?.Trim()}";
                    bool hasFraction =
                        double.TryParse(fraction, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double fractionS);
                    return hasFraction ? time.AddTicks((long)Math.Round(fractionS * TimeSpan.TicksPerSecond)) : time;
                }
            }
        }

        return null;
    }
}
