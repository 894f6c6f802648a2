using GnssDgps.Corrections;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Moving;

/// <summary>Turns a rover's solution against a moving base into the vector between them, and gives it the base's own uncertainty.</summary>
internal static class Baselines
{
    /// <summary>A judgement of how hard a vehicle, a ship or a drone accelerates, at one sigma on each axis.</summary>
    public const double AccelerationMps2 = 2;

    /// <summary>A length from a tape, between phase centres that cannot be seen, is good to about this.</summary>
    private const double LengthAllowanceM = 0.02;

    private const double LengthSigmas = 3;

    /// <summary>Wrong integers move a position by a wavelength or two in any direction, of which the length shows only one.</summary>
    private const double WrongFixSigmaM = 0.3;

    /// <summary>False where the epoch was fixed, and the known length has taken that back.</summary>
    /// <param name="solution">The epoch, with its covariance relative to the base.</param>
    /// <param name="nearest">The base epoch nearest in time.</param>
    /// <param name="knownLengthM">The distance between the markers, if it is known and constant.</param>
    public static bool Attach(EpochSolution solution, EpochCorrections? nearest, double? knownLengthM)
    {
        if (nearest?.Motion is not { } motion || solution is not { IsDifferential: true, Position: { } rover, Covariance: { } relative })
        {
            return true;
        }

        // The base has moved on since its epoch, by as little as the receivers' clocks differ or as much as its interval.
        double elapsedS = solution.Time - nearest.Time;
        double movedSigmaM = double.Hypot(motion.VelocitySigmaMps * elapsedS, AccelerationMps2 * elapsedS * elapsedS / 2);
        var horizon = new LocalFrame(motion.Antenna + (motion.VelocityMps * elapsedS));
        Enu vectorM = horizon.ToEnu(rover - horizon.Origin) + motion.AntennaOffset;
        var baseline = new Baseline(vectorM, relative.Plus(EnuCovariance.Isotropic(movedSigmaM)));

        double misfitM = knownLengthM is double lengthM ? Math.Abs(vectorM.Length - lengthM) : 0;
        bool isAgainstLength = misfitM > LengthAllowanceM + (LengthSigmas * baseline.SigmaAlongM(vectorM));
        bool isRejected = isAgainstLength && solution.Quality == SolutionQuality.Fixed;
        if (isAgainstLength)
        {
            baseline = new Baseline(vectorM, baseline.Covariance.Plus(EnuCovariance.Isotropic(Math.Max(misfitM, WrongFixSigmaM))));
        }

        if (isRejected)
        {
            solution.Quality = SolutionQuality.Smoothed;
            solution.Reason = EpochReason.WrongLength;
        }

        solution.Baseline = baseline;
        solution.Covariance = relative.Plus(motion.Covariance);
        return !isRejected;
    }
}
