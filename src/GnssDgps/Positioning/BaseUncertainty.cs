using GnssDgps.Corrections;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning;

/// <summary>
/// Passes on what is not known of a base that moved. An error in the base's position moves the rover's by as much and leaves no
/// residual, so it is added after the solve.
/// </summary>
internal static class BaseUncertainty
{
    /// <summary>Widens each epoch's covariance and takes away its fix where need be. Gives the static position, treated alike.</summary>
    public static StaticSolution? Apply(RoverEpoch[] track, StaticSolution? atRest)
    {
        double largestM = 0;
        foreach (RoverEpoch epoch in track)
        {
            Apply(epoch);
            largestM = Math.Max(largestM, epoch.Solution.IsDifferential ? epoch.BaseSigmaM : 0);
        }

        if (atRest is null || largestM == 0)
        {
            return atRest;
        }

        // Carriers tie all epochs to the one position, so a few that are off can pull it by their whole error.
        EnuCovariance covariance = Widened(atRest.Covariance, largestM);
        return new StaticSolution(atRest.Position, covariance, Allowed(atRest.Quality, largestM), atRest.EpochCount);
    }

    public static void Apply(RoverEpoch epoch)
    {
        EpochSolution solution = epoch.Solution;
        if (epoch.BaseSigmaM == 0 || !solution.IsDifferential)
        {
            return;
        }

        solution.Covariance = Widened(epoch.Covariance, epoch.BaseSigmaM);
        solution.Quality = Allowed(solution.Quality, epoch.BaseSigmaM);
        if (epoch.BaseSigmaM > EpochCorrections.LargestSureSigmaM)
        {
            solution.Reason = EpochReason.BaseMoved;
        }
    }

    /// <summary>The direction of the error is not known, so each axis gets all of it.</summary>
    private static EnuCovariance Widened(in EnuCovariance covariance, double sigmaM) =>
        covariance.Plus(EnuCovariance.Isotropic(sigmaM));

    private static SolutionQuality Allowed(SolutionQuality quality, double sigmaM) =>
        quality == SolutionQuality.Fixed && sigmaM > EpochCorrections.LargestSureSigmaM ? SolutionQuality.Smoothed : quality;
}
