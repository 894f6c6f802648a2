using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Observations;

namespace GnssDgps.Analysis;

/// <summary>What a recording holds, counted from its records and not taken from its header. Immutable.</summary>
public sealed class RecordingSummary
{
    private const double GapIntervals = 1.5;

    private RecordingSummary(Recording recording)
    {
        ArgumentNullException.ThrowIfNull(recording);
        IReadOnlyList<ObservationEpoch> epochs = recording.Epochs;
        Station = recording.Station;
        EpochCount = epochs.Count;
        Span = epochs.Count > 0 ? new TimeRange(epochs[0].Time, epochs[^1].Time) : null;

        TimeRange[] steps = [.. epochs.Zip(epochs.Skip(1), (before, after) => new TimeRange(before.Time, after.Time))];
        IntervalS = steps.Length > 0 ? Quantiles.Of(Array.ConvertAll(steps, step => step.DurationS), 0.5) : null;
        Gaps = Array.FindAll(steps, step => step.DurationS > GapIntervals * IntervalS).AsReadOnly();

        var census = new SignalCensus(recording);
        SignalSummary OfSignal(GnssSystem system, SignalId signal)
        {
            long Count(char kind) => census.Count(system, signal, SignalCensus.Kinds.IndexOf(kind, StringComparison.Ordinal));
            return new SignalSummary(signal, Count('C'), Count('L'), Count('D'), Count('S'));
        }

        SystemSummary OfSystem(GnssSystem system) =>
            new(system, [.. census.Satellites(system)], [.. census.Signals(system).Select(signal => OfSignal(system, signal))]);
        Systems = [.. census.Systems.Select(OfSystem)];
        EventCounts = new SortedDictionary<RecordingEventKind, int>(recording.Events.CountBy(happening => happening.Kind).ToDictionary())
            .AsReadOnly();
        PowerFailures = epochs.Count(epoch => epoch.FollowsPowerFailure);
    }

    /// <summary>The receiver, antenna and marker at the start.</summary>
    public Station Station { get; }

    /// <summary>The number of epochs.</summary>
    public int EpochCount { get; }

    /// <summary>The first and last time tags; null with no epochs.</summary>
    public TimeRange? Span { get; }

    /// <summary>The median time between epochs in seconds; null with fewer than two.</summary>
    public double? IntervalS { get; }

    /// <summary>Where neighbouring epochs are more than 1.5 intervals apart: their two time tags.</summary>
    public IReadOnlyList<TimeRange> Gaps { get; }

    /// <summary>The constellations that were observed.</summary>
    public IReadOnlyList<SystemSummary> Systems { get; }

    /// <summary>The number of events of each kind that occurs.</summary>
    public IReadOnlyDictionary<RecordingEventKind, int> EventCounts { get; }

    /// <summary>The number of epochs that follow a power failure.</summary>
    public int PowerFailures { get; }

    /// <summary>Summarises a recording.</summary>
    public static RecordingSummary Of(Recording recording) => new(recording);

    /// <summary>The epochs, their span, the gaps and the systems.</summary>
    public override string ToString()
    {
        string span = Span is { } range ? $" from {range.Start} to {range.End}" : "";
        string systems = string.Join('+', Systems.Select(each => each.System));
        return string.Create(CultureInfo.InvariantCulture, $"{EpochCount} epochs{span}, {Gaps.Count} gaps, {systems}");
    }
}
