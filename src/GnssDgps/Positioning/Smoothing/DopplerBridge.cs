using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Improves the code epochs at the edges of a carrier outage, by carrying the neighbouring carrier positions in along the Doppler
/// velocities. They keep their quality and reason, and their covariance says how much they gained.
/// </summary>
internal static class DopplerBridge
{
    private const double ReachS = 10;

    /// <summary>Over a longer step, the velocities at its ends say too little about the path.</summary>
    private const double LongestStepS = 2.1;

    /// <summary>The change of acceleration that a drone or car may hide within a step.</summary>
    private const double JerkMps3 = 1;

    /// <summary>A carried position further than this many sigma from the code's is not believed.</summary>
    private const double AgreementSigmas = 5;

    public static void Improve(RoverEpoch[] track)
    {
        for (int i = 0; i < track.Length; i++)
        {
            if (track[i].Solution.Quality == SolutionQuality.Code)
            {
                Improve(track, i);
            }
        }
    }

    /// <summary>The estimates are weighted by their total variances, and their covariances as if all errors were shared.</summary>
    private static void Improve(RoverEpoch[] track, int index)
    {
        RoverEpoch epoch = track[index];
        double totalWeight = 1 / epoch.Covariance.Trace;
        EnuCovariance covarianceSum = epoch.Covariance.Times(totalWeight);
        Enu shiftSum = default;
        foreach (int direction in (ReadOnlySpan<int>)[-1, 1])
        {
            if (Carry(track, index, direction) is { } carried)
            {
                double weight = 1 / carried.Covariance.Trace;
                totalWeight += weight;
                shiftSum += carried.Shift * weight;
                covarianceSum = covarianceSum.Plus(carried.Covariance.Times(weight));
            }
        }

        if (shiftSum != default)
        {
            EpochReason reason = epoch.Solution.Reason;
            epoch.Accept(SolutionQuality.Code, epoch.Offset + (shiftSum * (1 / totalWeight)), covarianceSum.Times(1 / totalWeight));
            epoch.Solution.Reason = reason;
        }
    }

    /// <summary>Where the nearest carrier epoch on one side puts this one; null if it is out of reach or contradicted.</summary>
    private static Carried? Carry(RoverEpoch[] track, int index, int direction)
    {
        RoverEpoch own = track[index];
        Enu travelledM = default;
        double sigmaM = 0;
        for (int next = index + direction; next >= 0 && next < track.Length; next += direction)
        {
            RoverEpoch from = track[next - direction];
            RoverEpoch to = track[next];
            double stepS = to.Solution.Time - from.Solution.Time;
            double lengthS = Math.Abs(stepS);
            bool isInReach = lengthS <= LongestStepS && Math.Abs(to.Solution.Time - own.Solution.Time) <= ReachS;
            if (!isInReach || from.Solution.Velocity is not { } fromMps || to.Solution.Velocity is not { } toMps)
            {
                return null;
            }

            // The trapezoidal rule. Its error comes from the velocities' noise, from when they changed, and from jerk.
            travelledM += (fromMps + toMps) * (stepS / 2);
            double noiseMps = Math.Sqrt((from.VelocityVariance + to.VelocityVariance) / 2);
            sigmaM += lengthS * (noiseMps + ((toMps - fromMps).Length / 8) + (JerkMps3 * lengthS * lengthS / 12));
            if (to.Solution.Quality >= SolutionQuality.Smoothed)
            {
                return Arrive(own, to, travelledM, sigmaM);
            }
        }

        return null;
    }

    private static Carried? Arrive(RoverEpoch own, RoverEpoch anchor, Enu travelledM, double sigmaM)
    {
        Enu shift = own.Frame.ToEnu(anchor.Position - own.Position) - travelledM;
        double perAxisM2 = sigmaM * sigmaM / 3;
        EnuCovariance covariance = anchor.Covariance.Plus(new EnuCovariance(perAxisM2, perAxisM2, perAxisM2, 0, 0, 0));
        bool isBetter = covariance.Trace < own.Covariance.Trace;
        bool agrees = shift.Dot(shift) < AgreementSigmas * AgreementSigmas * (covariance.Trace + own.Covariance.Trace);
        return isBetter && agrees ? new Carried(shift, covariance) : null;
    }

    /// <summary>A position as its shift from the code solution.</summary>
    private readonly record struct Carried(Enu Shift, EnuCovariance Covariance);
}
