using System.Globalization;
using GnssDgps.Diagnostics;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.Formats.Tiff;
using Directory = System.IO.Directory;

namespace GnssDgps.Photos;

/// <summary>The JPEG and TIFF images in a folder, with their EXIF times. The files are only read.</summary>
public sealed class PhotoFolder
{
    /// <summary>Each time tag with the tag of its fraction of a second, best first. The plain DateTime tag changes when an image is edited, so it is not used.</summary>
    private static readonly (int Time, int Fraction)[] TimeTags =
    [
        (ExifDirectoryBase.TagDateTimeOriginal, ExifDirectoryBase.TagSubsecondTimeOriginal),
        (ExifDirectoryBase.TagDateTimeDigitized, ExifDirectoryBase.TagSubsecondTimeDigitized),
    ];

    private PhotoFolder(IReadOnlyList<Photo> photos, IReadOnlyList<string> unreadable, IReadOnlyList<Diagnostic> warnings)
    {
        Photos = photos;
        Unreadable = unreadable;
        Diagnostics = warnings;
    }

    /// <summary>The images that have a time, by name.</summary>
    public IReadOnlyList<Photo> Photos { get; }

    /// <summary>The paths of the images that cannot be read or have no time.</summary>
    public IReadOnlyList<string> Unreadable { get; }

    /// <summary>The same, with the cause for each.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Reads the <c>.jpg</c>, <c>.jpeg</c>, <c>.tif</c> and <c>.tiff</c> files directly in a folder.</summary>
    /// <exception cref="InputFileException">The folder is missing or unreadable, or has no image with a time.</exception>
    public static PhotoFolder Read(string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ReadFiles(ImageFiles(path), path, cancellationToken);
    }

    /// <summary>Reads several images, or the images directly in several folders. A file that is named twice is read once.</summary>
    /// <exception cref="InputFileException">A path is missing or unreadable, or no image has a time.</exception>
    public static PhotoFolder Read(IEnumerable<string> paths) => Read(paths, CancellationToken.None);

    /// <inheritdoc cref="Read(IEnumerable{string})"/>
    public static PhotoFolder Read(IEnumerable<string> paths, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(paths);
        string[] given = [.. paths];
        string[] files = [.. given.SelectMany(path => File.Exists(path) ? [path] : ImageFiles(path)).DistinctBy(Path.GetFullPath)];
        string name = given.Length == 1 ? given[0] : PhotoLabels.CommonFolder(given);
        return ReadFiles(files, name, cancellationToken);
    }

    /// <summary>How many images there are.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Photos.Count} images with a time, {Unreadable.Count} unreadable");

    private static PhotoFolder ReadFiles(string[] files, string path, CancellationToken cancellationToken)
    {
        List<Photo> photos = [];
        List<string> unreadable = [], causes = [];
        foreach (string file in files)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (ReadTime(file, out string cause) is DateTime time)
            {
                photos.Add(new Photo(file, time));
            }
            else
            {
                unreadable.Add(file);
                causes.Add($"{Path.GetFileName(file)} ({cause})");
            }
        }

        return photos.Count > 0
            ? new PhotoFolder(photos, unreadable, Listing.Warn(DiagnosticCode.UnreadablePhotos, "Images without a readable time were left out", causes, path))
            : throw new InputFileException(ErrorCode.NoPhotos, path, null, causes.Count == 0
                ? "The folder has no JPEG or TIFF images. Folders inside it are not searched."
                : $"No image in the folder has a readable EXIF time. The first is {causes[0]}.");
    }

    private static string[] ImageFiles(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InputFileException(ErrorCode.FileNotFound, path, null, File.Exists(path) ? "This is a file. Give the folder of the images." : "The folder does not exist.");
        }

        try
        {
            return [.. Directory.EnumerateFiles(path).Where(file => Path.GetExtension(file).ToUpperInvariant() is ".JPG" or ".JPEG" or ".TIF" or ".TIFF").Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputFileException(ErrorCode.FileUnreadable, path, null, $"The folder cannot be read: {error.Message}", error);
        }
    }

    private static DateTime? ReadTime(string file, out string cause)
    {
        try
        {
            using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            bool isJpeg = stream.ReadByte() == 0xFF;
            stream.Position = 0;
            cause = "no EXIF time";
            return TimeIn([.. (isJpeg ? JpegMetadataReader.ReadMetadata(stream, [new ExifReader()]) : TiffMetadataReader.ReadMetadata(stream)).OfType<ExifDirectoryBase>()]);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The parsers throw many kinds of exception on damaged files, and one bad image must not stop the rest.
            cause = error is UnauthorizedAccessException or FileNotFoundException ? "cannot be opened" : "damaged or not an image";
            return null;
        }
    }

    private static DateTime? TimeIn(ExifDirectoryBase[] directories)
    {
        foreach ((int timeTag, int fractionTag) in TimeTags)
        {
            foreach (ExifDirectoryBase directory in directories)
            {
                if (DateTime.TryParseExact(directory.GetString(timeTag)?.Trim(), ["yyyy:MM:dd HH:mm:ss", "yyyy-MM-dd HH:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time))
                {
                    // The tag holds the digits after the decimal point, so "05" is 50 ms and "5" is 500 ms.
                    bool hasFraction = double.TryParse($"0.{directory.GetString(fractionTag)?.Trim()}", NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double fractionS);
                    return hasFraction ? time.AddTicks((long)Math.Round(fractionS * TimeSpan.TicksPerSecond)) : time;
                }
            }
        }

        return null;
    }
}
