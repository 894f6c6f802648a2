using GnssDgps.Observations;

namespace GnssDgps.Corrections.Sbas;

/// <summary>What became of the epochs that asked for SBAS corrections. Any thread may add to it; read it when they have ended.</summary>
internal sealed class SbasTally
{
    private readonly Lock gate = new();

    public SortedDictionary<SbasGap, int> EpochsByGap { get; } = [];

    /// <summary>The PRNs of the GEOs that served.</summary>
    public SortedSet<int> Geos { get; } = [];

    /// <summary>Of those, the ones that were under test.</summary>
    public SortedSet<int> GeosUnderTest { get; } = [];

    /// <summary>The satellites in view that a GEO said must not be used.</summary>
    public HashSet<SatelliteId> Forbidden { get; } = [];

    /// <param name="best">The GEO that came nearest to serving the epoch; null where there are no messages.</param>
    public void Add(CorrectedSky? best)
    {
        lock (gate)
        {
            SbasGap gap = best?.Gap ?? SbasGap.NoMessages;
            EpochsByGap[gap] = EpochsByGap.GetValueOrDefault(gap) + 1;
            Forbidden.UnionWith(best?.Forbidden ?? []);
            if (best is { Gap: SbasGap.None })
            {
                Geos.Add(best.Prn);
                if (best.IsUnderTest)
                {
                    GeosUnderTest.Add(best.Prn);
                }
            }
        }
    }
}
