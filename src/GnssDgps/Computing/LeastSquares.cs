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
            mean.Terms += EquationTerms.Of(row) * row.Weight;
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
                mean.Terms *= mean.Variance;
                freedom--;
                firstClock = clock;
            }
        }

        EnuCovariance normal = SumNormalEquations(rows, means, out Enu right);
        if (freedom < 0 || !normal.TryInvert(out EnuCovariance covariance))
        {
            fit = default;
            return false;
        }

        Enu offset = covariance.Times(right);
        double sumOfSquares = WriteResiduals(rows, means, offset, covariance);
        ClockMean first = means[firstClock];
        Enu meanPartial = first.Terms.Partial;
        double clockValue = first.Terms.Value - meanPartial.Dot(offset);
        double clockVariance = first.Variance + meanPartial.Dot(covariance.Times(meanPartial));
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

    /// <summary>The normal equations of the coordinates alone. Each of the three holds its right-hand side as its value.</summary>
    private static EnuCovariance SumNormalEquations(ReadOnlySpan<FitRow> rows, ReadOnlySpan<ClockMean> means, out Enu right)
    {
        EquationTerms east = default;
        EquationTerms north = default;
        EquationTerms up = default;
        foreach (ref readonly FitRow row in rows)
        {
            EquationTerms centred = EquationTerms.Of(row) - means[row.Clock].Terms;
            EquationTerms weighted = centred * row.Weight;
            east += centred.TimesEastOf(weighted);
            north += centred.TimesNorthOf(weighted);
            up += centred.TimesUpOf(weighted);
        }

        right = new Enu(east.Value, north.Value, up.Value);
        return new EnuCovariance(
            EastEast: east.Partial.East,
            NorthNorth: north.Partial.North,
            UpUp: up.Partial.Up,
            EastNorth: east.Partial.North,
            EastUp: east.Partial.Up,
            NorthUp: north.Partial.Up);
    }

    /// <summary>Fills in each row's outputs, and gives the weighted sum of the squared residuals.</summary>
    private static double WriteResiduals(Span<FitRow> rows, ReadOnlySpan<ClockMean> means, Enu offset, in EnuCovariance covariance)
    {
        // With the offset beside the covariance, one product gives both the fitted value and what its variance needs.
        var east = EquationTerms.Of(new Enu(covariance.EastEast, covariance.EastNorth, covariance.EastUp), offset.East);
        var north = EquationTerms.Of(new Enu(covariance.EastNorth, covariance.NorthNorth, covariance.NorthUp), offset.North);
        var up = EquationTerms.Of(new Enu(covariance.EastUp, covariance.NorthUp, covariance.UpUp), offset.Up);
        double sumOfSquares = 0;
        foreach (ref FitRow row in rows)
        {
            ref readonly ClockMean mean = ref means[row.Clock];
            EquationTerms centred = EquationTerms.Of(row) - mean.Terms;
            EquationTerms product = east.TimesEastOf(centred) + north.TimesNorthOf(centred) + up.TimesUpOf(centred);
            double residual = (centred - product).Value;
            row.Residual = residual;
            row.FitVariance = mean.Weight > 0 ? mean.Variance + centred.DotOfPartials(product) : double.MaxValue;
            sumOfSquares += row.Weight * residual * residual;
        }

        return sumOfSquares;
    }

    /// <summary>Leaving a row out lowers the sum of squares by its w², and what remains shows the noise of the others.</summary>
    private static bool IsWithinScatter(double squaresWithSuspect, in Fit without, double limit) =>
        limit > 0 && squaresWithSuspect - without.SumOfSquares < limit * limit * without.SumOfSquares / without.Freedom;

    /// <summary>The weighted mean of the rows that hold one clock.</summary>
    private struct ClockMean
    {
        public EquationTerms Terms;
        public double Weight;
        public double Variance;
    }
}
