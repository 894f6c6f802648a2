using GnssDgps.Observations;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// What is known of the errors in corrected pseudoranges: a noise level per group of signals, and a lasting bias per track.
/// <see cref="CodeErrorLearner"/> finds them. Immutable.
/// </summary>
/// <param name="Weighting">How ranges are weighted.</param>
/// <param name="Scales">Per group: the variance at a <see cref="Shape"/> of 1.</param>
/// <param name="BiasVariances">Per group: the variance of the biases that are left.</param>
/// <param name="Biases">Per track.</param>
internal sealed record CodeErrors(Weighting Weighting, double[] Scales, double[] BiasVariances, double[] Biases)
{
    /// <summary>Half a metre per receiver: between a geodetic receiver and a cheap one.</summary>
    public const double UsualScale = 0.25;

    /// <summary>How fast the variance of a correction grows with its staleness, in m²/s.</summary>
    private const double WanderM2PerS = 1e-4;

    /// <summary>The atmosphere and orbit errors that differ between the ends, per metre of baseline, at the zenith.</summary>
    private const double GradientPerM = 2e-6;

    /// <summary>Per group: the variance of the biases before any is removed.</summary>
    public double[] BiasSpreads { get; init; } = [];

    /// <summary>Before anything is learnt.</summary>
    public static CodeErrors Usual(Weighting weighting) => new(weighting, [], [], []);

    /// <summary>
    /// Receivers of different makes delay each GLONASS channel differently, by metres.
    /// Two codes of one satellite differ by decimetres, and that does not cancel when base and rover track one each.
    /// </summary>
    public static double UsualBiasVariance(in Track track) =>
        (track.Satellite.System == GnssSystem.Glonass ? 1 : 0) + (track.Signal == track.BaseSignal ? 0 : 0.1);

    /// <summary>The variance of the two receivers' noise, up to the group's scale.</summary>
    public double Shape(in SignalRow row, float sinElevation) => Weighting switch
    {
        Weighting.Adaptive => NoiseShape.Of(sinElevation, row.RoverStrength) + (row.BaseNoiseShare * NoiseShape.Of(sinElevation, row.BaseStrength)),
        Weighting.Elevation => 2 * NoiseShape.Of(sinElevation, 0),
        _ => 4,
    };

    public double Scale(int group) => group < Scales.Length ? Scales[group] : UsualScale;

    public double Bias(int track) => track < Biases.Length ? Biases[track] : 0;

    public double BiasVariance(in Track track) =>
        Weighting != Weighting.Adaptive ? 0 : track.Group < BiasVariances.Length ? BiasVariances[track.Group] : UsualBiasVariance(track);

    /// <summary>The variance that the correction's age and distance add.</summary>
    public double TransferVariance(in SignalRow row, in Track track, float sinElevation, double baselineM)
    {
        double gradient = GradientPerM * baselineM * track.IonosphereRatio;
        return Weighting == Weighting.Equal ? 0 : (WanderM2PerS * row.CodeStalenessS) + (gradient * gradient / (0.1 + (sinElevation * sinElevation)));
    }
}
