using System.Runtime.CompilerServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>The three unknowns of a position that serves every block.</summary>
internal readonly record struct StaticUnknowns(UnknownId East, UnknownId North, UnknownId Up);

/// <summary>
/// A block's mean residuals as normal equations in the <see cref="Unknowns"/>, with its position and clocks eliminated
/// (the Schur complement).
/// </summary>
internal sealed class BlockEquations(SignalCatalog catalog, FrontalSystem system, int mostOpen)
{
    private const int Axes = 3;

    /// <summary>A row's source is its index among the block's arcs.</summary>
    private readonly FitRows rows = new();

    private readonly Terms terms = new(system);
    private readonly RowTerms rowTerms = new(catalog);

    /// <summary>
    /// The normal matrix between the open unknowns and the block's own: a line for east, north and up, then one per clock.
    /// </summary>
    private double[] couplings = [];

    private ClockSums[] clocks = [];

    private Span<double> East => Coupling(0);

    private Span<double> North => Coupling(1);

    private Span<double> Up => Coupling(2);

    /// <summary>Adds a block in which the rover may be anywhere.</summary>
    public void Add(Block block)
    {
        if (!TryFit(block, countsSamples: true, out Fit fit))
        {
            return;
        }

        StartCouplings();
        foreach (ref readonly FitRow row in rows.All)
        {
            FindTerms(block, row);
            Couple(row);
            system.Add(terms.Slots, terms.Coefficients, row.Weight, row.Residual);
        }

        EliminateClocks();
        system.Subtract(East, North, Up, fit.Covariance);
    }

    /// <summary>Adds a block in which the rover stands at a point: the frame's origin plus three unknowns.</summary>
    public void AddAtRest(Block block, StaticUnknowns position, in LocalFrame frame)
    {
        TryFit(block, countsSamples: true, out _);
        Enu offset = frame.ToEnu(block.MeanMarker - frame.Origin);
        foreach (ref FitRow row in rows.All)
        {
            row.Value += row.Partial.Dot(offset);
        }

        StartCouplings();
        foreach (ref readonly FitRow row in rows.All)
        {
            FindTerms(block, row);
            terms.Add(position.East, row.Partial.East);
            terms.Add(position.North, row.Partial.North);
            terms.Add(position.Up, row.Partial.Up);
            Couple(row);
            system.Add(terms.Slots, terms.Coefficients, row.Weight, row.Value - clocks[row.Clock].MeanValue);
        }

        EliminateClocks();
    }

    /// <summary>Going back: what the open unknowns' covariance means for the position of one of the block's epochs.</summary>
    public EnuCovariance PositionCovariance(Block block)
    {
        if (!TryFit(block, countsSamples: false, out Fit fit))
        {
            return default;
        }

        StartCouplings();
        foreach (ref readonly FitRow row in rows.All)
        {
            FindTerms(block, row);
            Couple(row);
        }

        // The couplings become the position's derivatives by each unknown.
        Span<double> east = East;
        Span<double> north = North;
        Span<double> up = Up;
        for (int slot = 0; slot < east.Length; slot++)
        {
            Enu derivative = fit.Covariance.Times(new Enu(east[slot], north[slot], up[slot]));
            east[slot] = derivative.East;
            north[slot] = derivative.North;
            up[slot] = derivative.Up;
        }

        return Propagate(east, north, up);
    }

    /// <summary>J Q Jᵀ, where Q is the open unknowns' covariance and J has the three lines given.</summary>
    private EnuCovariance Propagate(ReadOnlySpan<double> east, ReadOnlySpan<double> north, ReadOnlySpan<double> up)
    {
        EnuCovariance sum = default;
        for (int slot = 0; slot < east.Length; slot++)
        {
            if (up[slot] == 0)
            {
                continue;
            }

            ReadOnlySpan<double> covariances = system.Row(slot);
            var shared = new Enu(Vectors.Dot(covariances, east), Vectors.Dot(covariances, north), Vectors.Dot(covariances, up));
            sum = sum.Plus(new EnuCovariance(
                EastEast: east[slot] * shared.East,
                NorthNorth: north[slot] * shared.North,
                UpUp: up[slot] * shared.Up,
                EastNorth: east[slot] * shared.North,
                EastUp: east[slot] * shared.Up,
                NorthUp: north[slot] * shared.Up));
        }

        return sum;
    }

    private Span<double> Coupling(int line) => couplings.AsSpan(line * mostOpen, system.Size);

    /// <summary>Fits a position and clocks to the arcs' mean residuals.</summary>
    /// <param name="block">The block.</param>
    /// <param name="countsSamples">
    /// Whether weights count independent samples; otherwise they count epochs, as an epoch's own fit does.
    /// </param>
    /// <param name="fit">The result.</param>
    private bool TryFit(Block block, bool countsSamples, out Fit fit)
    {
        ReadOnlySpan<BlockArc> arcs = block.Arcs;
        rows.Clear();
        for (int i = 0; i < arcs.Length; i++)
        {
            Arc arc = arcs[i].Arc;
            ref readonly ResidualSums sums = ref arcs[i].Sums;
            if (sums.Weight > 0)
            {
                double weight = sums.Weight * arc.SummedNoiseM2 / arc.NoiseM2 / (countsSamples ? arc.EpochsPerSample : 1);
                if (countsSamples && arc.IsCarrier && catalog.Pairs[arc.Pair].Products is { } errors)
                {
                    weight = sums.Weight / InterpolatedClocks.EpochsPerSample(arc, errors, 1 - (sums.ClockWeight / sums.Weight));
                }

                rows.Add(sums.MeanPartial, sums.MeanResidualM, weight, EpochFitter.ClockKey(catalog.Pairs[arc.Pair], arc.IsCarrier), i);
            }
        }

        return rows.TrySolve(out fit);
    }

    /// <summary>Sums the rows by clock, and clears the couplings.</summary>
    private void StartCouplings()
    {
        if (clocks.Length < rows.ClockCount)
        {
            clocks = new ClockSums[rows.ClockCount];
        }

        Array.Clear(clocks);
        foreach (ref readonly FitRow row in rows.All)
        {
            clocks[row.Clock].Add(row);
        }

        int length = (Axes + rows.ClockCount) * mostOpen;
        if (couplings.Length < length)
        {
            couplings = new double[length];
        }

        couplings.AsSpan(0, length).Clear();
    }

    /// <summary>Adds what a row, whose <see cref="terms"/> have been found, gives to the couplings.</summary>
    private void Couple(in FitRow row)
    {
        // With the clock's mean partial taken out, the position is independent of the clocks.
        Enu centred = row.Partial - clocks[row.Clock].MeanPartial;
        ReadOnlySpan<int> slots = terms.Slots;
        ReadOnlySpan<double> coefficients = terms.Coefficients;
        Span<double> east = East;
        Span<double> north = North;
        Span<double> up = Up;
        Span<double> clock = Coupling(Axes + row.Clock);
        for (int i = 0; i < slots.Length; i++)
        {
            double weighted = row.Weight * coefficients[i];
            east[slots[i]] += weighted * centred.East;
            north[slots[i]] += weighted * centred.North;
            up[slots[i]] += weighted * centred.Up;
            clock[slots[i]] += weighted;
        }
    }

    private void EliminateClocks()
    {
        for (int clock = 0; clock < rows.ClockCount; clock++)
        {
            system.Subtract(Coupling(Axes + clock), 1 / clocks[clock].Weight);
        }
    }

    private void FindTerms(Block block, in FitRow row)
    {
        terms.Clear();
        foreach (UnknownTerm term in rowTerms.Of(block, row))
        {
            terms.Add(term.Unknown, term.Coefficient);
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

    /// <summary>The unknowns of one equation, by their slots in the system, with their coefficients.</summary>
    private sealed class Terms(FrontalSystem system)
    {
        private const int Most = RowTerms.Most + Axes;

        private readonly int[] slots = new int[Most];
        private readonly double[] coefficients = new double[Most];
        private int count;

        public ReadOnlySpan<int> Slots => slots.AsSpan(0, count);

        public ReadOnlySpan<double> Coefficients => coefficients.AsSpan(0, count);

        public void Clear() => count = 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(UnknownId unknown, double coefficient)
        {
            slots[count] = system.SlotOf(unknown.Index);
            coefficients[count] = coefficient;
            count++;
        }
    }
}
