using GnssDgps.Antennas;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Sbas;
using GnssDgps.Navigation;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Motion;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing;

/// <summary>Locates a receiver with the corrections of SBAS messages.</summary>
internal sealed class SbasLocator(Job job, SbasCorrections source, bool hasModels) : ILocator
{
    /// <summary>With a smaller share of corrected epochs, a static position is the mean of all, and standalone.</summary>
    private const double LeastStaticShare = 0.25;

    public ICorrectionSource Source => source;

    /// <summary>Null where there are no messages.</summary>
    public static ILocator? Prepare(Job job, CheckedRover rover, BroadcastOrbits orbits)
    {
        job.Warn(job.Settings.Sbas?.Diagnostics ?? []);
        SbasMessage[] messages = SbasMessage.Pool((job.Settings.Sbas?.All ?? []).Concat(orbits.Navigation.SbasMessages));
        if (messages.Length == 0)
        {
            return null;
        }

        bool modelsAtmosphere = job.Settings.Ranging.ModelsAtmosphere;
        bool hasModels = StandaloneLocator.HasModels(job, orbits);
        var source = new SbasCorrections(
            new SbasArchive(messages),
            modelsAtmosphere,
            firstBandOnly: job.Settings.Mode == ProcessingMode.Code || job.Settings.RoverIsStatic,
            view => PseudorangeNoise.BroadcastVariance(view, hasModels));
        return new SbasLocator(job, source, hasModels);
    }

    public StaticSolution? Solve(RoverEpoch[] track, AntennaMatch[] antennas)
    {
        ProcessingSettings settings = job.Settings;
        Work work = job.Begin(ProgressSpan.Solving);
        RoverEpoch[] served = Array.FindAll(track, epoch => epoch.Signals is [{ CorrectionSigmaM: > 0 }, ..]);

        // The epochs that SBAS does not serve are smoothed with all the others. Those that it serves are then solved again among
        // themselves, so that they take no error from uncorrected ranges that their sigmas would not show.
        ProcessingSettings forTheRest = settings with
        {
            Mode = served.Length < track.Length ? settings.Mode : ProcessingMode.Code,
            RoverIsStatic = false,
        };
        RoverEpoch[] solvable = Array.FindAll(served, epoch => epoch.Solution.Quality == SolutionQuality.Standalone);
        TrackSolver.SolveAlone(track, forTheRest, hasModels, work.Part(0, 0.5));

        var catalog = new SignalCatalog();
        Array.ForEach(served, catalog.Register);
        CodeErrors errors = SolveCodes(solvable, catalog, settings.Weighting, work.Part(0.5, 0.6));

        // The messages are made for codes, and a mean needs no smoothing. Over an hour, carriers would pull it by the ionosphere's drift.
        StaticSolution? atRest = settings.RoverIsStatic ? Average(track) : null;
        if (settings.Mode != ProcessingMode.Code)
        {
            Trajectory.Improve(served, catalog, errors, CorrectedBy.Sbas, work.Part(0.6, 1));
        }

        SbasCheck.Warn(job, source, track);
        return atRest;
    }

    private static CodeErrors SolveCodes(RoverEpoch[] epochs, SignalCatalog catalog, Weighting weighting, Work work)
    {
        // The receiver's noise is learnt. A satellite's lasting error is not, since the messages state its size.
        CodeErrors learnt = new CodeErrorLearner(catalog, weighting).Learn(epochs, Work.OnThisThread);
        CodeErrors errors = CodeErrors.Usual(weighting) with { Scales = learnt.Scales };
        work.ForEach(epochs.Length, () => new CodeSolver(catalog), (solver, i) => solver.Solve(epochs[i], errors));
        return errors;
    }

    private static StaticSolution? Average(RoverEpoch[] track)
    {
        RoverEpoch[] corrected = Array.FindAll(track, epoch => epoch.Solution.IsDifferential);
        bool restsOnSbas = corrected.Length >= LeastStaticShare * track.Count(epoch => epoch.Solution.Position is not null);
        return restsOnSbas ? StandaloneAverage.Of(corrected, CorrectionSource.Sbas) : StandaloneAverage.Of(track);
    }
}
