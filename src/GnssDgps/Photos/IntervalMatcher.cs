namespace GnssDgps.Photos;

/// <summary>Pairs shots with events by their times alone, under one setting of the camera's clock.</summary>
internal sealed class IntervalMatcher
{
    /// <summary>A stamp in whole seconds puts the clock's offset within half a second either way. These cover that.</summary>
    private static readonly double[] TrialShiftsS = [0, -0.25, 0.25, -0.5, 0.5];

    private readonly Shot[] shots;
    private readonly Trigger[] events;
    private readonly double[] shotsS;
    private readonly double[] eventsS;

    public IntervalMatcher(IEnumerable<Shot> shots, IEnumerable<Trigger> events)
    {
        this.shots = [.. shots.OrderBy(shot => shot.TimeS)];
        this.events = [.. events.Where(each => each.HasTime).OrderBy(each => each.TimeS)];
        shotsS = Array.ConvertAll(this.shots, shot => shot.TimeS);
        eventsS = Array.ConvertAll(this.events, each => each.TimeS);
    }

    /// <summary>The best match when the clock may be off by any amount; empty if the intervals do not fit.</summary>
    public ShotPair[] Match(CancellationToken cancellationToken)
    {
        PhotoMatch match = PhotoMatcher.Match(eventsS, shotsS, cancellationToken);
        return Convert(match.Pairs, match.HasRival);
    }

    /// <summary>The pairs under a clock that is known.</summary>
    public ShotPair[] Under(CameraClock clock)
    {
        var aligner = new PhotoAligner(eventsS, shotsS, wholeSeconds: true);
        return Convert(aligner.MarkRivals(new Alignment(aligner.Pair(clock), clock, 0, 0)), hasRival: false);
    }

    /// <summary>The best match that holds a known pair; empty if there is none.</summary>
    public ShotPair[] Through(ShotPair known)
    {
        var wanted = new PhotoPair(Array.IndexOf(shots, known.Shot), Array.IndexOf(events, known.Event));
        ShotPair[] best = [];
        double bestScore = 0;
        bool[] resolutions = PhotoMatcher.AreWholeSeconds(shotsS) ? [true] : [false, true];
        foreach (bool wholeSeconds in resolutions)
        {
            var aligner = new PhotoAligner(eventsS, shotsS, wholeSeconds);
            foreach (Alignment alignment in TrialShiftsS.Select(shiftS => aligner.Align(known.OffsetS + shiftS)))
            {
                if (alignment.Score > bestScore && alignment.Pairs.Contains(wanted))
                {
                    bestScore = alignment.Score;
                    best = Convert(aligner.MarkRivals(alignment), hasRival: false);
                }
            }
        }

        return Array.ConvertAll(best, pair => pair.Shot == known.Shot ? known : pair);
    }

    private ShotPair[] Convert(PhotoPair[] pairs, bool hasRival) =>
        Array.ConvertAll(pairs, pair => new ShotPair(shots[pair.Photo], events[pair.Event], hasRival || pair.HasRival));
}
