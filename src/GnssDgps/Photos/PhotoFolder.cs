using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Photos;

/// <summary>The JPEG and TIFF images in a folder, with their EXIF times. The files are only read.</summary>
public sealed class PhotoFolder
{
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
    public static PhotoFolder Read(IEnumerable<string> paths, CancellationToken cancellationToken = default)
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
        List<string> unreadable = [];
        List<string> causes = [];
        foreach (string file in files)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (ImageReader.Read(file, out string cause) is { } photo)
            {
                photos.Add(photo);
            }
            else
            {
                unreadable.Add(file);
                causes.Add($"{Path.GetFileName(file)} ({cause})");
            }
        }

        return photos.Count > 0
            ? new PhotoFolder(
                photos,
                unreadable,
                Listing.Warn(DiagnosticCode.UnreadablePhotos, "Images without a readable time were left out", causes, path))
            : throw new InputFileException(ErrorCode.NoPhotos, path, null, causes.Count == 0
                ? "The folder has no JPEG or TIFF images. Folders inside it are not searched."
                : $"No image in the folder has a readable EXIF time. The first is {causes[0]}.");
    }

    private static string[] ImageFiles(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InputFileException(
                ErrorCode.FileNotFound,
                path,
                null,
                File.Exists(path) ? "This is a file. Give the folder of the images." : "The folder does not exist.");
        }

        try
        {
            return
            [
                .. Directory.EnumerateFiles(path)
                    .Where(file => Path.GetExtension(file).ToUpperInvariant() is ".JPG" or ".JPEG" or ".TIF" or ".TIFF")
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputFileException(ErrorCode.FileUnreadable, path, null, $"The folder cannot be read: {error.Message}", error);
        }
    }
}
