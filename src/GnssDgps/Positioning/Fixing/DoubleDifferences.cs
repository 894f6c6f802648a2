using GnssDgps.Observations;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// The difference of two satellites' ambiguities. Each is already one between the receivers, so this is a whole number of cycles.
/// </summary>
internal readonly record struct DoubleDifference(Arc Arc, Arc Reference);

/// <summary>The double differences of one block.</summary>
/// <param name="Open">Those that are not fixed yet, best first.</param>
/// <param name="FixedCount">How many are fixed already.</param>
internal sealed record DoubleDifferences(List<DoubleDifference> Open, int FixedCount)
{
    /// <summary>Each further arc that one is fixed to multiplies its merit by this, so that such an arc becomes the reference.</summary>
    private const double MeritPerFixedArc = 1000;

    /// <summary>Whether an arc's ambiguity can be an integer away from another's. GLONASS has a bias per frequency channel.</summary>
    public static bool IsFixable(Arc arc, SignalCatalog catalog) =>
        arc.IsCarrier && arc.Parity != CycleParity.Unresolved && catalog.Pairs[arc.Pair].Satellite.System != GnssSystem.Glonass;

    /// <summary>Differences each family's arcs against its best.</summary>
    public static DoubleDifferences Of(Block block, SignalCatalog catalog, FixedAmbiguities fixedSoFar)
    {
        List<Candidate> candidates = RankCandidates(block, catalog, fixedSoFar);
        var open = new List<DoubleDifference>();
        int fixedCount = 0;
        for (int i = 0; i < candidates.Count; i++)
        {
            Candidate candidate = candidates[i];
            int reference = candidates.FindIndex(other => other.Family == candidate.Family);
            bool isFixedToABetterOne = candidates.FindIndex(other => other.Root == candidate.Root) < i;
            if (isFixedToABetterOne)
            {
                fixedCount++;
            }
            else if (reference < i)
            {
                open.Add(new DoubleDifference(candidate.Arc, candidates[reference].Arc));
            }
        }

        return new DoubleDifferences(open, fixedCount);
    }

    /// <summary>
    /// The open differences without the references that no fix has vouched for: the next best arc takes the place of each.
    /// </summary>
    public List<DoubleDifference> WithoutUnfixedReferences()
    {
        var rest = new List<DoubleDifference>();
        foreach (DoubleDifference difference in Open)
        {
            Arc reference = difference.Reference.IsFixed
                ? difference.Reference
                : Open.Find(other => other.Reference == difference.Reference).Arc;
            if (reference != difference.Arc)
            {
                rest.Add(new DoubleDifference(difference.Arc, reference));
            }
        }

        return rest;
    }

    private static List<Candidate> RankCandidates(Block block, SignalCatalog catalog, FixedAmbiguities fixedSoFar)
    {
        var candidates = new List<Candidate>(block.Arcs.Length);
        foreach (ref readonly BlockArc part in block.Arcs)
        {
            Arc arc = part.Arc;
            if (IsFixable(arc, catalog) && part.Sums.Weight > 0)
            {
                ref readonly SignalPair pair = ref catalog.Pairs[arc.Pair];
                var family = new Family(pair.Group, pair.IsBeiDouGeostationary);
                double information = part.Sums.Weight * arc.EpochCount / arc.EpochsPerSample;
                candidates.Add(new Candidate(arc, family, fixedSoFar.InTermsOfRoot(arc.Unknown).Unknown, information));
            }
        }

        int[] roots = [.. candidates.Select(candidate => candidate.Root.Index)];
        List<Candidate> ranked = candidates.ConvertAll(candidate =>
        {
            int fixedTogether = roots.AsSpan().Count(candidate.Root.Index);
            return candidate with { Merit = candidate.Merit * Math.Pow(MeritPerFixedArc, fixedTogether) };
        });
        ranked.Sort((left, right) => left.Merit == right.Merit ? left.Arc.Index - right.Arc.Index : right.Merit.CompareTo(left.Merit));
        return ranked;
    }

    /// <summary>
    /// Arcs whose ambiguities differ by whole cycles. Signals are never mixed, which keeps out the quarter cycles between codes.
    /// Makers differ by half a cycle on BeiDou's geostationary satellites (Nadarajah, Teunissen and Raziq 2013).
    /// </summary>
    private readonly record struct Family(int Group, bool IsBeiDouGeostationary);

    private readonly record struct Candidate(Arc Arc, Family Family, UnknownId Root, double Merit);
}
