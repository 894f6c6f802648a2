using GnssDgps.Atmosphere;
using GnssDgps.Computing;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>A vertical ionospheric delay on L1, and the bound on its variance.</summary>
internal readonly record struct VerticalDelay(double DelayM, double BoundM2);

/// <summary>What a GEO says of a grid point at one moment.</summary>
/// <param name="Delay">Null where the point is not monitored or not to be used, or its delay is missing or has timed out.</param>
/// <param name="IsDoNotUse">Whether no delay may be formed in the cells around it.</param>
internal readonly record struct GridValue(VerticalDelay? Delay, bool IsDoNotUse = false);

/// <summary>One GEO's ionospheric grid over time: the masks of type 18 and the delays of type 26 (RTCA DO-229, A.4.4.9 and 10).</summary>
internal sealed class IonosphereGrid
{
    private const int PointsPerBlock = 15;
    private const int DoNotUseSteps = 511;
    private const double DelayStepM = 0.125;

    private readonly Dictionary<(int Band, int Iodi), Timeline<GridPoint[]>> masksByIssue = [];
    private readonly Timeline<HashSet<GridPoint>>[] masksByBand =
        [.. Enumerable.Range(0, GridBands.Count).Select(_ => new Timeline<HashSet<GridPoint>>())];
    private readonly Dictionary<GridPoint, Timeline<Entry>> delays = [];
    private readonly Timeline<int> bandCounts = new();

    /// <summary>Type 18. All masks must be added before any delay.</summary>
    public void AddMask(ref BitReader fields, GpsTime start)
    {
        bandCounts.Add(start, (int)fields.Unsigned(4));
        int band = (int)fields.Unsigned(4);
        int iodi = (int)fields.Unsigned(2);
        if (band >= GridBands.Count)
        {
            return;
        }

        List<GridPoint> points = [];
        foreach (GridPoint point in GridBands.PointsOf(band))
        {
            if (fields.Flag())
            {
                points.Add(point);
            }
        }

        masksByIssue.TryAdd((band, iodi), new Timeline<GridPoint[]>());
        masksByIssue[(band, iodi)].Add(start, [.. points]);
        masksByBand[band].Add(start, [.. points]);
    }

    /// <summary>Type 26.</summary>
    public void AddDelays(ref BitReader fields, GpsTime start)
    {
        int band = (int)fields.Unsigned(4);
        int first = PointsPerBlock * (int)fields.Unsigned(4);
        Span<Entry> entries = stackalloc Entry[PointsPerBlock];
        foreach (ref Entry entry in entries)
        {
            entry = new Entry(DelaySteps: (int)fields.Unsigned(9), Givei: (int)fields.Unsigned(4));
        }

        int iodi = (int)fields.Unsigned(2);
        GridPoint[] points = masksByIssue.GetValueOrDefault((band, iodi))?.Around(start, Mops.GridMaskTimeoutS)?.Value ?? [];
        for (int i = 0; i < PointsPerBlock && first + i < points.Length; i++)
        {
            delays.TryAdd(points[first + i], new Timeline<Entry>());
            delays[points[first + i]].Add(start, entries[i]);
        }
    }

    /// <summary>Whether the masks of all the bands that the GEO sends are at hand.</summary>
    public bool HasAllMasks(Moment moment) =>
        masksByBand.Count(masks => masks.Latest(moment, Mops.GridMaskTimeoutS) is not null)
        >= bandCounts.Latest(moment, Mops.GridMaskTimeoutS)?.Value;

    /// <summary>Null for a point that is in no mask.</summary>
    public GridValue? At(GridPoint point, Moment moment, Degradation degradation)
    {
        if (!IsInMask(point, moment))
        {
            return null;
        }

        return delays.GetValueOrDefault(point)?.Latest(moment, Mops.GridDelayTimeoutS) switch
        {
            { Value.DelaySteps: DoNotUseSteps } => new GridValue(null, IsDoNotUse: true),
            { Value: var entry } sent when entry.Givei < Mops.GiveVariancesM2.Length => new GridValue(new VerticalDelay(
                DelayStepM * entry.DelaySteps, degradation.GridBoundM2(Mops.GiveVariancesM2[entry.Givei], moment.Time - sent.Start))),
            _ => new GridValue(null),
        };
    }

    /// <summary>Whether the masks have a cell around a pierce point, whatever is known of its delays.</summary>
    public bool Covers(PiercePoint pierce, Moment moment)
    {
        var masks = new GridInterpolation(point => IsInMask(point, moment) ? new GridValue(new VerticalDelay(0, 0)) : null);
        return masks.At(pierce.LatitudeDeg, pierce.LongitudeDeg) is not null;
    }

    private bool IsInMask(GridPoint point, Moment moment)
    {
        foreach (Timeline<HashSet<GridPoint>> masks in masksByBand)
        {
            if (masks.Latest(moment, Mops.GridMaskTimeoutS) is { } mask && mask.Value.Contains(point))
            {
                return true;
            }
        }

        return false;
    }

    private readonly record struct Entry(int DelaySteps, int Givei);
}
