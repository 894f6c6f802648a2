using GnssDgps.Diagnostics;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>
/// Finds which of the stations in a file are the receiver that was logged: a rover's log may also hold all that its base sent to it.
/// Stations that follow one another are taken for one receiver. Of those that send side by side, only one can be.
/// </summary>
internal static class StationChoice
{
    /// <summary>A station that has under this share of the most epochs is a stray.</summary>
    private const double LeastShare = 0.1;

    /// <summary>The stations whose observations are kept. A base states its position, so one that does not is preferred.</summary>
    public static HashSet<int> Observers(List<ObservationMessage> messages, GpsTime[] times, List<StationStay> stays, ReadingLog log)
    {
        if (messages.TrueForAll(message => message.StationId == messages[0].StationId))
        {
            return [.. messages.Take(1).Select(message => message.StationId)];
        }

        HashSet<int> placed = [.. stays.Where(stay => stay.Items.Antenna is not null).Select(stay => stay.StationId)];
        Presence[] all =
        [
            .. times.Index()
                .GroupBy(each => messages[each.Index].StationId, each => each.Item.Nanoseconds)
                .Select(group => new Presence(group.Key, group.Min(), group.Max(), group.Distinct().Count())),
        ];
        int most = all.Max(each => each.Count);
        HashSet<int> kept = OneAtATime(all
            .OrderBy(each => each.Count < LeastShare * most)
            .ThenBy(each => placed.Contains(each.StationId))
            .ThenByDescending(each => each.Count));
        foreach (Presence other in all.Where(each => !kept.Contains(each.StationId)))
        {
            string keptNumbers = string.Join(", ", kept.Take(InputLimits.NamedKinds));
            string cause = Invariant($"Station {other.StationId} observes at the same time as station {keptNumbers}, and was left out.");
            log.Add(DiagnosticCode.DifferentStations, null, $"{cause} If it is the one that you want, log one station to a file.");
        }

        return kept;
    }

    /// <summary>For raw data, which has no station number: the stations whose set-up may be that of the logging receiver.</summary>
    public static HashSet<int> BesideRawData(List<ObservationMessage> messages, List<StationStay> stays)
    {
        HashSet<int> observers = [.. messages.Select(message => message.StationId)];
        return OneAtATime(stays
            .GroupBy(stay => stay.StationId)
            .Where(group => group.Any(stay => stay.IsAtReceiver == true) || group.All(stay => stay.IsAtReceiver is null))
            .Select(group => new Presence(
                group.Key, group.First().First.RawEpochs, group.Last().Last.RawEpochs, group.Sum(stay => stay.MessageCount)))
            .OrderByDescending(each => observers.Contains(each.StationId))
            .ThenByDescending(each => each.Count));
    }

    /// <summary>Takes each station unless one that was preferred to it is present at the same time.</summary>
    private static HashSet<int> OneAtATime(IEnumerable<Presence> byPreference)
    {
        List<Presence> kept = [];
        foreach (Presence next in byPreference)
        {
            if (!kept.Exists(next.Overlaps))
            {
                kept.Add(next);
            }
        }

        return [.. kept.Select(each => each.StationId)];
    }

    /// <summary>When a station first and last sends, and how much.</summary>
    private sealed record Presence(int StationId, long From, long To, int Count)
    {
        /// <summary>One that begins where the other ends follows it.</summary>
        public bool Overlaps(Presence other) => (From < other.To && other.From < To) || From == other.From;
    }
}
