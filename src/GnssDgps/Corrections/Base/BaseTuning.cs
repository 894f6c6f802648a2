namespace GnssDgps.Corrections.Base;

/// <summary>
/// The numbers that shape the base's corrections. Unless a source is named, each is this project's own working value, for the
/// reason given beside it: it comes from no standard, and was not derived from a measured distribution.
/// </summary>
internal static class BaseTuning
{
    /// <summary>After a longer gap between epochs, nothing is carried over.</summary>
    public const double LongestGapS = 600;

    /// <summary>
    /// A signal that other epochs go on without is carried over for this long: as far as a rover interpolates by default.
    /// </summary>
    public const double LongestHoleS = 300;

    /// <summary>The code clock follows the carrier's, and is pulled to the codes with this time constant.</summary>
    public const double ClockSteeringTimeS = 300;

    /// <summary>Where the codes' clock is this far from the carriers' prediction, it has stepped alone.</summary>
    public const double CodeClockStepM = 30;

    /// <summary>How far a carrier may be from its prediction over no time at all: under half a cycle of L1, which is 0.095 m.</summary>
    public const double SlipToleranceM = 0.06;

    /// <summary>How fast the satellite's clock widens that tolerance.</summary>
    public const double SlipToleranceClockMps = 0.002;

    /// <summary>How fast the atmosphere widens it at the zenith, where the corrections hold the whole delay.</summary>
    public const double SlipToleranceWholeAtmosphereMps = 0.003;

    /// <summary>The same where they hold only what the models miss.</summary>
    public const double SlipToleranceModelledAtmosphereMps = 0.0006;

    /// <summary>The atmosphere's part grows as 1 / sin(elevation) down to this sine, which is 5.7°.</summary>
    public const double LeastSinElevation = 0.1;

    /// <summary>A carrier that jumps this far starts a new arc, even if the receiver reports no loss of lock.</summary>
    public const double NewArcJumpM = 100;

    /// <summary>The least ratio of two wavelengths that gives the ionosphere: L2 with L1 (1.28), but not L5 with L2 (1.04).</summary>
    public const double LeastWavelengthRatio = 1.2;

    /// <summary>The time constant of a correction's rate, from the carrier.</summary>
    public const double CarrierRateTimeS = 45;

    /// <summary>The shortest that time constant is at the start, so that one noisy step does not set the rate.</summary>
    public const double ShortestRateTimeS = 10;

    /// <summary>The time constant of the rate where there is no carrier: long, since code is far noisier.</summary>
    public const double CodeRateTimeS = 600;

    /// <summary>The smoothing window on one band: short, since the ionosphere pulls code and carrier apart.</summary>
    public const double SingleBandWindowS = 100;

    /// <summary>The smoothing window on two bands, which are free of that divergence.</summary>
    public const double DualBandWindowS = 900;

    /// <summary>Code samples closer in time than this are not independent.</summary>
    public const double CodeCorrelationS = 40;

    /// <summary>A code this far from its average is a fault, or the end of one, and is not averaged in.</summary>
    public const double CodeJumpM = 12;
}
