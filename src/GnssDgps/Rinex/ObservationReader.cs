using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Rinex;

/// <summary>
/// Reads the epochs and events under one header. A subclass reads an epoch's satellites, which each version lays out its own way.
/// </summary>
internal abstract class ObservationReader(LineReader lines, ObservationHeader header, ReadingLog log)
{
    /// <summary>The bits of the loss-of-lock digit that are kept. In RINEX 2, the third means anti-spoofing.</summary>
    private const int Version2LockMask = (int)(LockIndicators.LossOfLock | LockIndicators.HalfCycle);
    private const int Version3LockMask = Version2LockMask | (int)LockIndicators.BocTracking;

    private readonly Slab<Observation> slab = new();
    private readonly long[] lastSeenInEpoch = new long[SatelliteId.IndexCount];
    private readonly bool isVersion2 = header.Version.IsVersion2;
    private Observation[] gathered = new Observation[256];
    private EpochLine? parsedLine;
    private long parsedLineNumber;

    /// <summary>Whether records were left out since the line that began the last epoch that was kept.</summary>
    private bool hasSkipped;

    /// <summary>How many of them could be seen to be epochs.</summary>
    private int skippedEpochs;

    protected LineReader Lines => lines;

    protected ObservationHeader Header => header;

    protected ReadingLog Log => log;

    protected SatelliteRecord Record { get; } = new();

    /// <summary>The line on which the current epoch began.</summary>
    protected long EpochLineNumber { get; private set; }

    /// <summary>The observations gathered for the current epoch.</summary>
    protected int GatheredCount { get; set; }

    public static ObservationReader For(LineReader lines, ObservationHeader header, ReadingLog log) => header.Version.IsVersion2
        ? new Version2ObservationReader(lines, header, log)
        : new Version3ObservationReader(lines, header, log);

    /// <summary>Reads to the end of the file or to the next header. Spare threads of the work read the sound stretches.</summary>
    public void Read(RecordingBuilder recording, Work work)
    {
        var keeper = new RecordKeeper(recording, header);
        var sideBySide = new SoundStretches(lines, header, log.File, work);
        SkipToRecord(report: true);
        while (TryBeginRecord(out EpochLine epoch))
        {
            if (!hasSkipped && sideBySide.TryRead() is [_, ..] records)
            {
                records.ForEach(record => keeper.Keep(record, followsDamage: false));
            }
            else if (!epoch.HasSatellites)
            {
                // The event's lines may change the time system, so its own time is taken first.
                GpsTime? time = keeper.TimeOf(epoch);
                List<string> texts = HasInlineComment() ? TakeInlineComment() : ReadEventLines(epoch.Count);
                keeper.KeepEvent(epoch.Flag, time, texts);
            }
            else if (lines.IsUnfinished)
            {
                ReportCutOff();
                lines.Advance();
            }
            else
            {
                ReadEpoch(recording, keeper, epoch);
            }

            SkipToRecord(report: true);
        }

        recording.LostAtEnds += skippedEpochs;
    }

    /// <summary>
    /// Reads to the end of the data, and changes nothing in the header. It gives null unless all is epochs, and events with no lines,
    /// of which there is nothing to report; this reader is then of no further use.
    /// </summary>
    public List<ParsedRecord>? TryReadSound()
    {
        List<ParsedRecord> records = [];
        while (TryBeginRecord(out EpochLine epoch))
        {
            if (epoch is { HasSatellites: false, Count: 0 } && !HasInlineComment())
            {
                lines.Advance();
            }
            else if (!epoch.HasSatellites || !ReadSatellites(epoch.Count) || log.Causes > 0 || hasSkipped)
            {
                return null;
            }

            records.Add(Parsed(epoch));
        }

        return lines.AtEnd ? records : null;
    }

    /// <summary>Reads from the epoch line to past the epoch's last line; false if the epoch is to be left out.</summary>
    protected abstract bool ReadSatellites(int count);

    /// <summary>Whether the current line opens an epoch, an event or a header.</summary>
    protected bool BeginsRecord() => CurrentEpochLine() is not null || VersionLine.Begins(lines.Current);

    /// <summary>Moves on to the next record and returns how many lines with text lay before it.</summary>
    protected int SkipToRecord(bool report)
    {
        int skipped = 0;
        for (; !lines.AtEnd && !BeginsRecord(); lines.Advance())
        {
            if (lines.Current.IsBlank())
            {
                continue;
            }

            if (report && skipped == 0 && lines.Current.TrimEnd((byte)' ').EndsWith("COMMENT"u8))
            {
                log.Unused(lines.Number, "comment outside an event");
                continue;
            }

            hasSkipped = true;
            if (EpochLine.Resembles(lines.Current, isVersion2) && !lines.IsUnfinished)
            {
                skippedEpochs++;
            }

            if (report && skipped == 0)
            {
                ReportMissingEpochLine();
            }

            skipped++;
        }

        return skipped;
    }

    /// <summary>Adds what is in <see cref="Record"/> to the epoch; false if the epoch already has that satellite.</summary>
    protected bool Gather(SatelliteId satellite, RecordLayout layout)
    {
        if (lastSeenInEpoch[satellite.Index] == EpochLineNumber)
        {
            log.Add(DiagnosticCode.DamagedRecord, lines.Number, $"{satellite} comes twice in one epoch; its second record was left out.");
            return false;
        }

        lastSeenInEpoch[satellite.Index] = EpochLineNumber;
        if (GatheredCount + layout.Signals.Length > gathered.Length)
        {
            Array.Resize(ref gathered, 2 * (GatheredCount + layout.Signals.Length));
        }

        int lockMask = isVersion2 ? Version2LockMask : Version3LockMask;
        int halfCycleBands = header.Types.HalfCycleBands(satellite);
        GatheredCount += Record.Emit(satellite, layout, lockMask, halfCycleBands, gathered.AsSpan(GatheredCount));
        return true;
    }

    protected void ReportCutOff()
    {
        string cause = Invariant($"The file ends inside the epoch that begins on line {EpochLineNumber}, which was left out.");
        log.Add(DiagnosticCode.TruncatedFile, lines.Number, cause);
    }

    protected void ReportUnreadableSatellite() =>
        log.Add(DiagnosticCode.DamagedRecord, lines.Number, "A satellite's record is damaged and was left out", lines.Current);

    /// <summary>Counts the record if its name is well formed but of a system that is not known.</summary>
    protected bool SkipsUnknownSystem(ReadOnlySpan<byte> name)
    {
        char letter = name.At(0);
        bool unknown = char.IsAsciiLetterUpper(letter) && !GnssSystems.TryFromLetter(letter, out _) && name.Field(1, 2).TryInteger(out _);
        if (unknown)
        {
            log.Unused(lines.Number, $"satellite of system {letter}");
        }

        return unknown;
    }

    private void ReportMissingEpochLine()
    {
        DiagnosticCode code = lines.IsUnfinished ? DiagnosticCode.TruncatedFile : DiagnosticCode.DamagedRecord;
        string cause = lines.IsUnfinished
            ? "The file ends in a line that is no whole record"
            : "An epoch should begin here, so all up to the next one was left out";
        log.Add(code, lines.Number, cause, lines.Current);
    }

    /// <summary>Null unless the current line opens an epoch or an event. Several steps ask, so the answer is kept.</summary>
    private EpochLine? CurrentEpochLine()
    {
        if (parsedLineNumber != lines.Number)
        {
            parsedLineNumber = lines.Number;
            parsedLine = EpochLine.TryParse(lines.Current, isVersion2, out EpochLine epoch) ? epoch : null;
        }

        return lines.AtEnd ? null : parsedLine;
    }

    private bool TryBeginRecord(out EpochLine epoch)
    {
        EpochLine? found = CurrentEpochLine();
        epoch = found.GetValueOrDefault();
        EpochLineNumber = lines.Number;
        GatheredCount = 0;
        Record.AllowsAnyDecimals = epoch.Flag == EpochFlag.CycleSlips;
        return found is not null && !VersionLine.Begins(lines.Current);
    }

    /// <summary>In RINEX 2, convbin may put this comment on the event's own line.</summary>
    private bool HasInlineComment() => lines.Current.IndexOf(Encoding.ASCII.GetBytes(EventComments.InvalidTime)) >= 0;

    private void ReadEpoch(RecordingBuilder recording, RecordKeeper keeper, EpochLine epoch)
    {
        // Reading the satellites may skip what follows them too.
        bool followsDamage = hasSkipped;
        int skippedBefore = skippedEpochs;
        hasSkipped = false;
        skippedEpochs = 0;
        if (ReadSatellites(epoch.Count))
        {
            recording.LostAtEnds += recording.IsEmpty ? skippedBefore : 0;
            keeper.Keep(Parsed(epoch), followsDamage);
        }
        else
        {
            hasSkipped = true;
            skippedEpochs += skippedBefore + (lines.AtEnd ? 0 : 1);
        }
    }

    private List<string> TakeInlineComment()
    {
        lines.Advance();
        return [EventComments.InvalidTime];
    }

    private ParsedRecord Parsed(EpochLine epoch)
    {
        gathered.AsSpan(0, GatheredCount).CopyTo(slab.Reserve(GatheredCount));
        return new ParsedRecord(epoch, slab.Keep(GatheredCount), EpochLineNumber);
    }

    private List<string> ReadEventLines(int count)
    {
        List<string> texts = [];
        for (lines.Advance(); texts.Count < count && !lines.AtEnd; lines.Advance())
        {
            var line = new HeaderLine(lines.Current, lines.Number);
            if (line.Label != "COMMENT" && CurrentEpochLine() is not null)
            {
                break;
            }

            header.Apply(line);
            texts.Add(line.ToString());
        }

        if (texts.Count < count)
        {
            DiagnosticCode code = lines.AtEnd ? DiagnosticCode.TruncatedFile : DiagnosticCode.DamagedRecord;
            log.Add(code, EpochLineNumber, "An event has fewer lines than it announces.");
        }

        if (header.Types.Complete() is (long faultLine, string cause))
        {
            log.Add(DiagnosticCode.DamagedRecord, faultLine, $"{cause} The records that depend on the list were left out.");
        }

        return texts;
    }
}
