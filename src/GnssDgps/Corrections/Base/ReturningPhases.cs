using GnssDgps.Geodesy;

namespace GnssDgps.Corrections.Base;

/// <summary>What the fractions of the phases, which outlast a short loss of lock, say of where the antenna is after it.</summary>
internal readonly ref struct ReturningPhases
{
    /// <summary>Over a longer step the atmosphere and the wavefronts' curvature spoil the test.</summary>
    private const double LongestCoherentStepM = 100;

    private readonly CarrierWatch carriers;
    private readonly ReadOnlySpan<BaseResidual> residuals;
    private readonly double timeS;
    private readonly PhaseCoherence atRest;

    public ReturningPhases(CarrierWatch carriers, ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        this.carriers = carriers;
        this.residuals = residuals;
        this.timeS = timeS;
        atRest = carriers.Coherence(residuals, timeS, default, unitCycles: 1);
    }

    public bool BearOutRest => atRest.BearsOut;

    /// <summary>A receiver may come back half a cycle off without saying so.</summary>
    public bool RuleOutRest =>
        atRest.RulesOut && carriers.MostLostLock && !carriers.Coherence(residuals, timeS, default, unitCycles: 0.5).BearsOut;

    /// <summary>The position that a statement may mean and the phases bear out, if any.</summary>
    /// <param name="statement">The statement.</param>
    /// <param name="former">The antenna before the loss of lock.</param>
    /// <param name="isRefuted">Whether they rule out all that it may mean.</param>
    public Ecef? Confirm(Statement statement, Ecef former, out bool isRefuted)
    {
        var frame = new LocalFrame(former);
        isRefuted = true;
        foreach (Ecef antenna in (ReadOnlySpan<Ecef>)[statement.Absolute ?? statement.Relative, statement.Relative])
        {
            Enu step = frame.ToEnu(antenna - former);
            PhaseCoherence coherence = carriers.Coherence(residuals, timeS, step, unitCycles: 1);
            isRefuted &= coherence.RulesOut && step.Length < LongestCoherentStepM;
            if (coherence.BearsOut)
            {
                return antenna;
            }
        }

        return null;
    }
}
