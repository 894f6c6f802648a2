using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Cli;

/// <summary>The epochs of one quality, with their median sigmas; those are null for epochs with no position.</summary>
internal sealed record QualityShare(SolutionQuality Quality, int Count, double? HorizontalSigmaM, double? VerticalSigmaM)
{
    /// <summary>The qualities that occur, best first.</summary>
    public static IEnumerable<QualityShare> Of(DgpsResult result)
    {
        foreach (var epochs in result.Epochs.GroupBy(epoch => epoch.Quality).OrderByDescending(group => group.Key))
        {
            Enu[] sigmas = [.. epochs.Select(epoch => epoch.Covariance?.StandardDeviation).OfType<Enu>()];
            double? Median(Func<Enu, double> part) => sigmas.Length == 0 ? null : sigmas.Select(part).Order().ElementAt(sigmas.Length / 2);
            yield return new QualityShare(epochs.Key, epochs.Count(), Median(sigma => sigma.Horizontal), Median(sigma => sigma.Up));
        }
    }
}
