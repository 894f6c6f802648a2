using GnssDgps.Computing;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>The carrier arc of every signal of a track.</summary>
internal sealed class CarrierArcs
{
    /// <summary>Per epoch, and once more for the end: where its signals start in <see cref="arcOfSignal"/>.</summary>
    private readonly int[] starts;

    private readonly Arc?[] arcOfSignal;
    private readonly int[] segments;

    private CarrierArcs(RoverEpoch[] track)
    {
        starts = new int[track.Length + 1];
        for (int i = 0; i < track.Length; i++)
        {
            starts[i + 1] = starts[i] + track[i].Signals.Count;
        }

        arcOfSignal = new Arc?[starts[^1]];
        segments = new int[track.Length];
    }

    /// <summary>
    /// Finds the arcs. Repairs the rows' cycle slips, and removes carriers that are alone in their arc and so tell nothing.
    /// </summary>
    public static CarrierArcs Find(RoverEpoch[] track, SignalCatalog catalog, Work work)
    {
        var found = new CarrierArcs(track);
        var detector = new CycleSlipDetector(catalog);
        for (int i = 0; i < track.Length; i++)
        {
            work.Step(i, track.Length);
            detector.Next(track[i], found.OfEpoch(i));
            found.segments[i] = detector.Segment;
        }

        for (int i = 0; i < track.Length; i++)
        {
            RemoveLoneCarriers(track[i].Signals, found.OfEpoch(i));
        }

        return found;
    }

    /// <summary>Per signal of an epoch: its arc, or null if it has no carrier.</summary>
    public Span<Arc?> OfEpoch(int index) => arcOfSignal.AsSpan(starts[index]..starts[index + 1]);

    /// <inheritdoc cref="RoverEpoch.CarrierSegment"/>
    public int SegmentOf(int index) => segments[index];

    private static void RemoveLoneCarriers(Span<SignalRow> signals, Span<Arc?> arcs)
    {
        for (int i = 0; i < signals.Length; i++)
        {
            if (arcs[i] is not { EpochCount: > 1 })
            {
                signals[i].CarrierM = double.NaN;
                arcs[i] = null;
            }
        }
    }
}
