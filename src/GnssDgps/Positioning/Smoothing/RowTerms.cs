using System.Runtime.CompilerServices;
using GnssDgps.Atmosphere;
using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>An unknown in an equation, with its coefficient.</summary>
internal readonly record struct UnknownTerm(UnknownId Unknown, double Coefficient);

/// <summary>The derivatives of the equations in <see cref="EpochFitter"/> by the unknowns. A workspace for one thread.</summary>
internal sealed class RowTerms(SignalCatalog catalog)
{
    /// <summary>A bias, a phase centre, two knots of each of six delays, and two for the time tags.</summary>
    public const int Most = 16;

    private readonly UnknownTerm[] terms = new UnknownTerm[Most];
    private int count;

    /// <summary>The last block, and where its middle lies between the knots of the gradual delays and of the ionosphere.</summary>
    private Block? loaded;
    private double gradualShare;
    private double ionosphereShare;

    /// <summary>The terms of a row at its block's middle. They hold until the next call.</summary>
    public ReadOnlySpan<UnknownTerm> Of(Block block, in FitRow row)
    {
        ref readonly BlockArc part = ref block.Arcs[row.Source];
        Load(block);
        count = 0;
        Add(part.Arc.Unknown, 1);
        if (part.Ionosphere is { } ionosphere)
        {
            double ratio = catalog.Pairs[part.Arc.Pair].IonosphereRatio;
            Add(ionosphere, ionosphereShare, part.Arc.IsCarrier ? -ratio : ratio);
        }

        if (part.SlantError is { } slantError)
        {
            Add(slantError, gradualShare, 1);
        }

        if (part.ReceiverDelay is { } receiverDelay)
        {
            Add(receiverDelay, gradualShare, 1);
        }

        if (part.PhaseCentre is { } phaseCentre)
        {
            Add(phaseCentre, row.Partial.Up);
        }

        if (block.Troposphere is { } troposphere)
        {
            Add(troposphere, gradualShare, Troposphere.WetMapping(-row.Partial.Up));
        }

        if (block.Gradient is { } gradient)
        {
            Enu partial = DelayPriors.GradientPartial(row.Partial * -1);
            Add(gradient.East, gradualShare, partial.East);
            Add(gradient.North, gradualShare, partial.North);
        }

        double rate = part.RangeRateMps / DelayPriors.TagErrorUnitMps;
        if (block.TagError is { } tagError)
        {
            Add(tagError, ionosphereShare, rate);
        }
        else if (block.TagTest is { } test)
        {
            Add(test.Offset, rate);
            Add(test.Drift, rate * block.IntoSegmentS / TagErrorTest.DriftTimeS);
        }

        return terms.AsSpan(0, count);
    }

    private void Load(Block block)
    {
        if (block != loaded)
        {
            loaded = block;
            gradualShare = block.ShareBetweenKnots(block.MiddleS, DelayPriors.Gradual.KnotSpacingS);
            ionosphereShare = block.ShareBetweenKnots(block.MiddleS, DelayPriors.Ionosphere.KnotSpacingS);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(UnknownId unknown, double coefficient) => terms[count++] = new UnknownTerm(unknown, coefficient);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(KnotPair knots, double share, double coefficient)
    {
        Add(knots.Before, coefficient * (1 - share));
        Add(knots.After, coefficient * share);
    }
}
