using GnssDgps.Corrections;

namespace GnssDgps.Positioning;

/// <summary>Words that depend on where the corrections came from.</summary>
public static class SourceWords
{
    /// <summary>The name used in output files: <c>sbas</c> or <c>precise</c> for such corrections, else the quality's own.</summary>
    public static string Key(this SolutionQuality quality, CorrectionSource source) => source switch
    {
        CorrectionSource.Sbas when quality >= SolutionQuality.Code => "sbas",
        CorrectionSource.PreciseProducts when quality >= SolutionQuality.Code => "precise",
        _ => quality.Key(),
    };

    /// <summary>The cause and what to do about it, in English, for a run with this source of corrections.</summary>
    public static string Describe(this EpochReason reason, CorrectionSource source) => (reason, source) switch
    {
        (_, CorrectionSource.Base) => reason.Describe(),
        (EpochReason.NoCorrections, CorrectionSource.Sbas) =>
            "No SBAS message is in force at this time. Give messages that start some minutes before the recording.",
        (EpochReason.TooFewCorrections, CorrectionSource.Sbas) =>
            "SBAS corrects too few of the satellites. Give messages of the system that serves this place, from some minutes before.",
        (EpochReason.NoCorrections or EpochReason.TooFewCorrections or EpochReason.NoEphemerides, CorrectionSource.PreciseProducts) =>
            "The products have orbits and clocks for too few satellites at this time. Add products that cover it.",
        (EpochReason.NoCarrierPhase, _) => "The receiver has no carrier phase. Log raw phase.",
        (EpochReason.TooFewCarriers, _) =>
            "Too few carriers run unbroken through this epoch. Keep obstacles and interference away from the antenna.",
        (EpochReason.InconsistentRanges, _) => "The ranges contradict each other. Look for reflections or interference near the antenna.",
        _ => reason.Describe(),
    };
}
