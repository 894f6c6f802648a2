using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Cli;

/// <summary>The epochs of one quality, with their median sigmas.</summary>
/// <param name="Key">The quality as the CSV names it.</param>
/// <param name="Count">How many epochs have it.</param>
/// <param name="Sigma">Their own, which with a base is relative to it; null for epochs with no position.</param>
/// <param name="AbsoluteSigma">The same with the base's error; null where that is not known.</param>
internal sealed record QualityShare(string Key, int Count, MedianSigma? Sigma, MedianSigma? AbsoluteSigma)
{
    /// <summary>The qualities that occur, best first.</summary>
    public static IEnumerable<QualityShare> Of(DgpsResult result)
    {
        EnuCovariance? Absolute(EpochSolution epoch) =>
            epoch is { IsDifferential: true, Covariance: { } own } ? result.AbsoluteCovariance(own) : epoch.Covariance;

        return result.Epochs.GroupBy(epoch => epoch.Quality.Key(epoch.CorrectionSource))
            .OrderByDescending(epochs => epochs.Max(epoch => epoch.Quality))
            .Select(epochs => new QualityShare(
                epochs.Key,
                epochs.Count(),
                MedianSigma.Of(epochs.Select(epoch => epoch.Covariance)),
                MedianSigma.Of(epochs.Select(Absolute))));
    }
}

/// <summary>Median standard deviations, in metres.</summary>
internal sealed record MedianSigma(double HorizontalM, double VerticalM)
{
    public static MedianSigma? Of(IEnumerable<EnuCovariance?> covariances)
    {
        List<double> horizontalM = [];
        List<double> verticalM = [];
        foreach (EnuCovariance? covariance in covariances)
        {
            if (covariance?.StandardDeviation is { } sigma)
            {
                horizontalM.Add(sigma.Horizontal);
                verticalM.Add(sigma.Up);
            }
        }

        return horizontalM.Count == 0 ? null : new MedianSigma(Median(horizontalM), Median(verticalM));
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);
}
