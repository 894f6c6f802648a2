using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Corrections.Base;

/// <summary>How far the base's antenna is from where it was taken to be, fitted to one residual per satellite.</summary>
/// <param name="Offset">The displacement in metres.</param>
/// <param name="Covariance">Its covariance, scaled by the fit.</param>
/// <param name="Significance">How much better it fits than no displacement with one faulty satellite does, as a chi-square.</param>
/// <param name="Freedom">The fit's degrees of freedom.</param>
/// <param name="Excluded">How many satellites it left out.</param>
/// <param name="VarianceFactor">Its a posteriori variance factor.</param>
internal readonly record struct Displacement(
    Enu Offset, EnuCovariance Covariance, double Significance, int Freedom, int Excluded, double VarianceFactor)
{
    /// <summary>Three coordinates, a clock and one to check them.</summary>
    public const int FewestSatellites = 5;

    /// <summary>A satellite is left out if it is this many sigma off, both by its weight and by the scatter of the others.</summary>
    private const double OutlierSigmas = 4;

    /// <summary>The three-dimensional standard deviation.</summary>
    public double SigmaM => Math.Sqrt(Covariance.Trace);

    public bool ShowsMove => Significance > MoveLimits.Significance && Offset.Length > MoveLimits.SmallestMoveM;

    /// <summary>Null where the rows give no displacement that is checked by a satellite to spare.</summary>
    /// <param name="rows">Directions to the satellites, and the residuals: expected less measured.</param>
    /// <param name="clockCount">How many clocks they hold.</param>
    /// <param name="priorFreedom">The weights' worth in degrees of freedom, where small residuals may narrow the covariance.</param>
    public static Displacement? Of(Span<FitRow> rows, int clockCount, double? priorFreedom = null)
    {
        if (rows.Length < FewestSatellites
            || !LeastSquares.TrySolveExcluding(rows, clockCount, OutlierSigmas, out Fit fit, OutlierSigmas)
            || fit.Freedom < 1)
        {
            return null;
        }

        int excluded = 0;
        foreach (ref readonly FitRow row in rows)
        {
            excluded += row.Weight > 0 ? 0 : 1;
        }

        double factor = Math.Max(priorFreedom is { } prior ? fit.VarianceFactor(prior) : 1, fit.SumOfSquares / fit.Freedom);
        double significance = (SquaresAtRest(rows, clockCount) - fit.SumOfSquares) / factor;
        return new Displacement(fit.Offset, fit.Covariance.Times(factor), significance, fit.Freedom, excluded, factor);
    }

    /// <summary>The chi-square of another displacement, which has an uncertainty of its own along each axis.</summary>
    public double Misfit(Enu other, double otherSigmaM)
    {
        double varianceM2 = otherSigmaM * otherSigmaM;
        Enu difference = other - Offset;
        EnuCovariance both = Covariance.Plus(new EnuCovariance(varianceM2, varianceM2, varianceM2, 0, 0, 0));
        return both.TryInvert(out EnuCovariance weight) ? difference.Dot(weight.Times(difference)) : double.PositiveInfinity;
    }

    /// <summary>The weighted squares that the clocks alone leave, without the satellite that adds most.</summary>
    private static double SquaresAtRest(ReadOnlySpan<FitRow> rows, int clockCount)
    {
        Span<double> weights = stackalloc double[clockCount];
        Span<double> sumsM = stackalloc double[clockCount];
        foreach (ref readonly FitRow row in rows)
        {
            weights[row.Clock] += row.Weight;
            sumsM[row.Clock] += row.Weight * row.Value;
        }

        double squares = 0;
        double largest = 0;
        foreach (ref readonly FitRow row in rows)
        {
            if (row.Weight > 0 && row.Weight < weights[row.Clock])
            {
                double residualM = row.Value - (sumsM[row.Clock] / weights[row.Clock]);
                double square = row.Weight * residualM * residualM;
                squares += square;
                largest = Math.Max(largest, square / (1 - (row.Weight / weights[row.Clock])));
            }
        }

        return squares - largest;
    }
}
