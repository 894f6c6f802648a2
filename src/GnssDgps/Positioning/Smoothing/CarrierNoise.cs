using System.Runtime.CompilerServices;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// The noise model of the whole-track solve, from which <see cref="ArcNoise"/> starts to learn. A value that names no source is a
/// judgement, checked on the recordings of docs/accuracy.md and on simulated ones.
/// </summary>
internal static class CarrierNoise
{
    /// <summary>The carrier's variance at a <see cref="Shape"/> of 1: 1.5 mm per receiver for a high, strong satellite.</summary>
    public const double UsualVarianceM2 = 1.5e-3 * 1.5e-3;

    /// <summary>
    /// The ionosphere-free combination has three times a carrier's noise, but of one receiver where the shape counts two.
    /// </summary>
    public const double IonosphereFreeVarianceM2 = UsualVarianceM2 * 9 / 2;

    /// <summary>RINEX rounds to a thousandth of a metre or cycle, so no learnt variance is below this.</summary>
    public const double LeastVarianceM2 = 1e-8;

    /// <summary>How long a code's multipath stays much the same: the time that counts as one independent sample.</summary>
    public const double CodeCorrelationS = 60;

    /// <summary>The same for a carrier.</summary>
    public const double CarrierCorrelationS = 120;

    /// <summary>Even where the code solution found no biases, the base's multipath leaves some: this share of the noise variance.</summary>
    public const double LastingCodeShare = 0.5;

    /// <summary>
    /// Errors are taken to follow Student's distribution with this many degrees of freedom, so that large ones lose their pull.
    /// Lange, Little and Taylor (1989) found that 4 serves in many applications.
    /// </summary>
    public const double StudentFreedom = 4;

    /// <summary>The learnt levels are Student's scales, and a robust estimate's variance is about this many times theirs.</summary>
    public const double VariancePerScale = 1.5;

    /// <summary>A standardised residual beyond this many sigma is excluded outright, before the others are weighted.</summary>
    public const double GrossErrorSigmas = 8;

    /// <summary>The median of an epoch's squared standardised residuals passes this seldom, and widens its covariance beyond it.</summary>
    public const double UsualMedianSquare = 4;

    /// <summary>The variance of the two receivers' noise, up to a scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Shape(in SignalRow row, float sinElevation) =>
        NoiseShape.Of(sinElevation, row.RoverStrength) + NoiseShape.Of(sinElevation, row.BaseStrength);

    /// <summary>How fast a satellite clock's random walk spoils a correction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ClockWalkM2PerS(in SignalPair pair) =>
        pair.Products?.ClockWalkM2PerS ?? SatelliteClocks.WalkM2PerS(pair.Satellite.System);

    /// <summary>The variance at a <see cref="Shape"/> of 1 before anything is learnt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double UsualVarianceOf(in SignalPair pair) => pair.IsIonosphereFree ? IonosphereFreeVarianceM2 : UsualVarianceM2;
}
