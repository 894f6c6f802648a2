using System.Runtime.CompilerServices;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// The model of <see cref="PseudorangeNoise"/> with what <see cref="CodeErrorLearner"/> found in a recording: a noise level per group
/// of signals, and a lasting bias per signal pair. Groups and pairs that appeared since then have the usual values. Immutable.
/// </summary>
/// <param name="Weighting">How ranges are weighted.</param>
/// <param name="Scales">Per group: the variance at a <see cref="Shape"/> of 1, in m².</param>
/// <param name="BiasVariances">Per group: the variance of the biases that are left, in m².</param>
/// <param name="Biases">Per signal pair, in metres.</param>
internal sealed record CodeErrors(Weighting Weighting, double[] Scales, double[] BiasVariances, double[] Biases)
{
    /// <summary>Per group: the variance of the biases before any is removed, in m².</summary>
    public double[] BiasVariancesBeforeRemoval { get; init; } = [];

    /// <summary>The noise of a high, strong satellite's pseudorange in the noisiest group, per receiver.</summary>
    public double LargestNoiseM => Math.Sqrt(Scales.DefaultIfEmpty().Max());

    /// <summary>Before anything is learnt.</summary>
    public static CodeErrors Usual(Weighting weighting) => new(weighting, [], [], []);

    /// <summary>The variance of a corrected range, in m².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Variance(in SignalRow row, in SignalPair pair, float sinElevation, double baselineM)
    {
        double noise = Scale(pair.Group) * Shape(row, sinElevation);
        return noise + BiasVariance(pair) + TransferVariance(row, pair, sinElevation, baselineM);
    }

    /// <inheritdoc cref="PseudorangeNoise.Shape"/>
    public double Shape(in SignalRow row, float sinElevation) => PseudorangeNoise.Shape(Weighting, row, sinElevation);

    public double Scale(int group) => group < Scales.Length ? Scales[group] : PseudorangeNoise.UsualScaleM2;

    public double Bias(int pair) => pair < Biases.Length ? Biases[pair] : 0;

    /// <inheritdoc cref="PseudorangeNoise.TransferVariance"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TransferVariance(in SignalRow row, in SignalPair pair, float sinElevation, double baselineM) =>
        Weighting == Weighting.Equal ? 0 : PseudorangeNoise.TransferVariance(row, pair, sinElevation, baselineM);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BiasVariance(in SignalPair pair)
    {
        if (Weighting != Weighting.Adaptive)
        {
            return 0;
        }

        return pair.Group < BiasVariances.Length ? BiasVariances[pair.Group] : PseudorangeNoise.UsualBiasVariance(pair);
    }
}
