using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Rinex.Writing;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>
/// Writes a recording as a RINEX 3.05 observation file, with every observation and event. Time tags stay as they were read,
/// in their own time system. The format holds values to 0.001 and times to 100 ns. Navigation data goes to a file of its own.
/// </summary>
public static class RinexWriter
{
    /// <summary>Writes a file, whole or not at all, and never over a file that the recording was read from or is named after.</summary>
    /// <exception cref="Diagnostics.DgpsException">The file cannot be written or is the recording's own.</exception>
    public static void Write(Recording recording, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(recording);
        OutputFile.Write(path, [recording.Name, .. recording.Paths], stream => Write(recording, stream, cancellationToken));
    }

    /// <summary>Writes to a stream, which is left open.</summary>
    public static void Write(Recording recording, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(stream);
        var writer = new Utf8Writer(stream);
        var columns = new RinexColumns(recording);
        var timeSystem = RinexTimeSystem.Of(recording);
        foreach (string line in RinexHeaderLines.Header(recording, columns, timeSystem))
        {
            writer.Put(line).Put('\n');
        }

        var records = new RinexRecordWriter(writer, columns, timeSystem);
        ILookup<int, RecordingEvent> events = recording.Events.ToLookup(happening => EpochsBefore(happening, recording.Epochs));
        var announced = new HashSet<string>();
        Station station = recording.Station;
        for (int i = 0; i < recording.Epochs.Count; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            announced.Clear();
            WriteEvents(events[i], records, announced);
            Station next = recording.Epochs[i].Station ?? recording.Station;
            if (next != station)
            {
                // Where files were joined, or a caller made the epochs, no event tells of the change.
                string[] changes = [.. RinexHeaderLines.StationLines(next).Except(RinexHeaderLines.StationLines(station))];
                if (!announced.IsSupersetOf(changes.Select(RinexHeaderLines.LabelOf)))
                {
                    records.Event(RecordingEventKind.HeaderChange, null, changes);
                }

                station = next;
            }

            bool isApplied = recording.Epochs[i].IsClockOffsetApplied;
            if (i > 0 && isApplied != recording.Epochs[i - 1].IsClockOffsetApplied)
            {
                records.Event(RecordingEventKind.HeaderChange, null, [RinexHeaderLines.ClockOffsetLine(isApplied)]);
            }

            records.Epoch(recording.Epochs[i]);
        }

        WriteEvents(events[recording.Epochs.Count], records, announced);
        writer.Flush();
    }

    /// <summary>Writes a navigation file, whole or not at all, and never over a file that the data came from or is named after.</summary>
    /// <exception cref="Diagnostics.DgpsException">The file cannot be written or is the data's own.</exception>
    public static void Write(NavigationData navigation, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(navigation);
        OutputFile.Write(path, [navigation.Name, .. navigation.Paths], stream => Write(navigation, stream, cancellationToken));
    }

    /// <summary>Writes the ephemerides, ionosphere coefficients and leap seconds to a stream, which is left open.</summary>
    public static void Write(NavigationData navigation, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(navigation);
        ArgumentNullException.ThrowIfNull(stream);
        var writer = new Utf8Writer(stream);
        var records = new RinexNavigationRecords(writer, navigation.LeapSeconds);
        records.Header(navigation);
        foreach (Ephemeris ephemeris in navigation.Ephemerides)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (ephemeris is KeplerEphemeris kepler)
            {
                records.Kepler(kepler);
            }
            else
            {
                records.Glonass((GlonassEphemeris)ephemeris);
            }
        }

        writer.Flush();
    }

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(Recording, Stream, CancellationToken)"/>
    public static Task WriteAsync(Recording recording, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(recording);
        return StreamBridge.WriteAsync(stream, bridge => Write(recording, bridge, cancellationToken), cancellationToken);
    }

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(NavigationData, Stream, CancellationToken)"/>
    public static Task WriteAsync(NavigationData navigation, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(navigation);
        return StreamBridge.WriteAsync(stream, bridge => Write(navigation, bridge, cancellationToken), cancellationToken);
    }

    private static void WriteEvents(IEnumerable<RecordingEvent> events, RinexRecordWriter records, HashSet<string> labels)
    {
        foreach (RecordingEvent happening in events)
        {
            string[] lines = [.. happening.Lines.SelectMany(RinexHeaderLines.EventLines)];
            labels.UnionWith(lines.Select(RinexHeaderLines.LabelOf));
            if (happening.Kind != RecordingEventKind.CycleSlips)
            {
                records.Event(happening.Kind, happening.Time, lines);
                continue;
            }

            records.Slips(happening.Time, happening.Slips.Span);
            if (lines.Length > 0)
            {
                records.Event(RecordingEventKind.HeaderChange, null, lines);
            }
        }
    }

    /// <summary>An event keeps its place in the file that it came from; one with no such place goes by its time.</summary>
    private static int EpochsBefore(RecordingEvent happening, IReadOnlyList<ObservationEpoch> epochs)
    {
        GpsTime? last = happening.AfterEpoch ?? happening.Time?.AddSeconds(-1e-9);
        int low = 0;
        for (int high = epochs.Count; low < high;)
        {
            int middle = (low + high) / 2;
            if (epochs[middle].Time <= last)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
