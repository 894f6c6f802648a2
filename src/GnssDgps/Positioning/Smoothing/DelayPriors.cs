using GnssDgps.Atmosphere;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>A delay that is linear between knots, whose values follow a first-order Gauss-Markov process.</summary>
/// <param name="KnotSpacingS">The time between knots.</param>
/// <param name="CorrelationS">The time in which the delay changes to an unrelated one.</param>
internal readonly record struct DelayProcess(double KnotSpacingS, double CorrelationS);

/// <summary>
/// What is expected of the delays that the corrections miss. The values are judgements, checked on the recordings of
/// docs/accuracy.md, whose baselines reach 35 km, and on one of 115 km.
/// </summary>
internal static class DelayPriors
{
    /// <summary>A delay this small is lost in the carrier's noise.</summary>
    public const double NegligibleM = 0.001;

    /// <summary>
    /// The zenith ionosphere that differs between the ends, per metre of baseline, on an ordinary day at middle latitudes.
    /// </summary>
    public const double UsualIonospherePerM = 1.5e-6;

    /// <summary>On a shorter baseline, <see cref="SlantErrorM"/> is under a centimetre for a high satellite and gets no unknowns.</summary>
    public const double SlantErrorFromM = 50_000;

    /// <summary>Temperature moves one band's or system's carrier delay against another's by about this much.</summary>
    public const double ReceiverDelayM = 0.005;

    /// <summary>
    /// How far an antenna's phase centre in one band lies above that in another. Taken for ionosphere, the difference would move
    /// the height several times as far.
    /// </summary>
    public const double PhaseCentreM = 0.01;

    /// <summary>An error in the time tags is held as the metres that it gives at this range rate, and so in milliseconds.</summary>
    public const double TagErrorUnitMps = 1000;

    /// <summary>With no base: how fast what the broadcast model misses of the zenith ionosphere changes, about 0.1 TECU a minute.</summary>
    public const double UnmodelledIonosphereRateMps = 3e-4;

    /// <summary>The lasting part of the zenith wet delay differs by up to this between distant places.</summary>
    private const double DistantWetDelayM = 0.03;

    /// <summary>The distance over which it does so; with the above, half a millimetre per kilometre at first.</summary>
    private const double WetCorrelationM = 60_000;

    /// <summary>The standard atmosphere misses up to this much of the wet delay's fall with height.</summary>
    private const double UnmodelledWetDelayM = 0.05;

    /// <summary>The scale height of water vapour.</summary>
    private const double WetScaleHeightM = 2000;

    /// <summary>A broadcast orbit's error across the line of sight, of up to 3 m, over the satellite's distance of 20,000 km.</summary>
    private const double OrbitErrorPerM = 1.5e-7;

    /// <summary>The troposphere's horizontal gradient, which differs by about this between distant places.</summary>
    private const double WetGradientM = 0.001;

    /// <summary>Each satellite's slant ionosphere.</summary>
    public static DelayProcess Ionosphere => new(KnotSpacingS: 120, CorrelationS: 2400);

    /// <summary>The zenith troposphere, and the receivers' carrier delays.</summary>
    public static DelayProcess Gradual => new(KnotSpacingS: 900, CorrelationS: 7200);

    /// <summary>The sigma of what differs between the ends in one satellite's range, alike in all bands, beside the zenith delay.</summary>
    public static double SlantErrorM(double baselineM, double sinElevation)
    {
        double orbitM = OrbitErrorPerM * baselineM;
        double gradientM = WetGradientM * (1 - Math.Exp(-baselineM / WetCorrelationM));
        return double.Hypot(orbitM, gradientM * PreciseTroposphere.GradientMapping(sinElevation));
    }

    /// <summary>The slant delay along a unit vector, per metre of the troposphere's gradient towards east and north.</summary>
    public static Enu GradientPartial(Enu direction)
    {
        double mapping = PreciseTroposphere.GradientMapping(Math.Min(direction.Up, 1)) / Math.Max(direction.Horizontal, 1e-6);
        return new Enu(mapping * direction.East, mapping * direction.North, 0);
    }

    /// <summary>The sigma of the zenith wet delay that differs between the ends.</summary>
    public static double WetDelayM(double baselineM, double aboveBaseM)
    {
        double byDistanceM = DistantWetDelayM * (1 - Math.Exp(-baselineM / WetCorrelationM));
        double byHeightM = UnmodelledWetDelayM * (1 - Math.Exp(-Math.Abs(aboveBaseM) / WetScaleHeightM));
        return double.Hypot(byDistanceM, byHeightM);
    }
}
