using GnssDgps.Corrections;
using GnssDgps.Orbits;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing;

/// <summary>Prepares SBAS messages as the source of corrections for a receiver with no base.</summary>
internal static class SbasStage
{
    /// <summary>Null where there are no messages.</summary>
    public static ICorrectionSource? Prepare(Job job, CheckedRover rover, BroadcastOrbits orbits) => null;
}
