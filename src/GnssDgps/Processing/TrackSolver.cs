using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Fixing;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Positioning.Motion;
using GnssDgps.Positioning.Smoothing;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing;

/// <summary>Takes a linearised track through the modes, up to the one asked for. Each mode starts from the one below.</summary>
internal static class TrackSolver
{
    /// <summary>No averaging removes the antennas' own differences, so a static position is never surer than this.</summary>
    private const double StaticFloorHorizontalM = 0.002;

    /// <inheritdoc cref="StaticFloorHorizontalM"/>
    private const double StaticFloorVerticalM = 0.005;

    /// <summary>A static position has the best quality that this share of its epochs reach.</summary>
    private const double StaticQualityShare = 0.25;

    /// <summary>Gives the static position, if one is asked for and there is any.</summary>
    public static StaticSolution? Solve(
        RoverEpoch[] track, SignalCatalog catalog, ProcessingSettings settings, TrackFindings findings, Work work)
    {
        StaticSolution? atRest = SolveModes(track, Register(track, catalog), settings, findings, work);
        atRest = BaseUncertainty.Apply(track, atRest);
        LargeSigmas.Mark(track);
        return atRest;
    }

    /// <summary>The same for a track that has the broadcast models alone, whose epochs have their code solutions already.</summary>
    public static StaticSolution? SolveAlone(RoverEpoch[] track, ProcessingSettings settings, bool modelsAtmosphere, Work work)
    {
        SignalCatalog catalog = Register(track, new SignalCatalog());
        foreach (RoverEpoch epoch in track.Where(epoch => epoch.Solution.Quality == SolutionQuality.Standalone))
        {
            epoch.CountUsed();
        }

        if (settings.Mode != ProcessingMode.Code)
        {
            CorrectedBy source = modelsAtmosphere ? CorrectedBy.Models : CorrectedBy.OrbitsAlone;
            Trajectory.Improve(track, catalog, CodeErrors.Usual(settings.Weighting), source, work);
        }

        return settings.RoverIsStatic ? StandaloneAverage.Of(track) : null;
    }

    private static SignalCatalog Register(RoverEpoch[] track, SignalCatalog catalog)
    {
        foreach (RoverEpoch epoch in track)
        {
            epoch.ElapsedS = epoch.Solution.TimeTag - track[0].Solution.TimeTag;
            catalog.Register(epoch);
        }

        return catalog;
    }

    private static StaticSolution? SolveModes(
        RoverEpoch[] track, SignalCatalog catalog, ProcessingSettings settings, TrackFindings findings, Work work)
    {
        findings.TagStepS = new TagSteps(catalog).Mend(track, work with { Progress = null });
        findings.TagOffsetS = TagOffset.Mend(track, catalog);
        findings.TagsAreInexact |= findings.TagOffsetS is not null;
        bool isEpochWise = settings.Mode == ProcessingMode.Code && !settings.RoverIsStatic;
        CodeErrors errors = new CodeErrorLearner(catalog, settings.Weighting).Learn(track, work with { Progress = null });
        findings.CodeNoiseM = errors.LargestNoiseM;
        Work codeWork = work.Part(0, isEpochWise ? 1 : 0.1);
        codeWork.ForEach(track.Length, () => new CodeSolver(catalog), (solver, i) => solver.Solve(track[i], errors));
        if (isEpochWise)
        {
            return null;
        }

        Array.ForEach(track, settings.Mode == ProcessingMode.Code ? CarrierArcs.PrepareCodes : CarrierArcs.Prepare);
        var solution = new FloatSolution(track, catalog, errors, work.Part(0.1, 0.2));
        bool wantsStatic = settings.RoverIsStatic && solution.Blocks.Count > 0;
        if (solution.HasCarriers || wantsStatic)
        {
            bool fixesNext = settings.Mode == ProcessingMode.Fixed;
            Smooth(track, solution, findings, fixesNext, work.Part(0.2, fixesNext ? 0.55 : 0.9));
        }

        if (solution.HasCarriers && settings.Mode == ProcessingMode.Fixed)
        {
            var fixer = new TrackFixer(track, solution);
            var guard = new ModeGuard(track);
            fixer.Fix(work.Part(0.55, 0.9));
            guard.Enforce(findings.Disagreements);
            findings.PhaseIsNotWholeCycles = fixer.PhaseIsNotWholeCycles;
            if (wantsStatic)
            {
                fixer.ReleaseRejectedSegments(work with { Progress = null });
            }
        }

        StaticSolution? atRest = wantsStatic ? SolveAtRest(track, solution, work.Part(0.9, 0.95)) : null;
        if (settings.Mode != ProcessingMode.Code)
        {
            Trajectory.Improve(track, catalog, errors, CorrectedBy.Base, work.Part(0.95, 1));
        }

        return atRest;
    }

    private static void Smooth(RoverEpoch[] track, FloatSolution solution, TrackFindings findings, bool fixesNext, Work work)
    {
        var guard = new ModeGuard(track, solution.IonospherePerM);
        solution.Estimate(findings.TagsAreInexact, work.Part(0, 0.8));
        solution.Adopt(renewsSums: fixesNext, work.Part(0.8, 0.95));
        guard.Enforce(findings.Disagreements);
        findings.TagsWander = solution.HasTagError && !findings.TagsAreInexact;
        work.Part(0.95, 1).ForEach(track.Length, () => track, CarrierVelocity.Improve);
    }

    private static StaticSolution SolveAtRest(RoverEpoch[] track, FloatSolution solution, Work work)
    {
        (Ecef marker, EnuCovariance covariance) = solution.SolveAtRest(work);
        const double HorizontalM2 = StaticFloorHorizontalM * StaticFloorHorizontalM;
        var floor = new EnuCovariance(HorizontalM2, HorizontalM2, StaticFloorVerticalM * StaticFloorVerticalM, 0, 0, 0);

        int CountReaching(SolutionQuality quality) => track.Count(epoch => epoch.Solution.Quality >= quality);
        int epochCount = CountReaching(SolutionQuality.Code);
        SolutionQuality[] bestFirst = [SolutionQuality.Fixed, SolutionQuality.Smoothed, SolutionQuality.Code];
        SolutionQuality best = Array.Find(bestFirst, quality => CountReaching(quality) >= StaticQualityShare * epochCount);
        return new StaticSolution(marker, covariance.Plus(floor), best, epochCount);
    }
}
