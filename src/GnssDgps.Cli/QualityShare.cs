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
        Enu[] sigmas = [.. covariances.Select(covariance => covariance?.StandardDeviation).OfType<Enu>()];
        double Median(Func<Enu, double> part) => sigmas.Select(part).Order().ElementAt(sigmas.Length / 2);
        return sigmas.Length == 0 ? null : new MedianSigma(Median(sigma => sigma.Horizontal), Median(sigma => sigma.Up));
    }
}
