namespace GnssDgps.Positioning.Smoothing;

/// <summary>A delay that is linear between knots, whose values follow a first-order Gauss-Markov process.</summary>
/// <param name="KnotSpacingS">The time between knots.</param>
/// <param name="CorrelationS">The time in which the delay changes to an unrelated one.</param>
internal readonly record struct DelayProcess(double KnotSpacingS, double CorrelationS);

/// <summary>
/// What is expected of the delays that the corrections miss. The values are judgements, checked on the recordings of
/// docs/accuracy.md, whose baselines reach 35 km.
/// </summary>
internal static class DelayPriors
{
    /// <summary>A delay this small is lost in the carrier's noise.</summary>
    public const double NegligibleM = 0.001;

    /// <summary>
    /// The zenith ionosphere that differs between the ends, per metre of baseline, on an ordinary day at middle latitudes.
    /// </summary>
    public const double UsualIonospherePerM = 1.5e-6;

    /// <summary>Temperature moves one band's or system's carrier delay against another's by about this much.</summary>
    public const double ReceiverDelayM = 0.005;

    /// <summary>
    /// How far an antenna's phase centre in one band lies above that in another. Taken for ionosphere, the difference would move
    /// the height several times as far.
    /// </summary>
    public const double PhaseCentreM = 0.01;

    /// <summary>The lasting part of the zenith wet delay differs by up to this between distant places.</summary>
    private const double DistantWetDelayM = 0.03;

    /// <summary>The distance over which it does so; with the above, half a millimetre per kilometre at first.</summary>
    private const double WetCorrelationM = 60_000;

    /// <summary>The standard atmosphere misses up to this much of the wet delay's fall with height.</summary>
    private const double UnmodelledWetDelayM = 0.05;

    /// <summary>The scale height of water vapour.</summary>
    private const double WetScaleHeightM = 2000;

    /// <summary>Each satellite's slant ionosphere.</summary>
    public static DelayProcess Ionosphere => new(KnotSpacingS: 120, CorrelationS: 2400);

    /// <summary>The zenith troposphere, and the receivers' carrier delays.</summary>
    public static DelayProcess Gradual => new(KnotSpacingS: 900, CorrelationS: 7200);

    /// <summary>The sigma of the zenith wet delay that differs between the ends.</summary>
    public static double WetDelayM(double baselineM, double aboveBaseM)
    {
        double byDistanceM = DistantWetDelayM * (1 - Math.Exp(-baselineM / WetCorrelationM));
        double byHeightM = UnmodelledWetDelayM * (1 - Math.Exp(-Math.Abs(aboveBaseM) / WetScaleHeightM));
        return double.Hypot(byDistanceM, byHeightM);
    }
}
