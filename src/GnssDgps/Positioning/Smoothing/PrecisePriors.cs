namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// What is expected of the delays that precise products and their models leave. The values are judgements, checked on the stations of
/// docs/precise.md.
/// </summary>
internal static class PrecisePriors
{
    /// <summary>What a seasonal atmosphere misses of the zenith delay.</summary>
    public static double ZenithDelayM => 0.08;

    /// <summary>The troposphere's horizontal gradient.</summary>
    public static double GradientM => 0.0007;

    /// <summary>One system's carriers against another's: the receiver's delays, and the products' own reference clocks.</summary>
    public static double SystemDelayM => 0.01;

    /// <summary>What the broadcast model misses of the zenith ionosphere at L1.</summary>
    public static double ZenithIonosphereM => 1.5;

    /// <summary>The zenith delay walks by this much in an hour.</summary>
    private static double ZenithWalkMPerRootHour => 0.005;

    /// <summary>Turbulence, slow multipath and the antenna's surroundings, at the zenith.</summary>
    private static double SlowZenithErrorM => 0.002;

    public static DelayProcess Troposphere =>
        DelayPriors.Gradual with { CorrelationS = 2 * 3600 * Math.Pow(ZenithDelayM / ZenithWalkMPerRootHour, 2) };

    public static DelayProcess Gradient => DelayPriors.Gradual with { CorrelationS = 6 * 3600 };

    public static DelayProcess SlantError => DelayPriors.Gradual with { CorrelationS = 3600 };

    public static DelayProcess Ionosphere => DelayPriors.Ionosphere with { CorrelationS = 4 * 3600 };

    /// <summary>The sigma of the slow error in one satellite's range.</summary>
    public static double SlantErrorM(double orbitErrorM, double sinElevation) =>
        double.Hypot(orbitErrorM, SlowZenithErrorM * Atmosphere.Troposphere.WetMapping(Math.Max(sinElevation, LowestSinElevation)));

    /// <summary>A satellite that rises within an interval is taken at 10°.</summary>
    private const double LowestSinElevation = 0.17;
}
