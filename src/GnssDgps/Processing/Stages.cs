using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Ranging;

namespace GnssDgps.Processing;

/// <summary>
/// The stages after <see cref="ReadingStage"/>, in order. Each takes values and returns values.
/// </summary>
/// <remarks>
/// Measurements are most of a long run's memory, so they have one owner at a time. <see cref="CheckingStage"/> takes the recordings
/// from the <see cref="InputSet"/> and returns only queues of their epochs, which the next two stages empty as they go.
/// The epochs themselves are never changed, so a recording that the caller holds stays whole.
/// </remarks>
internal static class Stages
{
    /// <summary>The base's side alone.</summary>
    public static CorrectionSeries Correct(Job job, InputSet inputs)
    {
        var orbits = new BroadcastOrbits(inputs.Navigation);
        CheckedBase checkedBase = CheckingStage.BaseAlone(job, inputs, orbits);
        CorrectionSeries corrections = CorrectingStage.Run(job, checkedBase, orbits);
        SignalCheck.RequireCorrections(corrections);
        return corrections;
    }

    /// <summary>The base's side, then the rover's.</summary>
    public static SolvedTrack SolveWithBase(Job job, InputSet inputs)
    {
        BroadcastOrbits orbits = PreciseStage.Orbits(job, inputs, hasBase: true);
        (CheckedBase checkedBase, CheckedRover rover) = CheckingStage.BaseAndRover(job, inputs, orbits);
        CorrectionSeries corrections = CorrectingStage.Run(job, checkedBase, orbits);
        return Solve(job, rover, corrections, orbits);
    }

    /// <summary>The rover's side alone.</summary>
    public static SolvedTrack SolveWithCorrections(Job job, InputSet inputs, CorrectionSeries corrections)
    {
        PreciseStage.CheckReadyMade(job, corrections);
        var orbits = new BroadcastOrbits(inputs.Navigation);
        CheckedRover rover = CheckingStage.RoverAlone(job, inputs, corrections, orbits);
        return Solve(job, rover, corrections, orbits);
    }

    /// <summary>One receiver with no base.</summary>
    public static SolvedTrack Locate(Job job, InputSet inputs)
    {
        BroadcastOrbits orbits = PreciseStage.Orbits(job, inputs, hasBase: false);
        CheckedRover rover = CheckingStage.WithNoBase(job, inputs, orbits);
        ILocator locator = PreciseLocator.Prepare(job, rover, orbits)
            ?? SbasLocator.Prepare(job, rover, orbits)
            ?? new StandaloneLocator(job, orbits);
        RoverSettings settings = job.Settings.ForRover(rover.Facts.Station) with { Source = locator.Source };
        AntennaMatch[] antennas = AntennaCheck.Find(job, "rover", settings.Ranging.Antenna, rover.Epochs.Stations);
        var none = new CorrectionSeries([]);
        RoverEpoch[] track = Linearise(job, rover, settings, none, orbits);
        StaticSolution? atRest = locator.Solve(track, antennas);
        string frame = locator.FrameAt(track[track.Length / 2].Solution.Time);
        return Finish(job, rover, track, atRest, none, antennas) with { FrameName = frame };
    }

    private static SolvedTrack Solve(Job job, CheckedRover rover, CorrectionSeries corrections, BroadcastOrbits orbits)
    {
        RoverSettings settings = job.Settings.ForRover(rover.Facts.Station);
        AntennaMatch[] antennas = AntennaCheck.FindAtRover(job, settings.Ranging.Antenna, rover.Epochs.Stations, corrections.BaseAntennas);
        RoverEpoch[] track = Linearise(job, rover, settings, corrections, orbits);
        var findings = new TrackFindings { TagsAreInexact = rover.TagsAreInexact };
        StaticSolution? atRest = TrackSolver.Solve(track, new SignalCatalog(), job.Settings, findings, job.Begin(ProgressSpan.Solving));
        FindingsCheck.Warn(job, findings, track);
        BaselineCheck.Check(job, track, orbits.Navigation);
        if (corrections.HasMovingBase)
        {
            MovingBaseStage.AddBaselines(job, track, corrections);
            atRest = null;
        }

        return Finish(job, rover, track, atRest, corrections, antennas);
    }

    private static RoverEpoch[] Linearise(
        Job job, CheckedRover rover, RoverSettings settings, CorrectionSeries corrections, BroadcastOrbits orbits)
    {
        AntennaHeightCheck.Check(job, "rover", job.Settings.RoverAntennaOffset, rover.Facts.Station);
        var faults = new RangeFaults();
        RoverSettings counting = settings with { Ranging = settings.Ranging with { Faults = faults } };
        RoverEpoch[] track = LinearisingStage.Run(job, rover.Epochs, counting, corrections, orbits);
        FindingsCheck.WarnOfRanges(job, faults, "rover");
        EphemerisCheck.WarnOfRejected(job, orbits);
        return track;
    }

    private static SolvedTrack Finish(
        Job job, CheckedRover rover, RoverEpoch[] track, StaticSolution? atRest, CorrectionSeries corrections, AntennaMatch[] antennas)
    {
        StaticSolution? confirmed = atRest is null ? null : StaticCheck.Confirm(job, track, atRest);
        return new SolvedTrack(Array.ConvertAll(track, epoch => epoch.Solution), confirmed, corrections, rover.Facts, antennas);
    }
}

/// <summary>What the stages make of a rover's recording.</summary>
/// <param name="Epochs">One solution per epoch in the span, solved or not.</param>
/// <param name="Static">The one position of a rover that stood still, if asked for and found.</param>
/// <param name="Corrections">The corrections that were applied.</param>
/// <param name="Rover">What its recording said of the rover.</param>
/// <param name="RoverAntennas">Its antennas in order of first use; none without calibrations.</param>
internal sealed record SolvedTrack(
    EpochSolution[] Epochs, StaticSolution? Static, CorrectionSeries Corrections, RoverFacts Rover, AntennaMatch[] RoverAntennas)
{
    /// <summary>With no base: the frame of the orbits, as an SP3 header names it, such as IGS14 or IGb08.</summary>
    public string FrameName { get; init; } = "";
}
