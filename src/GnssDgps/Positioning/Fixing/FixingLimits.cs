namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// Every threshold of ambiguity resolution. A value that names no source was chosen on the recordings of docs/accuracy.md and on
/// simulated ones; that page also has the figures on others.
/// </summary>
internal static class FixingLimits
{
    // Before a fix.

    /// <summary>
    /// Antenna patterns and slow multipath keep even a long arc's ambiguity about this far from its integer, at one sigma.
    /// </summary>
    public const double ArcBiasCycles = 0.02;

    /// <summary>Three double differences can always be met by moving the position, so a fix starts from more.</summary>
    public const int FewestAmbiguities = 4;

    /// <summary>An ambiguity that is this uncertain even with all others known is not worth a try.</summary>
    public const double HopelessSigmaCycles = 0.2;

    /// <summary>
    /// The least success rate of bootstrapping (Teunissen 1998). It only screens out sets too weak to test: the covariance is cautious,
    /// and at 0.99 short real recordings went unfixed.
    /// </summary>
    public const double LeastSuccessRate = 0.8;

    /// <summary>
    /// The chi-square test's level: the best integers are refused if the true ones would lie so far off less often than this.
    /// </summary>
    public const double LeastProbability = 0.001;

    /// <summary>The ratio test (Euler and Schaffrin 1991): the second-best integers' squared distance over the best's.</summary>
    public const double LeastRatio = 2;

    /// <summary>The same once an ambiguity has been dropped for not fitting, which gave chance another try.</summary>
    public const double LeastRatioAfterMisfit = 3;

    /// <summary>
    /// The difference test (Tiberius and de Jonge 1995): twice the logarithm of the odds of the best integers against the next.
    /// </summary>
    public const double LeastDifference = 12;

    /// <summary>At most this share of a set may be dropped for not fitting, or for differing between the best two candidates.</summary>
    public const double MostDroppedShare = 0.25;

    /// <summary>An ambiguity that is dropped at this many sigma from its integer speaks against whole cycles.</summary>
    public const double MisfitSigmas = 2;

    /// <summary>The share of a sound recording's ambiguities that multipath or a half cycle keeps off the integers.</summary>
    public const double BiasedShare = 0.02;

    /// <summary>The natural logarithm of the odds for whole cycles that a recording with such ambiguities must give.</summary>
    public const double LeastLogOdds = 3;

    // After it.

    /// <summary>An arc whose mean residual is this large once it is held has the wrong integer, or an ambiguity that is none.</summary>
    public const double WorstMeanResidualCycles = 0.2;

    /// <summary>A float ambiguity is off the integers if it is this far from the nearest, and <see cref="ClearSigmas"/> too.</summary>
    public const double OffIntegerCycles = 0.2;

    /// <summary>
    /// A residual beyond this, and <see cref="ClearSigmas"/>, speaks against a fix. Those of wrong integers spread over half a cycle.
    /// </summary>
    public const double LargeResidualCycles = 0.1;

    /// <summary>The usual three sigma.</summary>
    public const double ClearSigmas = 3;

    /// <summary>An epoch is rejected if more than one in this many of its fixed carriers have large residuals.</summary>
    public const int CarriersPerLargeResidual = 3;

    /// <summary>One satellite off the integers may have a bias; this many suggest that the fixed ones are wrong.</summary>
    public const int FewestOffIntegerSatellites = 2;

    /// <summary>They reject an epoch if they are also this share of its fixed satellites.</summary>
    public const double OffIntegerShare = 0.25;

    /// <summary>Where more than this share of a carrier segment's epochs are rejected, none of its fixes is believed.</summary>
    public const double MostRejectedShare = 0.3;

    /// <summary>Four satellites give a position whatever their integers; a fifth can contradict it.</summary>
    public const int FewestSatellites = 5;

    /// <summary>What counts as centimetres, at one sigma: about a third of the 10 cm at which a fix is called wrong.</summary>
    public const double WorstHorizontalSigmaM = 0.035;

    /// <summary>The same for the height, where a fix is called wrong at 20 cm.</summary>
    public const double WorstVerticalSigmaM = 0.07;
}
