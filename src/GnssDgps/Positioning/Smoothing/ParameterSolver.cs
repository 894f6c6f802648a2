using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// One Gauss-Newton step in the <see cref="Unknowns"/>, from the blocks' sums. Going forward, each unknown is eliminated after its
/// last block; going back gives the steps and their covariance. See <see cref="FrontalSystem"/>.
/// </summary>
internal sealed class ParameterSolver
{
    /// <summary>Rounding may not take an unknown's pivot below this share of what its prior gives it.</summary>
    private const double LeastShareOfPrior = 0.01;

    /// <summary>The same for a static coordinate, which has no prior: a sigma of 10 km.</summary>
    private const double LeastStaticPivotPerM2 = 1e-8;

    private readonly List<Block> blocks;
    private readonly Unknowns unknowns;
    private readonly EliminationSchedule schedule;
    private readonly FrontalSystem system;
    private readonly SolverTray[] trays;

    /// <summary>Prepares for one call. <paramref name="trays"/> and <paramref name="storage"/> are overwritten.</summary>
    public ParameterSolver(
        List<Block> blocks, Unknowns unknowns, EliminationSchedule schedule, SolverTray[] trays, Slab<double> storage)
    {
        this.blocks = blocks;
        this.unknowns = unknowns;
        this.schedule = schedule;
        this.trays = trays;
        storage.Rewind();
        system = new FrontalSystem(unknowns.Count + BlockEquations.Axes, schedule.MostOpen + BlockEquations.Axes, storage);
    }

    /// <summary>Solves, and gives each unknown's step in metres. Changes no unknown.</summary>
    public double[] Solve(Work work)
    {
        double[] stepsM = new double[unknowns.Count];
        GoForward(work);
        for (int index = blocks.Count - 1; index >= 0; index--)
        {
            Reopen(index, withCovariance: false, work);
            NoteSteps(index, stepsM, withCovariance: false);
        }

        return stepsM;
    }

    /// <summary>The same, and sets each block's <see cref="Block.ParameterCovariance"/>.</summary>
    /// <param name="work">Progress and cancellation.</param>
    /// <param name="visit">Is shown each block as by <see cref="Sweep"/>. If it conditions the system, the steps mean nothing.</param>
    public double[] SolveWithCovariance(Work work, Action<Block, FrontalSystem>? visit = null)
    {
        double[] stepsM = new double[unknowns.Count];
        GoForward(work);
        work.InOrder(blocks.Count, trays, Prepare, Consume);
        return stepsM;

        void Prepare(SolverTray tray, int fromEnd)
        {
            Block block = blocks[blocks.Count - 1 - fromEnd];
            if (block.HasEnoughCarriers)
            {
                tray.Equations.FindDerivatives(block, schedule);
            }
        }

        void Consume(SolverTray tray, int fromEnd)
        {
            int index = blocks.Count - 1 - fromEnd;
            Reopen(index, withCovariance: true, work);
            visit?.Invoke(blocks[index], system);
            NoteSteps(index, stepsM, withCovariance: true);
            if (blocks[index].HasEnoughCarriers)
            {
                blocks[index].ParameterCovariance = tray.Equations.PositionCovariance(system);
            }
        }
    }

    /// <summary>Solves, and shows each block, from the last to the first, its unknowns' steps and covariance. Changes no unknown.</summary>
    public void Sweep(Action<Block, FrontalSystem> visit, Work work)
    {
        GoForward(work);
        for (int index = blocks.Count - 1; index >= 0; index--)
        {
            Reopen(index, withCovariance: true, work);
            visit(blocks[index], system);
        }
    }

    /// <summary>Solves for one position that serves every block, as an offset from a point near it. Changes no unknown.</summary>
    public (Enu Offset, EnuCovariance Covariance) SolveAtRest(LocalFrame frame, Work work)
    {
        int east = schedule.MostOpen;
        int north = east + 1;
        int up = east + 2;
        for (int axis = 0; axis < BlockEquations.Axes; axis++)
        {
            system.Open(unknowns.Count + axis, east + axis);
        }

        GoForward(work, restFrame: frame);
        for (int axis = 0; axis < BlockEquations.Axes; axis++)
        {
            system.Close(unknowns.Count + axis, LeastStaticPivotPerM2);
        }

        system.Reopen(BlockEquations.Axes, withCovariance: true);
        var covariance = new EnuCovariance(
            EastEast: system.Row(east)[east],
            NorthNorth: system.Row(north)[north],
            UpUp: system.Row(up)[up],
            EastNorth: system.Row(east)[north],
            EastUp: system.Row(east)[up],
            NorthUp: system.Row(north)[up]);
        return (new Enu(system.Solution(east), system.Solution(north), system.Solution(up)), covariance);
    }

    private int SlotOf(UnknownId unknown) => schedule.SlotOf(unknown);

    /// <summary>The elimination goes in order, while other threads sum the equations of the runs of blocks ahead.</summary>
    /// <param name="work">Progress and cancellation.</param>
    /// <param name="restFrame">The frame of a position that serves every block; null if each has its own.</param>
    private void GoForward(Work work, LocalFrame? restFrame = null) => work.InOrder(
        schedule.Runs.Count,
        trays,
        (tray, run) => Sum(schedule.Runs[run], restFrame, tray),
        (tray, run) => Eliminate(schedule.Runs[run], tray.Sum, work));

    private void Sum(BlockRun run, LocalFrame? restFrame, SolverTray tray)
    {
        int capacity = schedule.MostOpen + BlockEquations.Axes;
        tray.StartSum(restFrame is null ? run.Size : capacity, capacity);
        for (int index = run.First; index < run.End; index++)
        {
            if (restFrame is { } frame)
            {
                tray.Equations.AddAtRest(blocks[index], schedule, frame, tray.Sum);
            }
            else
            {
                tray.Equations.Add(blocks[index], schedule, run.Size, tray.Sum);
            }
        }

        tray.Sum.ApplyWaitingUpdates();
    }

    private void Eliminate(BlockRun run, NormalEquations summed, Work work)
    {
        for (int index = run.First; index < run.End; index++)
        {
            work.Step(index, blocks.Count);
            foreach (UnknownId unknown in schedule.OpeningAt(index))
            {
                system.Open(unknown.Index, SlotOf(unknown));
                AddPrior(unknown);
            }
        }

        system.Add(summed);
        foreach (UnknownId unknown in schedule.ClosingAt(run.End - 1))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            system.Close(unknown.Index, LeastShareOfPrior / unknowns[unknown].VarianceM2);
        }
    }

    /// <summary>Brings back the unknowns that were eliminated after a block.</summary>
    private void Reopen(int block, bool withCovariance, Work work)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        system.Reopen(schedule.ClosingAt(block).Length, withCovariance);
    }

    /// <summary>Notes the steps of the unknowns just reopened. Those of the test for an error in the time tags are only judged.</summary>
    private void NoteSteps(int block, double[] stepsM, bool withCovariance)
    {
        foreach (UnknownId unknown in schedule.ClosingAt(block))
        {
            int slot = SlotOf(unknown);
            if (blocks[block].TagTest is not { } test || !test.Holds(unknown))
            {
                stepsM[unknown.Index] = system.Solution(slot);
            }
            else if (withCovariance)
            {
                test.Judge(system.Solution(slot), system.Row(slot)[slot]);
            }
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
