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

    /// <summary>The epochs that were seen to be damaged before the first one that was kept, or after the last.</summary>
    public int LostAtEnds { get; set; }

    /// <summary>Adds an epoch that was measured with a set-up.</summary>
    public void Add(ObservationEpoch epoch, Station station, long? line)
    {
        firstStation ??= station;
        Station? changed = station == firstStation ? null : station;
        Append(changed == epoch.Station ? epoch : epoch.With(changed), line);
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
        Station first = firstStation ?? new Station();
        Station station = first;
        List<ObservationEpoch> ordered = epochs;
        if (late.Count > 0)
        {
            ReportLateEpochs();
            (station, ordered) = EpochOrder.Sort(epochs.Select(epoch => (epoch, epoch.Station ?? first)));
        }

        ReportLostEpochs(ordered);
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

    /// <summary>One damaged stretch may hold hundreds of epochs, or be past all recognition, so they are counted by its time.</summary>
    private void ReportLostEpochs(List<ObservationEpoch> ordered)
    {
        double lost = LostAtEnds;
        if (ordered.Count > 1 && ordered.Exists(epoch => epoch.FollowsDamage))
        {
            double[] stepsS = [.. ordered.Zip(ordered.Skip(1), (before, epoch) => epoch.Time - before.Time)];
            double intervalS = stepsS.Order().ElementAt((stepsS.Length - 1) / 2);
            lost += stepsS.Where((_, i) => ordered[i + 1].FollowsDamage).Sum(stepS => Math.Max(Math.Round(stepS / intervalS) - 1, 0));
        }

        if (lost > 0)
        {
            log.NoteLoss(FormattableString.Invariant($"Epochs missing where the file is damaged: {lost:F0}."));
        }
    }

    private void ReportLateEpochs()
    {
        var tagCounts = epochs.CountBy(epoch => epoch.Time.Nanoseconds).ToDictionary();
        foreach ((GpsTime time, long? line) in late)
        {
            if (tagCounts[time.Nanoseconds]-- > 1)
            {
                log.Add(
                    DiagnosticCode.RepeatedEpochs,
                    line,
                    $"The epoch at {time} comes more than once; each signal's first values were kept.");
            }
            else
            {
                log.Add(DiagnosticCode.EpochsOutOfOrder, line, $"The epoch at {time} comes after a later one; the epochs were sorted.");
            }
        }
    }
}
