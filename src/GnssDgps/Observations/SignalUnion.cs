namespace GnssDgps.Observations;

/// <summary>
/// Adds to an epoch the signals that only its repeats have, as when each system comes in a file of its own. It takes linear time.
/// </summary>
internal sealed class SignalUnion
{
    private readonly bool[] isKnown = new bool[SatelliteId.IndexCount * SignalCensus.SignalCount];
    private readonly List<Observation> all = [];
    private int? keptCount;

    /// <summary>Takes in a repeat. Until <see cref="Close"/>, <paramref name="kept"/> is the same epoch.</summary>
    public void Add(ObservationEpoch kept, ObservationEpoch repeat)
    {
        if (keptCount is null)
        {
            Take(kept);
            keptCount = all.Count;
        }

        Take(repeat);
    }

    /// <summary>The epoch's signals, or null if no repeat added any.</summary>
    public Observation[]? Close()
    {
        Observation[]? union = all.Count > keptCount ? [.. all] : null;
        foreach (Observation observation in all)
        {
            isKnown[Key(observation)] = false;
        }

        all.Clear();
        keptCount = null;
        return union;
    }

    private static int Key(in Observation observation) =>
        (observation.Satellite.Index * SignalCensus.SignalCount) + observation.Signal.Index;

    private void Take(ObservationEpoch epoch)
    {
        foreach (ref readonly Observation observation in epoch.Memory.Span)
        {
            if (!isKnown[Key(observation)])
            {
                isKnown[Key(observation)] = true;
                all.Add(observation);
            }
        }
    }
}
