using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Input;

/// <summary>Reads a receiver's log from a file: the frames of the <see cref="Protocols"/> in any mixture.</summary>
internal sealed class LogReader
{
    /// <summary>A longer file is not held in memory to be joined to others.</summary>
    private const long LongestPieceBytes = 1 << 30;

    private readonly ReceiverLog log;
    private readonly IProtocolDecoder[] decoders;
    private readonly FrameScanner scanner;

    /// <summary>Whether there was a frame of a protocol that can carry measurements.</summary>
    private bool isRawLog;

    /// <summary>The bytes so far, while the log may be a piece of a longer one.</summary>
    private List<byte[]>? blocks;

    private LogReader(string name)
    {
        log = new ReceiverLog(name);
        decoders = Protocols.CreateDecoders(log);
        scanner = new FrameScanner(decoders, log.Notes, Take);
    }

    /// <summary>Whether the first bytes of a file hold a sound frame of a protocol that can carry measurements.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        var log = new ReceiverLog("");
        bool isFound = false;
        var scanner = new FrameScanner(Protocols.CreateDecoders(log), log.Notes, (decoder, _, _) => isFound |= CanMeasure(decoder));
        scanner.Push(head);
        scanner.End();
        return isFound;
    }

    /// <summary>Null if the content has no sound frame.</summary>
    public static ScannedFile? Scan(InputBuffer input, string name, bool mayBePiece)
    {
        var reader = new LogReader(name) { blocks = mayBePiece ? [] : null };
        reader.Read(input);
        if (reader.isRawLog)
        {
            return reader.Summarise() with { Piece = input.Fault is null && reader.blocks is { } kept ? new LogPiece(name, kept) : null };
        }

        string cause = $"This is an NMEA log, which holds positions but no measurements. Log {Protocols.MeasurementMessages}.";
        return reader.scanner.HasFoundFrame && input.Fault is null
            ? throw new InputFileException(ErrorCode.WrongKindOfFile, name, null, cause)
            : null;
    }

    /// <summary>Reads the joined bytes of a log's pieces.</summary>
    public static ScannedFile Scan(IEnumerable<byte[]> blocks, string name, CancellationToken cancellationToken)
    {
        var reader = new LogReader(name);
        foreach (byte[] block in blocks)
        {
            cancellationToken.ThrowIfCancellationRequested();
            reader.scanner.Push(block);
        }

        reader.scanner.End();
        return reader.Summarise();
    }

    /// <summary>Adds a log's SBAS messages to a list, and gives the protocol's name.</summary>
    public static string ReadSbas(InputBuffer input, string name, List<SbasMessage> messages, out ReadingLog notes)
    {
        var reader = new LogReader(name);
        reader.Read(input);
        messages.AddRange(reader.log.SbasMessages);
        notes = reader.log.Notes;
        return reader.log.RawProtocol ?? "log";
    }

    private static bool CanMeasure(IProtocolDecoder decoder) => decoder.MeasurementMessages is not null;

    private void Read(InputBuffer input)
    {
        while (!input.Peek(1).IsEmpty && (scanner.HasFoundFrame || scanner.Offset < InputLimits.SearchBytes))
        {
            InputLimits.StretchBytes.Check(scanner.BytesSinceFrame, log.Notes.File);
            scanner.Push(input.Unread);
            blocks = scanner.Offset > LongestPieceBytes || scanner.BytesSinceFrame > InputLimits.SearchBytes ? null : blocks;
            blocks?.Add(input.Unread.ToArray());
            input.Advance(input.Unread.Length);
        }

        scanner.End();
        if (input.Fault is { } fault)
        {
            string message = Invariant($"The log cannot be unpacked beyond byte {scanner.Offset}: {fault.Message}");
            log.Notes.Restate(DiagnosticCode.TruncatedFile, null, message);
        }
    }

    private void Take(IProtocolDecoder decoder, ReadOnlySpan<byte> frame, long offset)
    {
        isRawLog = isRawLog || CanMeasure(decoder);
        decoder.Decode(frame, offset);
    }

    private ScannedFile Summarise()
    {
        GpsTime? start = null;
        GpsTime? guessed = null;
        bool isWeekInDoubt = false;
        string? measuredIn = null;
        foreach (IProtocolDecoder decoder in decoders)
        {
            LogFacts own = decoder.Summarise();
            start ??= own.Known;
            guessed ??= own.Guessed;
            isWeekInDoubt |= own.IsWeekInDoubt;
            measuredIn ??= own.HasMeasurements ? decoder.Name : null;
        }

        var facts = new SharedFacts(log.GlonassChannels)
        {
            Observed = measuredIn is null ? null : start,
            Broadcast = start,
            Guessed = guessed,
            IsWeekInDoubt = isWeekInDoubt,
        };
        return new ScannedFile(facts, all => Finish(measuredIn, new LogFacts
        {
            Stated = all.Stated,
            Known = start ?? all.Known,
            Guessed = all.Guessed,
            GlonassChannels = all.GlonassChannels,
        }));
    }

    private GnssFile Finish(string? format, LogFacts facts)
    {
        foreach (IProtocolDecoder decoder in decoders)
        {
            decoder.Finish(facts);
            format ??= log.Ephemerides.Count > 0 ? decoder.Name : null;
        }

        string name = log.Notes.File;
        if (format is null || log.Epochs.Count + log.Ephemerides.Count == 0)
        {
            string found = string.Concat(log.Notes.ToDiagnostics()
                .Select(each => each.Line is long line ? Invariant($" Line {line}: {each.Message}") : $" {each.Message}"));
            string cause = $"The log holds no measurements or ephemerides: log {Protocols.MeasurementMessages}.{found}";
            throw new InputFileException(ErrorCode.EmptyFile, name, null, cause);
        }

        return new GnssFile(name, format, null)
        {
            Observations = log.Epochs.Count == 0 ? null : BuildRecording(),
            LooseSbasMessages = log.Ephemerides.Count == 0 ? log.SbasMessages : [],
            Navigation = log.Ephemerides.Count == 0 ? null : new NavigationData(name, log.Ephemerides)
            {
                Diagnostics = log.Notes.ToDiagnostics(),
                Klobuchar = log.Klobuchar,
                LeapSeconds = log.LeapSeconds,
                SbasMessages = log.SbasMessages,
            },
        };
    }

    private Recording BuildRecording()
    {
        var recording = new RecordingBuilder(log.Notes) { LeapSeconds = log.LeapSeconds, GlonassChannels = log.GlonassChannels };
        var unstated = new Station();
        log.Epochs.ForEach(epoch => recording.Add(epoch, epoch.Station ?? unstated, line: null));
        log.Events.ForEach(recording.AddPlaced);
        return recording.Build();
    }
}
