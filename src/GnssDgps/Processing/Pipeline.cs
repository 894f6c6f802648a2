using System.Runtime.CompilerServices;
using GnssDgps.Antennas;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing.Checks;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Processing;

/// <summary>Runs the stages in order: checks, the base's corrections, the rover's positions.</summary>
internal sealed class Pipeline
{
    /// <summary>Base epochs this long before and after the rover's are processed too, so that its smoothing has settled.</summary>
    private const double BaseMarginS = 900;

    private const double LongBaselineM = 150_000;

    /// <summary>Beyond this distance the ionosphere model makes a difference of centimetres.</summary>
    private const double IonosphereMattersM = 20_000;

    private const int LargeRecordingRows = 2_000_000;

    private readonly Job job;
    private readonly InputSet inputs;
    private readonly BroadcastOrbits orbits;
    private AntennaMatch[] roverAntennas = [];

    public Pipeline(Job job, InputSet inputs)
    {
        (this.job, this.inputs, orbits) = (job, inputs, new BroadcastOrbits(inputs.Navigation));
        job.Warn([.. inputs.Base?.Diagnostics ?? [], .. inputs.Rover?.Diagnostics ?? [], .. inputs.Navigation.Diagnostics]);
    }

    private ProcessingSettings Settings => job.Settings;

    private string[] InputFiles => Settings.Calibrations?.FullPath is { } antex ? [.. inputs.Files, antex] : inputs.Files;

    /// <summary>The base's side alone, over the span asked for.</summary>
    public CorrectionSeries Correct()
    {
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(inputs.Base!, Settings);
        CoverageCheck.CheckEphemerides(job, orbits, epochs, Settings.Ranging.Systems);
        CorrectionSeries series = Correct(epochs, 1);
        return series.Epochs.Count > 0 ? series : throw new DgpsException(
            ErrorCode.NoCommonSignals, "The base has no pseudorange that passes the selection of systems and the masks, so there are no corrections. Widen the selection.");
    }

    /// <summary>The whole job; without <paramref name="given"/> corrections, they are computed from the base.</summary>
    public DgpsResult Process(CorrectionSeries? given)
    {
        (Station station, IReadOnlyList<RecordingEvent> events, string name) = (inputs.Rover!.Station, inputs.Rover.Events, inputs.Rover.Name);
        LeapSeconds leap = Array.Find([inputs.Rover.LeapSeconds, inputs.Navigation.LeapSeconds, inputs.Base?.LeapSeconds ?? default], each => each.StatedSeconds is not null);
        (CorrectionSeries corrections, RoverEpoch[] track) = Linearise(given);
        Reclaim(track.Length, corrections);
        StaticSolution? atRest = TrackSolver.Solve(track, Settings, job.Begin(ProcessingStage.Solving, 0.8, 1));
        WarnAfterwards(track);
        atRest = CheckRest(track, atRest);
        var result = new DgpsResult(Array.ConvertAll(track, epoch => epoch.Solution), [.. job.Warnings], corrections)
        {
            Mode = Settings.Mode,
            Static = atRest,
            RoverName = name,
            InputFiles = [.. InputFiles.Union(corrections.InputFiles)],
            RoverAntennas = roverAntennas,
            Rover = station with { AntennaOffset = Settings.RoverAntennaOffset ?? station.AntennaOffset },
            Events = events,
            LeapSeconds = leap,
        };
        job.Finish(result.DifferentialCount, track.Length);
        return result;
    }

    /// <summary>
    /// A long recording that a stage has finished with is hundreds of megabytes in the oldest generation, which the collector would
    /// leave until the next stage had allocated as much again. Shorter ones are not worth a pause.
    /// </summary>
    private static void Reclaim(int epochCount, CorrectionSeries corrections)
    {
        if (corrections.Epochs.Count > 0 && (long)epochCount * corrections.Ordered[corrections.Epochs.Count / 2].Rows.Length > LargeRecordingRows)
        {
            GC.Collect();
        }
    }

    /// <summary>Not inlined, so that nothing refers to the recordings once it returns.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (CorrectionSeries Corrections, RoverEpoch[] Track) Linearise(CorrectionSeries? given)
    {
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(inputs.Rover!, Settings);
        CorrectionSeries corrections = given is null ? CheckAndCorrect(epochs) : Check(given, epochs);
        RoverSettings settings = Settings.ForRover(inputs.Rover!.Station);
        if (Settings.Calibrations is not null || corrections.BaseAntennas.Count > 0)
        {
            roverAntennas = AntennaCheck.Find(job, "rover", settings.Ranging.Antenna, epochs);
            AntennaCheck.CheckBothEnds(job, corrections.BaseAntennas, roverAntennas);
        }

        inputs.Rover = null;
        Reclaim(epochs.Length, corrections);
        var track = new RoverEpoch[epochs.Length];
        job.Begin(ProcessingStage.Solving, 0.6, 0.8).ForEach(
            epochs.Length, () => new RoverObserver(orbits, settings), (observer, i) => (track[i], epochs[i]) = (observer.Observe(epochs[i], corrections.Ordered), null!));
        return (corrections, track);
    }

    private CorrectionSeries Check(CorrectionSeries given, ObservationEpoch[] rover)
    {
        if (given.Epochs.Count == 0)
        {
            throw new DgpsException(ErrorCode.NoOverlap, "The corrections are empty, so they do not overlap the rover's time.");
        }

        job.Warn(given.Diagnostics);
        CheckPair(new Period(given.Epochs[0].Time, given.Epochs[^1].Time), () => CoverageCheck.Bands(given), rover);
        return given;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private CorrectionSeries CheckAndCorrect(ObservationEpoch[] rover)
    {
        Recording recording = inputs.Base!;
        TimeCheck.RequireEpochs(recording);
        CheckPair(Period.Of(recording.Epochs), () => CoverageCheck.Bands(recording.Epochs), rover);
        ObservationEpoch middle = rover[rover.Length / 2];
        if (!middle.Observations.IsEmpty && TimeCheck.Between(recording, middle.Time, middle.Time, 0) is [{ } twin] && twin.Observations.SequenceEqual(middle.Observations))
        {
            job.Warn(DiagnosticCode.SameRecording, $"Base and rover hold the same measurements, so every position is the base's own. Check that the rover file is the right one.");
        }

        return Correct(TimeCheck.Between(recording, rover[0].Time, rover[^1].Time, BaseMarginS + Settings.MaxAgeS), 0.6);
    }

    private void CheckPair(Period basePeriod, Func<int[]> baseBands, ObservationEpoch[] rover)
    {
        TimeCheck.CheckOverlap(job, basePeriod, Period.Of(rover));
        CoverageCheck.CheckEphemerides(job, orbits, rover, CoverageCheck.CheckSignals(job, baseBands(), CoverageCheck.Bands(rover)));
    }

    private CorrectionSeries Correct(ObservationEpoch[] epochs, double progressAtEnd)
    {
        Work work = job.Begin(ProcessingStage.Correcting, 0.4, progressAtEnd);
        BaseSite site = new BaseCheck(job, inputs.Base!, inputs.Rover, orbits).Settle();
        RangingSettings ranging = Settings.ForBase(inputs.Base!.Station);
        AntennaMatch[] antennas = AntennaCheck.Find(job, "base", ranging.Antenna, epochs);
        var station = new BaseStation(site.Marker, Settings.BaseAntennaOffset, site.AntennaOffset, orbits, ranging, Settings.SmoothsBaseCode);
        inputs.Base = null;
        return new CorrectionSeries(station.CorrectAll(epochs, work)) { Base = site, BaseAntennas = antennas, InputFiles = InputFiles, Diagnostics = [.. job.Warnings] };
    }

    /// <summary>An epoch five sigma and 5 cm from the static position is elsewhere; a twentieth of them may be so by mishap. Gives the position, unless most are.</summary>
    private StaticSolution? CheckRest(RoverEpoch[] track, StaticSolution? atRest)
    {
        (int away, double furthest) = (0, 0);
        foreach (RoverEpoch epoch in atRest is null ? [] : track)
        {
            double distance = epoch.Solution.IsDifferential ? (epoch.Solution.Position!.Value - atRest!.Position).Length : 0;
            if (distance > 0 && distance > 0.05 + (5 * epoch.Solution.Covariance!.Value.StandardDeviation.Length))
            {
                (away, furthest) = (away + 1, Math.Max(furthest, distance));
            }
        }

        if (2 * away > atRest?.EpochCount)
        {
            job.Warn(DiagnosticCode.RoverMoved, $"The rover was said to be static, but no one position fits its epochs, so none is given. Limit the span to the time that it stood still.");
            return null;
        }

        if (20 * away > atRest?.EpochCount)
        {
            job.Warn(DiagnosticCode.RoverMoved, $"The rover was said to be static, but {away} epochs lie up to {furthest:F2} m from the static position, which may be off. Limit the span to the time that it stood still.");
        }

        return atRest;
    }

    private void WarnAfterwards(RoverEpoch[] track)
    {
        if (orbits.Rejected.ToArray() is [{ } first, ..] rejected)
        {
            string message = $"The ephemeris of {first.Ephemeris.Satellite} for {first.ReferenceTime} is kilometres from those before and after it, and was not used. No action is needed.";
            job.Warn(new Diagnostic(DiagnosticCode.BogusEphemeris, message) { File = inputs.Navigation.Name, Count = rejected.Length });
        }

        double baseline = 0;
        foreach (RoverEpoch epoch in track)
        {
            baseline = epoch.Solution.IsDifferential ? Math.Max(baseline, epoch.BaselineM) : baseline;
        }

        if (baseline > LongBaselineM)
        {
            job.Warn(DiagnosticCode.LongBaseline, $"The rover is up to {baseline / 1000:F0} km from the base. The atmosphere differs so much over that distance that accuracy suffers; use a nearer base if there is one.");
        }

        if (baseline > IonosphereMattersM && Settings.Ranging.ModelsAtmosphere && inputs.Navigation.Klobuchar is null)
        {
            job.Warn(DiagnosticCode.NoIonosphereModel, $"The navigation data has no ionosphere coefficients, so only the night-time delay is modelled, over a baseline of {baseline / 1000:F0} km. Add a navigation file whose header has them.");
        }
    }
}
