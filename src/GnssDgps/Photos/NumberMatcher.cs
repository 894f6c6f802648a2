namespace GnssDgps.Photos;

/// <summary>
/// Matches DJI's images to the marks of their numbers, flight by flight. A flight whose times speak against its numbers gets no
/// pairs here, and is left to the intervals.
/// </summary>
internal static class NumberMatcher
{
    /// <summary>
    /// Flights whose clock offsets agree this well bear each other out. A drone resets its clock by a few seconds at most.
    /// </summary>
    private const double SameClockS = 10;

    /// <summary>Another flight's images that fit the same marks count as a rival from this many on; fewer fit by chance.</summary>
    private const int LeastRivalPairs = 3;

    /// <summary>Images this near to a flight, and in its folder, may be of it with their numbers offset.</summary>
    private const double NeighbourhoodS = 300;

    /// <summary>An image that fits no other mark keeps that of its number when its stamp is up to this late or early.</summary>
    private const double StragglerS = 2;

    public static List<ShotPair> Match(Shot[] shots, Trigger[] events, CancellationToken cancellationToken)
    {
        Trigger[][] flights =
            [.. events.Where(each => each.Number is not null).GroupBy(each => each.Flight).Select(each => each.ToArray())];
        List<NumberFit> fits = Fits(shots, flights, cancellationToken);
        Dictionary<NumberFit, int> support = fits.ToDictionary(fit => fit, fit => Support(fit, fits));
        List<NumberFit> chosen = [];
        foreach (NumberFit fit in fits.OrderByDescending(fit => fit.Pairs.Length + support[fit]))
        {
            if (!chosen.Exists(other => other.Flight == fit.Flight || other.Shots.Overlaps(fit.Shots)))
            {
                chosen.Add(fit);
            }
        }

        HashSet<Shot> taken = [.. chosen.SelectMany(fit => fit.Shots)];
        List<ShotPair> pairs = [];
        foreach (NumberFit fit in chosen)
        {
            bool hasRival = fits.Exists(other => support[other] >= support[fit] && IsRival(other, fit, taken));
            HashSet<string> folders = [.. fit.Shots.Select(shot => shot.Folder)];
            Shot[] leftovers = [.. fit.Within(shots, NeighbourhoodS).Where(shot => !taken.Contains(shot) && folders.Contains(shot.Folder))];
            foreach (ShotPair pair in Checked(fit, leftovers, cancellationToken))
            {
                taken.Add(pair.Shot);
                pairs.Add(pair with { IsAmbiguous = pair.IsAmbiguous || hasRival });
            }
        }

        return pairs;
    }

    private static List<NumberFit> Fits(Shot[] shots, Trigger[][] flights, CancellationToken cancellationToken)
    {
        string[] files = Array.ConvertAll(flights, marks => marks[0].Flight);
        var places = shots.Where(shot => shot.Name.Number is not null).GroupBy(shot => (shot.Folder, shot.Name.FlightPrefix))
            .Select(place => (Shots: place, Flights: FlightsOf(place.Key.Folder, place.Key.FlightPrefix, files))).ToList();
        List<NumberFit> fits = [];
        foreach (Trigger[] marks in flights)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Shot[] own = [.. places.Where(place => place.Flights.Contains(marks[0].Flight)).SelectMany(place => place.Shots)];
            int restarts = own.CountBy(shot => shot.Name.Number ?? 0).Select(each => each.Value).DefaultIfEmpty().Max();
            fits.AddRange(NumberFit.All(marks, own, restarts + flights.Length));
        }

        return fits;
    }

    /// <summary>
    /// DJI keeps a flight's mark file beside its images, and may begin their names alike. Failing both, any flight will do.
    /// </summary>
    private static string[] FlightsOf(string folder, string prefix, string[] files)
    {
        string[] named = Narrow(files, file => Path.GetFileName(file).StartsWith(prefix, StringComparison.Ordinal));
        return Narrow(named, file => PhotoLabels.FolderOf(file) == folder);

        static string[] Narrow(string[] all, Predicate<string> test) => Array.FindAll(all, test) is { Length: > 0 } some ? some : all;
    }

    /// <summary>How many pairs of other flights have the same clock.</summary>
    private static int Support(NumberFit fit, List<NumberFit> fits) => fits
        .Where(other => other.Flight != fit.Flight && Math.Abs(other.Pairs[0].OffsetS - fit.Pairs[0].OffsetS) <= SameClockS)
        .Where(other => !other.Shots.Overlaps(fit.Shots))
        .Sum(other => other.Pairs.Length);

    /// <summary>Whether other images fit the same marks, or the same images fit another flight's marks as well.</summary>
    private static bool IsRival(NumberFit other, NumberFit fit, HashSet<Shot> taken) => other.Flight == fit.Flight
        ? !other.Shots.Overlaps(taken) && other.Pairs.Length >= Math.Min(LeastRivalPairs, fit.Pairs.Length)
        : other.Shots.Overlaps(fit.Shots) && other.Pairs.Length >= fit.Pairs.Length;

    /// <summary>The flight's pairs, with those that its clock gives the leftovers; none if the times speak against the numbers.</summary>
    private static List<ShotPair> Checked(NumberFit fit, Shot[] leftovers, CancellationToken cancellationToken)
    {
        Trigger[] free = [.. fit.Marks.Except(fit.Pairs.Select(pair => pair.Event))];
        List<ShotPair> pairs = [.. fit.Pairs];
        foreach (ShotPair pair in new IntervalMatcher(leftovers, free).Under(fit.Clock))
        {
            // An image at another mark than its own is a late stamp among good ones. At either end it may be where the count slipped.
            bool isAtOtherMark = pair.Shot.Name.Number is { } number && number != pair.Event.Number;
            if (isAtOtherMark && (pair.Shot.TimeS < fit.Pairs[0].Shot.TimeS || pair.Shot.TimeS > fit.Pairs[^1].Shot.TimeS))
            {
                return [];
            }

            pairs.Add(pair with { IsAmbiguous = pair.IsAmbiguous || isAtOtherMark });
        }

        pairs.AddRange(ByNumberAlone(leftovers, free, pairs, pair => !pair.Event.HasTime));
        if (IntervalsFitBetter(pairs, new IntervalMatcher([.. fit.Shots, .. leftovers], fit.Marks).Match(cancellationToken)))
        {
            return [];
        }

        pairs.AddRange(ByNumberAlone(leftovers, free, pairs, pair => fit.MisfitS(pair) <= StragglerS));
        return pairs;
    }

    private static ShotPair[] ByNumberAlone(Shot[] shots, Trigger[] marks, List<ShotPair> made, Func<ShotPair, bool> isAllowed) =>
    [
        .. shots.Except(made.Select(pair => pair.Shot))
            .Join(
                marks.Except(made.Select(pair => pair.Event)),
                shot => shot.Name.Number,
                mark => mark.Number,
                (shot, mark) => new ShotPair(shot, mark))
            .Where(isAllowed).DistinctBy(pair => pair.Shot).DistinctBy(pair => pair.Event),
    ];

    /// <summary>Whether the intervals give another match, which places more images, or as many and beyond doubt.</summary>
    private static bool IntervalsFitBetter(List<ShotPair> byNumber, ShotPair[] byInterval)
    {
        HashSet<(Shot, Trigger)> known = [.. byNumber.Select(pair => (pair.Shot, pair.Event))];
        bool isAnother = 2 * byInterval.Count(pair => known.Contains((pair.Shot, pair.Event))) < byInterval.Length;
        bool isSure = byInterval.Any(pair => !pair.IsAmbiguous);
        return isAnother && (byInterval.Length > byNumber.Count || (byInterval.Length == byNumber.Count && isSure));
    }
}
