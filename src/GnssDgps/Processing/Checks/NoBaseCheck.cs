using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;
using GnssDgps.Ranging;

namespace GnssDgps.Processing.Checks;

/// <summary>Checks what a receiver with no base depends on: its own signals and the atmosphere's models.</summary>
internal static class NoBaseCheck
{
    /// <summary>The selected systems on which the receiver has pseudoranges. It refuses where there is none.</summary>
    public static GnssSystem[] TrackedSystems(Job job, TrackedBands tracked)
    {
        RangingSettings ranging = job.Settings.Ranging;
        GnssSystem[] systems = SystemList.Solved(system => ranging.Uses(system) && tracked.In(system).Any());
        if (systems.Length == 0)
        {
            throw new DgpsException(
                ErrorCode.NoCommonSignals,
                $"The receiver tracked none of the systems selected ({SystemList.Names(SystemList.Solved(ranging.Uses))}). "
                + $"It has pseudoranges on {tracked}. Select a system that it tracked.");
        }

        return systems;
    }

    public static void WarnOfAtmosphere(Job job, NavigationData navigation)
    {
        if (!job.Settings.Ranging.ModelsAtmosphere)
        {
            job.Warn(
                DiagnosticCode.NoIonosphereModel,
                "The atmosphere's models are off and nothing else removes its delays, so heights may be ten metres or more too great.");
        }
        else if (navigation.Klobuchar is null)
        {
            job.Warn(
                DiagnosticCode.NoIonosphereModel,
                "The navigation data has no ionosphere coefficients, so only the night-time delay is modelled. "
                + "By day, heights may be metres further off than their sigmas say. Add a navigation file whose header has them.");
        }
    }
}
