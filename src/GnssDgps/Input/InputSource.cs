using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using GnssDgps.Computing;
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
        StreamBridge bridge => PathOf(bridge.Inner),
        _ => PathOf(CallersStream),
    };

    /// <summary>The middle of the day given to <see cref="WithDate"/>.</summary>
    internal GpsTime? Noon { get; private init; }

    /// <summary>Ends a wait for a silent stream.</summary>
    private CancellationToken Cancellation { get; init; }

    /// <summary>Whether the stream may be read through its asynchronous methods only.</summary>
    private bool IsAsynchronous { get; init; }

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
        if (!stream.CanRead)
        {
            throw new ArgumentException("The stream is closed or cannot be read.", nameof(stream));
        }

        return new InputSource(name, stream);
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

    /// <summary>The sources, for an asynchronous call.</summary>
    internal static InputSource[] Asynchronous(
        IEnumerable<InputSource> sources, CancellationToken cancellationToken, [CallerArgumentExpression(nameof(sources))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(sources, name);
        return [.. sources.Select(source => Asynchronous(source, cancellationToken, name))];
    }

    /// <summary>The source, for an asynchronous call: its stream's synchronous methods will not be used.</summary>
    internal static InputSource Asynchronous(
        InputSource source, CancellationToken cancellationToken, [CallerArgumentExpression(nameof(source))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(source, name);
        return new(source.Name, source.CallersStream) { Noon = source.Noon, Cancellation = cancellationToken, IsAsynchronous = true };
    }

    /// <summary>The same source, with a token that ends the wait if its stream falls silent.</summary>
    internal InputSource Until(CancellationToken cancellationToken) =>
        new(Name, CallersStream) { Noon = Noon, Cancellation = cancellationToken, IsAsynchronous = IsAsynchronous };

    /// <summary>Hands the content to a reader, and turns a failure to read it into an error that names it.</summary>
    internal T Read<T>(Func<Stream, T> read)
    {
        try
        {
            Stream content = CallersStream ?? OpenFile();
            using Stream? ownFile = CallersStream is null ? content : null;
            using StreamBridge? bridge = BridgeTo(content);
            return read(bridge ?? content);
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
            const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
            return new FileStream(Name, FileMode.Open, FileAccess.Read, Shared, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            string cause = Name.Length == 0 ? "The file's path is empty." : "The file does not exist.";
            throw new InputFileException(ErrorCode.FileNotFound, Name, null, cause, error);
        }
    }

    /// <summary>A file stream that was made from a handle may not know its path.</summary>
    private static string? PathOf(Stream stream) => stream is FileStream file && Path.IsPathFullyQualified(file.Name) ? file.Name : null;

    /// <summary>Null where the content can be read directly.</summary>
    private StreamBridge? BridgeTo(Stream content)
    {
        if (content is StreamBridge)
        {
            return null;
        }

        // A pipe or a device is a FileStream too, but cannot seek.
        bool isAtHand = content is FileStream or MemoryStream && content.CanSeek;
        if (IsAsynchronous && CallersStream is not null)
        {
            // Others may read in order to seek, or, like a buffered request body, claim to seek before they have all arrived.
            return new StreamBridge(content, seeks: isAtHand, Cancellation);
        }

        return Cancellation.CanBeCanceled && !isAtHand ? new StreamBridge(content, content.CanSeek, Cancellation) : null;
    }
}
