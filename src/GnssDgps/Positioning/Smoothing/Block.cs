using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>The unknowns for the two components of the troposphere's horizontal gradient.</summary>
internal readonly record struct GradientKnots(KnotPair East, KnotPair North);

/// <summary>
/// Up to a minute of successive epochs that have the same carrier arcs. A change in the <see cref="Unknowns"/> moves all their
/// positions alike, so the block's mean residuals stand for its epochs when the unknowns are solved.
/// </summary>
internal sealed class Block(ArraySegment<RoverEpoch> epochs, BlockArc[] arcs)
{
    public ArraySegment<RoverEpoch> Epochs => epochs;

    /// <summary>First the carriers, in the order of each epoch's signals; then the codes.</summary>
    public Span<BlockArc> Arcs => arcs;

    /// <summary>Its time in seconds from the start of the recording.</summary>
    public double MiddleS { get; } = (epochs[0].ElapsedS + epochs[^1].ElapsedS) / 2;

    /// <summary>Whether the carriers alone determine its positions. If not, it is one epoch, which keeps its code solution.</summary>
    public required bool HasEnoughCarriers { get; init; }

    /// <inheritdoc cref="RoverEpoch.CarrierSegment"/>
    public required int CarrierSegment { get; init; }

    /// <summary>The unknowns for the zenith troposphere on either side; null where it is negligible.</summary>
    public KnotPair? Troposphere { get; set; }

    /// <summary>The unknowns for the troposphere's gradient towards east and north; null except with precise products.</summary>
    public GradientKnots? Gradient { get; set; }

    /// <summary>Seconds from the middle of its carrier segment's first block.</summary>
    public double IntoSegmentS { get; set; }

    /// <summary>
    /// The unknowns for the error in the time tags on either side, as far apart as the ionosphere's; null if there is none.
    /// </summary>
    public KnotPair? TagError { get; set; }

    /// <summary>The test for such an error, while that is under way.</summary>
    public TagErrorTest? TagTest { get; set; }

    /// <summary>The mean position of the marker by the latest fits.</summary>
    public Ecef MeanMarker { get; set; }

    /// <summary>What the uncertainty of the <see cref="Unknowns"/> adds to each epoch's covariance.</summary>
    public EnuCovariance ParameterCovariance { get; set; }

    public void ClearSums()
    {
        foreach (ref BlockArc part in Arcs)
        {
            part.Sums = default;
        }
    }

    /// <summary>How far a time lies from the knot before the block's middle towards the next, about 0 to 1.</summary>
    public double ShareBetweenKnots(double timeS, double knotSpacingS) => (timeS / knotSpacingS) - Math.Floor(MiddleS / knotSpacingS);
}
