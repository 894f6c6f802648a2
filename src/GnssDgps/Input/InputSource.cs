using System.Diagnostics.CodeAnalysis;
using GnssDgps.Diagnostics;
using GnssDgps.Timing;

namespace GnssDgps.Input;

/// <summary>A file or stream to read. A string converts to the file at that path.</summary>
public sealed class InputSource
{
    private InputSource(string name, Stream? stream)
    {
        Name = name;
        CallersStream = stream;
    }

    /// <summary>What messages call it: the path, or the name given to the stream.</summary>
    public string Name { get; }

    /// <summary>The stream, which stays the caller's to close; null for a file.</summary>
    internal Stream? CallersStream { get; }

    /// <summary>The full path of the file behind it; null for a stream that is no file.</summary>
    internal string? FullPath => CallersStream switch
    {
        null => Path.GetFullPath(Name),
        FileStream file when Path.IsPathFullyQualified(file.Name) => file.Name,
        _ => null,
    };

    /// <summary>The middle of the day given to <see cref="WithDate"/>.</summary>
    internal GpsTime? Noon { get; private init; }

    /// <summary>The file at a path.</summary>
    [return: NotNullIfNotNull(nameof(path))]
    public static implicit operator InputSource?(string? path) => path is null ? null : FromFile(path);

    /// <summary>The file at a path. It is not opened until it is read.</summary>
    public static InputSource FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new InputSource(path, null);
    }

    /// <summary>A stream, read once from its position to its end and left open. It need not seek.</summary>
    /// <param name="stream">The content.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="ArgumentException">The stream cannot be read.</exception>
    public static InputSource FromStream(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return stream.CanRead ? new InputSource(name, stream) : throw new ArgumentException("The stream is closed or cannot be read.", nameof(stream));
    }

    /// <summary>
    /// The same source with the day on which its recording starts, for a log that does not state the week, as RTCM 3 does not.
    /// A day up to three days off gives the same week. Files that date their own epochs ignore it.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The year is not from 1981 to 2150.</exception>
    public InputSource WithDate(DateOnly date) => new(Name, CallersStream) { Noon = NoonOf(date) };

    /// <summary>The <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    internal static GpsTime NoonOf(DateOnly date) => date.Year is >= 1981 and <= 2150
        ? GpsTime.FromCalendar(date.ToDateTime(new TimeOnly(12, 0)))
        : throw new ArgumentOutOfRangeException(nameof(date), date, "The year must be from 1981 to 2150.");

    /// <summary>Hands the content to a reader, and turns a failure to read it into an error that names it.</summary>
    internal T Read<T>(Func<Stream, T> read)
    {
        try
        {
            using FileStream? file = CallersStream is null ? OpenFile() : null;
            return read(CallersStream ?? file!);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new InputFileException(ErrorCode.FileUnreadable, Name, null, $"The file cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Opens the file, even while a logger is still writing it.</summary>
    internal FileStream OpenFile()
    {
        if (Directory.Exists(Name))
        {
            throw new InputFileException(ErrorCode.FileUnreadable, Name, null, "This is a folder. Give the path of a file in it.");
        }

        try
        {
            return new FileStream(Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputFileException(ErrorCode.FileNotFound, Name, null, Name.Length == 0 ? "The file's path is empty." : "The file does not exist.", error);
        }
    }
}
