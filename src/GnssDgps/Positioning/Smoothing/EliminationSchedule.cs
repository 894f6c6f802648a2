using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>Successive blocks, of which only the last closes unknowns, so that their equations can be summed apart.</summary>
/// <param name="First">The first block.</param>
/// <param name="End">One past the last.</param>
/// <param name="Size">The slots of all unknowns that are open in it are below this.</param>
internal readonly record struct BlockRun(int First, int End, int Size);

/// <summary>The block at which each unknown first appears, the one after which it can be eliminated, and its slot meanwhile.</summary>
internal sealed class EliminationSchedule
{
    /// <summary>A longer run would leave too few for the threads to share.</summary>
    private const int LongestRun = 4;

    private readonly List<UnknownId>?[] openingByBlock;
    private readonly List<UnknownId>?[] closingByBlock;
    private readonly int?[] lastBlockByUnknown;
    private readonly int[] slotByUnknown;
    private readonly Unknowns unknowns;

    public EliminationSchedule(List<Block> blocks, Unknowns unknowns)
    {
        this.unknowns = unknowns;
        openingByBlock = new List<UnknownId>?[blocks.Count];
        closingByBlock = new List<UnknownId>?[blocks.Count];
        lastBlockByUnknown = new int?[unknowns.Count];
        for (int index = 0; index < blocks.Count; index++)
        {
            NoteUnknowns(blocks[index], index);
        }

        for (int unknown = 0; unknown < unknowns.Count; unknown++)
        {
            if (lastBlockByUnknown[unknown] is int last)
            {
                (closingByBlock[last] ??= []).Add(new UnknownId(unknown));
            }
        }

        slotByUnknown = new int[unknowns.Count];
        MostOpen = AssignSlots();
    }

    /// <summary>The most unknowns that are open at once.</summary>
    public int MostOpen { get; }

    /// <summary>All blocks, in order.</summary>
    public List<BlockRun> Runs { get; } = [];

    /// <summary>An unknown's slot in the <see cref="Computing.FrontalSystem"/>, below <see cref="MostOpen"/>.</summary>
    public int SlotOf(UnknownId unknown) => slotByUnknown[unknown.Index];

    /// <summary>The unknowns that first appear in a block.</summary>
    public ReadOnlySpan<UnknownId> OpeningAt(int block) => CollectionsMarshal.AsSpan(openingByBlock[block]);

    /// <summary>The unknowns that last appear in a block.</summary>
    public ReadOnlySpan<UnknownId> ClosingAt(int block) => CollectionsMarshal.AsSpan(closingByBlock[block]);

    /// <summary>Gives each unknown the lowest slot that is free when it opens, finds the runs, and counts the slots.</summary>
    private int AssignSlots()
    {
        var isTaken = new List<bool>();
        int runStart = 0;
        for (int block = 0; block < openingByBlock.Length; block++)
        {
            foreach (UnknownId unknown in OpeningAt(block))
            {
                int slot = CollectionsMarshal.AsSpan(isTaken).IndexOf(false);
                if (slot < 0)
                {
                    slot = isTaken.Count;
                    isTaken.Add(false);
                }

                isTaken[slot] = true;
                slotByUnknown[unknown.Index] = slot;
            }

            int end = block + 1;
            if (!ClosingAt(block).IsEmpty || end - runStart == LongestRun || end == openingByBlock.Length)
            {
                Runs.Add(new BlockRun(runStart, end, Size: isTaken.LastIndexOf(true) + 1));
                runStart = end;
            }

            foreach (UnknownId unknown in ClosingAt(block))
            {
                isTaken[SlotOf(unknown)] = false;
            }
        }

        return isTaken.Count;
    }

    private void NoteUnknowns(Block block, int index)
    {
        Note(block.Troposphere, index);
        Note(block.Gradient?.East, index);
        Note(block.Gradient?.North, index);
        Note(block.TagError, index);
        if (block.TagTest is { } test)
        {
            Note(test.Offset, index);
            Note(test.Drift, index);
        }

        foreach (ref readonly BlockArc part in block.Arcs)
        {
            Note(part.Arc.Unknown, index);
            if (part.PhaseCentre is { } phaseCentre)
            {
                Note(phaseCentre, index);
            }

            Note(part.Ionosphere, index);
            Note(part.SlantError, index);
            Note(part.ReceiverDelay, index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(KnotPair? knots, int block)
    {
        if (knots is { } pair)
        {
            Note(pair.Before, block);
            Note(pair.After, block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(UnknownId unknown, int block)
    {
        if (lastBlockByUnknown[unknown.Index] is null)
        {
            (openingByBlock[block] ??= []).Add(unknown);

            // Its prior holds the knot before it, which must stay open until now.
            if (unknowns[unknown].Step is { } step)
            {
                lastBlockByUnknown[step.Previous.Index] = block;
            }
        }

        lastBlockByUnknown[unknown.Index] = block;
    }
}
