using System.Globalization;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Rinex;

/// <summary>Reads the epochs and events under one header. A subclass reads an epoch's satellites, which each version lays out its own way.</summary>
internal abstract class ObservationReader(LineReader lines, ObservationHeader header, ReadingLog log)
{
    private readonly Slab<Observation> slab = new();
    private readonly long[] lastSeenInEpoch = new long[SatelliteId.IndexCount];
    private readonly bool isVersion2 = header.Version.IsVersion2;
    private Observation[] gathered = new Observation[256];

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

    /// <summary>Reads to the end of the file or to the next header.</summary>
    public void Read(RecordingBuilder recording)
    {
        SkipToRecord(report: true);
        while (!lines.AtEnd && !VersionLine.Begins(lines.Current) && EpochLine.TryParse(lines.Current, isVersion2, out EpochLine epoch))
        {
            (EpochLineNumber, GatheredCount, Record.AllowsAnyDecimals) = (lines.Number, 0, epoch.Flag == 6);
            GpsTime? time = epoch.Reading is GpsTime reading ? header.ToGpsTime(reading) : null;
            if (!epoch.HasSatellites)
            {
                // In RINEX 2, convbin may put this comment on the event's own line.
                bool isMarkedInline = lines.Current.IndexOf(Encoding.ASCII.GetBytes(EventComments.InvalidTime)) >= 0;
                List<string> texts = isMarkedInline ? TakeInlineComment() : ReadEventLines(epoch.Count);
                bool isCorrected = epoch.Flag == 5 && header.HasCorrectedEvents && !EventClock.SaysReceiverTime(texts);
                recording.Add(new RecordingEvent((RecordingEventKind)epoch.Flag, time) { Lines = texts, IsClockCorrected = isCorrected });
            }
            else if (lines.IsUnfinished)
            {
                ReportCutOff();
                lines.Advance();
            }
            else
            {
                ReadEpoch(recording, epoch, time.GetValueOrDefault());
            }

            SkipToRecord(report: true);
        }

        recording.LostAtEnds += skippedEpochs;
    }

    /// <summary>Reads from the epoch line to past the epoch's last line; false if the epoch is to be left out.</summary>
    protected abstract bool ReadSatellites(int count);

    /// <summary>Whether the line opens an epoch, an event or a header.</summary>
    protected bool BeginsRecord(ReadOnlySpan<byte> line) => EpochLine.TryParse(line, isVersion2, out _) || VersionLine.Begins(line);

    /// <summary>Moves on to the next record and returns how many lines with text lay before it.</summary>
    protected int SkipToRecord(bool report)
    {
        int skipped = 0;
        for (; !lines.AtEnd && !BeginsRecord(lines.Current); lines.Advance())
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
            skippedEpochs += EpochLine.Resembles(lines.Current, isVersion2) && !lines.IsUnfinished ? 1 : 0;
            if (skipped++ == 0 && report)
            {
                DiagnosticCode code = lines.IsUnfinished ? DiagnosticCode.TruncatedFile : DiagnosticCode.DamagedRecord;
                string cause = lines.IsUnfinished ? "The file ends in a line that is no whole record" : "An epoch should begin here, so all up to the next one was left out";
                log.Add(code, lines.Number, cause, lines.Current);
            }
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

        // In RINEX 2, bit 2 of the lock digit means anti-spoofing.
        GatheredCount += Record.Emit(satellite, layout, isVersion2 ? 3 : 7, header.Types.HalfCycleBands(satellite), gathered.AsSpan(GatheredCount));
        return true;
    }

    protected void ReportCutOff() =>
        log.Add(DiagnosticCode.TruncatedFile, lines.Number, string.Create(CultureInfo.InvariantCulture, $"The file ends inside the epoch that begins on line {EpochLineNumber}, which was left out."));

    protected void ReportUnreadableSatellite() => log.Add(DiagnosticCode.DamagedRecord, lines.Number, "A satellite's record is damaged and was left out", lines.Current);

    /// <summary>Counts the record if its name is well formed but of a system that is not known.</summary>
    protected bool SkipsUnknownSystem(ReadOnlySpan<byte> name)
    {
        bool unknown = char.IsAsciiLetterUpper(name.At(0)) && !GnssSystems.TryFromLetter(name.At(0), out _) && name.Field(1, 2).TryInteger(out _);
        if (unknown)
        {
            log.Unused(lines.Number, $"satellite of system {name.At(0)}");
        }

        return unknown;
    }

    private void ReadEpoch(RecordingBuilder recording, EpochLine epoch, GpsTime time)
    {
        // Reading the satellites may skip what follows them too.
        bool followsDamage = hasSkipped;
        int skippedBefore = skippedEpochs;
        hasSkipped = false;
        skippedEpochs = 0;
        if (ReadSatellites(epoch.Count))
        {
            recording.LostAtEnds += recording.IsEmpty ? skippedBefore : 0;
            Keep(recording, epoch, time, followsDamage);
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

    private void Keep(RecordingBuilder recording, EpochLine epoch, GpsTime time, bool followsDamage)
    {
        gathered.AsSpan(0, GatheredCount).CopyTo(slab.Reserve(GatheredCount));
        Memory<Observation> observations = slab.Keep(GatheredCount);
        if (epoch.Flag == 6)
        {
            recording.Add(new RecordingEvent(RecordingEventKind.CycleSlips, time) { Slips = observations });
            return;
        }

        recording.LeapSeconds = recording.LeapSeconds.StatedSeconds is null ? header.LeapSecondsAt(time) : recording.LeapSeconds;
        recording.TimeSystem = header.TimeSystem;
        var kept = new ObservationEpoch(time, observations)
        {
            FollowsPowerFailure = epoch.Flag == 1,
            ReceiverClockOffsetS = epoch.ClockOffsetS,
            IsClockOffsetApplied = header.IsClockOffsetApplied,
            FollowsDamage = followsDamage,
        };
        recording.Add(kept, header.Station, EpochLineNumber);
    }

    private List<string> ReadEventLines(int count)
    {
        List<string> texts = [];
        for (lines.Advance(); texts.Count < count && !lines.AtEnd; lines.Advance())
        {
            var line = new HeaderLine(lines.Current, lines.Number);
            if (line.Label != "COMMENT" && EpochLine.TryParse(lines.Current, isVersion2, out _))
            {
                break;
            }

            header.Apply(line);
            texts.Add(line.ToString());
        }

        if (texts.Count < count)
        {
            log.Add(lines.AtEnd ? DiagnosticCode.TruncatedFile : DiagnosticCode.DamagedRecord, EpochLineNumber, "An event has fewer lines than it announces.");
        }

        if (header.Types.Complete() is (long faultLine, string cause))
        {
            log.Add(DiagnosticCode.DamagedRecord, faultLine, $"{cause} The records that depend on the list were left out.");
        }

        return texts;
    }
}
