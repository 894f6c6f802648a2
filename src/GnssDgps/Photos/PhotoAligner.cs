namespace GnssDgps.Photos;

/// <summary>
/// The pairs under one clock. <paramref name="ScatterS"/> is their mean misfit, and <paramref name="Score"/> grows with their number and
/// closeness.
/// </summary>
internal sealed record Alignment(PhotoPair[] Pairs, CameraClock Clock, double ScatterS, double Score);

/// <summary>Pairs photos with events, keeping the order of both, and fits the camera's clock to the pairs.</summary>
internal sealed class PhotoAligner(double[] eventsS, double[] photosS, bool wholeSeconds)
{
    private const int MostRounds = 12;

    /// <summary>What a pair adds to the score, as a log-likelihood, before its closeness counts.</summary>
    private const double PairWorth = 1.5;

    private readonly List<(PhotoPair Pair, int Previous)> links = [];
    private readonly (double Worth, int Link)[] chains = new (double, int)[eventsS.Length + 1];

    /// <summary>How far a photo may be from its event: the stamp's rounding, and the camera's varying lag.</summary>
    public double ToleranceS => wholeSeconds ? 0.8 : 0.4;

    /// <summary>
    /// Pairs and fits in turn, so that the match spreads from where the first offset holds to where the clock has drifted.
    /// </summary>
    public Alignment Align(double offsetS)
    {
        var clock = new CameraClock(offsetS, 0);
        PhotoPair[] pairs = [];
        for (int round = 0; round < MostRounds && Pair(clock) is var next && !next.AsSpan().SequenceEqual(pairs); round++)
        {
            pairs = next;
            clock = next.Length > 0 ? CameraClock.Fit([.. next.Select(pair => (photosS[pair.Photo], eventsS[pair.Event]))]) : clock;
        }

        // Rounding to the second alone leaves a mean misfit of a quarter second, so a smaller one is luck.
        double meanMisfitS = pairs.Sum(pair => Misfit(clock, pair.Photo, pair.Event)) / Math.Max(1, pairs.Length);
        double scatterS = Math.Max(wholeSeconds ? 0.25 : 0.005, meanMisfitS);
        return new Alignment(pairs, clock, scatterS, pairs.Length * (PairWorth + Math.Log(ToleranceS / scatterS)));
    }

    /// <summary>Marks the pairs that a neighbouring leftover could take over, and those that would then move up in turn.</summary>
    public PhotoPair[] MarkRivals(Alignment alignment)
    {
        PhotoPair[] pairs = [.. alignment.Pairs];

        // A true pair can be off by the stamp's half second of rounding and by the fitted clock's error, so up to the tolerance.
        double usualS = wholeSeconds ? ToleranceS : 3 * alignment.ScatterS;
        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            bool photoIsFree = true;
            bool eventIsFree = true;
            for (int i = side < 0 ? 0 : pairs.Length - 1; i >= 0 && i < pairs.Length; i -= side)
            {
                (int photo, int happened, _) = pairs[i];
                bool hasNeighbour = i + side >= 0 && i + side < pairs.Length;
                double limitS = Math.Max(usualS, Misfit(alignment.Clock, photo, happened));
                photoIsFree = (photoIsFree || (hasNeighbour && pairs[i + side].Photo != photo + side))
                    && Misfit(alignment.Clock, photo + side, happened) <= limitS;
                eventIsFree = (eventIsFree || (hasNeighbour && pairs[i + side].Event != happened + side))
                    && Misfit(alignment.Clock, photo, happened + side) <= limitS;
                pairs[i] = pairs[i] with { HasRival = pairs[i].HasRival || photoIsFree || eventIsFree };
            }
        }

        return pairs;
    }

    private double Misfit(CameraClock clock, int photo, int happened) =>
        (uint)photo < photosS.Length && (uint)happened < eventsS.Length
            ? Math.Abs(eventsS[happened] - clock.ToEventTime(photosS[photo]))
            : double.PositiveInfinity;

    /// <summary>
    /// The ordered pairing of greatest worth, by dynamic programming over the events within the tolerance of each photo. Chain j uses only
    /// the first j events.
    /// </summary>
    public PhotoPair[] Pair(CameraClock clock)
    {
        links.Clear();
        chains[0] = (0, -1);
        int low = 0;
        int high = 0;
        for (int photo = 0; photo < photosS.Length; photo++)
        {
            double timeS = clock.ToEventTime(photosS[photo]);
            for (; high < eventsS.Length && eventsS[high] <= timeS + ToleranceS; high++)
            {
                chains[high + 1] = chains[high];
            }

            while (low < high && eventsS[low] < timeS - ToleranceS)
            {
                low++;
            }

            for (int happened = high - 1; happened >= low; happened--)
            {
                double misfit = (eventsS[happened] - timeS) / ToleranceS;
                double worth = chains[happened].Worth + 1 - (misfit * misfit / 2);
                if (worth > chains[happened + 1].Worth)
                {
                    links.Add((new PhotoPair(photo, happened), chains[happened].Link));
                    chains[happened + 1] = (worth, links.Count - 1);
                }
            }

            for (int count = low + 1; count <= high; count++)
            {
                chains[count] = chains[count].Worth < chains[count - 1].Worth ? chains[count - 1] : chains[count];
            }
        }

        var pairs = new Stack<PhotoPair>();
        for (int link = chains[high].Link; link >= 0; link = links[link].Previous)
        {
            pairs.Push(links[link].Pair);
        }

        return [.. pairs];
    }
}
