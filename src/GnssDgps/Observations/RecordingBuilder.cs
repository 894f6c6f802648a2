using GnssDgps.Diagnostics;
using GnssDgps.Timing;

namespace GnssDgps.Observations;

/// <summary>Collects one file's epochs and events as they come, and puts them in order at the end.</summary>
internal sealed class RecordingBuilder(ReadingLog log)
{
    private readonly List<ObservationEpoch> epochs = [];
    private readonly List<RecordingEvent> events = [];
    private readonly List<(GpsTime Time, long? Line)> late = [];
    private Station? firstStation;
    private GpsTime latest;
    private int eventsAndLines;

    public bool IsEmpty => epochs.Count == 0;

    public LeapSeconds LeapSeconds { get; set; }

    public string TimeSystem { get; set; } = "GPS";

    public Dictionary<int, int> GlonassChannels { get; init; } = [];

    public void Add(GpsTime time, ReadOnlyMemory<Observation> observations, Station station, long? line, bool followsPowerFailure = false, double? clockOffsetS = null)
    {
        firstStation ??= station;
        var epoch = new ObservationEpoch(time, observations)
        {
            FollowsPowerFailure = followsPowerFailure,
            ReceiverClockOffsetS = clockOffsetS,
            Station = station == firstStation ? null : station,
        };
        Append(epoch, line);
    }

    /// <summary>Adds epochs that all have one set-up.</summary>
    public void AddAll(IEnumerable<ObservationEpoch> all, Station station)
    {
        firstStation ??= station;
        foreach (ObservationEpoch epoch in all)
        {
            Append(epoch, line: null);
        }
    }

    public void Add(RecordingEvent happened) => AddPlaced(happened with { AfterEpoch = IsEmpty ? null : epochs[^1].Time });

    /// <summary>Adds an event that already says which epoch it followed.</summary>
    public void AddPlaced(RecordingEvent happened)
    {
        InputLimits.Events.Check(eventsAndLines += 1 + happened.Lines.Count, log.File);
        events.Add(happened);
    }

    /// <summary>The recording, with the log's diagnostics as they stand; there must be an epoch.</summary>
    public Recording Build()
    {
        (Station station, List<ObservationEpoch> ordered) = (firstStation!, epochs);
        if (late.Count > 0)
        {
            ReportLateEpochs();
            (station, ordered) = EpochOrder.Sort(epochs.Select(epoch => (epoch, epoch.Station ?? firstStation!)));
        }

        return new Recording(log.File, station, ordered)
        {
            Events = ordered.Count == epochs.Count ? [.. events] : [.. events.DistinctBy(EpochOrder.Identity)],
            Diagnostics = log.ToDiagnostics(),
            LeapSeconds = LeapSeconds,
            TimeSystem = TimeSystem,
            GlonassChannels = GlonassChannels,
        };
    }

    private void Append(ObservationEpoch epoch, long? line)
    {
        InputLimits.Epochs.Check(epochs.Count + 1, log.File, line);
        if (IsEmpty || epoch.Time > latest)
        {
            latest = epoch.Time;
        }
        else
        {
            late.Add((epoch.Time, line));
        }

        epochs.Add(epoch);
    }

    private void ReportLateEpochs()
    {
        var tagCounts = epochs.CountBy(epoch => epoch.Time.Nanoseconds).ToDictionary();
        foreach ((GpsTime time, long? line) in late)
        {
            if (tagCounts[time.Nanoseconds]-- > 1)
            {
                log.Add(DiagnosticCode.RepeatedEpochs, line, $"The epoch at {time} comes more than once; each signal's first values were kept.");
            }
            else
            {
                log.Add(DiagnosticCode.EpochsOutOfOrder, line, $"The epoch at {time} comes after a later one; the epochs were sorted.");
            }
        }
    }
}
