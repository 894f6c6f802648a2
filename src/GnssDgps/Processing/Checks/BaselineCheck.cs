using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>After the solve: warns of a rover so far from the base that the atmosphere matters. Both limits are working values.</summary>
internal static class BaselineCheck
{
    /// <summary>At this distance the simulator's ionosphere differs by 0.2 m between the ends (docs/simulator.md).</summary>
    private const double LongBaselineM = 150_000;

    /// <summary>Beyond this distance the ionosphere model makes a difference of centimetres.</summary>
    private const double IonosphereMattersM = 20_000;

    public static void Check(Job job, RoverEpoch[] track, NavigationData navigation)
    {
        double longestM = 0;
        foreach (RoverEpoch epoch in track)
        {
            if (epoch.Solution.IsDifferential)
            {
                longestM = Math.Max(longestM, epoch.BaselineM);
            }
        }

        if (longestM > LongBaselineM)
        {
            job.Warn(
                DiagnosticCode.LongBaseline,
                Invariant($"The rover is up to {longestM / 1000:F0} km from the base. ")
                + "The atmosphere differs so much over that distance that accuracy suffers; use a nearer base if there is one.");
        }

        bool lacksIonosphereModel = job.Settings.Ranging.ModelsAtmosphere && navigation.Klobuchar is null;
        if (lacksIonosphereModel && longestM > IonosphereMattersM)
        {
            job.Warn(
                DiagnosticCode.NoIonosphereModel,
                "The navigation data has no ionosphere coefficients, so only the night-time delay is modelled, "
                + Invariant($"over a baseline of {longestM / 1000:F0} km. Add a navigation file whose header has them."));
        }
    }
}
