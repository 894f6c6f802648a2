using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Gives each epoch of a file the set-up that its station had then, with hindsight.</summary>
internal static class StationTimeline
{
    /// <summary>No antenna is set up elsewhere in a shorter break of its recording.</summary>
    private const double LeastBreakS = 10;

    /// <summary>For epochs of RTCM observations: each takes the set-ups of its own station number only.</summary>
    public static void ApplyByNumber(ReceiverLog log, List<EpochOrigin> origins, List<StationStay> stays)
    {
        ILookup<int, StationStay> staysOf = stays.ToLookup(stay => stay.StationId);
        foreach (IGrouping<int, int> own in Enumerable.Range(0, origins.Count).GroupBy(index => origins[index].StationId))
        {
            int[] indices = [.. own];
            int[] lastMessages = Array.ConvertAll(indices, index => origins[index].LastMessage);
            Apply(log, indices, [.. staysOf[own.Key]], mayBeAnothers: false, place =>
            {
                int found = Array.BinarySearch(lastMessages, place.Messages);
                return found < 0 ? ~found : found;
            });
        }
    }

    /// <summary>For epochs of raw data, which nothing ties to a station number.</summary>
    public static void ApplyToRawData(ReceiverLog log, List<StationStay> stays) =>
        Apply(log, [.. Enumerable.Range(0, log.Epochs.Count)], stays, mayBeAnothers: true, place => place.RawEpochs);

    /// <summary>The first set-up also holds for the epochs before it, since it is sent only now and then.</summary>
    private static void Apply(ReceiverLog log, int[] indices, List<StationStay> stays, bool mayBeAnothers, Func<LogPlace, int> epochsBefore)
    {
        List<ObservationEpoch> epochs = log.Epochs;
        int start = 0;
        for (int i = 0; i < stays.Count; i++)
        {
            StationStay? next = i + 1 < stays.Count ? stays[i + 1] : null;
            int end = next is null ? indices.Length : Change(Math.Max(start, epochsBefore(stays[i].Last)), epochsBefore(next.First));
            Station station = stays[i].Station with { MayBeAnothers = mayBeAnothers };
            for (; start < end; start++)
            {
                epochs[indices[start]] = epochs[indices[start]].With(station);
            }

            if (end < indices.Length && next?.Items.Antenna - stays[i].Items.Antenna is { Length: > 0 and double movedM })
            {
                string change = Invariant($"The station's stated position changes by {movedM:F2} m at {epochs[indices[end]].Time}.");
                log.Notes.Add(DiagnosticCode.DifferentStations, null, $"{change} The epochs from there on have the new one.");
            }
        }

        // Between the old set-up's last message and the new one's first, the change came in the longest break, if there was one.
        int Change(int earliest, int stated)
        {
            int change = stated;
            double longestS = LeastBreakS;
            for (int at = Math.Max(earliest, 1); at <= stated && at < indices.Length; at++)
            {
                double breakS = Math.Abs(epochs[indices[at]].Time - epochs[indices[at - 1]].Time);
                if (breakS >= longestS)
                {
                    longestS = breakS;
                    change = at;
                }
            }

            return change;
        }
    }
}
