using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Analysis;

/// <summary>The part of a track that its median sigma hides most. Immutable.</summary>
/// <remarks>
/// A stretch is a run of positions whose 3D sigma is above both the track's mean and twice the median of its differential epochs,
/// or of all its positions where there is no base.
/// The worst has the greatest sum of variances. Standalone positions count; epochs with no position neither count nor end a run.
/// </remarks>
public sealed class WorstStretch
{
    /// <summary>In median sigmas. A choice: satellites that rise and set move the sigma of an even track by less.</summary>
    private const double LeastRatio = 2;

    private WorstStretch(ArraySegment<EpochSolution> epochs)
    {
        Span = new TimeRange(epochs[0].Time, epochs[^1].Time);
        EpochCount = epochs.Count;
        HorizontalSigmaM = Quantiles.Median([.. epochs.Select(epoch => Sigma(epoch).Horizontal)]);
        VerticalSigmaM = Quantiles.Median([.. epochs.Select(epoch => Sigma(epoch).Up)]);
    }

    /// <summary>From its first epoch to its last.</summary>
    public TimeRange Span { get; }

    /// <summary>How many positions it holds.</summary>
    public int EpochCount { get; }

    /// <summary>The median of its horizontal standard deviations.</summary>
    public double HorizontalSigmaM { get; }

    /// <summary>The median of its vertical standard deviations.</summary>
    public double VerticalSigmaM { get; }

    /// <summary>A result's worst stretch; null where no sigma is above twice the median, or there is no median.</summary>
    public static WorstStretch? Of(DgpsResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        EpochSolution[] epochs = [.. result.Epochs.Where(epoch => epoch.Covariance is not null)];
        double[] solvedM = [.. epochs.Where(result.IsSolved).Select(epoch => Sigma(epoch).Length)];
        if (solvedM.Length == 0)
        {
            return null;
        }

        // The mean keeps a stretch of metres apart from the decimetres around it.
        double limitM = Math.Max(LeastRatio * Quantiles.Median(solvedM), epochs.Average(epoch => Sigma(epoch).Length));
        ArraySegment<EpochSolution> worst = ArraySegment<EpochSolution>.Empty;
        double worstSumM2 = 0;
        double sumM2 = 0;
        int first = 0;
        for (int i = 0; i < epochs.Length; i++)
        {
            double sigmaM = Sigma(epochs[i]).Length;
            if (sigmaM <= limitM)
            {
                first = i + 1;
                sumM2 = 0;
                continue;
            }

            sumM2 += sigmaM * sigmaM;
            if (sumM2 > worstSumM2)
            {
                worstSumM2 = sumM2;
                worst = new ArraySegment<EpochSolution>(epochs, first, i + 1 - first);
            }
        }

        return worst.Count == 0 ? null : new WorstStretch(worst);
    }

    /// <summary>The epochs, their times and their sigmas.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{EpochCount} epochs, {Span.Start} to {Span.End}, sigma {HorizontalSigmaM:F3} m horizontal, {VerticalSigmaM:F3} m vertical");

    private static Enu Sigma(EpochSolution epoch) => epoch.Covariance.GetValueOrDefault().StandardDeviation;
}
