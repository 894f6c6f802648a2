using GnssDgps.Computing;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// Fixes double-differenced ambiguities during one sweep back through the blocks. At each block the float estimates are those of the
/// whole recording, and only the arcs alive there are searched, which keeps the work linear. Each fix sharpens the arcs met after it.
/// </summary>
internal sealed class AmbiguityResolver(FloatSolution solution, IntegerEvidence evidence)
{
    /// <summary>More than this many at once only slow the search; the rest follow easily once these are held.</summary>
    private const int MostAtOnce = 24;

    /// <summary>After a search from nothing has failed, the next waits this long.</summary>
    private const double RetryAfterS = 20;

    private readonly FixedAmbiguities fixedSoFar = new(solution.Unknowns.Count);
    private readonly bool[] wasTried = new bool[solution.Arcs.Count];
    private double failedAtS = double.PositiveInfinity;

    /// <summary>The carrier segment of the block in hand.</summary>
    private int segment;

    public int FixCount { get; private set; }

    /// <summary>Fixes what it can of a block's ambiguities, whose steps and covariance <paramref name="system"/> holds.</summary>
    public void Visit(Block block, FrontalSystem system)
    {
        if (!block.HasEnoughCarriers || !HasUntriedArc(block))
        {
            return;
        }

        var differences = DoubleDifferences.Of(block, solution.Catalog, fixedSoFar);
        if (differences.FixedCount < FixingLimits.FewestAmbiguities && failedAtS - block.MiddleS < RetryAfterS)
        {
            return;
        }

        foreach (ref readonly BlockArc part in block.Arcs)
        {
            wasTried[part.Arc.Index] = true;
        }

        segment = block.CarrierSegment;
        bool mayFixMore = true;
        while (mayFixMore)
        {
            mayFixMore = Search(differences, system);
            differences = DoubleDifferences.Of(block, solution.Catalog, fixedSoFar);
        }

        failedAtS = differences.FixedCount < FixingLimits.FewestAmbiguities ? block.MiddleS : double.PositiveInfinity;
    }

    /// <summary>Makes the arcs that were fixed to each other share one unknown.</summary>
    public void Apply() => solution.ReplaceBiases(arc =>
    {
        ArcBias root = fixedSoFar.InTermsOfRoot(arc.Unknown);
        return new ArcBias(root.Unknown, arc.OffsetM + root.OffsetM);
    });

    private static int SlotOf(Arc arc, FrontalSystem system) => system.SlotOf(arc.Unknown.Index);

    private static double CovarianceM2(DoubleDifference first, DoubleDifference second, FrontalSystem system)
    {
        ReadOnlySpan<double> ofArc = system.Row(SlotOf(first.Arc, system));
        ReadOnlySpan<double> ofReference = system.Row(SlotOf(first.Reference, system));
        int arc = SlotOf(second.Arc, system);
        int reference = SlotOf(second.Reference, system);
        return ofArc[arc] - ofArc[reference] - ofReference[arc] + ofReference[reference];
    }

    private static int CountSharedArcs(DoubleDifference first, DoubleDifference second) =>
        first == second ? 2 : first.Reference == second.Reference ? 1 : 0;

    private bool HasUntriedArc(Block block)
    {
        foreach (ref readonly BlockArc part in block.Arcs)
        {
            if (!wasTried[part.Arc.Index] && DoubleDifferences.IsFixable(part.Arc, solution.Catalog))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Searches once, and tells whether another search could fix more.</summary>
    private bool Search(DoubleDifferences differences, FrontalSystem system)
    {
        int fewest = FixingLimits.FewestAmbiguities - differences.FixedCount;
        if (TryFix(differences.Open, system, fewest, misfits: 0))
        {
            return differences.Open.Count > MostAtOnce;
        }

        if (differences.Open.Count <= FixingLimits.FewestAmbiguities)
        {
            return false;
        }

        // A biased reference spoils all its differences, so a failure gets a second try without it.
        List<DoubleDifference> rest = differences.WithoutUnfixedReferences();
        return rest.Count < differences.Open.Count && TryFix(rest, system, fewest, misfits: 1);
    }

    private bool TryFix(List<DoubleDifference> open, FrontalSystem system, int fewest, int misfits)
    {
        if (open.Count == 0)
        {
            return false;
        }

        List<DoubleDifference> best = open.GetRange(0, Math.Min(open.Count, MostAtOnce));
        double[] floatCycles = [.. best.ConvertAll(difference => FloatCycles(difference, system))];
        double[,] covariance = CovarianceInCycles(best, system);
        for (int i = 0; i < best.Count; i++)
        {
            double offCycles = Math.Abs(floatCycles[i] - Math.Round(floatCycles[i]));
            double limitCycles = Math.Max(FixingLimits.OffIntegerCycles, FixingLimits.ClearSigmas * Math.Sqrt(covariance[i, i]));
            best[i].Arc.IsOffTheIntegers = !best[i].Arc.IsFixed && offCycles > limitCycles;
        }

        SearchOutcome outcome = new PartialFix(floatCycles, covariance).Solve(fewest, misfits);
        evidence.Add(best, outcome, segment);
        foreach (IntegerFix fix in outcome.Fixes)
        {
            Hold(best[fix.Index], fix.Cycles, system);
        }

        FixCount += outcome.Fixes.Length;
        return outcome.Fixes.Length > 0;
    }

    private double WavelengthM(DoubleDifference difference) => solution.Catalog.Pairs[difference.Arc.Pair].WavelengthM;

    private double EstimateM(Arc arc, FrontalSystem system) => solution.Unknowns[arc.Unknown].ValueM + system.Solution(SlotOf(arc, system));

    /// <summary>The part of a double difference that is not in the unknowns, less whole cycles.</summary>
    private double ConstantM(DoubleDifference difference)
    {
        double wavelengthM = WavelengthM(difference);
        double ConstantOf(Arc arc) => arc.OffsetM + (arc.Parity == CycleParity.Half ? wavelengthM / 2 : 0);
        return Math.IEEERemainder(ConstantOf(difference.Arc) - ConstantOf(difference.Reference), wavelengthM);
    }

    private double FloatCycles(DoubleDifference difference, FrontalSystem system) =>
        (ConstantM(difference) + EstimateM(difference.Arc, system) - EstimateM(difference.Reference, system)) / WavelengthM(difference);

    private double[,] CovarianceInCycles(List<DoubleDifference> differences, FrontalSystem system)
    {
        const double ArcBiasVariance = FixingLimits.ArcBiasCycles * FixingLimits.ArcBiasCycles;
        double[,] covariance = new double[differences.Count, differences.Count];
        for (int i = 0; i < differences.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double estimatedM2 = CarrierNoise.VariancePerScale * CovarianceM2(differences[i], differences[j], system);
                double estimated = estimatedM2 / (WavelengthM(differences[i]) * WavelengthM(differences[j]));
                covariance[i, j] = estimated + (ArcBiasVariance * CountSharedArcs(differences[i], differences[j]));
                covariance[j, i] = covariance[i, j];
            }
        }

        return covariance;
    }

    /// <summary>Records a fix, and conditions the other unknowns on it.</summary>
    private void Hold(DoubleDifference difference, double cycles, FrontalSystem system)
    {
        (Arc arc, Arc reference) = difference;
        arc.IsOffTheIntegers = false;
        arc.IsFixed = true;
        reference.IsFixed = true;

        double fixedM = (cycles * WavelengthM(difference)) - ConstantM(difference);
        double floatM = EstimateM(arc, system) - EstimateM(reference, system);
        double sigmaM = FixingLimits.ArcBiasCycles * WavelengthM(difference);
        system.Condition(SlotOf(arc, system), SlotOf(reference, system), fixedM - floatM, sigmaM * sigmaM);
        fixedSoFar.Fix(arc.Unknown, reference.Unknown, fixedM);
    }
}
