using GnssDgps.Positioning.Code;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Learns from the residuals how noisy each arc is (variance component estimation by redundancy numbers, Förstner 1979), and how long
/// errors last. Multipath stays much the same for tens of seconds to minutes, so fast data must not count as independent: the scatter
/// of means over long windows tells how many epochs make one sample (the method of batch means).
/// </summary>
internal static class ArcNoise
{
    /// <summary>What is usual, or the group's level, counts as this many independent samples against an arc's own.</summary>
    public const double PriorSamples = 4;

    /// <summary>An arc is cut into this many windows, or more if they would be longer than <see cref="LongestWindowS"/>.</summary>
    private const double WindowsPerArc = 3;

    private const double LongestWindowS = 900;

    /// <summary>
    /// A carrier's slowest errors go into the position and the delays, so its residuals show about half its correlation time.
    /// </summary>
    private const double HiddenCarrierCorrelation = 2;

    /// <summary>At least this share of an arc's squares is taken to lie within its windows, which bounds the correlation time.</summary>
    private const double LeastShareWithinWindows = 0.2;

    /// <summary>Keeps an arc's last block inside its last window.</summary>
    private const double WindowMarginS = 1e-3;

    /// <summary>Gives each arc its first noise level and its unknown.</summary>
    public static void Start(List<Arc> arcs, SignalCatalog catalog, CodeErrors codeErrors, Unknowns unknowns)
    {
        foreach (Arc arc in arcs)
        {
            arc.EpochsPerSample = EpochsPerSample(arc, UsualCorrelationS(arc.IsCarrier));
            if (arc.IsCarrier)
            {
                arc.NoiseM2 = CarrierNoise.UsualVarianceOf(catalog.Pairs[arc.Pair]);
                arc.Unknown = unknowns.AddAmbiguity();
                continue;
            }

            ref readonly SignalPair pair = ref catalog.Pairs[arc.Pair];
            arc.NoiseM2 = codeErrors.Scale(pair.Group);
            arc.Unknown = unknowns.AddCentred(LastingCodeVarianceM2(pair, codeErrors));
        }
    }

    /// <summary>The prior variance of a code's bias.</summary>
    public static double LastingCodeVarianceM2(in SignalPair pair, CodeErrors codeErrors)
    {
        bool isLearnt = pair.Group < codeErrors.BiasVariancesBeforeRemoval.Length;
        double biasM2 = isLearnt ? codeErrors.BiasVariancesBeforeRemoval[pair.Group] : PseudorangeNoise.UsualBiasVariance(pair);
        return biasM2 + (CarrierNoise.LastingCodeShare * codeErrors.Scale(pair.Group));
    }

    /// <summary>Renews each arc's noise level and its epochs per sample from the blocks' sums.</summary>
    public static void Learn(List<Arc> arcs, List<Block> blocks, SignalCatalog catalog)
    {
        var sums = new WindowedSums[arcs.Count];
        foreach (Block block in blocks)
        {
            foreach (ref readonly BlockArc part in block.Arcs)
            {
                sums[part.Arc.Index].Add(WindowOf(part.Arc, block), part.Sums);
            }
        }

        double codeCorrelationS = CorrelationS(arcs, sums, ofCarriers: false);
        double carrierCorrelationS = catalog.IsPrecise
            ? PrecisePriors.CarrierCorrelationS
            : HiddenCarrierCorrelation * CorrelationS(arcs, sums, ofCarriers: true);
        foreach (Arc arc in arcs)
        {
            arc.EpochsPerSample = EpochsPerSample(arc, arc.IsCarrier ? carrierCorrelationS : codeCorrelationS);
        }

        LearnLevels(arcs, sums, catalog);
    }

    /// <summary>Each arc's variance is its own, drawn towards that of its group's codes or carriers.</summary>
    private static void LearnLevels(List<Arc> arcs, WindowedSums[] sums, SignalCatalog catalog)
    {
        var codeGroups = new Samples?[catalog.GroupCount];
        var carrierGroups = new Samples?[catalog.GroupCount];
        ref Samples? GroupOf(Arc arc) => ref (arc.IsCarrier ? carrierGroups : codeGroups)[catalog.Pairs[arc.Pair].Group];

        foreach (Arc arc in arcs)
        {
            // The level so far counts as one sample, so that a group with no redundancy keeps it.
            ref Samples? group = ref GroupOf(arc);
            group = (group ?? new Samples(arc.NoiseM2, 1)).Plus(Samples.Of(arc, sums[arc.Index]));
        }

        foreach (Arc arc in arcs)
        {
            Samples group = GroupOf(arc).GetValueOrDefault();
            var prior = new Samples(PriorSamples * group.SquaresM2 / group.Freedom, PriorSamples);
            Samples all = Samples.Of(arc, sums[arc.Index]).Plus(prior);
            arc.NoiseM2 = Math.Max(all.SquaresM2 / all.Freedom, CarrierNoise.LeastVarianceM2);
        }
    }

    private static double UsualCorrelationS(bool ofCarriers) =>
        ofCarriers ? CarrierNoise.CarrierCorrelationS : CarrierNoise.CodeCorrelationS;

    private static double EpochsPerSample(Arc arc, double correlationS) => Math.Clamp(correlationS / arc.IntervalS, 1, arc.EpochCount);

    private static int WindowCount(Arc arc) => (int)Math.Max(WindowsPerArc, (arc.EndS - arc.StartS) / LongestWindowS);

    private static int WindowOf(Arc arc, Block block) =>
        (int)(WindowCount(arc) * (block.MiddleS - arc.StartS) / (arc.EndS - arc.StartS + WindowMarginS));

    /// <summary>The time that counts as one sample, pooled over the arcs that are long enough to show one of the usual length.</summary>
    private static double CorrelationS(List<Arc> arcs, WindowedSums[] sums, bool ofCarriers)
    {
        double usualS = UsualCorrelationS(ofCarriers);
        double weightedSumS = PriorSamples * usualS;
        double totalWeight = PriorSamples;
        foreach (Arc arc in arcs)
        {
            WindowedSums sum = sums[arc.Index];
            int windows = WindowCount(arc);
            double windowS = (arc.EndS - arc.StartS) / windows;
            bool isLongEnough = windowS >= usualS / 2 && arc.EpochCount >= 2 * windows;
            if (arc.IsCarrier == ofCarriers && isLongEnough && sum.Squares > 0)
            {
                // With independent epochs, a window's mean holds as much of the squares as one epoch does. The bias takes one window's
                // worth.
                double shareInMeans = sum.SquaresOfMeans / sum.Squares;
                double shareWithin = Math.Max(1 - shareInMeans, LeastShareWithinWindows);
                double epochsPerSample = shareInMeans * arc.EpochCount / (windows - 1) / shareWithin;
                double weight = (windows - 1) * sum.Freedom / arc.EpochCount;
                weightedSumS += weight * epochsPerSample * arc.IntervalS;
                totalWeight += weight;
            }
        }

        return weightedSumS / totalWeight;
    }

    /// <summary>Squared residuals at a shape of 1 and their degrees of freedom, counted in independent samples.</summary>
    private readonly record struct Samples(double SquaresM2, double Freedom)
    {
        public static Samples Of(Arc arc, in WindowedSums sums) =>
            new(sums.Squares * arc.SummedNoiseM2 / arc.EpochsPerSample, sums.Freedom / arc.EpochsPerSample);

        public Samples Plus(Samples other) => new(SquaresM2 + other.SquaresM2, Freedom + other.Freedom);
    }

    /// <summary>One arc's weighted residuals, gathered window by window.</summary>
    private struct WindowedSums
    {
        private int window;
        private double windowWeight;
        private double windowResidual;
        private double squaresOfEarlierMeans;

        public double Squares { get; private set; }

        public double Freedom { get; private set; }

        /// <summary>The part of <see cref="Squares"/> that lies in the windows' means.</summary>
        public readonly double SquaresOfMeans =>
            squaresOfEarlierMeans + (windowWeight > 0 ? windowResidual * windowResidual / windowWeight : 0);

        public void Add(int blockWindow, in ResidualSums block)
        {
            if (blockWindow != window)
            {
                squaresOfEarlierMeans = SquaresOfMeans;
                window = blockWindow;
                windowWeight = 0;
                windowResidual = 0;
            }

            Squares += block.WeightedSquares;
            Freedom += block.Freedom;
            windowWeight += block.Weight;
            windowResidual += block.WeightedResidual;
        }
    }
}
