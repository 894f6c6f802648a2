using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Moving;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing;

/// <summary>What the other stages do differently for a base that moves.</summary>
internal static class MovingBaseStage
{
    /// <summary>So many epochs are tried, to be sure that the base has a position at all.</summary>
    private const int TriedEpochs = 50;

    /// <summary>In place of a settled position: one from the start of its recording.</summary>
    public static BasePlace Place(Job job, Recording recording, BroadcastOrbits orbits, Period wanted)
    {
        var follower = new BaseFollower(job.Settings.ForMovingBase(recording.Station));
        BaseMotion first = Sampling.Evenly(recording.Epochs, TriedEpochs)
            .Select(epoch => follower.Next(epoch, orbits))
            .FirstOrDefault(each => each is not null)
            ?? throw new DgpsException(
                ErrorCode.BasePositionUnknown,
                $"A moving base must find its own position, and the ranges of '{recording.Name}' give none.");
        var site = new BaseSite(first.Antenna.Offset(first.AntennaOffset * -1), first.AntennaOffset, BasePositionSource.Moving)
        {
            AntennaType = recording.Station.AntennaType,
            RecordingName = recording.Name,
        };
        return new BasePlace(site, new BaseStart(site.Marker, first.AntennaOffset, recording.Station, false), wanted);
    }

    /// <summary>After the solve: gives each epoch its baseline.</summary>
    public static void AddBaselines(Job job, RoverEpoch[] track, CorrectionSeries corrections)
    {
        var misfitsM = new List<double>();
        foreach (EpochSolution solution in track.Select(epoch => epoch.Solution))
        {
            EpochCorrections? nearest = CorrectionSeries.Around(corrections.Ordered, solution.Time, job.Settings.MaxAgeS).Near;
            if (!Baselines.Attach(solution, nearest, job.Settings.KnownLengthM))
            {
                misfitsM.Add(solution.Baseline?.VectorM.Length ?? 0);
            }
        }

        if (misfitsM.Count > 0)
        {
            misfitsM.Sort();
            string message = Invariant($"At {misfitsM.Count} epochs the fixed baseline is not the {job.Settings.KnownLengthM:F3} m given, ")
                + Invariant($"but about {misfitsM[misfitsM.Count / 2]:F3} m. Those fixes were taken back. ")
                + "If they are many, check the length and the antenna heights.";
            job.Warn(new Diagnostic(DiagnosticCode.BaselineLengthDisagrees, message) { Count = misfitsM.Count });
        }
    }
}
