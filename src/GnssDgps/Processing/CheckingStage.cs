using GnssDgps.Antennas;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Processing.Mending;
using GnssDgps.Ranging;

namespace GnssDgps.Processing;

/// <summary>
/// The second stage: picks the epochs to process, and runs the checks that explain bad input before the long work.
/// It is the last to see whole recordings.
/// </summary>
internal static class CheckingStage
{
    public static CheckedBase BaseAlone(Job job, InputSet inputs, BroadcastOrbits orbits)
    {
        job.Warn(inputs.Diagnostics);
        Recording recording = inputs.TakeBase();
        recording = RecordingRepair.OfBase(job, recording, Period.Of(TimeCheck.SelectSpan(recording, job.Settings)), orbits).Recording;
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(recording, job.Settings);
        EphemerisCheck.CheckCoverage(job, orbits, epochs, SystemList.Solved(job.Settings.Ranging.Uses));

        Work work = job.Begin(ProgressSpan.CorrectingAlone);
        var used = new Recording(recording.Name, recording.Station, epochs);
        BasePlace place = Place(job, used, rover: null, orbits, Period.Of(epochs));
        return Checked(job, inputs, used, place, work);
    }

    public static (CheckedBase Base, CheckedRover Rover) BaseAndRover(Job job, InputSet inputs, BroadcastOrbits orbits)
    {
        job.Warn(inputs.Diagnostics);
        Recording recording = inputs.TakeBase();
        MendedRecording rover = RecordingRepair.OfRover(job, inputs.TakeRover(), orbits);
        ObservationEpoch[] roverEpochs = TimeCheck.SelectSpan(rover.Recording, job.Settings);
        Period roverPeriod = Period.Of(roverEpochs);
        TimeCheck.RequireEpochs(recording);
        MendedRecording mendedBase = RecordingRepair.OfBase(job, recording, roverPeriod, orbits);
        recording = BaseSession.Around(job, mendedBase.Recording, roverPeriod);
        CheckSignalsAndEphemerides(job, TrackedBands.Of(recording.Epochs), roverEpochs, orbits);
        SameRecordingCheck.Check(job, recording, roverEpochs);

        Work work = job.Begin(ProgressSpan.Correcting);
        BasePlace place = Place(job, recording, rover.Recording, orbits, roverPeriod);
        CheckedRover checkedRover = Checked(rover, roverEpochs) with { TagsAreInexact = rover.TagsAreInexact || mendedBase.TagsAreInexact };
        return (Checked(job, inputs, recording, place, work), checkedRover);
    }

    public static CheckedRover RoverAlone(Job job, InputSet inputs, CorrectionSeries corrections, BroadcastOrbits orbits)
    {
        job.Warn(inputs.Diagnostics);
        MendedRecording rover = RecordingRepair.OfRover(job, inputs.TakeRover(), orbits);
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(rover.Recording, job.Settings);
        Period corrected = TimeCheck.RequirePeriod(corrections);
        job.Warn(corrections.Diagnostics);
        TimeCheck.CheckOverlap(job, corrected, Period.Of(epochs));
        CheckSignalsAndEphemerides(job, TrackedBands.Of(corrections), epochs, orbits);
        return Checked(rover, epochs);
    }

    public static CheckedRover WithNoBase(Job job, InputSet inputs, BroadcastOrbits orbits)
    {
        job.Warn(inputs.Diagnostics);
        MendedRecording rover = RecordingRepair.OfRover(job, inputs.TakeRover(), orbits);
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(rover.Recording, job.Settings);
        GnssSystem[] systems = NoBaseCheck.TrackedSystems(job, TrackedBands.Of(epochs));
        if (orbits.Precise is null)
        {
            EphemerisCheck.CheckCoverage(job, orbits, epochs, systems);
            NoBaseCheck.WarnOfAtmosphere(job, orbits.Navigation);
        }

        return Checked(rover, epochs);
    }

    private static BasePlace Place(Job job, Recording recording, Recording? rover, BroadcastOrbits orbits, Period wanted) =>
        job.Settings.BaseMoves
            ? MovingBaseStage.Place(job, recording, orbits, wanted)
            : new BaseCheck(job, recording, rover, orbits).Settle(wanted);

    private static void CheckSignalsAndEphemerides(Job job, TrackedBands atBase, ObservationEpoch[] roverEpochs, BroadcastOrbits orbits)
    {
        GnssSystem[] shared = SignalCheck.SharedSystems(job, atBase, TrackedBands.Of(roverEpochs));
        if (orbits.Precise is null || orbits.Navigation.Ephemerides.Count > 0)
        {
            EphemerisCheck.CheckCoverage(job, orbits, roverEpochs, shared);
        }
    }

    private static CheckedBase Checked(Job job, InputSet inputs, Recording recording, BasePlace place, Work work)
    {
        IReadOnlyList<ObservationEpoch> epochs = recording.Epochs;
        RangingSettings ranging = job.Settings.ForBase(recording.Station) with { Faults = job.BaseFaults };
        AntennaMatch[] antennas = AntennaCheck.Find(job, "base", ranging.Antenna, epochs.Select(epoch => epoch.Station));
        AntennaHeightCheck.Check(job, "base", job.Settings.BaseAntennaOffset, recording.Station);
        string[] files = inputs.FilesWith(job.Settings.Calibrations);
        return new CheckedBase(new Queue<ObservationEpoch>(epochs), place, ranging, antennas, files, work);
    }

    private static CheckedRover Checked(MendedRecording mended, ObservationEpoch[] epochs)
    {
        Recording rover = mended.Recording;
        var facts = new RoverFacts(rover.Name, rover.Station, rover.Events, mended.TagsWereMended);
        return new CheckedRover(new PendingEpochs(epochs), facts, mended.TagsAreInexact);
    }
}

/// <summary>A base that is ready to be turned into corrections.</summary>
/// <param name="Epochs">The epochs to process.</param>
/// <param name="Place">Where it stood.</param>
/// <param name="Ranging">The selection and models, with its antenna.</param>
/// <param name="Antennas">Its antennas in order of first use.</param>
/// <param name="InputFiles">The full paths of the call's files.</param>
/// <param name="Work">The base's share of the progress, which began with the check of its position.</param>
internal sealed record CheckedBase(
    Queue<ObservationEpoch> Epochs, BasePlace Place, RangingSettings Ranging, AntennaMatch[] Antennas, string[] InputFiles, Work Work);

/// <summary>A rover that is ready to be solved.</summary>
/// <param name="Epochs">The epochs to process.</param>
/// <param name="Facts">The rest of its recording.</param>
/// <param name="TagsAreInexact">Whether its tags, or the base's, were moved by a measured amount rather than by whole seconds.</param>
internal sealed record CheckedRover(PendingEpochs Epochs, RoverFacts Facts, bool TagsAreInexact);

/// <summary>What the result needs of the rover's recording, which is none of its measurements.</summary>
internal sealed record RoverFacts(string Name, Station Station, IReadOnlyList<RecordingEvent> Events, bool TagsWereMended);
