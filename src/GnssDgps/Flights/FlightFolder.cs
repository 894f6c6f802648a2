using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Photos;

namespace GnssDgps.Flights;

/// <summary>
/// The files of one flight or several, as found in a folder and the folders inside it. Each is known by its content, whatever its name.
/// Nothing is changed. Immutable.
/// </summary>
public sealed class FlightFolder
{
    private readonly List<string> gnssFiles = [];
    private readonly List<string> markFiles = [];
    private readonly List<string> images = [];
    private readonly List<string> others = [];
    private readonly List<Diagnostic> diagnostics = [];
    private readonly HashSet<string> passedOver;

    private FlightFolder(string path, IEnumerable<string> except)
    {
        Path = path;
        StringComparer comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        passedOver = new HashSet<string>(except.Where(each => each.Length > 0).Select(Normalised), comparer);
    }

    /// <summary>The folder, as it was given.</summary>
    public string Path { get; }

    /// <summary>The files that may hold a receiver's measurements or ephemerides.</summary>
    public IReadOnlyList<string> GnssFiles => gnssFiles.AsReadOnly();

    /// <summary>DJI's <c>.MRK</c> files.</summary>
    public IReadOnlyList<string> MarkFiles => markFiles.AsReadOnly();

    /// <summary>The JPEG and TIFF images.</summary>
    public IReadOnlyList<string> Images => images.AsReadOnly();

    /// <summary>The files that are none of those, such as videos.</summary>
    public IReadOnlyList<string> OtherFiles => others.AsReadOnly();

    internal IReadOnlyList<Diagnostic> Diagnostics => diagnostics;

    /// <summary>Looks through a folder. Hidden files, links to folders and the outputs of an earlier survey are passed over.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="except">Files and folders inside it that are not the drone's, such as the base's log and the output folder.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputFileException">The folder is missing or unreadable.</exception>
    public static FlightFolder Find(string path, IEnumerable<string>? except = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (!Directory.Exists(path))
        {
            string cause = File.Exists(path) ? "This is a file. Give the folder of the flight." : "The folder does not exist.";
            throw new InputFileException(ErrorCode.FileNotFound, path, null, cause);
        }

        var folder = new FlightFolder(path, except ?? []);
        folder.Search(path, cancellationToken);
        return folder;
    }

    /// <summary>How many files of each kind there are.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Path}: {gnssFiles.Count} GNSS files, {markFiles.Count} mark files, {images.Count} images, {others.Count} other files");

    private static string Normalised(string path) => System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));

    private static bool IsImage(ReadOnlySpan<byte> head) =>
        head is [0xFF, 0xD8, 0xFF, ..] or [(byte)'I', (byte)'I', 42, 0, ..] or [(byte)'M', (byte)'M', 0, 42, ..];

    /// <summary>An image that is damaged at its start is still one of the flight's, and must be reported as such.</summary>
    private static bool IsNamedAsImage(string file) =>
        System.IO.Path.GetExtension(file).ToUpperInvariant() is ".JPG" or ".JPEG" or ".TIF" or ".TIFF";

    /// <summary>The geotagged copies of an earlier survey would pass for a second flight's images.</summary>
    private static bool HoldsCopies(string folder) =>
        System.IO.Path.GetFileName(folder) == FlightSurvey.CopiesFolderName
        && File.Exists(System.IO.Path.Combine(folder, "..", FlightSurvey.CameraListName));

    private void Search(string folder, CancellationToken cancellation)
    {
        foreach (string entry in EntriesOf(folder))
        {
            cancellation.ThrowIfCancellationRequested();
            if (System.IO.Path.GetFileName(entry).StartsWith('.') || passedOver.Contains(Normalised(entry)))
            {
                continue;
            }

            if (!Directory.Exists(entry))
            {
                Sort(entry);
            }
            else if (new DirectoryInfo(entry).LinkTarget is not null)
            {
                Note(entry, "This is a link to a folder, and was not searched.");
            }
            else if (!HoldsCopies(entry))
            {
                Search(entry, cancellation);
            }
        }
    }

    private string[] EntriesOf(string folder)
    {
        try
        {
            return [.. Directory.EnumerateFileSystemEntries(folder).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (folder == Path)
            {
                throw new InputFileException(ErrorCode.FileUnreadable, folder, null, $"The folder cannot be read: {error.Message}", error);
            }

            Note(folder, $"The folder cannot be read: {error.Message}");
            return [];
        }
    }

    private void Sort(string file)
    {
        Span<byte> head = stackalloc byte[InputLimits.RecognitionBytes];
        try
        {
            // A pipe or a device has no length, and reading one could wait for ever.
            head = head[..(new FileInfo(file).Length == 0 ? 0 : ReadHead(file, head))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Note(file, $"The file cannot be read, and was left out: {error.Message}");
            return;
        }

        List<string> kind = IsImage(head) ? images
            : MarkFile.Recognises(head) ? markFiles
            : Formats.MayHoldMeasurements(head) ? gnssFiles
            : IsNamedAsImage(file) ? images
            : others;
        kind.Add(file);
    }

    private static int ReadHead(string file, Span<byte> head)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
    }

    private void Note(string path, string message) => diagnostics.Add(new Diagnostic(DiagnosticCode.FileLeftOut, message) { File = path });
}
