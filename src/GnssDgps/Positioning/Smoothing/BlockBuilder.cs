using System.Runtime.InteropServices;
using GnssDgps.Computing;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>Groups a track's epochs into blocks, given its carrier arcs, and finds its code arcs on the way.</summary>
internal sealed class BlockBuilder
{
    private const double LongestBlockS = 60;

    /// <summary>A short recording has at least this many blocks, so that little of the satellites' motion is averaged away.</summary>
    private const int FewestBlocks = 30;

    /// <summary>A tag that a receiver's clock puts this little before a block's end belongs to the next block.</summary>
    private const double TagToleranceS = 0.02;

    /// <summary>A satellite that was away for longer comes back with a code bias of its own.</summary>
    private const double LongestCodeGapS = 900;

    /// <summary>Carriers are about a hundred times more precise than codes, so at this PDOP they are no better.</summary>
    private const double WorstCarrierPdop = 100;

    private readonly RoverEpoch[] track;
    private readonly SignalCatalog catalog;
    private readonly CarrierArcs carrierArcs;
    private readonly Arc?[] codeArcByPair;

    /// <summary>Per signal pair: the number of the last block that holds its code.</summary>
    private readonly int?[] lastBlockByPair;

    /// <summary>Per signal pair: its range rate at its first and its last epoch in the block.</summary>
    private readonly float[] firstRateByPairMps;
    private readonly float[] lastRateByPairMps;

    private readonly List<Block> blocks = [];
    private readonly List<Arc> arcs = [];
    private readonly List<BlockArc> arcsOfBlock = [];
    private readonly FitRows geometry = new();

    private BlockBuilder(RoverEpoch[] track, SignalCatalog catalog, CarrierArcs carrierArcs)
    {
        this.track = track;
        this.catalog = catalog;
        this.carrierArcs = carrierArcs;
        codeArcByPair = new Arc?[catalog.Pairs.Length];
        firstRateByPairMps = new float[catalog.Pairs.Length];
        lastRateByPairMps = new float[catalog.Pairs.Length];
        lastBlockByPair = new int?[catalog.Pairs.Length];
    }

    /// <summary>Gives the blocks, and every arc that is in one, in the order that they start.</summary>
    public static (List<Block> Blocks, List<Arc> Arcs) Build(RoverEpoch[] track, SignalCatalog catalog, Work work)
    {
        var builder = new BlockBuilder(track, catalog, CarrierArcs.Find(track, catalog, work));
        double durationS = Math.Max(track[^1].ElapsedS, 1);
        double blockLengthS = LongestBlockS / Math.Ceiling(LongestBlockS * FewestBlocks / durationS);
        int first = 0;
        while (first < track.Length)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            first += CarrierArcs.CanTake(track[first]) ? builder.AddBlock(first, blockLengthS) : 1;
        }

        return (builder.blocks, builder.arcs);
    }

    /// <summary>Adds the block that starts at an epoch, and gives its number of epochs.</summary>
    private int AddBlock(int first, double blockLengthS)
    {
        arcsOfBlock.Clear();
        bool hasEnoughCarriers = AddCarriers(first);
        int carrierCount = arcsOfBlock.Count;
        AddCodes(track[first]);

        double endS = blockLengthS * (Math.Floor((track[first].ElapsedS + TagToleranceS) / blockLengthS) + 1);
        int end = first + 1;
        while (hasEnoughCarriers && end < track.Length && Continues(end, endS, carrierCount))
        {
            AddCodes(track[end]);
            end++;
        }

        foreach (ref BlockArc part in CollectionsMarshal.AsSpan(arcsOfBlock))
        {
            part.RangeRateMps = (firstRateByPairMps[part.Arc.Pair] + lastRateByPairMps[part.Arc.Pair]) / 2;
        }

        var block = new Block(new ArraySegment<RoverEpoch>(track, first, end - first), [.. arcsOfBlock])
        {
            HasEnoughCarriers = hasEnoughCarriers,
            CarrierSegment = carrierArcs.SegmentOf(first),
        };
        if (blocks is [.., var previous] && previous.CarrierSegment == block.CarrierSegment)
        {
            block.IntoSegmentS = previous.IntoSegmentS + block.MiddleS - previous.MiddleS;
        }

        blocks.Add(block);
        return end - first;
    }

    /// <summary>Adds the carriers of a block's first epoch, and tells whether they determine a position.</summary>
    private bool AddCarriers(int index)
    {
        RoverEpoch epoch = track[index];
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        ReadOnlySpan<Arc?> arcOfSignal = carrierArcs.OfEpoch(index);
        geometry.Clear();
        for (int i = 0; i < signals.Length; i++)
        {
            if (arcOfSignal[i] is not { } arc)
            {
                continue;
            }

            arcsOfBlock.Add(new BlockArc(arc));
            geometry.Add(epoch.Satellites[signals[i].SatelliteIndex].Partial, value: 0, weight: 1, catalog.Pairs[arc.Pair].CarrierClock, i);
            if (arc.StartS == epoch.ElapsedS)
            {
                Register(arc);
            }
        }

        return arcsOfBlock.Count >= 4 && geometry.TrySolve(out Fit fit) && fit.Covariance.Trace < WorstCarrierPdop * WorstCarrierPdop;
    }

    private bool Continues(int index, double blockEndS, int carrierCount) =>
        track[index].ElapsedS + TagToleranceS < blockEndS && CarrierArcs.CanTake(track[index]) && HasSameCarriers(index, carrierCount);

    private bool HasSameCarriers(int index, int carrierCount)
    {
        ReadOnlySpan<BlockArc> known = CollectionsMarshal.AsSpan(arcsOfBlock);
        int matched = 0;
        foreach (Arc? arc in carrierArcs.OfEpoch(index))
        {
            if (arc is null)
            {
                continue;
            }

            if (matched == carrierCount || known[matched].Arc != arc)
            {
                return false;
            }

            matched++;
        }

        return matched == carrierCount;
    }

    private void AddCodes(RoverEpoch epoch)
    {
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            ref Arc? arc = ref codeArcByPair[signal.Pair];
            if (arc is null || epoch.ElapsedS - arc.EndS > LongestCodeGapS)
            {
                arc = new Arc(signal.Pair, isCarrier: false, epoch.ElapsedS);
                Register(arc);
            }

            arc.Extend(epoch.ElapsedS);
            lastRateByPairMps[signal.Pair] = epoch.Satellites[signal.SatelliteIndex].RangeRateMps;
            if (lastBlockByPair[signal.Pair] != blocks.Count)
            {
                lastBlockByPair[signal.Pair] = blocks.Count;
                firstRateByPairMps[signal.Pair] = lastRateByPairMps[signal.Pair];
                arcsOfBlock.Add(new BlockArc(arc));
            }
        }
    }

    private void Register(Arc arc)
    {
        arc.Index = arcs.Count;
        arcs.Add(arc);
    }
}
