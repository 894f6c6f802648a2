using GnssDgps.Diagnostics;
using GnssDgps.Input;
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

    /// <summary>The tag of the epoch that was added first.</summary>
    public GpsTime? Start => IsEmpty ? null : epochs[0].Time;

    public LeapSeconds LeapSeconds { get; set; }

    public string TimeSystem { get; set; } = "GPS";

    public Dictionary<int, int> GlonassChannels { get; } = [];

    public void Add(GpsTime time, ReadOnlyMemory<Observation> observations, Station station, long? line, bool followsPowerFailure = false, double? clockOffsetS = null)
    {
        InputLimits.Epochs.Check(epochs.Count + 1, log.File, line);
        firstStation ??= station;
        if (IsEmpty || time > latest)
        {
            latest = time;
        }
        else
        {
            late.Add((time, line));
        }

        epochs.Add(new ObservationEpoch(time, observations)
        {
            FollowsPowerFailure = followsPowerFailure,
            ReceiverClockOffsetS = clockOffsetS,
            Station = station == firstStation ? null : station,
        });
    }

    public void Add(RecordingEvent happened) => AddPlaced(happened with { AfterEpoch = IsEmpty ? null : epochs[^1].Time });

    /// <summary>Adds an event that already says which epoch it followed.</summary>
    public void AddPlaced(RecordingEvent happened)
    {
        InputLimits.Events.Check(eventsAndLines += 1 + happened.Lines.Count, log.File);
        events.Add(happened);
    }

    /// <summary>The recording, with the log's diagnostics as they stand; there must be an epoch.</summary>
    /// <param name="completeStation">Adds what was learnt of the set-up after the first epoch.</param>
    public Recording Build(Func<Station, Station>? completeStation = null)
    {
        (Station station, List<ObservationEpoch> ordered) = (firstStation!, epochs);
        if (late.Count > 0)
        {
            ReportLateEpochs();
            (station, ordered) = RecordingMerger.Order(epochs.Select(epoch => (epoch, epoch.Station ?? firstStation!)));
        }

        return new Recording(log.File, completeStation?.Invoke(station) ?? station, ordered)
        {
            Events = ordered.Count == epochs.Count ? [.. events] : [.. events.DistinctBy(RecordingMerger.Identity)],
            Diagnostics = log.ToDiagnostics(),
            LeapSeconds = LeapSeconds,
            TimeSystem = TimeSystem,
            GlonassChannels = GlonassChannels,
        };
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
