using MathNet.Numerics;

namespace GnssDgps.Computing;

/// <summary>The two integer vectors nearest to a real one.</summary>
/// <param name="Best">The nearest.</param>
/// <param name="Second">The next nearest.</param>
/// <param name="BestSquares">The squared distance of the nearest, in the metric of the covariance.</param>
/// <param name="SecondSquares">That of the next.</param>
internal sealed record IntegerCandidates(double[] Best, double[] Second, double BestSquares, double SecondSquares);

/// <summary>
/// Integer least squares by the LAMBDA method (Teunissen, Journal of Geodesy 70, 1995). With the covariance as <c>L D Lᵀ</c>, D holds
/// each unknown's variance given those before it. An integer change of basis, the Z-transformation, evens out D, after which
/// a depth-first search has few branches.
/// </summary>
internal sealed class IntegerLeastSquares
{
    /// <summary>A search that needs more steps than this has many near answers, and so no useful one.</summary>
    private const int MostSteps = 20_000;

    /// <summary>A conditional variance at or below this, in the unknowns' unit squared, is rounding: the covariance is singular.</summary>
    private const double LeastVariance = 1e-14;

    /// <summary>Lovász's δ: a swap must bring the earlier variance below this share of what it was. Below 1, the swaps must end.</summary>
    private const double SwapGain = 0.99;

    private readonly int count;

    /// <summary>The float solution, in the transformed unknowns.</summary>
    private readonly double[] estimate;

    /// <summary>The diagonal of D.</summary>
    private readonly double[] conditionalVariances;

    /// <summary>The rows of L, without the unit diagonal.</summary>
    private readonly double[][] lower;

    /// <summary>Per transformed unknown: what one unit of it is in the original unknowns.</summary>
    private readonly double[][] basis;

    private IntegerLeastSquares(ReadOnlySpan<double> floats)
    {
        count = floats.Length;
        estimate = floats.ToArray();
        conditionalVariances = new double[count];
        lower = new double[count][];
        basis = new double[count][];
        for (int i = 0; i < count; i++)
        {
            lower[i] = new double[count];
            basis[i] = new double[count];
            basis[i][i] = 1;
        }
    }

    /// <summary>Factors and decorrelates; null unless the covariance is positive definite.</summary>
    public static IntegerLeastSquares? Prepare(ReadOnlySpan<double> floats, Func<int, int, double> covariance)
    {
        IntegerLeastSquares? problem = Factor(floats, covariance);
        problem?.Decorrelate();
        return problem;
    }

    /// <summary>The problem as it is given, with the covariance as <c>L D Lᵀ</c>; null unless that is positive definite.</summary>
    /// <remarks>Not MathNet's: it has no <c>L D Lᵀ</c>, and its Cholesky factor is no faster and throws at a singular matrix.</remarks>
    public static IntegerLeastSquares? Factor(ReadOnlySpan<double> floats, Func<int, int, double> covariance)
    {
        var problem = new IntegerLeastSquares(floats);
        return problem.TryFactor(covariance) ? problem : null;
    }

    /// <summary>
    /// The bootstrapped success rate: the chance that rounding one unknown after another is right, <c>Π (2 Φ(1 / 2σ) - 1)</c>
    /// (Teunissen, Journal of Geodesy 72, 1998). It is a lower bound for that of the search.
    /// </summary>
    public double SuccessRate()
    {
        double rate = 1;
        foreach (double variance in conditionalVariances)
        {
            rate *= SpecialFunctions.Erf(1 / Math.Sqrt(8 * variance));
        }

        return rate;
    }

    /// <summary>The natural logarithm of the normal density of the float solution, at a squared distance from its mean.</summary>
    public double LogDensity(double squares) => -(squares + conditionalVariances.Sum(variance => Math.Log(2 * Math.PI * variance))) / 2;

    /// <summary>Null where the search is given up.</summary>
    public IntegerCandidates? Search() => new Enumeration(this).Run();

    private static void Swap<T>(T[] items, int first, int second)
    {
        T held = items[first];
        items[first] = items[second];
        items[second] = held;
    }

    /// <summary>Undoes the Z-transformation.</summary>
    private double[] Original(double[] transformed)
    {
        double[] original = new double[count];
        for (int i = 0; i < count; i++)
        {
            Vectors.AddScaled(original, transformed[i], basis[i]);
        }

        return original;
    }

    private bool TryFactor(Func<int, int, double> covariance)
    {
        // The present row of L D.
        double[] scaled = new double[count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                scaled[j] = covariance(i, j) - Vectors.Dot(scaled.AsSpan(0, j), lower[j]);
                lower[i][j] = scaled[j] / conditionalVariances[j];
            }

            double variance = covariance(i, i) - Vectors.Dot(scaled.AsSpan(0, i), lower[i]);
            if (variance <= LeastVariance || !double.IsFinite(variance + estimate[i]))
            {
                return false;
            }

            conditionalVariances[i] = variance;
        }

        return true;
    }

    /// <summary>
    /// The Z-transformation, in the order of Lenstra, Lenstra and Lovász (Mathematische Annalen 261, 1982): reduce a row,
    /// swap it forward if that lowers the earlier variance, and step back.
    /// </summary>
    private void Decorrelate()
    {
        int row = 1;
        while (row < count)
        {
            Reduce(row);
            row = TrySwap(row - 1, row) ? Math.Max(row - 1, 1) : row + 1;
        }
    }

    /// <summary>
    /// Integer Gauss transformations: takes whole multiples of earlier unknowns from one, until its row of L is within ½.
    /// </summary>
    private void Reduce(int row)
    {
        for (int column = row - 1; column >= 0; column--)
        {
            double multiple = Math.Round(lower[row][column]);
            if (multiple != 0)
            {
                Vectors.AddScaled(lower[row].AsSpan(0, column), -multiple, lower[column]);
                Vectors.AddScaled(basis[column], multiple, basis[row]);
                lower[row][column] -= multiple;
                estimate[row] -= multiple * estimate[column];
            }
        }
    }

    /// <summary>Swaps two neighbours, and updates L and D, if the later one would be the more precise in the earlier place.</summary>
    private bool TrySwap(int first, int next)
    {
        double regression = lower[next][first];
        double firstVariance = conditionalVariances[first];
        double nextVariance = conditionalVariances[next];
        double swappedVariance = nextVariance + (regression * regression * firstVariance);
        if (!(swappedVariance < SwapGain * firstVariance))
        {
            return false;
        }

        double swappedRegression = regression * firstVariance / swappedVariance;
        conditionalVariances[first] = swappedVariance;
        conditionalVariances[next] = firstVariance * nextVariance / swappedVariance;
        Swap(lower, first, next);
        Swap(basis, first, next);
        Swap(estimate, first, next);
        lower[first][first] = 0;
        lower[next][first] = swappedRegression;
        foreach (double[] later in lower.AsSpan(next + 1))
        {
            double rest = later[first] - (later[next] * regression);
            later[first] = later[next] + (rest * swappedRegression);
            later[next] = rest;
        }

        return true;
    }

    /// <summary>
    /// The depth-first search of Schnorr and Euchner (Mathematical Programming 66, 1994). Each level tries integers in the order of their
    /// distance from the conditional estimate, inside an ellipsoid that shrinks to the second best candidate so far.
    /// </summary>
    private struct Enumeration(IntegerLeastSquares problem)
    {
        private readonly double[] trial = new double[problem.count];

        /// <summary>Per level: the integer on trial less its conditional estimate.</summary>
        private readonly double[] residuals = new double[problem.count];

        private readonly double[] best = new double[problem.count];
        private readonly double[] second = new double[problem.count];
        private double bestSquares = double.PositiveInfinity;
        private double secondSquares = double.PositiveInfinity;
        private int steps;

        public IntegerCandidates? Run()
        {
            Descend(0, 0);
            return steps < MostSteps && double.IsFinite(secondSquares)
                ? new IntegerCandidates(problem.Original(best), problem.Original(second), bestSquares, secondSquares)
                : null;
        }

        private void Descend(int level, double squares)
        {
            if (level == trial.Length)
            {
                KeepTrial(squares);
                return;
            }

            double conditional = problem.estimate[level] + Vectors.Dot(residuals.AsSpan(0, level), problem.lower[level]);
            double integer = Math.Round(conditional);
            int stride = conditional >= integer ? 1 : -1;
            while (++steps < MostSteps)
            {
                double residual = integer - conditional;
                double total = squares + (residual * residual / problem.conditionalVariances[level]);
                if (!(total < secondSquares))
                {
                    return;
                }

                trial[level] = integer;
                residuals[level] = residual;
                Descend(level + 1, total);

                // To and fro about the estimate: strides of 1, -2, 3, -4 and so on.
                integer += stride;
                stride = -stride - Math.Sign(stride);
            }
        }

        private void KeepTrial(double squares)
        {
            if (squares < bestSquares)
            {
                best.AsSpan().CopyTo(second);
                secondSquares = bestSquares;
                trial.AsSpan().CopyTo(best);
                bestSquares = squares;
            }
            else
            {
                trial.AsSpan().CopyTo(second);
                secondSquares = squares;
            }
        }
    }
}
