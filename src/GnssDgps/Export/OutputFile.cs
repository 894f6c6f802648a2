using GnssDgps.Computing;
using GnssDgps.Diagnostics;

namespace GnssDgps.Export;

/// <summary>Writes a file whole or not at all, and never over an input.</summary>
public static class OutputFile
{
    /// <summary>Checks, before long work starts, that a path can be an output.</summary>
    /// <param name="path">The file to be written.</param>
    /// <param name="inputs">The files being read.</param>
    /// <exception cref="DgpsException">The path is a folder, lies in no folder, or names an input, directly or through links.</exception>
    public static void Check(string path, IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(inputs);
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new DgpsException(ErrorCode.OutputUnwritable, $"Cannot write '{path}': give a file name in a folder that exists.");
        }

        if (IsAmong(path, inputs))
        {
            throw new DgpsException(
                ErrorCode.OutputIsInput, $"'{path}' is one of the inputs and will not be overwritten. Choose another name for the output.");
        }
    }

    /// <summary>
    /// Writes to a temporary file beside <paramref name="path"/> and renames it, so that a failure or cancellation leaves what was there
    /// before.
    /// </summary>
    /// <param name="path">The file to be written.</param>
    /// <param name="inputs">The files being read.</param>
    /// <param name="write">Writes the content.</param>
    /// <exception cref="DgpsException">The file cannot be written or is an input.</exception>
    public static void Write(string path, IEnumerable<string> inputs, Action<Stream> write) =>
        WriteAll([(path, write ?? throw new ArgumentNullException(nameof(write)))], inputs);

    /// <summary>Like <see cref="Write"/> for several files: none is put in place until all have been written.</summary>
    /// <exception cref="DgpsException">A file cannot be written or is an input.</exception>
    public static void WriteAll(IReadOnlyList<(string Path, Action<Stream> Write)> outputs, IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(outputs);
        ArgumentNullException.ThrowIfNull(inputs);
        string[] read = [.. inputs];
        var pending = new List<(string Temporary, string Final)>();
        string current = "";
        try
        {
            foreach ((string path, Action<Stream> write) in outputs)
            {
                current = path;
                Check(path, read);
                string final = Links.Resolve(path);
                string temporary = Path.Join(Path.GetDirectoryName(final), $".{Path.GetRandomFileName()}.part");
                using var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None);
                pending.Add((temporary, final));
                write(stream);
            }

            for (; pending.Count > 0; pending.RemoveAt(0))
            {
                current = pending[0].Final;
                File.Move(pending[0].Temporary, current, overwrite: true);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new DgpsException(ErrorCode.OutputUnwritable, $"Cannot write '{current}': {exception.Message}", exception);
        }
        finally
        {
            pending.ForEach(file => File.Delete(file.Temporary));
        }
    }

    /// <summary>Makes a folder for outputs, with those above it, unless it exists.</summary>
    /// <exception cref="DgpsException">It cannot be made.</exception>
    public static void MakeFolder(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new DgpsException(ErrorCode.OutputUnwritable, $"Cannot make the folder '{path}': {exception.Message}", exception);
        }
    }

    internal static DgpsException UnknownFormat(string path, string endings) =>
        new(ErrorCode.OutputUnwritable, $"Cannot write '{path}': its format is not known. End the name in {endings}.");

    private static bool IsAmong(string path, IEnumerable<string> files)
    {
        StringComparer comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return File.Exists(path) && files.Where(File.Exists).Select(Links.ResolveOrKeep).Contains(Links.ResolveOrKeep(path), comparer);
    }
}
