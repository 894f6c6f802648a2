using GnssDgps.Geodesy;

namespace GnssDgps.Computing;

/// <summary>One equation of an epoch: <c>Value = Partial · offset + clock + noise</c>.</summary>
/// <remarks><see cref="EquationTerms"/> reads the first two fields as one, so their order must stay.</remarks>
internal struct FitRow(Enu partial, double value, double weight, int clock, int source)
{
    public Enu Partial = partial;

    public double Value = value;

    /// <summary>The inverse of the variance; 0 leaves the row out.</summary>
    public double Weight = weight;

    /// <summary>Which of the epoch's clocks the row holds, from 0.</summary>
    public int Clock = clock;

    /// <summary>The caller's index of what the row came from.</summary>
    public int Source = source;

    /// <summary>Output: measured less fitted, for rows left out too.</summary>
    public double Residual;

    /// <summary>Output: the variance of the fitted value.</summary>
    public double FitVariance;

    /// <summary>The share of the row's own error that shows in its residual, from 0 to 1.</summary>
    public readonly double Redundancy => Math.Max(0, 1 - (Weight * FitVariance));
}
