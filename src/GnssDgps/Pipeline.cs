using GnssDgps.Corrections;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;

namespace GnssDgps;

/// <summary>One call's way through the <see cref="Stages"/>, with what they give made into the public result. It runs once.</summary>
internal sealed class Pipeline(Job job, InputSet inputs)
{
    /// <summary>The base's side alone, over the span asked for.</summary>
    public CorrectionSeries Correct() => Stages.Correct(job, inputs);

    /// <summary>The whole job; without <paramref name="given"/> corrections, they are computed from the base.</summary>
    public DgpsResult Process(CorrectionSeries? given)
    {
        SolvedTrack track = given is null ? Stages.SolveWithBase(job, inputs) : Stages.SolveWithCorrections(job, inputs, given);
        DgpsResult result = ResultOf(track, hasBase: true);
        job.Finish(result.DifferentialCount, result.Epochs.Count);
        return result;
    }

    /// <summary>One receiver with no base.</summary>
    public DgpsResult Locate()
    {
        DgpsResult result = ResultOf(Stages.Locate(job, inputs), hasBase: false);
        job.FinishWithNoBase(result.PositionCount, result.Epochs.Count);
        return result;
    }

    private DgpsResult ResultOf(SolvedTrack track, bool hasBase) =>
        new(track.Epochs, job.Warnings, track.Corrections)
        {
            HasBase = hasBase,
            Mode = job.Settings.Mode,
            Static = track.Static,
            RoverName = track.Rover.Name,
            InputFiles = [.. inputs.FilesWith(job.Settings.Calibrations).Union(track.Corrections.InputFiles)],
            RoverAntennas = track.RoverAntennas,
            Rover = track.Rover.Station with { AntennaOffset = job.Settings.RoverAntennaOffset ?? track.Rover.Station.AntennaOffset },
            Events = track.Rover.Events,
            LeapSeconds = inputs.LeapSeconds,
        };
}
