namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// What is expected of the delays that precise products and their models leave. The values are judgements from the usual sizes of those
/// delays, checked on the stations of docs/accuracy.md.
/// </summary>
internal static class PrecisePriors
{
    /// <summary>What a seasonal atmosphere misses of the zenith delay.</summary>
    public const double ZenithDelayM = 0.08;

    /// <summary>The troposphere's horizontal gradient.</summary>
    public const double GradientM = 0.0007;

    /// <summary>One system's carriers against another's: the receiver's delays, and the products' own reference clocks.</summary>
    public const double SystemDelayM = 0.01;

    /// <summary>
    /// The time that counts as one independent sample of a carrier. It is not learnt, since an interpolated clock would pass for multipath.
    /// </summary>
    public const double CarrierCorrelationS = 240;

    private const double HourS = 3600;

    /// <summary>The zenith delay walks by this much in an hour.</summary>
    private const double ZenithWalkInAnHourM = 0.005;

    /// <summary>Turbulence, slow multipath and the antenna's surroundings, at the zenith.</summary>
    private const double SlowZenithErrorM = 0.002;

    /// <summary>A satellite that rises within an interval is taken at 10°.</summary>
    private const double LowestSinElevation = 0.17;

    /// <summary>Over times far below its correlation time T, a Gauss-Markov process walks by 2 σ² / T.</summary>
    public static DelayProcess Troposphere =>
        DelayPriors.Gradual with { CorrelationS = 2 * HourS * Math.Pow(ZenithDelayM / ZenithWalkInAnHourM, 2) };

    public static DelayProcess Gradient => DelayPriors.Gradual with { CorrelationS = 6 * HourS };

    public static DelayProcess SlantError => DelayPriors.Gradual with { CorrelationS = HourS };

    public static DelayProcess Ionosphere => DelayPriors.Ionosphere with { CorrelationS = 4 * HourS };

    /// <summary>The sigma of the slow error in one satellite's range.</summary>
    public static double SlantErrorM(double orbitErrorM, double sinElevation) =>
        double.Hypot(orbitErrorM, SlowZenithErrorM * Atmosphere.Troposphere.WetMapping(Math.Max(sinElevation, LowestSinElevation)));
}
