using GnssDgps.Timing;

namespace GnssDgps.Observations;

/// <summary>Puts epochs in order that come in any order, overlap or repeat.</summary>
internal static class EpochOrder
{
    /// <summary>
    /// Sorts epochs, each with its set-up, and merges those of one time tag. The station returned is the earliest epoch's.
    /// </summary>
    public static (Station Station, List<ObservationEpoch> Epochs) Sort(IEnumerable<(ObservationEpoch Epoch, Station Station)> all)
    {
        List<ObservationEpoch> epochs = [];
        Station? first = null;
        SignalUnion? union = null;
        foreach ((ObservationEpoch epoch, Station station) in all.OrderBy(each => each.Epoch.Time.Nanoseconds))
        {
            first ??= station;
            if (epochs.Count == 0 || epochs[^1].Time != epoch.Time)
            {
                CloseUnion();
                Station? changed = station == first ? null : station;
                epochs.Add(changed == epoch.Station ? epoch : epoch.With(changed));
            }
            else if (IsSameReceiver(station, epochs[^1].Station ?? first))
            {
                (union ??= new SignalUnion()).Add(epochs[^1], epoch);
            }
        }

        CloseUnion();
        return (first ?? new Station(), epochs);

        void CloseUnion()
        {
            if (union?.Close() is { } observations)
            {
                epochs[^1] = epochs[^1].With(epochs[^1].Station, observations);
            }
        }
    }

    /// <summary>What tells an event from its repeat in another file.</summary>
    public static (RecordingEventKind, GpsTime?, string) Identity(RecordingEvent each) =>
        (each.Kind, each.Time ?? each.AfterEpoch, string.Join('\n', each.Lines));

    public static bool IsSameReceiver(Station one, Station other) =>
        Agree(one.MarkerName, other.MarkerName) && Agree(one.ReceiverType, other.ReceiverType)
            && Agree(one.ReceiverNumber, other.ReceiverNumber);

    private static bool Agree(string one, string other) =>
        one.Length == 0 || other.Length == 0 || one.Equals(other, StringComparison.OrdinalIgnoreCase);
}
