using GnssDgps.Computing;
using MathNet.Numerics;

namespace GnssDgps.Positioning.Fixing;

/// <summary>One ambiguity of a set, and its integer.</summary>
internal readonly record struct IntegerFix(int Index, double Cycles);

/// <summary>What one search found.</summary>
/// <param name="Fixes">The ambiguities that can be fixed; empty if none can.</param>
/// <param name="LogDensity">The natural logarithm of their float values' density about those integers.</param>
/// <param name="Misfits">The indexes of those that were precise, and dropped for lying off the integers.</param>
internal sealed record SearchOutcome(IntegerFix[] Fixes, double LogDensity, List<int> Misfits);

/// <summary>
/// Partial ambiguity resolution (Teunissen, Joosten and Tiberius 1999): finds the largest subset that can be fixed safely. It must be
/// precise enough (success rate), lie near its integers (chi-square test), and have no rival (ratio and difference tests). While one
/// of these fails, the ambiguity most to blame is dropped.
/// </summary>
internal sealed class PartialFix
{
    private readonly double[] floatCycles;
    private readonly double[,] covariance;

    /// <summary>The inverse covariance of the ambiguities that are kept, updated by rank one as each comes or goes.</summary>
    private readonly double[,] weights;

    private readonly List<int> kept = [];

    /// <param name="floatCycles">The float ambiguities.</param>
    /// <param name="covariance">Their covariance, in square cycles.</param>
    public PartialFix(double[] floatCycles, double[,] covariance)
    {
        this.floatCycles = floatCycles;
        this.covariance = covariance;
        weights = new double[floatCycles.Length, floatCycles.Length];
        for (int i = 0; i < floatCycles.Length; i++)
        {
            Include(i);
        }
    }

    /// <summary>Searches once.</summary>
    /// <param name="fewest">A smaller set has no redundancy to show a bias, and is not tried.</param>
    /// <param name="misfits">How many the caller has dropped already for not fitting.</param>
    public SearchOutcome Solve(int fewest, int misfits)
    {
        // Each ambiguity dropped for not fitting gives chance another try, so few may be, and the rest must then stand out more.
        int misfitsAllowed = Math.Max(1, (int)(FixingLimits.MostDroppedShare * floatCycles.Length));
        var offTheIntegers = new List<int>();
        while (kept.Count >= Math.Max(fewest, 1))
        {
            int leastPrecise = Worst(ConditionalVariance);
            IntegerLeastSquares? problem = IsHopeless(leastPrecise) ? null : Decorrelate();
            if (problem is null || problem.SuccessRate() < FixingLimits.LeastSuccessRate || problem.Search() is not { } found)
            {
                Drop(leastPrecise);
                continue;
            }

            bool fits = PassesChiSquareTest(found.BestSquares);
            if (fits && StandsOut(found.BestSquares, found.SecondSquares, misfits))
            {
                IntegerFix[] fixes = [.. kept.Select((index, place) => new IntegerFix(index, found.Best[place]))];
                return new SearchOutcome(fixes, problem.LogDensity(found.BestSquares), offTheIntegers);
            }

            // A rival that differs in few ambiguities casts doubt on those alone.
            List<int> doubted = [.. kept.Where((_, place) => found.Best[place] != found.Second[place])];
            if (fits && doubted.Count <= FixingLimits.MostDroppedShare * kept.Count)
            {
                doubted.ForEach(Drop);
                continue;
            }

            int worst = Worst(index => SquaredMisfit(index, found.Best));
            if (!fits || SquaredMisfit(worst, found.Best) > FixingLimits.MisfitSigmas * FixingLimits.MisfitSigmas)
            {
                offTheIntegers.Add(worst);
            }

            misfits++;
            if (misfits > misfitsAllowed)
            {
                break;
            }

            Drop(worst);
        }

        return new SearchOutcome([], 0, offTheIntegers);
    }

    /// <summary>An ambiguity's variance if all others were known.</summary>
    private double ConditionalVariance(int index) => 1 / weights[index, index];

    private bool IsHopeless(int index) => weights[index, index] * FixingLimits.HopelessSigmaCycles * FixingLimits.HopelessSigmaCycles < 1;

    private IntegerLeastSquares? Decorrelate() =>
        IntegerLeastSquares.Prepare([.. kept.ConvertAll(index => floatCycles[index])], (i, j) => covariance[kept[i], kept[j]]);

    private bool PassesChiSquareTest(double bestSquares) =>
        SpecialFunctions.GammaUpperRegularized(kept.Count / 2.0, bestSquares / 2) >= FixingLimits.LeastProbability;

    private bool StandsOut(double bestSquares, double secondSquares, int misfits)
    {
        double leastRatio = misfits == 0 ? FixingLimits.LeastRatio : FixingLimits.LeastRatioAfterMisfit;
        double varianceFactor = Math.Max(1, bestSquares / kept.Count);
        bool passesRatioTest = secondSquares >= leastRatio * bestSquares;
        bool passesDifferenceTest = secondSquares - bestSquares >= FixingLimits.LeastDifference * varianceFactor;
        return passesRatioTest && passesDifferenceTest;
    }

    /// <summary>
    /// The squared standardised distance of one ambiguity from its integer, given that the others are at theirs (Baarda's w-test).
    /// </summary>
    private double SquaredMisfit(int index, double[] integers)
    {
        double sum = 0;
        for (int place = 0; place < kept.Count; place++)
        {
            sum += weights[index, kept[place]] * (floatCycles[kept[place]] - integers[place]);
        }

        return sum * sum / weights[index, index];
    }

    private int Worst(Func<int, double> badness)
    {
        int worst = kept[0];
        double most = double.NegativeInfinity;
        foreach (int index in kept)
        {
            double value = badness(index);
            if (value > most)
            {
                worst = index;
                most = value;
            }
        }

        return worst;
    }

    /// <summary>Borders the inverse with one more ambiguity, unless rounding has left it no variance of its own.</summary>
    private void Include(int index)
    {
        double[] gains = new double[floatCycles.Length];
        double ownVariance = covariance[index, index];
        foreach (int i in kept)
        {
            foreach (int j in kept)
            {
                gains[i] += weights[i, j] * covariance[j, index];
            }

            ownVariance -= gains[i] * covariance[i, index];
        }

        if (ownVariance > 0 && double.IsFinite(ownVariance + floatCycles[index]))
        {
            gains[index] = -1;
            kept.Add(index);
            AddOuterProduct(gains, 1 / ownVariance);
        }
    }

    private void Drop(int index)
    {
        double[] column = new double[floatCycles.Length];
        kept.ForEach(i => column[i] = weights[i, index]);
        kept.Remove(index);
        AddOuterProduct(column, -1 / column[index]);
    }

    private void AddOuterProduct(double[] vector, double factor)
    {
        foreach (int i in kept)
        {
            foreach (int j in kept)
            {
                weights[i, j] += factor * vector[i] * vector[j];
            }
        }
    }
}
