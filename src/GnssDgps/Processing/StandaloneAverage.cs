using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Processing;

/// <summary>One position for a receiver that stood still with no base: the mean of its epochs, weighted by their covariances.</summary>
/// <remarks>
/// What the broadcast orbits, clocks and ionosphere miss lasts for hours, and so does what SBAS leaves of it. The mean therefore has the
/// covariance of one typical epoch, which shrinks with the time observed and not with the number of epochs.
/// </remarks>
internal static class StandaloneAverage
{
    /// <summary>The time after which the errors count as new: about a satellite's pass, and the fit interval of a GPS ephemeris.</summary>
    private const double RenewalS = 4 * 3600;

    /// <summary>
    /// The share of an epoch's variance that returns day after day, from code biases and the ionosphere model's level.
    /// A working value, checked against the published coordinates of reference stations.
    /// </summary>
    private const double PermanentShare = 0.25;

    /// <summary>A longer step between epochs is a pause, and only this much of it counts as time observed.</summary>
    private const double LongestStepS = 900;

    private const int Axes = 3;

    /// <summary>Null where no epoch has a position of its own.</summary>
    /// <param name="track">The epochs.</param>
    /// <param name="source">What they are all corrected by.</param>
    public static StaticSolution? Of(RoverEpoch[] track, CorrectionSource source = CorrectionSource.None)
    {
        RoverEpoch[] epochs = Array.FindAll(track, epoch => epoch.Solution is { Position: not null, Reason: not EpochReason.Bridged });
        if (epochs.Length == 0)
        {
            return null;
        }

        var frame = new LocalFrame(epochs[0].Position);
        EnuCovariance normal = default;
        Enu weightedSum = default;
        double weightedSquares = 0;
        int count = 0;
        foreach (RoverEpoch epoch in epochs)
        {
            if (epoch.Covariance.TryInvert(out EnuCovariance weight))
            {
                Enu offsetM = frame.ToEnu(epoch.Position - frame.Origin);
                normal = normal.Plus(weight);
                weightedSum += weight.Times(offsetM);
                weightedSquares += offsetM.Dot(weight.Times(offsetM));
                count++;
            }
        }

        if (!normal.TryInvert(out EnuCovariance ofIndependentEpochs))
        {
            return null;
        }

        Enu meanM = ofIndependentEpochs.Times(weightedSum);
        EnuCovariance ofOneEpoch = ofIndependentEpochs.Times(count);

        // Epochs that scatter more than their covariances allow widen the result. Less scatter proves nothing about a common error.
        double varianceFactor = Math.Max(1, (weightedSquares - meanM.Dot(weightedSum)) / (Axes * count));
        double remainingShare = PermanentShare + ((1 - PermanentShare) / (1 + (ObservedS(epochs) / RenewalS)));
        EnuCovariance covariance = ofOneEpoch.Times(varianceFactor * remainingShare);
        SolutionQuality quality = source == CorrectionSource.None ? SolutionQuality.Standalone : SolutionQuality.Code;
        return new StaticSolution(frame.Origin + frame.ToEcef(meanM), covariance, quality, count) { CorrectionSource = source };
    }

    private static double ObservedS(RoverEpoch[] epochs)
    {
        double observedS = 0;
        for (int i = 1; i < epochs.Length; i++)
        {
            observedS += Math.Min(epochs[i].ElapsedS - epochs[i - 1].ElapsedS, LongestStepS);
        }

        return observedS;
    }
}
