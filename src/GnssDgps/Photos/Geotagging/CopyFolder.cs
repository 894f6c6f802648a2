using GnssDgps.Computing;
using GnssDgps.Diagnostics;

namespace GnssDgps.Photos.Geotagging;

/// <summary>The folder of the copies. It takes each whole or not at all, and never in the place of an original.</summary>
internal sealed class CopyFolder(string path)
{
    /// <summary>Large enough that the calls cost nothing, and small enough to stay in the processor's cache.</summary>
    private readonly byte[] buffer = new byte[256 << 10];
    private readonly string root = Path.GetFullPath(path);

    /// <summary>Opens an image unbuffered, since it is read in a few small pieces and then in large blocks.</summary>
    /// <exception cref="InvalidDataException">It cannot be opened.</exception>
    public static FileStream Open(string image)
    {
        try
        {
            return new FileStream(image, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException("it cannot be opened", error);
        }
    }

    public string PathOf(string label) => Path.GetFullPath(Path.Join(root, label));

    /// <summary>Refuses, before anything is written, copies that would replace anything but an earlier copy.</summary>
    public void Check(IEnumerable<string> labels, IEnumerable<string> originals)
    {
        // Memory cards ignore case on every system.
        var kept = new HashSet<string>(originals.Select(Links.ResolveOrKeep), StringComparer.OrdinalIgnoreCase);
        var taken = new HashSet<string>(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (string label in labels)
        {
            string copy = PathOf(label);
            if (label.Split('/', '\\').Contains("..") || !taken.Add(copy))
            {
                string cause = "two images have this name, or it leads out of the folder. Geotag each flight on its own.";
                throw new DgpsException(ErrorCode.OutputUnwritable, $"Cannot write '{copy}': {cause}");
            }

            if (File.Exists(copy) && (kept.Contains(Links.ResolveOrKeep(copy)) || !IsCopy(copy)))
            {
                string advice = "Choose another folder for the geotagged copies.";
                throw new DgpsException(ErrorCode.OutputIsInput, $"'{copy}' is an original image and will not be overwritten. {advice}");
            }
        }
    }

    /// <summary>Writes to a temporary file and renames it, so that a failure or cancellation leaves what was there before.</summary>
    public void Write(string label, string original, ImageBytes image, ImageEdit edit, CancellationToken cancellationToken)
    {
        string copy = PathOf(label);
        string folder = Path.GetDirectoryName(copy) ?? root;
        string temporary = Path.Join(folder, $".{Path.GetRandomFileName()}.part");
        try
        {
            Directory.CreateDirectory(folder);
            bool staysInPlace = edit.Splices.Where(each => each.Offset < image.Length).Sum(each => each.Growth) == 0;
            FileMode mode = staysInPlace && TryPlainCopy(original, temporary) ? FileMode.Open : FileMode.CreateNew;
            cancellationToken.ThrowIfCancellationRequested();
            using (var stream = new FileStream(temporary, mode, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                image.CopyTo(stream, edit.Splices, buffer, cancellationToken);
            }

            File.Move(temporary, copy, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file that is too large for its file system as an argument out of range.
            throw new DgpsException(ErrorCode.OutputUnwritable, $"Cannot write '{copy}': {error.Message}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>The system copies faster than a stream. Its failures do not say which file is at fault, so a stream retries.</summary>
    private static bool TryPlainCopy(string original, string copy)
    {
        try
        {
            File.Copy(original, copy);
            new FileInfo(copy).IsReadOnly = false;
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            File.Delete(copy);
            return false;
        }
    }

    private static bool IsCopy(string file)
    {
        try
        {
            using FileStream stream = Open(file);
            return ImageEdit.IsCopy(new ImageBytes(stream));
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
