using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>A float solution, as far as fixing its ambiguities needs it.</summary>
internal interface IAmbiguityEstimates
{
    double EstimateM(UnknownId unknown);

    double CovarianceM2(UnknownId unknown, UnknownId other);

    /// <summary>Takes in a measurement of one unknown less another.</summary>
    void Condition(UnknownId unknown, UnknownId reference, double differenceM, double varianceM2);
}

/// <summary>Fixes what it can of a block's double-differenced ambiguities. Each fix sharpens the estimates for the next search.</summary>
/// <param name="catalog">The signals.</param>
/// <param name="estimates">The float solution.</param>
/// <param name="fixedSoFar">Receives the fixes.</param>
/// <param name="evidence">Is told of each search, unless it is null.</param>
internal sealed class AmbiguitySearch(
    SignalCatalog catalog, IAmbiguityEstimates estimates, FixedAmbiguities fixedSoFar, IntegerEvidence? evidence)
{
    /// <summary>More than this many at once only slow the search; the rest follow easily once these are held.</summary>
    private const int MostAtOnce = 24;

    private const double ArcBiasVariance = FixingLimits.ArcBiasCycles * FixingLimits.ArcBiasCycles;

    public FixedAmbiguities Fixed => fixedSoFar;

    public int FixCount { get; private set; }

    /// <summary>Searches until nothing more can be fixed, and gives how many of the block's differences then are.</summary>
    public int FixAll(Block block)
    {
        var differences = DoubleDifferences.Of(block, catalog, fixedSoFar);
        bool mayFixMore = true;
        while (mayFixMore)
        {
            int before = FixCount;
            mayFixMore = Search(differences, block.CarrierSegment);
            differences = FixCount == before ? differences : DoubleDifferences.Of(block, catalog, fixedSoFar);
        }

        return differences.FixedCount;
    }

    /// <summary>How far the estimate of a difference of two unknowns is from a fixed value.</summary>
    public double MisfitSigmas(DoubleDifference difference, double fixedM)
    {
        double misfitCycles = (FloatM(difference) - fixedM) / WavelengthM(difference);
        return Math.Abs(misfitCycles) / Math.Sqrt(CovarianceInCycles(difference, difference));
    }

    /// <summary>Records the fixed value of a difference of two unknowns, and conditions the others on it.</summary>
    public void Hold(DoubleDifference difference, double fixedM)
    {
        (Arc arc, Arc reference) = difference;
        arc.IsOffTheIntegers = false;
        arc.IsFixed = true;
        reference.IsFixed = true;
        double sigmaM = FixingLimits.ArcBiasCycles * WavelengthM(difference);
        estimates.Condition(arc.Unknown, reference.Unknown, fixedM, sigmaM * sigmaM);
        fixedSoFar.Fix(arc.Unknown, reference.Unknown, fixedM);
    }

    private static int CountSharedArcs(DoubleDifference first, DoubleDifference second) =>
        first == second ? 2 : first.Reference == second.Reference ? 1 : 0;

    /// <summary>Searches once, and tells whether another search could fix more.</summary>
    private bool Search(DoubleDifferences differences, int segment)
    {
        int fewest = FixingLimits.FewestAmbiguities - differences.FixedCount;
        if (TryFix(differences.Open, fewest, misfits: 0, segment))
        {
            return differences.Open.Count > MostAtOnce;
        }

        if (differences.Open.Count <= FixingLimits.FewestAmbiguities)
        {
            return false;
        }

        // A biased reference spoils all its differences, so a failure gets a second try without it.
        List<DoubleDifference> rest = differences.WithoutUnfixedReferences();
        return rest.Count < differences.Open.Count && TryFix(rest, fewest, misfits: 1, segment);
    }

    private bool TryFix(List<DoubleDifference> open, int fewest, int misfits, int segment)
    {
        if (open.Count == 0)
        {
            return false;
        }

        List<DoubleDifference> best = open.GetRange(0, Math.Min(open.Count, MostAtOnce));
        double[] floatCycles = [.. best.ConvertAll(difference => (ConstantM(difference) + FloatM(difference)) / WavelengthM(difference))];
        double[,] covariance = new double[best.Count, best.Count];
        for (int i = 0; i < best.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[i, j] = CovarianceInCycles(best[i], best[j]);
                covariance[j, i] = covariance[i, j];
            }

            double offCycles = Math.Abs(floatCycles[i] - Math.Round(floatCycles[i]));
            double limitCycles = Math.Max(FixingLimits.OffIntegerCycles, FixingLimits.ClearSigmas * Math.Sqrt(covariance[i, i]));
            best[i].Arc.IsOffTheIntegers = !best[i].Arc.IsFixed && offCycles > limitCycles;
        }

        SearchOutcome outcome = new PartialFix(floatCycles, covariance).Solve(fewest, misfits);
        evidence?.Add(best, outcome, segment);
        foreach (IntegerFix fix in outcome.Fixes)
        {
            DoubleDifference difference = best[fix.Index];
            Hold(difference, (fix.Cycles * WavelengthM(difference)) - ConstantM(difference));
        }

        FixCount += outcome.Fixes.Length;
        return outcome.Fixes.Length > 0;
    }

    private double WavelengthM(DoubleDifference difference) => catalog.Pairs[difference.Arc.Pair].WavelengthM;

    private double FloatM(DoubleDifference difference) =>
        estimates.EstimateM(difference.Arc.Unknown) - estimates.EstimateM(difference.Reference.Unknown);

    /// <summary>The part of a double difference that is not in the unknowns, less whole cycles.</summary>
    private double ConstantM(DoubleDifference difference)
    {
        double wavelengthM = WavelengthM(difference);
        double ConstantOf(Arc arc) => arc.OffsetM + (arc.Parity == CycleParity.Half ? wavelengthM / 2 : 0);
        return Math.IEEERemainder(ConstantOf(difference.Arc) - ConstantOf(difference.Reference), wavelengthM);
    }

    private double CovarianceInCycles(DoubleDifference first, DoubleDifference second)
    {
        double WithSecondM2(Arc arc) =>
            estimates.CovarianceM2(arc.Unknown, second.Arc.Unknown) - estimates.CovarianceM2(arc.Unknown, second.Reference.Unknown);
        double estimatedM2 = CarrierNoise.VariancePerScale * (WithSecondM2(first.Arc) - WithSecondM2(first.Reference));
        return (estimatedM2 / (WavelengthM(first) * WavelengthM(second))) + (ArcBiasVariance * CountSharedArcs(first, second));
    }
}
