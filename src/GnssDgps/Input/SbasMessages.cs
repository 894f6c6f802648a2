using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input.Unpacking;
using GnssDgps.Navigation;
using GnssDgps.Products;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Input;

/// <summary>
/// The L1 messages of SBAS satellites, such as those of EGNOS, WAAS and MSAS. Positions from them are not for safety of life.
/// Immutable and safe to share between threads.
/// </summary>
public sealed class SbasMessages
{
    private const string Needed = "a file of SBAS messages (EMS, RTKLIB's .sbs or a receiver's log)";

    private readonly SbasMessage[] messages;

    private SbasMessages(string name, string format, SbasMessage[] messages)
    {
        Name = name;
        Format = format;
        this.messages = messages;
    }

    /// <summary>What diagnostics call them, usually the files' paths.</summary>
    public string Name { get; }

    /// <summary>How many sound messages there are, without repeats. At least one.</summary>
    public int Count => messages.Length;

    /// <summary>What was damaged or skipped in reading.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; private init; } = [];

    /// <summary>The first file's format, such as EMS.</summary>
    internal string Format { get; }

    /// <summary>The full paths of the files that were read.</summary>
    internal IReadOnlyList<string> Paths { get; private init; } = [];

    /// <summary>In time order.</summary>
    internal IReadOnlyList<SbasMessage> All => messages;

    /// <summary>The GEOs' PRNs in rising order; none for a file that does not name its GEO.</summary>
    internal IReadOnlyList<int> Geos => [.. messages.Select(each => each.Prn).Where(prn => prn != SbasFile.UnnamedPrn).Distinct().Order()];

    internal GpsTime First => messages[0].Start;

    internal GpsTime Last => messages[^1].Start;

    /// <summary>Reads an EMS file, an .sbs file of RTKLIB or a receiver's log, plain or packed.</summary>
    /// <exception cref="InputFileException">The file is missing or unreadable, or holds no sound SBAS message.</exception>
    public static SbasMessages Load(InputSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Load([source], cancellationToken);
    }

    /// <summary>Reads and pools several files, of any GEOs and in any order.</summary>
    /// <exception cref="ArgumentException">There is no file.</exception>
    /// <exception cref="InputFileException">A file is missing or unreadable, or holds no sound SBAS message.</exception>
    public static SbasMessages Load(IEnumerable<InputSource> sources, CancellationToken cancellationToken = default)
    {
        InputSource[] all = GnssReader.AtLeastOne(sources);
        List<SbasMessage> messages = [];
        List<Diagnostic> diagnostics = [];
        string[] formats = Array.ConvertAll(all, source => source.Until(cancellationToken)
            .Read(stream => ReadPacked(stream, source.Name, messages, diagnostics, cancellationToken)));
        return new SbasMessages(string.Join(", ", all.Select(source => source.Name)), formats[0], SbasMessage.Pool(messages))
        {
            Diagnostics = [.. diagnostics],
            Paths = [.. all.Select(source => source.FullPath).OfType<string>().Distinct()],
        };
    }

    /// <summary>Reads an EMS file, an .sbs file of RTKLIB or a receiver's log, plain or packed, asynchronously.</summary>
    /// <inheritdoc cref="Load(InputSource, CancellationToken)"/>
    public static Task<SbasMessages> LoadAsync(InputSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return LoadAsync([source], cancellationToken);
    }

    /// <summary>Reads and pools several files, asynchronously.</summary>
    /// <inheritdoc cref="Load(IEnumerable{InputSource}, CancellationToken)"/>
    public static Task<SbasMessages> LoadAsync(IEnumerable<InputSource> sources, CancellationToken cancellationToken = default)
    {
        InputSource[] bridged = GnssReader.AtLeastOne(InputSource.Asynchronous(sources, cancellationToken));
        return StreamBridge.RunAsync(() => Load(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>The name, the number of messages and their span.</summary>
    public override string ToString() => Invariant($"{Name}: {Count} SBAS messages from {First} to {Last}");

    /// <summary>Whether unpacked content begins as a text file of SBAS messages does.</summary>
    internal static bool Recognises(ReadOnlySpan<byte> head) => SbasFile.Recognises(head);

    /// <summary>Adds the messages of all that a file unpacks to, and gives the first format.</summary>
    private static string ReadPacked(
        Stream raw, string name, List<SbasMessage> messages, List<Diagnostic> diagnostics, CancellationToken cancellationToken)
    {
        string? format = null;
        InputFileException? firstRefusal = null;
        foreach (UnpackedFile file in Unpacker.Open(raw, name, cancellationToken))
        {
            using var input = new InputBuffer(file.Content, cancellationToken);
            try
            {
                string own = Read(input, file.Name, messages, diagnostics);
                format ??= own;
            }
            catch (InputFileException refusal) when (file.IsMember && refusal.Code != ErrorCode.LimitExceeded)
            {
                firstRefusal ??= refusal;
                diagnostics.Add(new Diagnostic(DiagnosticCode.SkippedArchiveMembers, "Skipped: it holds no sound SBAS message.")
                {
                    File = file.Name,
                });
            }
        }

        return format ?? throw firstRefusal ?? new InputFileException(ErrorCode.EmptyFile, name, null, "The archive holds no files.");
    }

    private static string Read(InputBuffer input, string name, List<SbasMessage> messages, List<Diagnostic> diagnostics)
    {
        ReadOnlySpan<byte> head = input.Peek(InputLimits.RecognitionBytes);
        int countBefore = messages.Count;
        var notes = new ReadingLog(name);
        string format;
        if (LogReader.Recognises(head))
        {
            format = LogReader.ReadSbas(input, name, messages, out notes);
        }
        else if (Recognises(head))
        {
            format = SbasFile.Read(input, notes, messages);
        }
        else
        {
            throw input.Fault is { } fault
                ? new InputFileException(ErrorCode.FileUnreadable, name, null, $"The file cannot be read: {fault.Message}", fault)
                : Formats.Refuse(head, name, Needed);
        }

        Diagnostic[] noted = notes.ToDiagnostics();
        if (messages.Count == countBefore)
        {
            string found = string.Concat(noted.Select(each => $" {each.Message}"));
            throw new InputFileException(
                ErrorCode.EmptyFile, name, noted.FirstOrDefault()?.Line, $"The file holds no sound SBAS L1 message.{found}");
        }

        diagnostics.AddRange(noted);
        return format;
    }
}
