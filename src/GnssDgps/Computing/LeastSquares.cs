using GnssDgps.Geodesy;

namespace GnssDgps.Computing;

/// <summary>What <see cref="LeastSquares"/> found.</summary>
/// <param name="Offset">The three unknowns that all rows share.</param>
/// <param name="Covariance">Their covariance, taking the weights at their word.</param>
/// <param name="Clock">The first clock that any row holds.</param>
/// <param name="ClockVariance">That clock's variance.</param>
/// <param name="Freedom">The degrees of freedom: rows less unknowns.</param>
/// <param name="SumOfSquares">The weighted sum of squared residuals.</param>
internal readonly record struct Fit(
    Enu Offset, EnuCovariance Covariance, double Clock, double ClockVariance, int Freedom, double SumOfSquares)
{
    /// <summary>With one degree of freedom a fault shows, but every row is equally suspect.</summary>
    public bool CanIdentifyOutlier => Freedom >= 2;

    /// <summary>The a posteriori variance factor, drawn towards 1 by weights that count as so many degrees of freedom.</summary>
    public double VarianceFactor(double priorFreedom) => (priorFreedom + SumOfSquares) / (priorFreedom + Freedom);

    /// <summary>Whether the weighted squares per degree of freedom, which should be about 1, pass a limit.</summary>
    public bool MeanSquareExceeds(double limit) => SumOfSquares > limit * Math.Max(Freedom, 1);
}

/// <summary>
/// The per-epoch kernel: weighted least squares for three coordinates and any number of clocks. Taking each clock's weighted mean
/// from its rows eliminates it, which leaves a 3 x 3 system.
/// </summary>
/// <remarks>
/// Not MathNet's: its matrices are allocated at every solve and carry the clocks as columns, which is many times slower.
/// </remarks>
internal static class LeastSquares
{
    /// <summary>A row with a redundancy number below this is checked by no other, and its residual is only rounding.</summary>
    public const double LeastRedundancy = 1e-4;

    private const int Coordinates = 3;

    /// <summary>Solves and fills in each row's outputs. False where the rows do not determine the unknowns.</summary>
    public static bool TrySolve(Span<FitRow> rows, int clockCount, out Fit fit)
    {
        Span<ClockMean> means = stackalloc ClockMean[clockCount];
        int freedom = -Coordinates;
        foreach (ref readonly FitRow row in rows)
        {
            ref ClockMean mean = ref means[row.Clock];
            mean.Weight += row.Weight;
            mean.Partial += row.Partial * row.Weight;
            mean.Value += row.Value * row.Weight;
            freedom += row.Weight > 0 ? 1 : 0;
        }

        // A clock whose rows are all left out is no unknown.
        int firstClock = 0;
        for (int clock = clockCount - 1; clock >= 0; clock--)
        {
            ref ClockMean mean = ref means[clock];
            if (mean.Weight > 0)
            {
                mean.Variance = 1 / mean.Weight;
                mean.Partial *= mean.Variance;
                mean.Value *= mean.Variance;
                freedom--;
                firstClock = clock;
            }
        }

        // The normal equations of the coordinates alone.
        EnuCovariance normal = default;
        Enu right = default;
        foreach (ref readonly FitRow row in rows)
        {
            Enu centred = row.Partial - means[row.Clock].Partial;
            normal = normal.Plus(EnuCovariance.Outer(centred, row.Weight));
            right += centred * (row.Weight * (row.Value - means[row.Clock].Value));
        }

        if (freedom < 0 || !normal.TryInvert(out EnuCovariance covariance))
        {
            fit = default;
            return false;
        }

        Enu offset = covariance.Times(right);
        double sumOfSquares = 0;
        foreach (ref FitRow row in rows)
        {
            ref readonly ClockMean mean = ref means[row.Clock];
            Enu centred = row.Partial - mean.Partial;
            row.Residual = row.Value - mean.Value - centred.Dot(offset);
            row.FitVariance = mean.Weight > 0 ? mean.Variance + centred.Dot(covariance.Times(centred)) : double.MaxValue;
            sumOfSquares += row.Weight * row.Residual * row.Residual;
        }

        ClockMean first = means[firstClock];
        double clockValue = first.Value - first.Partial.Dot(offset);
        double clockVariance = first.Variance + first.Partial.Dot(covariance.Times(first.Partial));
        fit = new Fit(offset, covariance, clockValue, clockVariance, freedom, sumOfSquares);
        return double.IsFinite(sumOfSquares);
    }

    /// <summary>
    /// Solves, and while the largest standardised residual passes the limit, sets that row's weight to 0 and solves again. This is data
    /// snooping (Baarda, "A testing procedure for use in geodetic networks", 1968).
    /// </summary>
    /// <param name="rows">The equations.</param>
    /// <param name="clockCount">How many clocks they hold.</param>
    /// <param name="limit">The critical value of the w-test, in the standard deviations that the weights state.</param>
    /// <param name="fit">The solution without the outliers.</param>
    /// <param name="studentisedLimit">
    /// For weights of uncertain scale: an outlier must also be this many standard deviations out by the scatter of the other rows
    /// (the externally studentised residual). 0 asks for no such test.
    /// </param>
    public static bool TrySolveExcluding(Span<FitRow> rows, int clockCount, double limit, out Fit fit, double studentisedLimit = 0)
    {
        if (!TrySolve(rows, clockCount, out fit))
        {
            return false;
        }

        while (fit.CanIdentifyOutlier && TryFindOutlier(rows, limit, out int suspect))
        {
            double weight = rows[suspect].Weight;
            double squaresWithSuspect = fit.SumOfSquares;
            rows[suspect].Weight = 0;
            if (!TrySolve(rows, clockCount, out fit) || IsWithinScatter(squaresWithSuspect, fit, studentisedLimit))
            {
                rows[suspect].Weight = weight;
                return TrySolve(rows, clockCount, out fit);
            }
        }

        return true;
    }

    /// <summary>Baarda's w-test on solved rows: finds the largest standardised residual, if any is above the limit.</summary>
    public static bool TryFindOutlier(ReadOnlySpan<FitRow> rows, double limit, out int index)
    {
        bool found = false;
        double largestSquare = limit * limit;
        index = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            // w² = weight x residual² / redundancy number.
            double square = rows[i].Weight * rows[i].Residual * rows[i].Residual;
            double redundancy = rows[i].Redundancy;
            if (redundancy > LeastRedundancy && square > largestSquare * redundancy)
            {
                found = true;
                index = i;
                largestSquare = square / redundancy;
            }
        }

        return found;
    }

    /// <summary>Leaving a row out lowers the sum of squares by its w², and what remains shows the noise of the others.</summary>
    private static bool IsWithinScatter(double squaresWithSuspect, in Fit without, double limit) =>
        limit > 0 && squaresWithSuspect - without.SumOfSquares < limit * limit * without.SumOfSquares / without.Freedom;

    /// <summary>The weighted mean of the rows that hold one clock.</summary>
    private struct ClockMean
    {
        public Enu Partial;
        public double Value;
        public double Weight;
        public double Variance;
    }
}
