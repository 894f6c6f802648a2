using System.Runtime.CompilerServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>The part of an arc that lies in one block: the delays that it sees, and sums over the block's epochs.</summary>
internal struct BlockArc(Arc arc)
{
    public readonly Arc Arc = arc;

    /// <summary>The unknowns for its satellite's slant ionosphere at L1; null where that is negligible.</summary>
    public KnotPair? Ionosphere;

    /// <summary>
    /// The unknowns for its satellite's orbit error and tropospheric gradient; null on all but long baselines and with precise products.
    /// </summary>
    public KnotPair? SlantError;

    /// <summary>The unknowns for its group's carrier delay in the receivers; null for a code, or with one group only.</summary>
    public KnotPair? ReceiverDelay;

    /// <summary>The unknown for the height of its band's phase centres; null with one band only.</summary>
    public UnknownId? PhaseCentre;

    /// <summary>Its satellite's range rate at the block's middle.</summary>
    public float RangeRateMps;

    public ResidualSums Sums;
}

/// <summary>Weighted sums over the fitted rows of one arc.</summary>
internal struct ResidualSums
{
    public double Weight;

    public double WeightedResidual;

    public Enu WeightedPartial;

    public float WeightedSquares;

    /// <summary>The sum of the rows' redundancy numbers: their share of the degrees of freedom.</summary>
    public float Freedom;

    /// <summary>The part of <see cref="Weight"/> that answers to the error of an interpolated precise clock, and not to noise.</summary>
    public float ClockWeight;

    public readonly double MeanResidualM => WeightedResidual / Weight;

    public readonly Enu MeanPartial => WeightedPartial * (1 / Weight);

    /// <summary>Adds a row whose variance is in part a precise clock's. It tells of the noise only as far as it is not.</summary>
    public void Add(in FitRow row, double noiseShare)
    {
        double pull = noiseShare * noiseShare;
        Weight += row.Weight;
        WeightedResidual += row.Weight * row.Residual;
        WeightedPartial += row.Partial * row.Weight;
        WeightedSquares += (float)(pull * row.Weight * row.Residual * row.Residual);
        Freedom += (float)(pull * row.Redundancy);
        ClockWeight += (float)((1 - noiseShare) * row.Weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in FitRow row)
    {
        Weight += row.Weight;
        WeightedResidual += row.Weight * row.Residual;
        WeightedPartial += row.Partial * row.Weight;
        WeightedSquares += (float)(row.Weight * row.Residual * row.Residual);
        Freedom += (float)row.Redundancy;
    }
}
