namespace GnssDgps.Corrections.Base;

/// <summary>One signal's range-rate correction: an exponential moving average of its correction's steps from epoch to epoch.</summary>
internal struct RateFilter
{
    /// <summary>How much carrier time the average holds.</summary>
    private double spanS;

    public double RateMps { get; private set; }

    public void Restart()
    {
        RateMps = 0;
        spanS = 0;
    }

    /// <summary>Takes in the step of an unbroken carrier.</summary>
    public void AddCarrierStep(double stepM, double elapsedS)
    {
        spanS = Math.Min(spanS + elapsedS, Math.Max(BaseTuning.CarrierRateTimeS, elapsedS));
        Add(stepM, elapsedS, Math.Max(spanS, BaseTuning.ShortestRateTimeS));
    }

    /// <summary>Takes in the step of a code that has no carrier, unless it is a jump.</summary>
    public void AddCodeStep(double stepM, double elapsedS)
    {
        if (Math.Abs(stepM) < BaseTuning.CodeJumpM)
        {
            Add(stepM, elapsedS, Math.Max(BaseTuning.CodeRateTimeS, elapsedS));
        }
    }

    private void Add(double stepM, double elapsedS, double timeConstantS) => RateMps += (stepM - (RateMps * elapsedS)) / timeConstantS;
}
