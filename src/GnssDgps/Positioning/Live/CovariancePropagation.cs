using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>Carries the covariance of the live filter's states into a position that was fitted with them held.</summary>
internal sealed class CovariancePropagation(KalmanFilter filter, SignalCatalog catalog)
{
    private readonly RowTerms terms = new(catalog);
    private double[] derivatives = [];

    /// <summary>For the fitter's last fit, which was of this block.</summary>
    public EnuCovariance OfPosition(in Fit fit, Block block, EpochFitter fitter)
    {
        int size = filter.Size;
        if (derivatives.Length < 4 * size)
        {
            derivatives = new double[8 * size];
        }

        Array.Clear(derivatives);
        Span<double> east = derivatives.AsSpan(0, size);
        Span<double> north = derivatives.AsSpan(size, size);
        Span<double> up = derivatives.AsSpan(2 * size, size);
        Span<Enu> meanPartials = stackalloc Enu[fitter.ClockCount];
        MeanPartials(fitter.Rows, meanPartials);
        foreach (ref readonly FitRow row in fitter.Rows)
        {
            Enu pull = fit.Covariance.Times((row.Partial - meanPartials[row.Clock]) * row.Weight);
            foreach (UnknownTerm term in terms.Of(block, row))
            {
                east[term.Unknown.Index] += term.Coefficient * pull.East;
                north[term.Unknown.Index] += term.Coefficient * pull.North;
                up[term.Unknown.Index] += term.Coefficient * pull.Up;
            }
        }

        Span<double> shared = derivatives.AsSpan(3 * size, size);
        filter.CovarianceWith(east, shared);
        var withEast = new Enu(Vectors.Dot(shared, east), Vectors.Dot(shared, north), Vectors.Dot(shared, up));
        filter.CovarianceWith(north, shared);
        var withNorth = new Enu(withEast.North, Vectors.Dot(shared, north), Vectors.Dot(shared, up));
        filter.CovarianceWith(up, shared);
        return new EnuCovariance(withEast.East, withNorth.North, Vectors.Dot(shared, up), withEast.North, withEast.Up, withNorth.Up);
    }

    private static void MeanPartials(ReadOnlySpan<FitRow> rows, Span<Enu> meanByClock)
    {
        Span<double> weights = stackalloc double[meanByClock.Length];
        foreach (ref readonly FitRow row in rows)
        {
            weights[row.Clock] += row.Weight;
            if (row.Weight > 0)
            {
                meanByClock[row.Clock] += (row.Partial - meanByClock[row.Clock]) * (row.Weight / weights[row.Clock]);
            }
        }
    }
}
