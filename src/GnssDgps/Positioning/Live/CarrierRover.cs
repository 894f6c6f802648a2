using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Fixing;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>Takes live epochs from their code solutions to the smoothed and the fixed mode. One serves one base at one place.</summary>
internal sealed class CarrierRover
{
    private readonly SignalCatalog catalog;
    private readonly bool fixes;
    private readonly CycleSlipDetector detector;
    private readonly FixJudge judge;
    private readonly RunningGuard guard = new();
    private FloatFilter floats;
    private LiveFixer fixer;
    private Arc?[] detected = [];

    /// <summary>Null until the first fit after an update.</summary>
    private EnuCovariance? parameterCovariance;

    /// <summary>Whether the fits see the fixed ambiguities, and not the float.</summary>
    private bool showsFixes;

    /// <summary>Since when the integers have been rejected at every update; null if they were not at the last.</summary>
    private double? rejectedSinceS;

    public CarrierRover(SignalCatalog catalog, bool fixes)
    {
        this.catalog = catalog;
        this.fixes = fixes;
        detector = new CycleSlipDetector(catalog, isLive: true);
        judge = new FixJudge(catalog);
        floats = new FloatFilter(catalog);
        fixer = new LiveFixer(floats, catalog);
    }

    /// <summary>Improves an epoch that has been through the code solver, or leaves it as it is with the reason.</summary>
    public void Solve(RoverEpoch epoch, CodeErrors errors)
    {
        CarrierArcs.Prepare(epoch);
        if (!FindArcs(epoch, out Span<Arc?> arcs))
        {
            return;
        }

        bool isDue = epoch.ElapsedS - floats.UpdatedS >= UpdateIntervalS(epoch);
        bool updates = isDue || !floats.TryContinue(epoch, arcs);
        if (updates && !Update(epoch, arcs, errors))
        {
            return;
        }

        Outcome? outcome = FitEpoch(epoch);
        bool isRejected = outcome is { Reason: EpochReason.FixRejected };
        rejectedSinceS = isRejected ? rejectedSinceS ?? epoch.ElapsedS : updates ? null : rejectedSinceS;
        bool isLasting = epoch.ElapsedS - rejectedSinceS > LiveTuning.LongestExclusionS;
        if (isRejected)
        {
            // A rejected epoch may be a passing reflection, so confirmed integers get more chances.
            outcome = FallBackOnFloats(epoch, releases: isLasting || !fixer.IsConfirmed);
        }

        if (outcome is { } found)
        {
            Adopt(epoch, found, updates);
        }
    }

    private double UpdateIntervalS(RoverEpoch epoch)
    {
        double leastS = floats.HasNewCorrections(epoch) ? LiveTuning.UpdateIntervalS : LiveTuning.StaleUpdateIntervalS;
        if (!fixer.IsConfirmed || rejectedSinceS is not null)
        {
            return leastS;
        }

        double zenithM = floats.IonospherePerM * epoch.BaselineM;
        double unchangedS = DelayPriors.Ionosphere.CorrelationS / 2 * Math.Pow(DelayPriors.NegligibleM / zenithM, 2);
        double waitS = fixer.IsComplete ? Math.Min(unchangedS, LiveTuning.LongestUpdateIntervalS) : 0;
        return Math.Max(Math.Max(leastS, LiveTuning.SteadyUpdateIntervalS), waitS);
    }

    /// <summary>Forgets all ambiguities.</summary>
    public void StartAgain()
    {
        floats = new FloatFilter(catalog);
        fixer = new LiveFixer(floats, catalog);
        rejectedSinceS = null;
    }

    /// <summary>False where the epoch has too few carriers to give a position.</summary>
    private bool FindArcs(RoverEpoch epoch, out Span<Arc?> arcs)
    {
        if (detected.Length < epoch.Signals.Count)
        {
            detected = new Arc?[2 * epoch.Signals.Count];
        }

        arcs = detected.AsSpan(0, epoch.Signals.Count);
        arcs.Clear();
        detector.Next(epoch, arcs);
        Span<SignalRow> signals = epoch.Signals;
        for (int i = 0; i < signals.Length; i++)
        {
            signals[i].CarrierM = arcs[i] is null ? double.NaN : signals[i].CarrierM;
        }

        return epoch.Solution.IsDifferential && epoch.CountCarriers() >= TimeDifferenceFit.FewestCarriers;
    }

    private bool Update(RoverEpoch epoch, ReadOnlySpan<Arc?> arcs, CodeErrors errors)
    {
        if (!floats.Update(epoch, arcs, errors))
        {
            return false;
        }

        if (fixes)
        {
            fixer.Fix(epoch.ElapsedS);
        }

        floats.LoadUnknowns();
        fixer.ShowFixed();
        showsFixes = fixer.HasFixes;
        parameterCovariance = null;
        return true;
    }

    private Outcome? FitEpoch(RoverEpoch epoch)
    {
        EpochFitter fitter = floats.Fitter;
        if (!fitter.TryFit(floats.Block, epoch, out Fit fit))
        {
            return null;
        }

        parameterCovariance ??= floats.ParameterCovariance(fit);
        floats.Block.ParameterCovariance = parameterCovariance.Value;
        EnuCovariance covariance = FloatSolution.CovarianceOf(fit, floats.Block, fitter.ResidualFactor);
        EpochReason reason = showsFixes ? judge.Judge(fitter.Carriers, covariance)
            : fixes ? EpochReason.AmbiguitiesNotFixed
            : EpochReason.None;
        return new Outcome(fit.Offset, covariance, reason, IsFixed: showsFixes && reason == EpochReason.None);
    }

    private Outcome? FallBackOnFloats(RoverEpoch epoch, bool releases)
    {
        if (releases)
        {
            fixer.Release();
            floats.Arcs.DoubtKeptIntegers();
            rejectedSinceS = null;
        }

        floats.Filter.Discard();
        floats.LoadUnknowns();
        foreach (LiveCarrier carrier in floats.Arcs.All)
        {
            carrier.ShowFloat();
        }

        showsFixes = false;
        parameterCovariance = null;
        return FitEpoch(epoch) is { } outcome ? outcome with { Reason = EpochReason.FixRejected } : null;
    }

    private void Adopt(RoverEpoch epoch, in Outcome outcome, bool isSample)
    {
        if (isSample && guard.Disagreement(epoch, outcome.Offset, outcome.Covariance, floats.IonospherePerM) is { } disagreementM)
        {
            epoch.Accept(SolutionQuality.Code, epoch.Offset, epoch.Covariance.Plus(EnuCovariance.Outer(disagreementM, 1)));
            epoch.Solution.Reason = EpochReason.ModesDisagree;
            StartAgain();
            return;
        }

        epoch.Accept(outcome.IsFixed ? SolutionQuality.Fixed : SolutionQuality.Smoothed, outcome.Offset, outcome.Covariance);
        epoch.Solution.Reason = outcome.Reason;
        floats.Fitter.Carriers.RecordIn(epoch);
        if (isSample)
        {
            floats.Arcs.LearnNoise(epoch, floats.Fitter.Carriers.All, showsFixes);
        }
    }

    /// <summary>An epoch's carrier solution, and why it is below the mode asked for, if it is.</summary>
    private readonly record struct Outcome(Enu Offset, EnuCovariance Covariance, EpochReason Reason, bool IsFixed);
}
