using GnssDgps.Computing;

namespace GnssDgps.Positioning.Guarding;

/// <summary>Gives a reason to each epoch that has the quality asked for in name only. A fixed epoch's sigma is bounded already.</summary>
internal static class LargeSigmas
{
    /// <summary>A 3D sigma that no code solution under open sky has: three times that of the poorest in docs/accuracy.md.</summary>
    private const double LargeCodeM = 10;

    /// <summary>A smoothed solution this poor is no better than a code solution.</summary>
    private const double LargeSmoothedM = 2;

    /// <summary>
    /// So is a sigma this many times the recording's median for that quality, unless it is this many times below the above.
    /// </summary>
    private const double TimesTheMedian = 8;

    public static void Mark(RoverEpoch[] track)
    {
        Mark(track, SolutionQuality.Code, LargeCodeM);
        Mark(track, SolutionQuality.Smoothed, LargeSmoothedM);
    }

    /// <summary>The same for a live epoch, which has no recording to be compared with.</summary>
    public static void Mark(RoverEpoch epoch)
    {
        double limitM = epoch.Solution.Quality == SolutionQuality.Code ? LargeCodeM : LargeSmoothedM;
        if (epoch.Solution is { IsDifferential: true, Reason: EpochReason.None } && SigmaM(epoch) > limitM)
        {
            epoch.Solution.Reason = EpochReason.LargeSigma;
        }
    }

    private static double SigmaM(RoverEpoch epoch) => Math.Sqrt(epoch.Covariance.Trace);

    private static void Mark(RoverEpoch[] track, SolutionQuality quality, double largeM)
    {
        RoverEpoch[] epochs = Array.FindAll(track, epoch => epoch.Solution.Quality == quality);
        if (epochs.Length == 0)
        {
            return;
        }

        double medianM = Quantiles.Median(Array.ConvertAll(epochs, SigmaM));
        double limitM = Math.Clamp(TimesTheMedian * medianM, largeM / TimesTheMedian, largeM);
        foreach (RoverEpoch epoch in epochs)
        {
            if (epoch.Solution.Reason == EpochReason.None && SigmaM(epoch) > limitM)
            {
                epoch.Solution.Reason = EpochReason.LargeSigma;
            }
        }
    }
}
