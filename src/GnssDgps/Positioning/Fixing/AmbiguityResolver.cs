using GnssDgps.Computing;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// Fixes double-differenced ambiguities during one sweep back through the blocks. At each block the float estimates are those of the
/// whole recording, and only the arcs alive there are searched, which keeps the work linear. Each fix sharpens the arcs met after it.
/// </summary>
internal sealed class AmbiguityResolver(FloatSolution solution, IntegerEvidence evidence)
{
    /// <summary>After a search from nothing has failed, the next waits this long.</summary>
    private const double RetryAfterS = 20;

    private readonly FixedAmbiguities fixedSoFar = new(solution.Unknowns.Count);
    private readonly bool[] wasTried = new bool[solution.Arcs.Count];
    private double failedAtS = double.PositiveInfinity;

    public int FixCount { get; private set; }

    /// <summary>Fixes what it can of a block's ambiguities, whose steps and covariance <paramref name="system"/> holds.</summary>
    public void Visit(Block block, FrontalSystem system)
    {
        if (!block.HasEnoughCarriers || !HasUntriedArc(block))
        {
            return;
        }

        bool failedLately = failedAtS - block.MiddleS < RetryAfterS;
        if (failedLately && DoubleDifferences.Of(block, solution.Catalog, fixedSoFar).FixedCount < FixingLimits.FewestAmbiguities)
        {
            return;
        }

        foreach (ref readonly BlockArc part in block.Arcs)
        {
            wasTried[part.Arc.Index] = true;
        }

        var search = new AmbiguitySearch(solution.Catalog, new Estimates(solution.Unknowns, system), fixedSoFar, evidence);
        failedAtS = search.FixAll(block) < FixingLimits.FewestAmbiguities ? block.MiddleS : double.PositiveInfinity;
        FixCount += search.FixCount;
    }

    /// <summary>Makes the arcs that were fixed to each other share one unknown.</summary>
    public void Apply() => solution.ReplaceBiases(arc =>
    {
        ArcBias root = fixedSoFar.InTermsOfRoot(arc.Unknown);
        return new ArcBias(root.Unknown, arc.OffsetM + root.OffsetM);
    });

    private bool HasUntriedArc(Block block)
    {
        foreach (ref readonly BlockArc part in block.Arcs)
        {
            if (!wasTried[part.Arc.Index] && DoubleDifferences.IsFixable(part.Arc, solution.Catalog))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The unknowns' values, with the steps that the sweep has for them.</summary>
    private sealed class Estimates(Unknowns unknowns, FrontalSystem system) : IAmbiguityEstimates
    {
        public double EstimateM(UnknownId unknown) => unknowns[unknown].ValueM + system.Solution(SlotOf(unknown));

        public double CovarianceM2(UnknownId unknown, UnknownId other) => system.Row(SlotOf(unknown))[SlotOf(other)];

        public void Condition(UnknownId unknown, UnknownId reference, double differenceM, double varianceM2) =>
            system.Condition(SlotOf(unknown), SlotOf(reference), differenceM - (EstimateM(unknown) - EstimateM(reference)), varianceM2);

        private int SlotOf(UnknownId unknown) => system.SlotOf(unknown.Index);
    }
}
