using System.Runtime.CompilerServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// A block's mean residuals as normal equations in the <see cref="Unknowns"/>, with its position and clocks eliminated
/// (the Schur complement). Any thread may prepare them; they are then given to the system in the order of the blocks.
/// </summary>
internal sealed class BlockEquations(SignalCatalog catalog)
{
    /// <summary>A position that serves every block has the three slots after the schedule's.</summary>
    public const int Axes = 3;

    /// <summary>A row's source is its index among the block's arcs.</summary>
    private readonly FitRows rows = new();

    private readonly SparseEquations equations = new();
    private readonly RowTerms rowTerms = new(catalog);

    /// <summary>
    /// The normal matrix between the open unknowns and the block's own: a line for east, north and up, then one per clock.
    /// </summary>
    private double[] couplings = [];

    /// <summary>The couplings with the position while they are summed, by slot.</summary>
    private Enu[] positionCouplings = [];

    private ClockSums[] clocks = [];
    private int slotCount;

    /// <summary>False if the block's rows determine no position, and so give nothing.</summary>
    private bool isPrepared;

    /// <summary>The variances of the block's position along axes on which it is uncorrelated; null if it is not eliminated.</summary>
    private Enu? positionVariances;

    private Span<double> East => Coupling(0);

    private Span<double> North => Coupling(1);

    private Span<double> Up => Coupling(2);

    /// <summary>Prepares <see cref="AddTo"/> for a block in which the rover may be anywhere.</summary>
    public void Prepare(Block block, EliminationSchedule schedule)
    {
        isPrepared = TryFit(block, countsSamples: true, out Fit fit);
        if (!isPrepared)
        {
            return;
        }

        StartCouplings(schedule);
        foreach (ref readonly FitRow row in rows.All)
        {
            AddTerms(block, row, schedule);
            equations.End(row.Weight, row.Residual);
        }

        positionVariances = Decorrelate(fit.Covariance);
    }

    /// <summary>The same for a block in which the rover stands at a point: the frame's origin plus three unknowns.</summary>
    public void PrepareAtRest(Block block, EliminationSchedule schedule, in LocalFrame frame)
    {
        TryFit(block, countsSamples: true, out _);
        isPrepared = true;
        positionVariances = null;
        Enu offset = frame.ToEnu(block.MeanMarker - frame.Origin);
        foreach (ref FitRow row in rows.All)
        {
            row.Value += row.Partial.Dot(offset);
        }

        StartCouplings(schedule);
        foreach (ref readonly FitRow row in rows.All)
        {
            AddTerms(block, row, schedule);
            AddTerm(schedule.MostOpen, row.Partial.East, row, centred: default);
            AddTerm(schedule.MostOpen + 1, row.Partial.North, row, centred: default);
            AddTerm(schedule.MostOpen + 2, row.Partial.Up, row, centred: default);
            equations.End(row.Weight, row.Value - clocks[row.Clock].MeanValue);
        }
    }

    /// <summary>Adds the prepared block, whose unknowns must be open.</summary>
    public void AddTo(FrontalSystem system)
    {
        if (!isPrepared)
        {
            return;
        }

        equations.AddTo(system);
        for (int clock = 0; clock < rows.ClockCount; clock++)
        {
            system.Subtract(Coupling(Axes + clock), 1 / clocks[clock].Weight);
        }

        if (positionVariances is { } variances)
        {
            system.Subtract(East, variances.East);
            system.Subtract(North, variances.North);
            system.Subtract(Up, variances.Up);
        }
    }

    /// <summary>Prepares <see cref="PositionCovariance"/>: the couplings become the position's derivatives by each unknown.</summary>
    public void PrepareDerivatives(Block block, EliminationSchedule schedule)
    {
        isPrepared = TryFit(block, countsSamples: false, out Fit fit);
        if (!isPrepared)
        {
            return;
        }

        StartCouplings(schedule);
        foreach (ref readonly FitRow row in rows.All)
        {
            AddTerms(block, row, schedule);
        }

        EnuCovariance covariance = fit.Covariance;
        WritePositionLines(
            new Enu(covariance.EastEast, covariance.EastNorth, covariance.EastUp),
            new Enu(covariance.EastNorth, covariance.NorthNorth, covariance.NorthUp),
            new Enu(covariance.EastUp, covariance.NorthUp, covariance.UpUp));
    }

    /// <summary>Going back: what the open unknowns' covariance means for the position of one of the block's epochs.</summary>
    public EnuCovariance PositionCovariance(FrontalSystem system) => isPrepared ? system.Propagate(East, North, Up) : default;

    private Span<double> Coupling(int line) => couplings.AsSpan(line * slotCount, slotCount);

    /// <summary>
    /// Factors the position's covariance as <c>L D Lᵀ</c>, multiplies its couplings V by L, and gives D. Eliminating the position takes
    /// <c>V L D Lᵀ Vᵀ</c> from the normal matrix, which is then three updates of rank one.
    /// </summary>
    private Enu Decorrelate(in EnuCovariance covariance)
    {
        double northOnEast = covariance.EastNorth / covariance.EastEast;
        double upOnEast = covariance.EastUp / covariance.EastEast;
        double northVariance = covariance.NorthNorth - (northOnEast * covariance.EastNorth);
        double northUp = covariance.NorthUp - (northOnEast * covariance.EastUp);
        double upOnNorth = northUp / northVariance;
        double upVariance = covariance.UpUp - (upOnEast * covariance.EastUp) - (upOnNorth * northUp);
        WritePositionLines(new Enu(1, northOnEast, upOnEast), new Enu(0, 1, upOnNorth), new Enu(0, 0, 1));
        return new Enu(covariance.EastEast, northVariance, upVariance);
    }

    /// <summary>Fills the lines for east, north and up, each with a combination of the <see cref="positionCouplings"/>.</summary>
    private void WritePositionLines(Enu forEast, Enu forNorth, Enu forUp)
    {
        Span<double> east = East;
        Span<double> north = North;
        Span<double> up = Up;
        for (int slot = 0; slot < east.Length; slot++)
        {
            Enu coupling = positionCouplings[slot];
            east[slot] = forEast.Dot(coupling);
            north[slot] = forNorth.Dot(coupling);
            up[slot] = forUp.Dot(coupling);
        }
    }

    /// <summary>Fits a position and clocks to the arcs' mean residuals.</summary>
    /// <param name="block">The block.</param>
    /// <param name="countsSamples">
    /// Whether weights count independent samples; otherwise they count epochs, as an epoch's own fit does.
    /// </param>
    /// <param name="fit">The result.</param>
    private bool TryFit(Block block, bool countsSamples, out Fit fit)
    {
        ReadOnlySpan<BlockArc> arcs = block.Arcs;
        ReadOnlySpan<SignalPair> pairs = catalog.Pairs;
        rows.Clear();
        for (int i = 0; i < arcs.Length; i++)
        {
            Arc arc = arcs[i].Arc;
            ref readonly ResidualSums sums = ref arcs[i].Sums;
            if (sums.Weight > 0)
            {
                ref readonly SignalPair pair = ref pairs[arc.Pair];
                double weight = sums.Weight * arc.SummedNoiseM2 / (arc.NoiseM2 * (countsSamples ? arc.EpochsPerSample : 1));
                if (countsSamples && arc.IsCarrier && pair.Products is { } errors)
                {
                    weight = sums.Weight / InterpolatedClocks.EpochsPerSample(arc, errors, 1 - (sums.ClockWeight / sums.Weight));
                }

                rows.Add(sums.MeanPartial, sums.MeanResidualM, weight, EpochFitter.ClockKey(pair, arc.IsCarrier), i);
            }
        }

        return rows.TrySolve(out fit);
    }

    /// <summary>Sums the rows by clock, and clears the equations and the couplings.</summary>
    private void StartCouplings(EliminationSchedule schedule)
    {
        equations.Clear();
        slotCount = schedule.MostOpen + Axes;
        if (clocks.Length < rows.ClockCount)
        {
            clocks = new ClockSums[rows.ClockCount];
        }

        Array.Clear(clocks);
        foreach (ref readonly FitRow row in rows.All)
        {
            clocks[row.Clock].Add(row);
        }

        int length = (Axes + rows.ClockCount) * slotCount;
        if (couplings.Length < length)
        {
            couplings = new double[length];
        }

        if (positionCouplings.Length < slotCount)
        {
            positionCouplings = new Enu[slotCount];
        }

        couplings.AsSpan((Axes * slotCount)..length).Clear();
        Array.Clear(positionCouplings);
    }

    /// <summary>Writes a row's terms, and adds what they give to the couplings.</summary>
    private void AddTerms(Block block, in FitRow row, EliminationSchedule schedule)
    {
        // With the clock's mean partial taken out, the position is independent of the clocks.
        Enu centred = row.Partial - clocks[row.Clock].MeanPartial;
        foreach (UnknownTerm term in rowTerms.Of(block, row))
        {
            AddTerm(schedule.SlotOf(term.Unknown), term.Coefficient, row, centred);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTerm(int slot, double coefficient, in FitRow row, Enu centred)
    {
        equations.AddTerm(slot, coefficient);
        double weighted = row.Weight * coefficient;
        positionCouplings[slot] += centred * weighted;
        couplings[((Axes + row.Clock) * slotCount) + slot] += weighted;
    }

    /// <summary>Weighted sums over the rows that share a clock.</summary>
    private struct ClockSums
    {
        private double value;
        private Enu partial;

        public double Weight { get; private set; }

        public readonly double MeanValue => value / Weight;

        public readonly Enu MeanPartial => partial * (1 / Weight);

        public void Add(in FitRow row)
        {
            Weight += row.Weight;
            value += row.Weight * row.Value;
            partial += row.Partial * row.Weight;
        }
    }
}
