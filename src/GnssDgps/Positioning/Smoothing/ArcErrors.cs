using GnssDgps.Positioning.Code;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Learns from the residuals how noisy each arc is, and how long errors last. Reflections stay much the same for tens of seconds to
/// minutes, so fast data must not count as independent: the scatter of means over long windows tells how many epochs make one sample.
/// </summary>
internal static class ArcErrors
{
    /// <summary>The seconds of code and of carrier that count as one independent sample before anything is learnt.</summary>
    private const double CodeMemoryS = 60, CarrierMemoryS = 120;

    /// <summary>What is usual, or the group's level, counts as this many independent samples.</summary>
    private const double PriorSamples = 4;

    private const double LongestWindowS = 900, WindowsPerArc = 3;

    /// <summary>A carrier's slowest errors go into the position and the delays, so its residuals show only about half its memory.</summary>
    private const double HiddenCarrierMemory = 2;

    /// <summary>Even where the code solution found no biases, the base's reflections leave some: this share of the noise's variance.</summary>
    private const double LastingCodeShare = 0.5;

    /// <summary>Files round to a thousandth of a metre or cycle, so no scale is below this.</summary>
    private const double LeastScale = 1e-8;

    /// <summary>Gives each arc its first noise level and its unknown.</summary>
    public static void Start(List<Arc> arcs, SignalCatalog catalog, CodeErrors codeErrors, Unknowns unknowns)
    {
        for (int i = 0; i < arcs.Count; i++)
        {
            Arc arc = arcs[i];
            ref readonly Track track = ref catalog.Tracks[arc.Track];
            (arc.Index, arc.Repeats) = (i, Repeats(arc, arc.IsCarrier ? CarrierMemoryS : CodeMemoryS));
            arc.Scale = arc.IsCarrier ? CarrierNoise.UsualScale : codeErrors.Scale(track.Group);
            double spread = track.Group < codeErrors.BiasSpreads.Length ? codeErrors.BiasSpreads[track.Group] : CodeErrors.UsualBiasVariance(track);
            arc.Unknown = arc.IsCarrier ? unknowns.AddFree() : unknowns.AddCentred(spread + (LastingCodeShare * arc.Scale));
        }
    }

    public static void Learn(List<Arc> arcs, List<Block> blocks, SignalCatalog catalog)
    {
        var sums = new Sums[arcs.Count];
        foreach (Block block in blocks)
        {
            foreach (ref readonly Member member in block.Members.AsSpan())
            {
                Gather(ref sums[member.Arc.Index], member, block);
            }
        }

        double codeMemoryS = Memory(arcs, sums, carrier: false), carrierMemoryS = Memory(arcs, sums, carrier: true);
        arcs.ForEach(arc => arc.Repeats = Repeats(arc, arc.IsCarrier ? carrierMemoryS : codeMemoryS));

        // In independent samples.
        (double Squares, double Freedom) Samples(Arc arc) =>
            (sums[arc.Index].Squares * arc.SummedScale / arc.Repeats, sums[arc.Index].Freedom / arc.Repeats);
        var groups = new (double Squares, double Freedom)[2 * catalog.GroupCount];
        int GroupOf(Arc arc) => (2 * catalog.Tracks[arc.Track].Group) + (arc.IsCarrier ? 1 : 0);
        foreach (Arc arc in arcs)
        {
            (double squares, double freedom) = Samples(arc);
            ref var group = ref groups[GroupOf(arc)];
            group = group.Freedom == 0 ? (arc.Scale + squares, 1 + freedom) : (group.Squares + squares, group.Freedom + freedom);
        }

        foreach (Arc arc in arcs)
        {
            (double squares, double freedom) = Samples(arc);
            (double groupSquares, double groupFreedom) = groups[GroupOf(arc)];
            arc.Scale = Math.Max((squares + (PriorSamples * groupSquares / groupFreedom)) / (freedom + PriorSamples), LeastScale);
        }
    }

    private static double Repeats(Arc arc, double memoryS) => Math.Clamp(memoryS / arc.IntervalS, 1, arc.Count);

    private static int Windows(Arc arc) => (int)Math.Max(WindowsPerArc, (arc.EndS - arc.StartS) / LongestWindowS);

    private static void Gather(ref Sums sums, in Member member, Block block)
    {
        Arc arc = member.Arc;
        int window = (int)(Windows(arc) * (block.MiddleS - arc.StartS) / (arc.EndS - arc.StartS + 1e-3));
        if (window != sums.Window)
        {
            (sums.WindowSquares, sums.Window, sums.Weight, sums.Residual) = (sums.AllWindowSquares, window, 0, 0);
        }

        (sums.Squares, sums.Freedom) = (sums.Squares + member.Squares, sums.Freedom + member.Freedom);
        (sums.Weight, sums.Residual) = (sums.Weight + member.Weight, sums.Residual + member.Residual);
    }

    /// <summary>The method of batch means, pooled over the arcs that are long enough to show a memory of the usual length.</summary>
    private static double Memory(List<Arc> arcs, Sums[] sums, bool carrier)
    {
        double usualS = carrier ? CarrierMemoryS : CodeMemoryS, total = PriorSamples * usualS, count = PriorSamples;
        foreach (Arc arc in arcs)
        {
            Sums sum = sums[arc.Index];
            int windows = Windows(arc);
            double windowS = (arc.EndS - arc.StartS) / windows;
            if (arc.IsCarrier == carrier && windowS >= usualS / 2 && arc.Count >= 2 * windows && sum.Squares > 0)
            {
                // With independent epochs, a window's mean would hold as much of the squares as one epoch does; the bias takes one window's worth.
                double share = sum.AllWindowSquares / sum.Squares, repeats = share * arc.Count / (windows - 1) / Math.Max(1 - share, 0.2);
                double weight = (windows - 1) * sum.Freedom / arc.Count;
                (total, count) = (total + (weight * repeats * arc.IntervalS), count + weight);
            }
        }

        return (carrier ? HiddenCarrierMemory : 1) * total / count;
    }

    /// <summary>Of one arc's weighted residuals.</summary>
    private struct Sums
    {
        public double Squares;
        public double Freedom;

        /// <summary>The part of <see cref="Squares"/> that lies in the means of the windows before the current one.</summary>
        public double WindowSquares;

        public int Window;
        public double Weight;
        public double Residual;

        public readonly double AllWindowSquares => WindowSquares + (Weight > 0 ? Residual * Residual / Weight : 0);
    }
}
