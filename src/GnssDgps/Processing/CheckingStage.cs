using GnssDgps.Antennas;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Ranging;

namespace GnssDgps.Processing;

/// <summary>
/// The second stage: picks the epochs to process, and runs the checks that explain bad input before the long work.
/// It is the last to see whole recordings.
/// </summary>
internal static class CheckingStage
{
    /// <summary>Base epochs this long before and after the rover's are processed too: the base's longest smoothing window.</summary>
    private const double BaseMarginS = BaseTuning.DualBandWindowS;

    public static CheckedBase BaseAlone(Job job, InputSet inputs, BroadcastOrbits orbits)
    {
        job.Warn(inputs.Diagnostics);
        Recording recording = inputs.TakeBase();
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(recording, job.Settings);
        EphemerisCheck.CheckCoverage(job, orbits, epochs, SystemList.Solved(job.Settings.Ranging.Uses));

        Work work = job.Begin(ProgressSpan.CorrectingAlone);
        BaseSite site = new BaseCheck(job, recording, rover: null, orbits).Settle();
        return Checked(job, inputs, recording.Station, site, epochs, work);
    }

    public static (CheckedBase Base, CheckedRover Rover) BaseAndRover(Job job, InputSet inputs, BroadcastOrbits orbits)
    {
        job.Warn(inputs.Diagnostics);
        Recording recording = inputs.TakeBase();
        Recording rover = inputs.TakeRover();
        ObservationEpoch[] roverEpochs = TimeCheck.SelectSpan(rover, job.Settings);
        Period roverPeriod = Period.Of(roverEpochs);
        TimeCheck.RequireEpochs(recording);
        TimeCheck.CheckOverlap(job, Period.Of(recording.Epochs), roverPeriod);
        CheckSignalsAndEphemerides(job, TrackedBands.Of(recording.Epochs), roverEpochs, orbits);
        SameRecordingCheck.Check(job, recording, roverEpochs);

        ObservationEpoch[] epochs = TimeCheck.Between(recording, roverPeriod.First, roverPeriod.Last, BaseMarginS + job.Settings.MaxAgeS);
        Work work = job.Begin(ProgressSpan.Correcting);
        BaseSite site = new BaseCheck(job, recording, rover, orbits).Settle();
        return (Checked(job, inputs, recording.Station, site, epochs, work), Checked(rover, roverEpochs));
    }

    public static CheckedRover RoverAlone(Job job, InputSet inputs, CorrectionSeries corrections, BroadcastOrbits orbits)
    {
        job.Warn(inputs.Diagnostics);
        Recording rover = inputs.TakeRover();
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(rover, job.Settings);
        Period corrected = TimeCheck.RequirePeriod(corrections);
        job.Warn(corrections.Diagnostics);
        TimeCheck.CheckOverlap(job, corrected, Period.Of(epochs));
        CheckSignalsAndEphemerides(job, TrackedBands.Of(corrections), epochs, orbits);
        return Checked(rover, epochs);
    }

    private static void CheckSignalsAndEphemerides(Job job, TrackedBands atBase, ObservationEpoch[] roverEpochs, BroadcastOrbits orbits)
    {
        GnssSystem[] shared = SignalCheck.SharedSystems(job, atBase, TrackedBands.Of(roverEpochs));
        EphemerisCheck.CheckCoverage(job, orbits, roverEpochs, shared);
    }

    private static CheckedBase Checked(Job job, InputSet inputs, Station station, BaseSite site, ObservationEpoch[] epochs, Work work)
    {
        RangingSettings ranging = job.Settings.ForBase(station);
        AntennaMatch[] antennas = AntennaCheck.Find(job, "base", ranging.Antenna, epochs.Select(epoch => epoch.Station));
        string[] files = inputs.FilesWith(job.Settings.Calibrations);
        return new CheckedBase(new Queue<ObservationEpoch>(epochs), site, ranging, antennas, files, work);
    }

    private static CheckedRover Checked(Recording rover, ObservationEpoch[] epochs) =>
        new(new PendingEpochs(epochs), new RoverFacts(rover.Name, rover.Station, rover.Events));
}

/// <summary>A base that is ready to be turned into corrections.</summary>
/// <param name="Epochs">The epochs to process.</param>
/// <param name="Site">Where it stood.</param>
/// <param name="Ranging">The selection and models, with its antenna.</param>
/// <param name="Antennas">Its antennas in order of first use.</param>
/// <param name="InputFiles">The full paths of the call's files.</param>
/// <param name="Work">The base's share of the progress, which began with the check of its position.</param>
internal sealed record CheckedBase(
    Queue<ObservationEpoch> Epochs, BaseSite Site, RangingSettings Ranging, AntennaMatch[] Antennas, string[] InputFiles, Work Work);

/// <summary>A rover that is ready to be solved.</summary>
internal sealed record CheckedRover(PendingEpochs Epochs, RoverFacts Facts);

/// <summary>What the result needs of the rover's recording, which is none of its measurements.</summary>
internal sealed record RoverFacts(string Name, Station Station, IReadOnlyList<RecordingEvent> Events);
