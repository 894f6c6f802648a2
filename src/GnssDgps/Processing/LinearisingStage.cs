using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Linearising;
using GnssDgps.Positioning.Motion;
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
        var unsolved = new ObservationEpoch?[epochs.Count];
        Work work = job.Begin(ProgressSpan.Linearising);
        work.ForEach(epochs.Count, () => new RoverObserver(orbits, settings), (observer, i) =>
        {
            ObservationEpoch epoch = epochs.Take(i);
            track[i] = observer.Observe(epoch, corrections.Ordered);
            unsolved[i] = track[i].HasReferencePoint ? null : epoch;
        });
        if (job.Settings.Mode != ProcessingMode.Code)
        {
            LineariseGaps(track, unsolved, new RoverObserver(orbits, settings), corrections, work);
        }

        return track;
    }

    /// <summary>Epochs that may be bridged take their reference points from the straight line between their neighbours'.</summary>
    private static void LineariseGaps(
        RoverEpoch[] track, ObservationEpoch?[] unsolved, RoverObserver observer, CorrectionSeries corrections, Work work)
    {
        int? last = null;
        for (int next = 0; next < track.Length; next++)
        {
            if (unsolved[next] is not null)
            {
                continue;
            }

            RoverEpoch before = track[last ?? next];
            RoverEpoch after = track[next];
            double spanS = after.Solution.TimeTag - before.Solution.TimeTag;
            for (int i = (last ?? next) + 1; i < next && spanS <= Stretches.LongestBridgeS; i++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                if (unsolved[i] is { } epoch)
                {
                    double share = (epoch.Time - before.Solution.TimeTag) / spanS;
                    Ecef point = before.Frame.Origin + ((after.Frame.Origin - before.Frame.Origin) * share);
                    track[i] = observer.ObserveFrom(epoch, corrections.Ordered, point, before.ClockM, track[i].Solution.Reason);
                }
            }

            last = next;
        }
    }
}
