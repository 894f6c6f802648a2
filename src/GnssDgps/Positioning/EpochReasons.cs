using GnssDgps.Corrections;

namespace GnssDgps.Positioning;

/// <summary>Words for the reasons.</summary>
public static class EpochReasons
{
    /// <summary>The cause and what to do about it, in English; empty for <see cref="EpochReason.None"/>.</summary>
    public static string Describe(this EpochReason reason) => Words(reason).Advice;

    /// <summary>The name used in output files, such as <c>no_corrections</c>; empty for <see cref="EpochReason.None"/>.</summary>
    public static string Key(this EpochReason reason) => Words(reason).Key;

    /// <summary>The name used in output files, such as <c>code</c>.</summary>
    public static string Key(this SolutionQuality quality) => quality switch
    {
        SolutionQuality.Standalone => "standalone",
        SolutionQuality.Code => "code",
        SolutionQuality.Smoothed => "smoothed",
        SolutionQuality.Fixed => "fixed",
        _ => "none",
    };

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

    private static (string Key, string Advice) Words(EpochReason reason) => reason switch
    {
        EpochReason.TooFewSatellites => (
            "too_few_satellites",
            "The rover tracked too few satellites. Select more systems, or give the antenna a clearer sky."),
        EpochReason.NoEphemerides => (
            "no_ephemerides",
            "Too few satellites have a healthy ephemeris. Add navigation files that cover this time and these systems."),
        EpochReason.MaskedOut => (
            "masked_out",
            "The masks leave too few satellites. Lower the elevation or signal-strength mask."),
        EpochReason.PoorGeometry => (
            "poor_geometry",
            "The satellites are too few or too close together to give a position. Select more systems or lower the elevation mask."),
        EpochReason.InconsistentRanges => (
            "inconsistent_ranges",
            "The ranges contradict each other. Look for reflections or interference near the antennas."),
        EpochReason.NoCorrections => (
            "no_corrections",
            "The base has no data near this time. Use a base recording that covers it, or raise the age limit."),
        EpochReason.TooFewCorrections => (
            "too_few_corrections",
            "Base and rover share too few satellites and signals. Use a base that tracks the rover's systems."),
        EpochReason.NoCarrierPhase => (
            "no_carrier_phase",
            "The rover or the corrections have no carrier phase. Log raw phase at both receivers."),
        EpochReason.TooFewCarriers => (
            "too_few_carriers",
            "Too few carriers run unbroken through this epoch. "
                + "Keep obstacles and interference away from both antennas, and add a ground plane."),
        EpochReason.AmbiguitiesNotFixed => (
            "ambiguities_not_fixed",
            "No ambiguities could be fixed safely. "
                + "Record for longer without losing lock, use a nearer base, or add systems or a second band."),
        EpochReason.FixedGeometryWeak => (
            "fixed_geometry_weak",
            "The satellites with fixed ambiguities are too few or too poorly placed to give centimetres. "
                + "Add systems, or use a nearer base."),
        EpochReason.FixRejected => (
            "fix_rejected",
            "The fixed ambiguities leave residuals too large to believe them. "
                + "Look for reflections near either antenna, or use a nearer base."),
        EpochReason.BaseMoved => (
            "base_moved",
            "The base moved, and its position at this time is not known to centimetres. "
                + "Process this span on its own, with the coordinates of the base's new place."),
        EpochReason.ModesDisagree => (
            "modes_disagree",
            "Two modes disagree beyond their sigmas, so the lower was taken and its sigma widened. "
                + "Look for reflections, or faults in the logs."),
        EpochReason.LargeSigma => (
            "large_sigma",
            "The sigma is far above what is usual for this quality. Give the antenna a clearer sky, so that the carriers run longer."),
        EpochReason.Bridged => (
            "bridged",
            "Too few satellites give a position here, so it was bridged from the epochs on either side. Check its sigma."),
        EpochReason.WrongLength => (
            "wrong_length",
            "The fixed baseline does not have the length that was given. Check that length and the antenna heights."),
        EpochReason.TooManySignals => (
            "too_many_signals",
            "The epoch has over 120 satellites or 500 signals, more than any sky, so it was solved alone, by its codes. "
                + "Check the recording, or select fewer systems."),
        _ => ("", ""),
    };
}
