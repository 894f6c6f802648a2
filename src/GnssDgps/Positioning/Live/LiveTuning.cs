namespace GnssDgps.Positioning.Live;

/// <summary>
/// What the live filter needs beyond the numbers of the whole-track solve. Each is a judgement, checked on the recordings of
/// docs/accuracy.md and on simulated ones.
/// </summary>
internal static class LiveTuning
{
    /// <summary>Errors last far longer than this, so the filter takes an epoch no more often. The epochs between are only fitted.</summary>
    public const double UpdateIntervalS = 0.95;

    /// <summary>The same once the integers are confirmed, while no arc begins or ends.</summary>
    public const double SteadyUpdateIntervalS = 2.95;

    /// <summary>Once every carrier that can be is fixed, the filter waits for the ionosphere to change, but no longer than this.</summary>
    public const double LongestUpdateIntervalS = 15;

    /// <summary>The least interval while no new base epoch comes, since each update counts the last one's noise again.</summary>
    public const double StaleUpdateIntervalS = 5;

    /// <summary>An arc or a delay that was not seen for longer is forgotten.</summary>
    public const double LongestAbsenceS = 125;

    /// <summary>The share of a code's variance that is multipath; the rest is new at each epoch.</summary>
    public const double CodeMultipathShare = 0.8;

    /// <summary>The same for a carrier.</summary>
    public const double CarrierMultipathShare = 0.5;

    /// <summary>How long a carrier's multipath lasts.</summary>
    public const double CarrierCorrelationS = 120;

    /// <summary>A correction that is carried forward gets a state for its error once that passes 5 mm.</summary>
    public const double NoticeableExtrapolationM2 = 0.005 * 0.005;

    /// <summary>
    /// The filter takes that error's variance as this many times what the fits do. A wrong rate gives it long tails, and a state has no
    /// robust weight. It was chosen on a base log with gaps of up to 40 s.
    /// </summary>
    public const double ExtrapolationFactor = 3;

    /// <summary>A held integer is let go once its float value is this many sigma away, given those that were held before it.</summary>
    public const double ReleaseSigmas = 5;

    /// <summary>Integers are searched afresh at every update until the same have been found for this long. Then they are held.</summary>
    public const double ConfirmationS = 20;

    /// <summary>Held integers are compared with a fresh search this often.</summary>
    public const double RecheckS = 30;

    /// <summary>A carrier that the fits exclude for this long gets a new ambiguity, and integers that they reject are let go.</summary>
    public const double LongestExclusionS = 4.5;

    /// <summary>This much of a carrier counts as one sample of its noise level.</summary>
    public const double NoiseSampleS = 60;

    /// <summary>Noise levels and the ionosphere's are those of about this much of the past.</summary>
    public const double MemoryS = 3600;
}
