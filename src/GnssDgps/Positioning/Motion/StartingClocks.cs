using GnssDgps.Computing;

namespace GnssDgps.Positioning.Motion;

/// <summary>Starts each node's clock and drift, and each group's delay, at the median of what the ranges leave.</summary>
internal static class StartingClocks
{
    public static void Find(Node[] nodes, RangeModel model)
    {
        Array.ForEach(nodes, node => StartDrift(node, model));

        // The group that is seen most gives the clock, and the others' delays are measured against it.
        int[] counts = new int[model.Levels.GroupDelayM.Length];
        foreach (Node node in nodes)
        {
            foreach (ref readonly SignalRow signal in node.Epoch.Signals.AsSpan())
            {
                counts[model.GroupOf(signal)]++;
            }
        }

        int mainGroup = Array.IndexOf(counts, counts.Max());
        Array.ForEach(nodes, node => StartClock(node, model, mainGroup));
        StartDelays(nodes, model);
        Array.ForEach(nodes, node => StartClock(node, model, onlyGroup: null));
    }

    private static double MedianOrZero(Span<double> values) => values.IsEmpty ? 0 : Quantiles.Median(values);

    private static void StartDrift(Node node, RangeModel model)
    {
        Span<double> driftsMps = stackalloc double[node.Epoch.Satellites.Length];
        int count = 0;
        foreach (ref readonly SatelliteResult satellite in node.Epoch.Satellites)
        {
            if (model.Doppler(node, satellite) is { } doppler)
            {
                driftsMps[count++] = doppler.Value;
            }
        }

        node.DriftMps = MedianOrZero(driftsMps[..count]);
    }

    private static void StartClock(Node node, RangeModel model, int? onlyGroup)
    {
        Span<double> clocksM = stackalloc double[node.Epoch.Signals.Count];
        int count = 0;
        foreach (ref readonly SignalRow signal in node.Epoch.Signals.AsSpan())
        {
            if (onlyGroup is null || model.GroupOf(signal) == onlyGroup)
            {
                clocksM[count++] = model.Code(node, signal).Value;
            }
        }

        node.ClockM += MedianOrZero(clocksM[..count]);
    }

    private static void StartDelays(Node[] nodes, RangeModel model)
    {
        double[] delaysM = model.Levels.GroupDelayM;
        List<double>[] byGroup = Array.ConvertAll(delaysM, _ => new List<double>());
        foreach (Node node in nodes)
        {
            foreach (ref readonly SignalRow signal in node.Epoch.Signals.AsSpan())
            {
                byGroup[model.GroupOf(signal)].Add(model.Code(node, signal).Value);
            }
        }

        for (int group = 0; group < delaysM.Length; group++)
        {
            delaysM[group] = MedianOrZero([.. byGroup[group]]);
        }
    }
}
