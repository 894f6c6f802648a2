using GnssDgps.Corrections;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// How many epochs make one independent sample where a precise clock is interpolated. Its error is shared by all epochs between two of
/// the product's samples. The receiver's noise counts only at the few epochs beside those samples, where the clock is better than it.
/// </summary>
internal static class InterpolatedClocks
{
    /// <summary>The <see cref="CarrierNoise.Shape"/> of a satellite at a middling elevation.</summary>
    private const double TypicalShape = 3;

    /// <summary>A Brownian bridge's mean has half the variance of its average instant.</summary>
    private const double SharedShareOfInterval = 0.5;

    /// <param name="arc">A carrier's arc.</param>
    /// <param name="errors">Its satellite's clock.</param>
    /// <param name="noiseShare">The share of a block's variance that is the receiver's noise, and not the clock's.</param>
    public static double EpochsPerSample(Arc arc, ProductErrors errors, double noiseShare)
    {
        double epochsPerClockSample = Math.Max(1, errors.ClockIntervalS / arc.IntervalS);
        double epochsBesideSample = 1 + (2 * TypicalShape * arc.NoiseM2 / (errors.ClockWalkM2PerS * arc.IntervalS));
        double correlatedClockSamples = Math.Max(1, arc.EpochsPerSample / epochsPerClockSample);
        double ofNoise = Math.Min(arc.EpochsPerSample, epochsBesideSample * correlatedClockSamples);
        double ofClock = Math.Max(ofNoise, SharedShareOfInterval * epochsPerClockSample);
        return (noiseShare * ofNoise * arc.NoiseM2 / arc.SummedNoiseM2) + ((1 - noiseShare) * ofClock);
    }
}
