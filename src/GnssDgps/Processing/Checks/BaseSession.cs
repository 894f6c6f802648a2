using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing.Checks;

/// <summary>Picks the part of the base's recording that has to do with the rover's. A log may hold other days and other places.</summary>
internal static class BaseSession
{
    /// <summary>Base epochs this long before and after the rover's are processed too: the base's longest smoothing window.</summary>
    private const double MarginS = BaseTuning.DualBandWindowS;

    /// <summary>The base's epochs near the rover's time. Refuses a base that has none, and warns of one that covers only a part.</summary>
    public static Recording Around(Job job, Recording recording, Period rover)
    {
        double maxAgeS = job.Settings.MaxAgeS;
        ObservationEpoch[] epochs = TimeCheck.Between(recording, rover.First, rover.Last, MarginS + maxAgeS);
        Period served = rover.Widened(maxAgeS);
        int first = Array.FindIndex(epochs, epoch => epoch.Time >= served.First);
        int last = Array.FindLastIndex(epochs, epoch => epoch.Time <= served.Last);
        if (first < 0 || last < first)
        {
            Period all = Period.Of(recording.Epochs);
            TimeCheck.CheckOverlap(job, all, rover);
            throw new DgpsException(
                ErrorCode.NoOverlap,
                $"Base and rover do not overlap in time: the base covers {all}, but has a gap over the rover's {rover}. "
                + "Use a base recording of the rover's time.");
        }

        // What lies beyond a gap in the margins helps no correction, and may be from another set-up.
        while (first > 0 && epochs[first].Time - epochs[first - 1].Time <= BaseTuning.LongestHoleS)
        {
            first--;
        }

        while (last + 1 < epochs.Length && epochs[last + 1].Time - epochs[last].Time <= BaseTuning.LongestHoleS)
        {
            last++;
        }

        var session = new Recording(recording.Name, recording.Station, epochs[first..(last + 1)]);
        TimeCheck.CheckOverlap(job, Period.Of(session.Epochs), rover);
        return session;
    }
}
