using System.Buffers;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Android;

/// <summary>Decodes the text of Android's GnssLogger app. Nothing marks an epoch's end, so each waits for the next to begin.</summary>
internal sealed class AndroidDecoder(ReceiverLog log) : IProtocolDecoder
{
    /// <summary>Longer than the name of any type of record.</summary>
    private const int LongestTypeBytes = 40;

    private static readonly SearchValues<byte> TypeCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"u8);

    private readonly LineFraming lines = new();
    private readonly PhoneClock clock = new();
    private readonly MeasurementScreen screen = new(log.Notes);
    private readonly GlonassSlots slots = new();
    private readonly EpochMaker maker = new(log);
    private readonly List<PhoneEpoch> complete = [];
    private RawColumns columns = RawColumns.Usual;
    private Station? phone;
    private Station? announcedPhone;
    private PhoneEpoch? open;
    private long openTimeNanos;
    private bool followsDamage;
    private bool isRestartPending;

    public string Name => "Android GnssLogger";

    public string MeasurementMessages => "GnssLogger's raw measurements";

    public IFraming Framing => lines;

    public void Decode(ReadOnlySpan<byte> frame, long offset)
    {
        ReadOnlySpan<byte> line = frame.TrimStart(LineFraming.LineEnds);
        if (line.Length > InputLimits.LineBytes)
        {
            NoteDamage("A line was left out because it is too long", line);
            return;
        }

        // Files that were joined keep their byte-order marks.
        line = line.StartsWith(TextEncodings.Utf8Mark) ? line[TextEncodings.Utf8Mark.Length..] : line;
        line = line.Trim(" \t\u001a"u8);
        if (line.StartsWith(RawRecord.Start))
        {
            DecodeRaw(line);
        }
        else if (line.StartsWith(RawColumns.HeaderStart))
        {
            columns = RawColumns.FromHeader(line);
        }
        else if (PhoneHeader.IsVersionLine(line))
        {
            phone = PhoneHeader.Read(line);
        }
        else if (line is not ([] or [(byte)'#', ..]))
        {
            CountOther(line);
        }
    }

    public void Release(bool atEnd)
    {
        if (atEnd)
        {
            Close();
        }

        if (complete.Count == 0)
        {
            return;
        }

        if (complete[^1].Phone is Station latest && latest != announcedPhone)
        {
            announcedPhone = latest;
            log.Stations.Add(latest);
        }

        GiveOut();
    }

    public LogFacts Summarise()
    {
        Close();
        GpsTime? first = complete.Count > 0 ? complete[0].Clock.Tag : null;
        return new LogFacts { Known = first, HasMeasurements = first is not null };
    }

    public void Finish(LogFacts facts)
    {
        if (complete.Count == 0)
        {
            return;
        }

        // A phone learns a satellite's slot only after a while, so the later epochs name the earlier.
        var later = new GlonassSlots();
        for (int i = complete.Count - 1; i >= 0; i--)
        {
            later.Name(complete[i]);
        }

        log.AddChannels(facts.GlonassChannels);
        GiveOut();
    }

    private void GiveOut()
    {
        complete.ForEach(maker.Add);
        complete.Clear();
        if (clock.LeapSeconds.StatedSeconds is not null)
        {
            log.LeapSeconds = clock.LeapSeconds;
        }
    }

    private void DecodeRaw(ReadOnlySpan<byte> line)
    {
        if (RawRecord.Read(line, columns, out RawRecord record) is string fault)
        {
            NoteDamage($"A Raw record was left out because {fault}", line);
            return;
        }

        if (columns == RawColumns.Usual && log.Notes.CountOf(DiagnosticCode.ColumnsAssumed) == 0)
        {
            log.Notes.Add(DiagnosticCode.ColumnsAssumed, lines.Line,
                "The log has no '# Raw' header before its records, so their columns were taken in the order that GnssLogger writes.");
        }

        if (open is null || record.TimeNanos != openTimeNanos)
        {
            Close();
            Open(record);
        }

        if (open is null)
        {
            log.Notes.Unusable(lines.Line, "record without a sure GPS time");
        }
        else if (open.Measurements.Count >= InputLimits.RecordsPerEpoch)
        {
            NoteDamage($"A Raw record was left out because its epoch already has {InputLimits.RecordsPerEpoch}", line);
        }
        else if (screen.Take(record, open.Clock, lines.Line) is PhoneMeasurement measurement)
        {
            open.Measurements.Add(measurement);
        }
    }

    private void Open(in RawRecord record)
    {
        if (clock.Read(record) is ClockReading reading)
        {
            // A restart must reach the carriers even if its own epoch was left out.
            isRestartPending |= reading.IsRestarted;
            open = new PhoneEpoch(reading with { IsRestarted = isRestartPending }, phone, followsDamage);
            openTimeNanos = record.TimeNanos;
            followsDamage = false;
        }
    }

    private void Close()
    {
        if (open is not PhoneEpoch epoch)
        {
            return;
        }

        open = null;

        // Only a code confirms the tag.
        if (epoch.Measurements.TrueForAll(measurement => double.IsNaN(measurement.CodeM)))
        {
            epoch.Measurements.ForEach(measurement => log.Notes.Unusable(measurement.Line, "record in an epoch without any code"));
            isRestartPending = true;
            return;
        }

        foreach (PhoneMeasurement measurement in epoch.Measurements)
        {
            if (measurement.Signal is { Number: int slot, Channel: int channel })
            {
                log.GlonassChannels[slot] = channel;
            }
        }

        InputLimits.Epochs.Check(complete.Count + 1, log.Notes.File, lines.Line);
        isRestartPending = false;
        slots.Name(epoch);
        GalileoPeriods.LeaveOutSlippedCodes(epoch, log.Notes);
        epoch.Measurements.TrimExcess();
        complete.Add(epoch);
    }

    /// <summary>A Raw record inside another line has lost the line end before it.</summary>
    private void CountOther(ReadOnlySpan<byte> line)
    {
        int length = line.IndexOfAnyExcept(TypeCharacters);
        if (length is > 0 and <= LongestTypeBytes && line[length] == ',' && char.IsAsciiLetterUpper((char)line[0])
            && line.IndexOf(RawRecord.Start) < 0)
        {
            log.Notes.Unused(lines.Line, Encoding.ASCII.GetString(line[..length]));
        }
        else
        {
            NoteDamage("A line was left out because it is not one GnssLogger record", line);
        }
    }

    private void NoteDamage(string cause, ReadOnlySpan<byte> line)
    {
        followsDamage = true;
        if (lines.IsUnfinished)
        {
            log.Notes.Add(DiagnosticCode.TruncatedFile, lines.Line, "The log ends inside a record, which was left out", line);
        }
        else
        {
            log.Notes.Add(DiagnosticCode.DamagedRecord, lines.Line, cause, line);
        }
    }
}
