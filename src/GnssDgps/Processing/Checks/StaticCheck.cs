using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>After the solve: tests a static position against the epochs' own. The limits are this project's own working values.</summary>
internal static class StaticCheck
{
    /// <summary>An epoch is elsewhere when it is this many of its standard deviations, and this far besides, from the position.</summary>
    private const double ElsewhereSigmas = 5;
    private const double ElsewhereFloorM = 0.05;

    /// <summary>An epoch is in motion when its speed is <see cref="ElsewhereSigmas"/> of its sigma, and this much besides.</summary>
    private const double MotionFloorMps = 0.2;

    /// <summary>One epoch in so many may be elsewhere by mishap.</summary>
    private const int MishapOneIn = 20;

    private const string Advice = "Limit the span to the time that it stood still.";

    /// <summary>Gives the static position, unless most epochs are elsewhere.</summary>
    public static StaticSolution? Confirm(Job job, RoverEpoch[] track, StaticSolution atRest)
    {
        // Standalone and SBAS sigmas are metres, in which a walk would hide, so there the velocities are tested too.
        bool isStandalone = atRest.Quality == SolutionQuality.Standalone;
        bool isCoarse = isStandalone || atRest.CorrectionSource == CorrectionSource.Sbas;
        int moving = isCoarse ? track.Count(epoch => (isStandalone || epoch.Solution.IsDifferential) && IsInMotion(epoch)) : 0;
        int elsewhere = 0;
        double furthestM = 0;
        foreach (RoverEpoch epoch in track)
        {
            bool counts = (isStandalone || epoch.Solution.IsDifferential) && epoch.Solution.Reason != EpochReason.Bridged;
            if (counts && epoch.Solution is { Position: { } position, Covariance: { } covariance })
            {
                double distanceM = (position - atRest.Position).Length;
                if (distanceM > ElsewhereFloorM + (ElsewhereSigmas * covariance.StandardDeviation.Length))
                {
                    elsewhere++;
                    furthestM = Math.Max(furthestM, distanceM);
                }
            }
        }

        bool mostAreElsewhere = 2 * Math.Max(elsewhere, moving) > atRest.EpochCount;
        if (mostAreElsewhere)
        {
            job.Warn(
                DiagnosticCode.RoverMoved,
                $"The rover was said to be static, but no one position fits its epochs, so none is given. {Advice}");
            return null;
        }

        if (MishapOneIn * elsewhere > atRest.EpochCount)
        {
            job.Warn(
                DiagnosticCode.RoverMoved,
                Invariant($"The rover was said to be static, but {elsewhere} epochs lie up to {furthestM:F2} m from the static position, ")
                + $"which may be off. {Advice}");
        }
        else if (MishapOneIn * moving > atRest.EpochCount)
        {
            job.Warn(
                DiagnosticCode.RoverMoved,
                Invariant($"The rover was said to be static, but it is in motion at {moving} epochs, ")
                + $"so the static position may be off. {Advice}");
        }

        return atRest;
    }

    private static bool IsInMotion(RoverEpoch epoch) =>
        epoch.Solution is { Velocity: { } velocity, Reason: not EpochReason.Bridged }
        && velocity.Length > MotionFloorMps + (ElsewhereSigmas * Math.Sqrt(epoch.VelocityVariance));
}
