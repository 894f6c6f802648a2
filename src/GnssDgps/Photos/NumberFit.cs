namespace GnssDgps.Photos;

/// <summary>
/// The shots that have the numbers of one flight's marks, and that one setting of the camera's clock puts at their times.
/// </summary>
internal sealed class NumberFit
{
    /// <summary>Half a second of rounding in the stamp, and 0.3 s for the camera's varying lag, as in <see cref="PhotoAligner"/>.</summary>
    private const double ToleranceS = 0.8;

    /// <summary>Of the shots that the clock puts within the flight, this share must be at the marks of their numbers.</summary>
    private const double LeastShare = 0.75;

    /// <summary>How often the clock is fitted again, so that the fit spreads to where the clock has drifted.</summary>
    private const int Rounds = 4;

    private NumberFit(Trigger[] marks, ShotPair[] pairs, CameraClock clock)
    {
        Marks = marks;
        Pairs = pairs;
        Clock = clock;
        Shots = [.. pairs.Select(pair => pair.Shot)];
    }

    /// <summary>All marks of the flight.</summary>
    public Trigger[] Marks { get; }

    public ShotPair[] Pairs { get; }

    public HashSet<Shot> Shots { get; }

    public CameraClock Clock { get; }

    public string Flight => Marks[0].Flight;

    /// <summary>
    /// Every setting of the clock that the numbers bear out: more than one where several flights' images fit these marks.
    /// </summary>
    /// <param name="marks">One flight.</param>
    /// <param name="shots">The numbered shots that may be of it.</param>
    /// <param name="most">How many settings to try.</param>
    public static IEnumerable<NumberFit> All(Trigger[] marks, Shot[] shots, int most)
    {
        ILookup<int?, Trigger> byNumber = marks.Where(mark => mark.HasTime).ToLookup(mark => mark.Number);
        List<ShotPair> candidates =
        [
            .. shots.SelectMany(shot => byNumber[shot.Name.Number].Take(most).Select(mark => new ShotPair(shot, mark)))
                .OrderBy(pair => pair.OffsetS),
        ];
        for (int tried = 0; tried < most && candidates.Count > 0; tried++)
        {
            ShotPair[] densest = Densest(candidates);
            NumberFit fit = Grow(marks, densest, candidates);
            candidates.RemoveAll(densest.Concat(fit.Pairs).ToHashSet().Contains);
            if (fit.Pairs.Length > 0 && fit.Pairs.Length >= LeastShare * fit.Within(shots, ToleranceS).Count())
            {
                yield return fit;
            }
        }
    }

    /// <summary>The shots that the clock puts within the flight, or within a margin of it.</summary>
    public IEnumerable<Shot> Within(IEnumerable<Shot> shots, double marginS)
    {
        double[] timesS = [.. Marks.Where(mark => mark.HasTime).Select(mark => mark.TimeS)];
        double fromS = timesS.Min() - marginS;
        double toS = timesS.Max() + marginS;
        return shots.Where(shot => Clock.ToEventTime(shot.TimeS) >= fromS && Clock.ToEventTime(shot.TimeS) <= toS);
    }

    public double MisfitS(ShotPair pair) => Misfit(Clock, pair);

    private static double Misfit(CameraClock clock, ShotPair pair) => Math.Abs(pair.Event.TimeS - clock.ToEventTime(pair.Shot.TimeS));

    /// <summary>The most candidates whose offsets lie within the tolerance of one value. They are sorted by offset.</summary>
    private static ShotPair[] Densest(List<ShotPair> candidates)
    {
        int bestFirst = 0;
        int bestCount = 0;
        for (int first = 0, end = 0; first < candidates.Count; first++)
        {
            while (end < candidates.Count && candidates[end].OffsetS - candidates[first].OffsetS <= 2 * ToleranceS)
            {
                end++;
            }

            if (end - first > bestCount)
            {
                bestFirst = first;
                bestCount = end - first;
            }
        }

        return [.. candidates.GetRange(bestFirst, bestCount)];
    }

    private static NumberFit Grow(Trigger[] marks, ShotPair[] pairs, List<ShotPair> candidates)
    {
        CameraClock clock = default;
        for (int round = 0; round < Rounds && pairs.Length > 0; round++)
        {
            clock = CameraClock.Fit([.. pairs.Select(pair => (pair.Shot.TimeS, pair.Event.TimeS))]);
            pairs = [.. candidates.Where(pair => Misfit(clock, pair) <= ToleranceS)];
        }

        IEnumerable<ShotPair> unique = pairs.DistinctBy(pair => pair.Shot).DistinctBy(pair => pair.Event);
        return new NumberFit(marks, [.. unique.OrderBy(pair => pair.Shot.TimeS)], clock);
    }
}
