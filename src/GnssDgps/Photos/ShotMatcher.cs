using GnssDgps.Diagnostics;

namespace GnssDgps.Photos;

/// <summary>Matches shots to events: first by what the user knows, then by DJI's numbers, then by intervals.</summary>
internal sealed class ShotMatcher(Shot[] shots, Trigger[] events, CancellationToken cancellationToken)
{
    /// <summary>
    /// Of the shots that a clock puts within a flight, about two in three meet an event by chance. A true clock places this share.
    /// </summary>
    private const double LeastShare = 0.85;

    /// <summary>What is left once other flights are matched may be a few stray images, so fewer pairs than this prove nothing.</summary>
    private const int LeastLatePairs = 8;

    /// <summary>Shots this near to a flight's ends count as within it.</summary>
    private const double MarginS = 1;

    private readonly List<ShotPair> pairs = [];

    /// <summary>The pairs that rest on DJI's numbers.</summary>
    public IReadOnlyList<ShotPair> ByNumber { get; private set; } = [];

    private Shot[] FreeShots => [.. shots.Except(pairs.Select(pair => pair.Shot))];

    /// <summary>The events of the flights that have no image yet.</summary>
    private Trigger[] FreeEvents
    {
        get
        {
            HashSet<string> matched = [.. pairs.Select(pair => pair.Event.Flight)];
            return Array.FindAll(events, each => !matched.Contains(each.Flight));
        }
    }

    /// <param name="known">The pairs that the user has named.</param>
    /// <exception cref="DgpsException">The other images contradict one of those.</exception>
    public List<ShotPair> Match(ShotPair[] known)
    {
        foreach (ShotPair pair in known)
        {
            Follow(pair, known);
        }

        ByNumber = NumberMatcher.Match(FreeShots, FreeEvents, cancellationToken);
        pairs.AddRange(ByNumber);

        // The camera's clock may have been set between flights, so each round takes the flights that one setting explains.
        while (new IntervalMatcher(FreeShots, FreeEvents).Match(cancellationToken) is { Length: > 0 } found)
        {
            bool isSeveralFlights = found.Any(pair => pair.Event.Flight != found[0].Event.Flight);
            ShotPair[] kept = isSeveralFlights ? WithoutChanceFlights(found) : found;
            if (kept.Length == 0)
            {
                break;
            }

            bool isTooFew = pairs.Count > 0 && kept.Length < LeastLatePairs;
            pairs.AddRange(kept.Select(pair => pair with { IsAmbiguous = pair.IsAmbiguous || isTooFew }));
        }

        return pairs;
    }

    /// <summary>Takes the camera's clock from a named pair, for its flight and for those that have no such pair.</summary>
    private void Follow(ShotPair named, ShotPair[] known)
    {
        int index = pairs.FindIndex(pair => pair.Shot == named.Shot && pair.Event == named.Event);
        if (index >= 0)
        {
            pairs[index] = named;
            return;
        }

        HashSet<string> others = [.. known.Select(pair => pair.Event.Flight).Where(flight => flight != named.Event.Flight)];
        Trigger[] open = Array.FindAll(FreeEvents, each => !others.Contains(each.Flight));
        ShotPair[] found = WithoutChanceFlights(new IntervalMatcher(FreeShots, open).Through(named));
        if (!found.Contains(named))
        {
            throw new DgpsException(
                ErrorCode.PhotoEventUnusable,
                $"{named.Shot.Photos[0].Name} cannot be of event {Listing.Number(named.Event.Index + 1)}: "
                + "the other images then do not fit their events. Check the name and the number.");
        }

        pairs.AddRange(found);
    }

    private ShotPair[] WithoutChanceFlights(ShotPair[] found) =>
        [.. found.GroupBy(pair => pair.Event.Flight).Where(IsBorneOut).SelectMany(flight => flight)];

    private bool IsBorneOut(IGrouping<string, ShotPair> flight)
    {
        double offsetS = flight.Average(pair => pair.OffsetS);
        double[] timesS = [.. events.Where(each => each.Flight == flight.Key && each.HasTime).Select(each => each.TimeS)];
        double fromS = timesS.Min() - offsetS - MarginS;
        double toS = timesS.Max() - offsetS + MarginS;
        int within = FreeShots.Count(shot => shot.TimeS >= fromS && shot.TimeS <= toS);
        return flight.Count() >= LeastShare * Math.Min(within, timesS.Length);
    }
}
