using GnssDgps.Corrections;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Linearising;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing;

/// <summary>
/// The fourth stage: from the rover's epochs, which it uses up, to corrected linear equations about each one's standalone position.
/// The last stage, <see cref="TrackSolver"/>, solves them.
/// </summary>
internal static class LinearisingStage
{
    public static RoverEpoch[] Run(
        Job job, PendingEpochs epochs, RoverSettings settings, CorrectionSeries corrections, BroadcastOrbits orbits)
    {
        var track = new RoverEpoch[epochs.Count];
        job.Begin(ProgressSpan.Linearising).ForEach(
            epochs.Count,
            () => new RoverObserver(orbits, settings),
            (observer, i) => track[i] = observer.Observe(epochs.Take(i), corrections.Ordered));
        return track;
    }
}
