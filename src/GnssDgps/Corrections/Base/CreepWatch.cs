namespace GnssDgps.Corrections.Base;

/// <summary>A way that the antenna has crept, and that no set-up's position holds yet.</summary>
/// <param name="SinceS">The time from which it may have crept.</param>
/// <param name="LengthM">How far.</param>
internal readonly record struct Creep(double SinceS, double LengthM);

/// <summary>
/// Finds a steady creep of the base's antenna in the rates of its carriers. Over minutes the atmosphere adds as much as the creep, so
/// its length serves as an uncertainty and not as a correction. The numbers are this project's own working values.
/// </summary>
internal sealed class CreepWatch
{
    /// <summary>The rates are means over minutes, and are tested this often.</summary>
    private const double IntervalS = 5;

    /// <summary>Rates that leave a larger variance factor come from the atmosphere, or from a wrong position.</summary>
    private const double LargestVarianceFactor = 4;

    /// <summary>With one satellite to spare, any rates may fit by chance.</summary>
    private const int LeastFreedom = 2;

    /// <summary>An error in the position feigns a velocity of up to about twice the rate at which a line of sight turns.</summary>
    private const double FeignedPerS = 3e-4;

    /// <summary>The ionosphere's rates feign a velocity of up to about this many times their median size, mostly in height.</summary>
    private const double FeignedPerIonosphere = 4;

    /// <summary>That size where one band cannot measure it: about what the broadcast model leaves at solar maximum.</summary>
    private const double UnmeasuredIonosphereMps = 0.0005;

    private readonly IonosphereRates ionosphere = new();
    private double testedS = double.NegativeInfinity;

    /// <summary>The time up to which a creep has been reported.</summary>
    private double reportedS = double.NegativeInfinity;

    /// <summary>The creep since the last one reported, if the carriers show any.</summary>
    public Creep? Find(CarrierWatch carriers, CodeWatch codes, ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        if (timeS - testedS < IntervalS)
        {
            return null;
        }

        testedS = timeS;
        double ionosphereMps = ionosphere.Measure(residuals, timeS) ?? UnmeasuredIonosphereMps;
        if (carriers.Velocity(residuals, out double spanS) is not { } velocity || !IsClear(velocity))
        {
            return null;
        }

        double speedMps = velocity.Offset.Length;
        double feignedMps = (FeignedPerS * codes.OwnOffset()?.Offset.Length ?? 0) + (FeignedPerIonosphere * ionosphereMps);
        if (speedMps < MoveLimits.SlowestCreepMps + feignedMps || speedMps * spanS < MoveLimits.SmallestMoveM)
        {
            return null;
        }

        double sinceS = Math.Max(reportedS, carriers.RememberedS - spanS);
        reportedS = timeS;
        return new Creep(sinceS, speedMps * (timeS - sinceS));
    }

    /// <summary>
    /// A fit can leave out the one satellite that contradicts it, so each exclusion asks for more redundancy among the rest.
    /// </summary>
    private static bool IsClear(Displacement velocity) =>
        velocity is { Significance: > MoveLimits.Significance, VarianceFactor: < LargestVarianceFactor }
        && velocity.Freedom >= LeastFreedom * (1 + velocity.Excluded);
}
