using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;
using GnssDgps.Ranging;

namespace GnssDgps.Processing.Checks;

/// <summary>Checks that the selection leaves signals to work with.</summary>
internal static class SignalCheck
{
    /// <summary>The systems that both ends track in a common, selected band. Refuses none, and warns of the rover's others.</summary>
    public static GnssSystem[] SharedSystems(Job job, TrackedBands atBase, TrackedBands atRover)
    {
        RangingSettings ranging = job.Settings.Ranging;
        IEnumerable<int> RoverBands(GnssSystem system) => atRover.In(system).Where(band => ranging.Uses(system, band));
        bool IsShared(GnssSystem system) => RoverBands(system).Any(band => atBase.Has(system, band));

        GnssSystem[] shared = SystemList.Solved(IsShared);
        if (shared.Length == 0)
        {
            string selection = SystemList.Names(SystemList.All(ranging.Uses)) + (ranging.FirstBandOnly ? ", first band only" : "");
            throw new DgpsException(
                ErrorCode.NoCommonSignals,
                $"Base and rover have no common signals among those selected ({selection}). "
                + $"The base has pseudoranges on {atBase}; the rover on {atRover}. "
                + "Select other systems, or use a base that tracks the rover's.");
        }

        GnssSystem[] roverOnly = SystemList.Solved(system => RoverBands(system).Any() && !IsShared(system));
        if (roverOnly.Length > 0)
        {
            job.Warn(
                DiagnosticCode.SystemNotShared,
                $"The rover's {SystemList.Names(roverOnly)} cannot be corrected: the base has no signal in a common band. "
                + "A base that tracks them would add satellites.");
        }

        return shared;
    }

    /// <summary>Refuses a base that gave no corrections at all.</summary>
    public static void RequireCorrections(CorrectionSeries corrections)
    {
        if (corrections.Epochs.Count == 0)
        {
            throw new DgpsException(
                ErrorCode.NoCommonSignals,
                "The base has no pseudorange that passes the selection of systems and the masks, so there are no corrections. "
                + "Widen the selection.");
        }
    }
}
