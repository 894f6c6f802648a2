using GnssDgps.Computing;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>The carrier arc of every signal of a track.</summary>
internal sealed class CarrierArcs
{
    /// <summary>This far from an epoch's reference point, the curvature that its linear equations leave out passes 2 mm.</summary>
    private const double LinearWithinM = 300;

    /// <summary>
    /// The solve's work grows with the cube of the signals in view, so it takes no epoch with more than this. By the sizes of the
    /// constellations, the fullest sky has roughly 75 satellites and 320 signals.
    /// </summary>
    private const int MostSignals = 500;

    /// <inheritdoc cref="MostSignals"/>
    private const int MostSatellites = 120;

    /// <summary>Successive epochs mostly have the same arcs, and then share one array.</summary>
    private readonly Arc?[][] arcsByEpoch;

    private readonly int[] segments;

    private CarrierArcs(int epochCount)
    {
        arcsByEpoch = new Arc?[epochCount][];
        segments = new int[epochCount];
    }

    /// <summary>
    /// Finds the arcs. Repairs the rows' cycle slips, and removes carriers that are alone in their arc and so tell nothing.
    /// </summary>
    public static CarrierArcs Find(RoverEpoch[] track, SignalCatalog catalog, Work work)
    {
        var found = new CarrierArcs(track.Length);
        var detector = new CycleSlipDetector(catalog);
        var room = new Arc?[track.Max(epoch => epoch.Signals.Count)];
        Arc?[] latest = [];
        for (int i = 0; i < track.Length; i++)
        {
            work.Step(i, track.Length);
            Span<Arc?> arcs = room.AsSpan(0, track[i].Signals.Count);
            arcs.Clear();
            detector.Next(track[i], arcs);
            latest = AreSame(arcs, latest) ? latest : arcs.ToArray();
            found.arcsByEpoch[i] = latest;
            found.segments[i] = detector.Segment;
        }

        for (int i = 0; i < track.Length; i++)
        {
            RemoveLoneCarriers(track[i].Signals, found.OfEpoch(i));
        }

        return found;
    }

    /// <summary>Whether an epoch has a code solution, and few enough signals, to enter the solve.</summary>
    public static bool CanTake(RoverEpoch epoch)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        if (!epoch.Solution.IsDifferential || signals.Length > MostSignals)
        {
            return false;
        }

        return signals.Length <= MostSatellites || CountSatellites(signals) <= MostSatellites;
    }

    /// <summary>Leaves an epoch its codes alone, for a static position in code mode. One that cannot enter that gets the reason.</summary>
    public static void PrepareCodes(RoverEpoch epoch)
    {
        RemoveCarriers(epoch);
        if (epoch.Solution.IsDifferential && !CanTake(epoch))
        {
            epoch.Solution.Reason = EpochReason.TooManySignals;
        }
    }

    private static void RemoveCarriers(RoverEpoch epoch)
    {
        foreach (ref SignalRow signal in epoch.Signals.AsSpan())
        {
            signal.CarrierM = double.NaN;
        }
    }

    /// <summary>
    /// Gives a code epoch the reason that it will keep if smoothing passes it by, and removes carriers that cannot serve.
    /// </summary>
    public static void Prepare(RoverEpoch epoch)
    {
        if (!epoch.Solution.IsDifferential)
        {
            return;
        }

        if (!CanTake(epoch))
        {
            PrepareCodes(epoch);
            return;
        }

        epoch.Solution.Reason = epoch.CountCarriers() > 0 ? EpochReason.TooFewCarriers : EpochReason.NoCarrierPhase;
        if (epoch.Offset.Length + Math.Sqrt(epoch.Covariance.Trace) > LinearWithinM)
        {
            RemoveCarriers(epoch);
        }
    }

    /// <summary>Per signal of an epoch: its arc, or null if it has no carrier.</summary>
    public Span<Arc?> OfEpoch(int index) => arcsByEpoch[index];

    /// <inheritdoc cref="RoverEpoch.CarrierSegment"/>
    public int SegmentOf(int index) => segments[index];

    /// <summary>A satellite's signals stand together.</summary>
    private static int CountSatellites(ReadOnlySpan<SignalRow> signals)
    {
        int count = 0;
        for (int i = 0; i < signals.Length; i++)
        {
            count += i == 0 || signals[i].SatelliteIndex != signals[i - 1].SatelliteIndex ? 1 : 0;
        }

        return count;
    }

    private static bool AreSame(ReadOnlySpan<Arc?> arcs, ReadOnlySpan<Arc?> others)
    {
        bool areSame = arcs.Length == others.Length;
        for (int i = 0; areSame && i < arcs.Length; i++)
        {
            areSame = arcs[i] == others[i];
        }

        return areSame;
    }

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
