using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// A block's mean residuals as normal equations in the <see cref="Unknowns"/>, with its position and clocks eliminated
/// (the Schur complement). A workspace for one thread.
/// </summary>
internal sealed class BlockEquations(SignalCatalog catalog)
{
    /// <summary>A position that serves every block has the three slots after the schedule's.</summary>
    public const int Axes = 3;

    /// <summary>A row's source is its index among the block's arcs.</summary>
    private readonly FitRows rows = new();

    private readonly RowTerms rowTerms = new(catalog);

    /// <summary>The terms of the row in hand: the slots of its unknowns, and their coefficients.</summary>
    private readonly int[] slots = new int[RowTerms.Most + Axes];
    private readonly double[] coefficients = new double[RowTerms.Most + Axes];

    /// <summary>The normal matrix between the open unknowns and the block's position, by slot.</summary>
    private Enu[] positionCouplings = [];

    /// <summary>Lines by slot: three made from the <see cref="positionCouplings"/>, then the couplings with each clock.</summary>
    private double[] lines = [];

    private ClockSums[] clocks = [];
    private int slotCount;
    private bool hasDerivatives;

    private Span<double> East => Line(0);

    private Span<double> North => Line(1);

    private Span<double> Up => Line(2);

    /// <summary>Adds a block in which the rover may be anywhere.</summary>
    /// <param name="block">The block.</param>
    /// <param name="schedule">Where its unknowns are.</param>
    /// <param name="size">All their slots are below this.</param>
    /// <param name="normal">Receives the equations.</param>
    public void Add(Block block, EliminationSchedule schedule, int size, NormalEquations normal)
    {
        if (!TryFit(block, countsSamples: true, out Fit fit))
        {
            return;
        }

        StartCouplings(size);
        foreach (ref readonly FitRow row in rows.All)
        {
            int count = FindTerms(block, row, schedule);
            Couple(row, count);
            normal.Add(slots.AsSpan(0, count), coefficients, row.Weight, row.Residual);
        }

        EliminateClocks(normal);
        EliminatePosition(fit.Covariance, normal);
    }

    /// <summary>Adds a block in which the rover stands at a point: the frame's origin plus three unknowns.</summary>
    public void AddAtRest(Block block, EliminationSchedule schedule, in LocalFrame frame, NormalEquations normal)
    {
        TryFit(block, countsSamples: true, out _);
        Enu offset = frame.ToEnu(block.MeanMarker - frame.Origin);
        foreach (ref FitRow row in rows.All)
        {
            row.Value += row.Partial.Dot(offset);
        }

        StartCouplings(schedule.MostOpen + Axes);
        foreach (ref readonly FitRow row in rows.All)
        {
            int count = FindTerms(block, row, schedule);
            ReadOnlySpan<double> partials = [row.Partial.East, row.Partial.North, row.Partial.Up];
            for (int axis = 0; axis < Axes; axis++, count++)
            {
                slots[count] = schedule.MostOpen + axis;
                coefficients[count] = partials[axis];
            }

            Couple(row, count);
            normal.Add(slots.AsSpan(0, count), coefficients, row.Weight, row.Value - clocks[row.Clock].MeanValue);
        }

        EliminateClocks(normal);
    }

    /// <summary>Prepares <see cref="PositionCovariance"/>: finds the derivatives of the block's position by each unknown.</summary>
    public void FindDerivatives(Block block, EliminationSchedule schedule)
    {
        hasDerivatives = TryFit(block, countsSamples: false, out Fit fit);
        if (!hasDerivatives)
        {
            return;
        }

        StartCouplings(schedule.MostOpen);
        foreach (ref readonly FitRow row in rows.All)
        {
            Couple(row, FindTerms(block, row, schedule));
        }

        EnuCovariance covariance = fit.Covariance;
        WritePositionLines(
            new Enu(covariance.EastEast, covariance.EastNorth, covariance.EastUp),
            new Enu(covariance.EastNorth, covariance.NorthNorth, covariance.NorthUp),
            new Enu(covariance.EastUp, covariance.NorthUp, covariance.UpUp));
    }

    /// <summary>Going back: what the open unknowns' covariance means for the position of one of the block's epochs.</summary>
    public EnuCovariance PositionCovariance(FrontalSystem system) => hasDerivatives ? system.Propagate(East, North, Up) : default;

    private Span<double> Line(int line) => lines.AsSpan(line * slotCount, slotCount);

    private void EliminateClocks(NormalEquations normal)
    {
        for (int clock = 0; clock < rows.ClockCount; clock++)
        {
            normal.AddSparseOrDense(Line(Axes + clock), -1 / clocks[clock].Weight);
        }
    }

    /// <summary>
    /// Takes <c>V Q Vᵀ</c> from the normal matrix, where V holds the position's couplings and Q is its covariance.
    /// With Q factored as <c>L D Lᵀ</c>, that is an update of rank one for each column of <c>V L</c>.
    /// </summary>
    private void EliminatePosition(in EnuCovariance covariance, NormalEquations normal)
    {
        double northOnEast = covariance.EastNorth / covariance.EastEast;
        double upOnEast = covariance.EastUp / covariance.EastEast;
        double northVariance = covariance.NorthNorth - (northOnEast * covariance.EastNorth);
        double northUp = covariance.NorthUp - (northOnEast * covariance.EastUp);
        double upOnNorth = northUp / northVariance;
        double upVariance = covariance.UpUp - (upOnEast * covariance.EastUp) - (upOnNorth * northUp);
        WritePositionLines(new Enu(1, northOnEast, upOnEast), new Enu(0, 1, upOnNorth), new Enu(0, 0, 1));
        normal.AddDense(East, -covariance.EastEast);
        normal.AddDense(North, -northVariance);
        normal.AddDense(Up, -upVariance);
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

    /// <summary>Sums the rows by clock, and clears the couplings of so many slots.</summary>
    private void StartCouplings(int size)
    {
        slotCount = size;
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
        if (lines.Length < length)
        {
            lines = new double[2 * length];
        }

        if (positionCouplings.Length < slotCount)
        {
            positionCouplings = new Enu[2 * slotCount];
        }

        lines.AsSpan((Axes * slotCount)..length).Clear();
        positionCouplings.AsSpan(0, slotCount).Clear();
    }

    /// <summary>Fills <see cref="slots"/> and <see cref="coefficients"/>, and gives their count.</summary>
    private int FindTerms(Block block, in FitRow row, EliminationSchedule schedule)
    {
        ReadOnlySpan<UnknownTerm> terms = rowTerms.Of(block, row);
        for (int i = 0; i < terms.Length; i++)
        {
            slots[i] = schedule.SlotOf(terms[i].Unknown);
            coefficients[i] = terms[i].Coefficient;
        }

        return terms.Length;
    }

    /// <summary>Adds what a row, whose terms have been found, gives to the couplings.</summary>
    private void Couple(in FitRow row, int termCount)
    {
        // With the clock's mean partial taken out, the position is independent of the clocks.
        double weight = row.Weight;
        Enu centred = row.Partial - clocks[row.Clock].MeanPartial;
        ReadOnlySpan<int> ownSlots = slots.AsSpan(0, termCount);
        ReadOnlySpan<double> ownCoefficients = coefficients.AsSpan(0, termCount);
        Span<Enu> position = positionCouplings;
        Span<double> clock = Line(Axes + row.Clock);
        for (int i = 0; i < ownSlots.Length; i++)
        {
            double weighted = weight * ownCoefficients[i];
            position[ownSlots[i]] += centred * weighted;
            clock[ownSlots[i]] += weighted;
        }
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
