namespace GnssDgps.Corrections.Base;

/// <summary>
/// Smooths one signal's code correction by its carrier: Hatch, "The synergism of GPS code and carrier measurements" (1982).
/// With two bands it is the divergence-free form of Hwang, McGraw and Bader (1999), Navigation 46(2).
/// </summary>
internal struct HatchFilter
{
    /// <summary>How much time the average holds; 0 after a restart.</summary>
    private double spanS;

    /// <summary>The smoothed code correction.</summary>
    public double CodeM { get; private set; }

    /// <summary>Moves the average by a step that is known exactly: one of the clock or of the ephemeris.</summary>
    public void Shift(double stepM) => CodeM += stepM;

    /// <summary>Forgets the average, as after a cycle slip.</summary>
    public void Restart() => spanS = 0;

    /// <summary>Carries the average to the next epoch along an unbroken carrier.</summary>
    /// <param name="carrierStepM">How much the carrier correction grew.</param>
    /// <param name="ionosphereStepM">How much the unmodelled delay in this band grew; NaN with one band.</param>
    /// <param name="elapsedS">The time since the previous epoch.</param>
    public void Predict(double carrierStepM, double ionosphereStepM, double elapsedS)
    {
        if (double.IsNaN(ionosphereStepM))
        {
            CodeM += carrierStepM;
            spanS = Math.Min(spanS + elapsedS, BaseTuning.SingleBandWindowS);
        }
        else
        {
            // The ionosphere delays the code by as much as it advances the carrier, so they part by twice its growth.
            CodeM += carrierStepM - (2 * ionosphereStepM);
            spanS = Math.Min(spanS + elapsedS, BaseTuning.DualBandWindowS);
        }
    }

    /// <summary>Averages in the epoch's own code correction, or starts again from it.</summary>
    public void Update(double rawCodeM, double elapsedS)
    {
        if (spanS > 0 && Math.Abs(rawCodeM - CodeM) < BaseTuning.CodeJumpM)
        {
            CodeM += (rawCodeM - CodeM) * elapsedS / (spanS + elapsedS);
        }
        else
        {
            Restart();
            CodeM = rawCodeM;
        }
    }

    /// <summary>The share of the raw code's variance that is left: one over the number of independent samples.</summary>
    public readonly double NoiseShare(double elapsedS) =>
        spanS > 0 ? 1 / (1 + (spanS / Math.Max(elapsedS, BaseTuning.CodeCorrelationS))) : 1;
}
