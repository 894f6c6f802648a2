using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>What the base remembers of one signal from epoch to epoch: its carrier's continuity, its rate and its smoothed code.</summary>
/// <param name="signal">The signal.</param>
/// <param name="hasCarrier">Whether it takes the epochs with a phase, or those without, which are a hole in the other track.</param>
/// <param name="smoothCode">Whether to smooth the code by the carrier.</param>
internal sealed class SignalTrack(SignalId signal, bool hasCarrier, bool smoothCode)
{
    private HatchFilter smoothed;
    private RateFilter rate;
    private double wholeCyclesM;
    private double ephemerisStepsM;
    private double steeredM;
    private GpsTime lastTag;
    private byte arc;
    private byte stretch;
    private bool halfCycle;

    public SignalId Signal => signal;

    public bool HasCarrier => hasCarrier;

    /// <summary>The time from the last epoch that had the signal to the epoch in hand.</summary>
    public double ElapsedS { get; private set; }

    /// <summary>Whether other epochs lie between those two.</summary>
    public bool EndsHole { get; private set; }

    /// <summary>How much changes of ephemeris added in between.</summary>
    public double IssueStepM { get; private set; }

    /// <summary>The true time of the last epoch that had the signal.</summary>
    public GpsTime LastTime { get; set; }

    /// <summary>The raw code correction then, with the base's clock removed.</summary>
    public double CodeM { get; private set; }

    /// <summary>The carrier correction then, with the base's clock removed; NaN where there was no phase.</summary>
    public double CarrierM { get; private set; } = double.NaN;

    public double RateMps => rate.RateMps;

    /// <summary>Carries the history over to an epoch and its ephemeris, and tells how the receiver says that the signal joins on.</summary>
    public Continuity Join(in BaseResidual residual, GpsTime tag, GpsTime previousEpochTag)
    {
        ElapsedS = tag - lastTag;
        EndsHole = lastTag != previousEpochTag;
        lastTag = tag;
        IssueStepM = residual.EphemerisStepsM - ephemerisStepsM;
        ephemerisStepsM = residual.EphemerisStepsM;
        CodeM += IssueStepM;
        CarrierM += IssueStepM;
        smoothed.Shift(IssueStepM);

        if (ElapsedS <= 0 || ElapsedS > (EndsHole ? BaseTuning.LongestHoleS : BaseTuning.LongestGapS))
        {
            return Continuity.New;
        }

        return KeptLock(residual) ? Continuity.Unbroken : Continuity.CodeOnly;
    }

    /// <summary>
    /// Moves the smoothed code along with the changes in the code clock that the carrier did not share, given as their sum.
    /// </summary>
    public void Steer(double sumM)
    {
        smoothed.Shift(sumM - steeredM);
        steeredM = sumM;
    }

    /// <summary>The time-differenced carrier: how much the residual has grown since the signal was last seen.</summary>
    public double CarrierStepM(in BaseResidual residual) => residual.CarrierM - CarrierM;

    /// <summary>Whether the receiver claims an unbroken carrier since the signal was last seen.</summary>
    private bool KeptLock(in BaseResidual residual)
    {
        bool hasBothPhases = !double.IsNaN(CarrierM + residual.CarrierM);
        return hasBothPhases && !residual.LostLock && residual.HalfCycle == halfCycle;
    }

    /// <summary>Takes in an epoch's residual, with the base's clock removed, and gives the factor.</summary>
    /// <param name="residual">The residual.</param>
    /// <param name="continuity">How the signal joins on to the last epoch that had it.</param>
    /// <param name="ionosphereStepM">How much the unmodelled delay in this band grew, from two bands; NaN with one.</param>
    public CorrectionFactor Advance(in BaseResidual residual, Continuity continuity, double ionosphereStepM)
    {
        double elapsedS = ElapsedS;
        double carrierStepM = CarrierStepM(residual);
        bool slippedUnseen = EndsHole && continuity != Continuity.Unbroken;
        if (continuity == Continuity.New || slippedUnseen || !KeptLock(residual) || Math.Abs(carrierStepM) > BaseTuning.NewArcJumpM)
        {
            StartArc(residual);
        }

        if (continuity == Continuity.Unbroken)
        {
            rate.AddCarrierStep(carrierStepM, elapsedS);
            smoothed.Predict(carrierStepM, ionosphereStepM, elapsedS);
        }
        else
        {
            StartStretch(residual, continuity, elapsedS);
        }

        if (!smoothCode)
        {
            smoothed.Restart();
        }

        smoothed.Update(residual.CodeM, elapsedS);
        CodeM = residual.CodeM;
        CarrierM = residual.CarrierM;
        halfCycle = residual.HalfCycle;
        return new CorrectionFactor(residual.Satellite, signal, residual.Issue, smoothed.CodeM, RateMps)
        {
            RawCodeM = (float)CodeM,
            CarrierM = CarrierM - wholeCyclesM,
            NoiseShare = (float)smoothed.NoiseShare(elapsedS),
            StrengthDbHz = residual.StrengthDbHz,
            Arc = arc,
            Stretch = stretch,
            HalfCycle = halfCycle,
        };
    }

    /// <summary>An arc has one ambiguity. Dropping whole cycles keeps the correction small and that ambiguity an integer.</summary>
    private void StartArc(in BaseResidual residual)
    {
        wholeCyclesM = residual.WavelengthM * Math.Round((residual.CarrierM - residual.CodeM) / residual.WavelengthM);
        arc++;
    }

    /// <summary>A stretch is a part of an arc with no suspected cycle slip. Code is smoothed within one only.</summary>
    private void StartStretch(in BaseResidual residual, Continuity continuity, double elapsedS)
    {
        stretch++;
        smoothed.Restart();
        if (continuity == Continuity.New)
        {
            rate.Restart();
        }
        else if (double.IsNaN(residual.CarrierM))
        {
            rate.AddCodeStep(residual.CodeM - CodeM, elapsedS);
        }
    }
}
