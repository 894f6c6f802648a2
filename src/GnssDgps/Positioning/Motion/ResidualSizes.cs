using System.Runtime.InteropServices;
using GnssDgps.Computing;

namespace GnssDgps.Positioning.Motion;

/// <summary>Gathers residuals' sizes in sigmas, and tells by their median how far off those sigmas are.</summary>
internal sealed class ResidualSizes
{
    /// <summary>The median size of a normal error.</summary>
    private const double MedianSigmas = 0.6745;

    private const int FewestResiduals = 20;

    /// <summary>Keeps errorless data from giving a sigma of 0.</summary>
    private const double LeastFactor = 1e-3;

    private readonly List<double> sizes = [];

    public void Add(double sigmas) => sizes.Add(sigmas);

    /// <summary>How many times larger than stated the sigma is; null if the residuals are too few. It starts afresh after this.</summary>
    public double? TakeFactor()
    {
        Span<double> all = CollectionsMarshal.AsSpan(sizes);
        double? factor = all.Length < FewestResiduals ? null : Math.Max(Quantiles.Median(all) / MedianSigmas, LeastFactor);
        sizes.Clear();
        return factor;
    }
}
