using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// One Gauss-Newton step in the <see cref="Unknowns"/>, from the blocks' sums. Going forward, each unknown is eliminated after its
/// last block; going back gives the steps and their covariance. See <see cref="FrontalSystem"/>.
/// </summary>
internal sealed class ParameterSolver
{
    /// <summary>Room for the <see cref="StaticUnknowns"/>.</summary>
    private const int StaticCount = 3;

    /// <summary>Rounding may not take an unknown's pivot below this share of what its prior gives it.</summary>
    private const double LeastShareOfPrior = 0.01;

    /// <summary>The same for a static coordinate, which has no prior: a sigma of 10 km.</summary>
    private const double LeastStaticPivotPerM2 = 1e-8;

    private readonly List<Block> blocks;
    private readonly Unknowns unknowns;
    private readonly EliminationSchedule schedule;
    private readonly FrontalSystem system;
    private readonly BlockEquations equations;

    /// <summary>Prepares for one call. <paramref name="storage"/> is overwritten.</summary>
    public ParameterSolver(List<Block> blocks, Unknowns unknowns, EliminationSchedule schedule, SignalCatalog catalog, Slab<double> storage)
    {
        this.blocks = blocks;
        this.unknowns = unknowns;
        this.schedule = schedule;
        int mostOpen = schedule.MostOpen + StaticCount;
        storage.Rewind();
        system = new FrontalSystem(unknowns.Count + StaticCount, mostOpen, storage);
        equations = new BlockEquations(catalog, system, mostOpen);
    }

    /// <summary>Solves, and adds the steps to the unknowns.</summary>
    /// <param name="withCovariance">Whether to set each block's <see cref="Block.ParameterCovariance"/> too.</param>
    /// <param name="work">Progress and cancellation.</param>
    public void Step(bool withCovariance, Work work)
    {
        GoForward(equations.Add, work.Part(0, 0.7));
        for (int index = blocks.Count - 1; index >= 0; index--)
        {
            Reopen(index, withCovariance, work);
            foreach (UnknownId unknown in schedule.ClosingAt(index))
            {
                int slot = SlotOf(unknown);
                if (blocks[index].TagTest is not { } test || !test.Holds(unknown))
                {
                    unknowns[unknown].ValueM += system.Solution(slot);
                }
                else if (withCovariance)
                {
                    test.Judge(system.Solution(slot), system.Row(slot)[slot]);
                }
            }

            if (withCovariance && blocks[index].HasEnoughCarriers)
            {
                blocks[index].ParameterCovariance = equations.PositionCovariance(blocks[index]);
            }
        }
    }

    /// <summary>Solves, and shows each block, from the last to the first, its unknowns' steps and covariance. Changes no unknown.</summary>
    public void Sweep(Action<Block, FrontalSystem> visit, Work work)
    {
        GoForward(equations.Add, work);
        for (int index = blocks.Count - 1; index >= 0; index--)
        {
            Reopen(index, withCovariance: true, work);
            visit(blocks[index], system);
        }
    }

    /// <summary>Solves for one position that serves every block, as an offset from a point near it. Changes no unknown.</summary>
    public (Enu Offset, EnuCovariance Covariance) SolveAtRest(LocalFrame frame, Work work)
    {
        var position = new StaticUnknowns(new(unknowns.Count), new(unknowns.Count + 1), new(unknowns.Count + 2));
        UnknownId[] axes = [position.East, position.North, position.Up];
        Array.ForEach(axes, axis => system.Open(axis.Index));
        GoForward(block => equations.AddAtRest(block, position, frame), work);
        Array.ForEach(axes, axis => system.Close(axis.Index, LeastStaticPivotPerM2));
        Array.ForEach(axes, _ => system.Reopen(withCovariance: true));

        int east = SlotOf(position.East);
        int north = SlotOf(position.North);
        int up = SlotOf(position.Up);
        var covariance = new EnuCovariance(
            EastEast: system.Row(east)[east],
            NorthNorth: system.Row(north)[north],
            UpUp: system.Row(up)[up],
            EastNorth: system.Row(east)[north],
            EastUp: system.Row(east)[up],
            NorthUp: system.Row(north)[up]);
        return (new Enu(system.Solution(east), system.Solution(north), system.Solution(up)), covariance);
    }

    private int SlotOf(UnknownId unknown) => system.SlotOf(unknown.Index);

    private void GoForward(Action<Block> addEquations, Work work)
    {
        for (int index = 0; index < blocks.Count; index++)
        {
            work.Step(index, blocks.Count);
            foreach (UnknownId unknown in schedule.OpeningAt(index))
            {
                system.Open(unknown.Index);
                AddPrior(unknown);
            }

            addEquations(blocks[index]);
            foreach (UnknownId unknown in schedule.ClosingAt(index))
            {
                work.Cancellation.ThrowIfCancellationRequested();
                system.Close(unknown.Index, LeastShareOfPrior / unknowns[unknown].VarianceM2);
            }
        }
    }

    /// <summary>Brings back the unknowns that were eliminated after a block.</summary>
    private void Reopen(int block, bool withCovariance, Work work)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        for (int i = 0; i < schedule.ClosingAt(block).Length; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            system.Reopen(withCovariance);
        }
    }

    private void AddPrior(UnknownId id)
    {
        Unknown unknown = unknowns[id];
        if (unknown.Step is not { } step)
        {
            system.Add([SlotOf(id)], [1], 1 / unknown.VarianceM2, unknown.IsCentred ? -unknown.ValueM : 0);
            return;
        }

        // x = φ x₋₁ + w, where φ also allows for the two knots' different variances.
        Unknown previous = unknowns[step.Previous];
        double transition = step.Correlation * Math.Sqrt(unknown.VarianceM2 / previous.VarianceM2);
        double processNoiseM2 = unknown.VarianceM2 * (1 - (step.Correlation * step.Correlation));
        double misclosureM = (transition * previous.ValueM) - unknown.ValueM;
        system.Add([SlotOf(id), SlotOf(step.Previous)], [1, -transition], 1 / processNoiseM2, misclosureM);
    }
}
