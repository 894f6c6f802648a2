namespace GnssDgps.Photos;

/// <summary>A photo and its event, by index. It has a rival if a leftover next to it fits as well.</summary>
internal readonly record struct PhotoPair(int Photo, int Event, bool HasRival = false);

/// <summary>The pairs in time order. The match has a rival if another setting of the camera's clock fits about as well.</summary>
internal sealed record PhotoMatch(PhotoPair[] Pairs, bool HasRival);

/// <summary>
/// Matches photos to events when the camera's clock is off by any amount. A fixed number of photos vote for clock offsets,
/// and each of the best few offsets is then tried on all photos, so the time taken is near linear.
/// </summary>
internal static class PhotoMatcher
{
    private const int VotersOfEachKind = 32;
    private const int OffsetsTried = 24;

    /// <summary>
    /// A rival that falls short by fewer pairs than this could be the truth, with a shot lost at one end and an extra one at the other.
    /// </summary>
    private const double RivalMargin = 2.5;

    /// <summary>Where to start again from the best offset, in tolerances.</summary>
    private static readonly double[] RestartShifts = [-1, -0.5, 0.5, 1];

    /// <param name="eventsS">The events' times, ascending.</param>
    /// <param name="photosS">The photos' times, ascending.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static PhotoMatch Match(double[] eventsS, double[] photosS, CancellationToken cancellationToken)
    {
        bool wholeSeconds = AreWholeSeconds(photosS);
        PhotoMatch match = Match(eventsS, photosS, wholeSeconds, cancellationToken);
        if (wholeSeconds || match.Pairs.Length == Math.Min(eventsS.Length, photosS.Length))
        {
            return match;
        }

        // Some cameras write fractions that are not in step with their seconds, or only on some images.
        PhotoMatch coarse = Match(eventsS, photosS, wholeSeconds: true, cancellationToken);
        return !coarse.HasRival && coarse.Pairs.Length > (1.1 * match.Pairs.Length) + RivalMargin ? coarse : match;
    }

    public static bool AreWholeSeconds(double[] photosS) =>
        Array.TrueForAll(photosS, timeS => Math.Abs(Math.IEEERemainder(timeS - photosS[0], 1)) < 1e-4);

    private static PhotoMatch Match(double[] eventsS, double[] photosS, bool wholeSeconds, CancellationToken cancellationToken)
    {
        var aligner = new PhotoAligner(eventsS, photosS, wholeSeconds);
        List<Alignment> tried = [];
        foreach (double offsetS in LikelyOffsets(eventsS, photosS, aligner.ToleranceS))
        {
            cancellationToken.ThrowIfCancellationRequested();
            tried.Add(aligner.Align(offsetS));
        }

        // With dense shots the fit can settle between two events, with some images at each. Starting to either side finds the way out.
        if (tried.MaxBy(each => each.Score) is { Pairs.Length: > 0 } leader)
        {
            double middleS = photosS[leader.Pairs[leader.Pairs.Length / 2].Photo];
            double offsetS = leader.Clock.ToEventTime(middleS) - middleS;
            tried.AddRange(RestartShifts.Select(shift => aligner.Align(offsetS + (shift * aligner.ToleranceS))));
        }

        if (tried.MaxBy(each => each.Score) is not { Pairs.Length: > 0 } best)
        {
            return new PhotoMatch([], false);
        }

        // The more that the best leaves unexplained, the more of its lead may be chance.
        int possible = Math.Min(eventsS.Length, photosS.Length);
        double margin = (RivalMargin + Math.Sqrt(possible - best.Pairs.Length)) * best.Score / best.Pairs.Length;
        HashSet<PhotoPair> chosen = [.. best.Pairs];
        List<Alignment> close = tried.FindAll(other => other.Score > best.Score - margin);
        bool hasRival = close.Exists(other => 2 * other.Pairs.Count(chosen.Contains) < other.Pairs.Length);
        if (best.Pairs.Length < (hasRival ? 0.9 : 0.5) * possible)
        {
            return new PhotoMatch([], false);
        }

        // Shots about a second apart can shift along one line of the flight while the other lines keep their events.
        HashSet<int> disputed =
            [.. close.SelectMany(other => other.Pairs).Where(pair => !chosen.Contains(pair)).Select(pair => pair.Photo)];
        PhotoPair[] pairs =
            [.. aligner.MarkRivals(best).Select(pair => disputed.Contains(pair.Photo) ? pair with { HasRival = true } : pair)];
        return new PhotoMatch(pairs, hasRival);
    }

    /// <summary>The offsets from photo to event that the most voters agree on, no two within the tolerance of each other.</summary>
    private static List<double> LikelyOffsets(double[] eventsS, double[] photosS, double toleranceS)
    {
        int[] voters = Voters(photosS);
        double[] votes = new double[voters.Length * eventsS.Length];
        for (int i = 0; i < votes.Length; i++)
        {
            votes[i] = eventsS[i % eventsS.Length] - photosS[voters[i / eventsS.Length]];
        }

        Array.Sort(votes);
        double[] centres = new double[votes.Length];
        int[] ranks = new int[votes.Length];
        for (int first = 0, end = 0; first < votes.Length; first++)
        {
            while (end < votes.Length && votes[end] - votes[first] <= 1.5 * toleranceS)
            {
                end++;
            }

            // Stamps near the turn of a second vote in two groups a second apart, and only the middle of the range reaches both.
            ranks[first] = first - end;
            centres[first] = (votes[first] + votes[end - 1]) / 2;
        }

        Array.Sort(ranks, centres);
        List<double> offsets = [];
        for (int i = 0; i < centres.Length && offsets.Count < OffsetsTried; i++)
        {
            double centre = centres[i];
            if (offsets.TrueForAll(offset => Math.Abs(offset - centre) > toleranceS / 2))
            {
                offsets.Add(centre);
            }
        }

        return offsets;
    }

    /// <summary>Photos spread over the flight, and those beside the longest pauses, which tell the most.</summary>
    private static int[] Voters(double[] photosS)
    {
        if (photosS.Length <= 3 * VotersOfEachKind)
        {
            return [.. Enumerable.Range(0, photosS.Length)];
        }

        IEnumerable<int> besidePauses = Enumerable.Range(1, photosS.Length - 1)
            .OrderByDescending(index => photosS[index] - photosS[index - 1])
            .Take(VotersOfEachKind)
            .SelectMany(index => new[] { index - 1, index });
        IEnumerable<int> spread = Enumerable.Range(0, VotersOfEachKind)
            .Select(step => (int)((long)step * (photosS.Length - 1) / (VotersOfEachKind - 1)));
        return [.. besidePauses.Union(spread)];
    }
}
