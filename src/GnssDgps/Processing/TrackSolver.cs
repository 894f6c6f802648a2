using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Fixing;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Processing;

/// <summary>Takes a linearised track through the modes, up to the one asked for. Each mode starts from the one below.</summary>
internal static class TrackSolver
{
    /// <summary>No averaging removes the antennas' own differences, so a static position is never surer than this.</summary>
    private const double StaticFloorHorizontalM = 0.002, StaticFloorVerticalM = 0.005;

    /// <summary>Gives the static position, if one is asked for and there is any.</summary>
    public static StaticSolution? Solve(RoverEpoch[] track, ProcessingSettings settings, Work work)
    {
        var catalog = new SignalCatalog();
        foreach (RoverEpoch epoch in track)
        {
            catalog.Register(epoch);
        }

        bool codeOnly = settings.Mode == ProcessingMode.Code;
        CodeErrors errors = new CodeErrorLearner(catalog, settings.Weighting).Learn(track);
        work.Part(0, codeOnly && !settings.RoverIsStatic ? 1 : 0.1).ForEach(track.Length, () => new CodeSolver(catalog), (solver, i) => solver.Solve(track[i], errors));
        if (codeOnly && !settings.RoverIsStatic)
        {
            return null;
        }

        foreach (RoverEpoch epoch in track)
        {
            PrepareCarriers(epoch, codeOnly);
        }

        var smoother = new TrackSmoother(track, catalog, errors, work.Part(0.1, 0.2));
        bool atRest = settings.RoverIsStatic && smoother.Blocks.Count > 0;
        if (smoother.HasCarriers || atRest)
        {
            Work smoothing = work.Part(0.2, settings.Mode == ProcessingMode.Fixed ? 0.55 : 0.95);
            smoother.Estimate(smoothing.Part(0, 0.8));
            smoother.Adopt(smoothing.Part(0.8, 0.95));
            smoothing.Part(0.95, 1).ForEach(track.Length, () => track, CarrierVelocity.Improve);
        }

        if (smoother.HasCarriers && settings.Mode == ProcessingMode.Fixed)
        {
            new TrackFixer(track, smoother).Fix(work.Part(0.55, 0.95));
        }

        if (smoother.HasCarriers)
        {
            DopplerBridge.Improve(track);
        }

        return atRest ? AtRest(track, smoother, work.Part(0.95, 1)) : null;
    }

    /// <summary>Gives a code epoch the reason that it will keep if smoothing passes it by; in code mode, hides its carriers instead.</summary>
    private static void PrepareCarriers(RoverEpoch epoch, bool codeOnly)
    {
        bool any = false;
        foreach (ref SignalRow row in epoch.Signals.AsSpan())
        {
            row.CarrierM = codeOnly ? double.NaN : row.CarrierM;
            any |= !double.IsNaN(row.CarrierM);
        }

        if (epoch.Solution.IsDifferential && !codeOnly)
        {
            epoch.Solution.Reason = any ? EpochReason.TooFewCarriers : EpochReason.NoCarrierPhase;
        }
    }

    private static StaticSolution AtRest(RoverEpoch[] track, TrackSmoother smoother, Work work)
    {
        (Ecef marker, EnuCovariance covariance) = smoother.SolveAtRest(work);
        int Reaching(SolutionQuality quality) => track.Count(epoch => epoch.Solution.Quality >= quality);
        int count = Reaching(SolutionQuality.Code);
        SolutionQuality best = Array.Find([SolutionQuality.Fixed, SolutionQuality.Smoothed, SolutionQuality.Code], quality => 4 * Reaching(quality) >= count);
        const double Horizontal = StaticFloorHorizontalM * StaticFloorHorizontalM;
        return new StaticSolution(marker, covariance.Plus(new EnuCovariance(Horizontal, Horizontal, StaticFloorVerticalM * StaticFloorVerticalM, 0, 0, 0)), best, count);
    }
}
