using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// Which ambiguities are fixed to which, and by what difference. Those that are fixed to each other, however indirectly, have one
/// root (a disjoint-set forest with path compression).
/// </summary>
internal sealed class FixedAmbiguities(int unknownCount)
{
    /// <summary>Per unknown: its value in terms of the one that it is fixed to; null for a root.</summary>
    private readonly ArcBias?[] parents = new ArcBias?[unknownCount];

    /// <summary>An unknown's value as its root's plus a constant.</summary>
    public ArcBias InTermsOfRoot(UnknownId unknown)
    {
        UnknownId root = unknown;
        double totalM = 0;
        while (parents[root.Index] is { } parent)
        {
            totalM += parent.OffsetM;
            root = parent.Unknown;
        }

        // Points every unknown on the way straight at the root, so that the next search is short.
        double remainingM = totalM;
        while (parents[unknown.Index] is { } parent)
        {
            parents[unknown.Index] = new ArcBias(root, remainingM);
            remainingM -= parent.OffsetM;
            unknown = parent.Unknown;
        }

        return new ArcBias(root, totalM);
    }

    /// <summary>Records that one unknown is another, of a different root, plus a constant.</summary>
    public void Fix(UnknownId unknown, UnknownId reference, double differenceM)
    {
        ArcBias own = InTermsOfRoot(unknown);
        ArcBias other = InTermsOfRoot(reference);
        parents[own.Unknown.Index] = new ArcBias(other.Unknown, differenceM + other.OffsetM - own.OffsetM);
    }
}
