using GnssDgps.Geodesy;

namespace GnssDgps.Computing;

/// <summary>One unknown more than <see cref="LeastSquares"/> solves for, and the fit with it.</summary>
/// <param name="Value">Its estimate.</param>
/// <param name="Variance">Its variance, taking the weights at their word.</param>
/// <param name="Offset">The three coordinates.</param>
/// <param name="Freedom">The degrees of freedom that are left.</param>
/// <param name="SumOfSquares">The weighted squares that are left.</param>
internal readonly record struct ExtraUnknown(double Value, double Variance, Enu Offset, int Freedom, double SumOfSquares)
{
    /// <summary>How much it lowers the weighted squares.</summary>
    public double Explained => Value * Value / Variance;

    /// <summary>
    /// Solves by the Frisch-Waugh theorem: what the other unknowns leave of the values is fitted to what they leave of the
    /// extra one's partial derivatives. Null where nothing would be left to check it. The rows are changed.
    /// </summary>
    public static ExtraUnknown? Solve(Span<FitRow> rows, int clockCount, ReadOnlySpan<double> partials)
    {
        if (!LeastSquares.TrySolve(rows, clockCount, out Fit without) || without.Freedom < 2)
        {
            return null;
        }

        Span<double> residuals = stackalloc double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            residuals[i] = rows[i].Residual;
            rows[i].Value = partials[i];
        }

        if (!LeastSquares.TrySolve(rows, clockCount, out Fit ofPartials) || ofPartials.SumOfSquares <= 0)
        {
            return null;
        }

        double product = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            product += rows[i].Weight * rows[i].Residual * residuals[i];
        }

        double value = product / ofPartials.SumOfSquares;
        double left = Math.Max(without.SumOfSquares - (value * product), 0);
        return new ExtraUnknown(
            value, 1 / ofPartials.SumOfSquares, without.Offset - (ofPartials.Offset * value), without.Freedom - 1, left);
    }
}
