using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>
/// The float solution from past data alone. It has the whole-track solve's unknowns and equations, with each epoch as a
/// <see cref="Smoothing.Block"/> of its own, and a Kalman filter in place of the elimination. Like that solve it has no model of the
/// motion: position and clocks are new at every epoch.
/// </summary>
internal sealed class FloatFilter
{
    /// <summary>Far above the error of any first guess of an ambiguity, a position or a clock.</summary>
    private const double UnknownVarianceM2 = 30 * 30;

    /// <summary>A new carrier has this noise while it is compared with the others, so that it does not pull them.</summary>
    private const double IgnoredNoiseM2 = 1e4;

    /// <summary>Corrections whose epochs are closer than this are of the same base epoch.</summary>
    private const double SameBaseEpochS = 0.03;

    /// <summary>Pending measurements are committed in batches of this size, whose gains stay in the processor's cache.</summary>
    private const int BatchSize = 40;

    private readonly SignalCatalog catalog;
    private readonly FilterStates states;
    private readonly LiveArcs arcs;
    private readonly Unknowns unknowns = new(codeNoiseM: 1);
    private readonly RowTerms terms;
    private readonly IonosphereLevel ionosphere;
    private readonly RoverEpoch[] current = new RoverEpoch[1];
    private readonly List<StateTerm> equation = [];
    private EpochFitter? fitter;
    private Block? block;

    /// <summary>Per carrier of the block: the states that the filter has for what the fits take as noise.</summary>
    private (LiveState Multipath, LiveState? Extrapolation)[] noiseStates = [];

    /// <summary>The time of the base epoch whose corrections the last update had.</summary>
    private double baseS = double.NegativeInfinity;

    private double[] derivatives = [];

    public FloatFilter(SignalCatalog catalog)
    {
        this.catalog = catalog;
        states = new FilterStates(Filter, catalog);
        arcs = new LiveArcs(Filter, catalog, UnknownVarianceM2);
        terms = new RowTerms(catalog);
        ionosphere = new IonosphereLevel(catalog, LiveTuning.MemoryS);
    }

    public KalmanFilter Filter { get; } = new();

    public LiveArcs Arcs => arcs;

    /// <summary>The epoch in hand.</summary>
    public Block Block => block ?? throw NoEpoch();

    public EpochFitter Fitter => fitter ?? throw NoEpoch();

    /// <inheritdoc cref="IonosphereLevel.PerMetre"/>
    public double IonospherePerM => ionosphere.PerMetre;

    /// <summary>The time of the last epoch that the filter took.</summary>
    public double UpdatedS { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether an epoch's corrections are of another base epoch than those of the last update.</summary>
    public bool HasNewCorrections(RoverEpoch epoch) => Math.Abs(BaseTimeS(epoch) - baseS) > SameBaseEpochS;

    /// <summary>Makes an epoch the one in hand, if it has the same signals and arcs as the last. Then no update is needed.</summary>
    public bool TryContinue(RoverEpoch epoch, ReadOnlySpan<Arc?> detected)
    {
        if (block is null || !arcs.TryContinue(current[0], epoch, detected))
        {
            return false;
        }

        current[0] = epoch;
        return true;
    }

    /// <summary>Takes an epoch into the filter. False where it cannot be fitted.</summary>
    /// <param name="epoch">The epoch, with its code solution.</param>
    /// <param name="detected">Per signal: its carrier's arc, or null.</param>
    /// <param name="errors">The codes' noise.</param>
    public bool Update(RoverEpoch epoch, ReadOnlySpan<Arc?> detected, CodeErrors errors)
    {
        Filter.Discard();
        double stepS = Math.Min(epoch.ElapsedS - UpdatedS, LiveTuning.LongestAbsenceS);
        UpdatedS = epoch.ElapsedS;
        states.Advance(epoch.ElapsedS, HasNewCorrections(epoch));
        baseS = BaseTimeS(epoch);
        Filter.Predict();
        fitter ??= new EpochFitter(catalog, errors, unknowns);
        fitter.Use(errors);
        current[0] = epoch;
        block = BuildBlock(epoch, arcs.Follow(epoch, detected), errors);
        ionosphere.Add(block);
        LoadUnknowns();
        if (!TryFitBefore(epoch, stepS))
        {
            block = null;
            return false;
        }

        Observe(epoch);
        arcs.NoteFit(epoch, block, Fitter.Rows);
        return true;
    }

    /// <summary>Copies the filter's estimates, given whatever is pending, to where the fits read them.</summary>
    public void LoadUnknowns()
    {
        while (unknowns.Count < Filter.Size)
        {
            unknowns.AddAmbiguity();
        }

        for (int slot = 0; slot < Filter.Size; slot++)
        {
            unknowns[new UnknownId(slot)].ValueM = Filter.Mean(slot);
        }
    }

    /// <summary>After a fit: what the states' uncertainty means for its position.</summary>
    public EnuCovariance ParameterCovariance(in Fit fit)
    {
        int size = Filter.Size;
        if (derivatives.Length < 4 * size)
        {
            derivatives = new double[8 * size];
        }

        Array.Clear(derivatives);
        Span<double> east = derivatives.AsSpan(0, size);
        Span<double> north = derivatives.AsSpan(size, size);
        Span<double> up = derivatives.AsSpan(2 * size, size);
        Span<Enu> meanPartials = stackalloc Enu[Fitter.ClockCount];
        MeanPartials(Fitter.Rows, meanPartials);
        foreach (ref readonly FitRow row in Fitter.Rows)
        {
            Enu pull = fit.Covariance.Times((row.Partial - meanPartials[row.Clock]) * row.Weight);
            foreach (UnknownTerm term in terms.Of(Block, row))
            {
                east[term.Unknown.Index] += term.Coefficient * pull.East;
                north[term.Unknown.Index] += term.Coefficient * pull.North;
                up[term.Unknown.Index] += term.Coefficient * pull.Up;
            }
        }

        Span<double> shared = derivatives.AsSpan(3 * size, size);
        Filter.CovarianceWith(east, shared);
        var withEast = new Enu(Vectors.Dot(shared, east), Vectors.Dot(shared, north), Vectors.Dot(shared, up));
        Filter.CovarianceWith(north, shared);
        var withNorth = new Enu(withEast.North, Vectors.Dot(shared, north), Vectors.Dot(shared, up));
        Filter.CovarianceWith(up, shared);
        return new EnuCovariance(withEast.East, withNorth.North, Vectors.Dot(shared, up), withEast.North, withEast.Up, withNorth.Up);
    }

    private static double BaseTimeS(RoverEpoch epoch) => epoch.ElapsedS - (epoch.Solution.CorrectionAgeS ?? 0);

    private static InvalidOperationException NoEpoch() => new("The filter has no epoch in hand.");

    private static void MeanPartials(ReadOnlySpan<FitRow> rows, Span<Enu> meanByClock)
    {
        Span<double> weights = stackalloc double[meanByClock.Length];
        foreach (ref readonly FitRow row in rows)
        {
            weights[row.Clock] += row.Weight;
            if (row.Weight > 0)
            {
                meanByClock[row.Clock] += (row.Partial - meanByClock[row.Clock]) * (row.Weight / weights[row.Clock]);
            }
        }
    }

    /// <summary>First the carriers, in the order of the signals; then the codes.</summary>
    private Block BuildBlock(RoverEpoch epoch, ReadOnlySpan<LiveCarrier?> carriers, CodeErrors errors)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        int carrierCount = epoch.CountCarriers();
        var parts = new BlockArc[carrierCount + signals.Length];
        noiseStates = new (LiveState, LiveState?)[carrierCount];
        bool hasSeveralBands = false;
        foreach (ref readonly SignalRow signal in signals)
        {
            hasSeveralBands |= catalog.Pairs[signal.Pair].CarrierClock != catalog.Pairs[signals[0].Pair].CarrierClock;
        }

        double ionospherePerM = ionosphere.PerMetre;
        int carrierIndex = 0;
        for (int i = 0; i < signals.Length; i++)
        {
            int pair = signals[i].Pair;
            float sinElevation = epoch.Satellites[signals[i].SatelliteIndex].SinElevation;
            double shape = CarrierNoise.Shape(signals[i], sinElevation);
            parts[carrierCount + i] = new BlockArc(new Arc(pair, isCarrier: false, epoch.ElapsedS)
            {
                Unknown = states.CodeBias(pair, errors, shape).Id,
                NoiseM2 = errors.Scale(catalog.Pairs[pair].Group),
            });
            states.Attach(ref parts[carrierCount + i], epoch, sinElevation, ionospherePerM, hasSeveralBands);
            if (carriers[i] is { } carrier)
            {
                parts[carrierIndex] = new BlockArc(carrier.Arc);
                states.Attach(ref parts[carrierIndex], epoch, sinElevation, ionospherePerM, hasSeveralBands);
                double multipathM2 = LiveTuning.CarrierMultipathShare * carrier.Arc.NoiseM2 * shape;
                LiveState? extrapolation = states.Extrapolation(catalog.Pairs[pair].Satellite.Index, StaleVarianceM2(signals[i]));
                noiseStates[carrierIndex++] = (states.CarrierMultipath(pair, multipathM2), extrapolation);
            }
        }

        return new Block(current, parts) { HasEnoughCarriers = true, CarrierSegment = 0, Troposphere = states.Troposphere(epoch) };
    }

    /// <summary>
    /// Fits the epoch to the predicted states, which finds its outliers. New carriers first get the ambiguities that agree with the
    /// others, and all are allowed what the ionosphere may have done since the last update.
    /// </summary>
    private bool TryFitBefore(RoverEpoch epoch, double stepS)
    {
        double zenithM = ionosphere.PerMetre * epoch.BaselineM;
        double driftM2 = zenithM * zenithM * stepS / DelayPriors.Ionosphere.CorrelationS;
        LiveCarrier[] present = [.. arcs.Present.OfType<LiveCarrier>()];
        double[] levelsM2 = Array.ConvertAll(present, carrier => carrier.Arc.NoiseM2);
        void SetNoise(Func<int, double> noiseM2)
        {
            for (int i = 0; i < present.Length; i++)
            {
                present[i].Arc.NoiseM2 = noiseM2(i);
            }
        }

        double Predicted(int i) => levelsM2[i] + (driftM2 * Math.Pow(catalog.Pairs[present[i].Arc.Pair].IonosphereRatio, 2));
        if (Array.Exists(present, carrier => carrier.IsNew))
        {
            SetNoise(i => present[i].IsNew ? IgnoredNoiseM2 : Predicted(i));
            foreach (ref readonly FitRow row in Fitter.TryFit(Block, epoch, out _) ? Fitter.Rows : [])
            {
                if (row.Source < present.Length && present[row.Source] is { IsNew: true } carrier)
                {
                    carrier.OffsetM += row.Residual;
                    carrier.ShowFloat();
                }
            }
        }

        SetNoise(Predicted);
        bool isFitted = Fitter.TryFit(Block, epoch, out _);
        SetNoise(i => levelsM2[i]);
        return isFitted;
    }

    /// <summary>Gives the filter the fit's rows, with a position and clocks that it then forgets.</summary>
    private void Observe(RoverEpoch epoch)
    {
        int[] own = new int[3 + Fitter.ClockCount];
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = Filter.Add(UnknownVarianceM2);
        }

        ReadOnlySpan<FitRow> rows = Fitter.Rows;
        int signal = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            ref readonly FitRow row = ref rows[i];
            Arc arc = Block.Arcs[row.Source].Arc;
            while (epoch.Signals[signal].Pair != arc.Pair)
            {
                signal++;
            }

            if (row.Weight > 0)
            {
                double valueM = WriteEquation(row, own);
                double excessM2 = Math.Max(0, (1 / row.Weight) - (1 / Fitter.ModelWeights[i]));
                double varianceM2 = FreshVarianceM2(epoch, epoch.Signals[signal], arc, i) + excessM2;
                Filter.Observe(CollectionsMarshal.AsSpan(equation), valueM, varianceM2);
            }

            if (Filter.PendingCount == BatchSize)
            {
                Filter.Commit();
            }
        }

        Filter.Commit();
        Array.ForEach(own, Filter.Remove);
    }

    /// <summary>Fills <see cref="equation"/>, and gives its measured value.</summary>
    private double WriteEquation(in FitRow row, int[] own)
    {
        equation.Clear();
        equation.Add(new StateTerm(own[0], row.Partial.East));
        equation.Add(new StateTerm(own[1], row.Partial.North));
        equation.Add(new StateTerm(own[2], row.Partial.Up));
        equation.Add(new StateTerm(own[3 + row.Clock], 1));
        double valueM = row.Residual;
        foreach (UnknownTerm term in terms.Of(Block, row))
        {
            // A delay's two knots are one state here.
            if (equation[^1].Slot == term.Unknown.Index)
            {
                equation[^1] = equation[^1] with { Coefficient = equation[^1].Coefficient + term.Coefficient };
            }
            else
            {
                equation.Add(new StateTerm(term.Unknown.Index, term.Coefficient));
            }

            valueM += term.Coefficient * unknowns[term.Unknown].ValueM;
        }

        if (row.Source < noiseStates.Length)
        {
            (LiveState multipath, LiveState? extrapolation) = noiseStates[row.Source];
            equation.Add(new StateTerm(multipath.Slot, 1));
            if (extrapolation is not null)
            {
                equation.Add(new StateTerm(extrapolation.Slot, 1));
            }
        }

        return valueM;
    }

    /// <summary>The part of a row's variance that no state holds.</summary>
    private double FreshVarianceM2(RoverEpoch epoch, in SignalRow signal, Arc arc, int rowIndex)
    {
        if (!arc.IsCarrier)
        {
            return (1 - LiveTuning.CodeMultipathShare) / Fitter.ModelWeights[rowIndex];
        }

        double noiseM2 = arc.NoiseM2 * CarrierNoise.Shape(signal, epoch.Satellites[signal.SatelliteIndex].SinElevation);
        bool hasState = noiseStates[Fitter.Rows[rowIndex].Source].Extrapolation is not null;
        return ((1 - LiveTuning.CarrierMultipathShare) * noiseM2) + (hasState ? 0 : StaleVarianceM2(signal));
    }

    private double StaleVarianceM2(in SignalRow signal) =>
        LiveTuning.ExtrapolationFactor * CarrierNoise.ClockWalkM2PerS(catalog.Pairs[signal.Pair]) * signal.CarrierStalenessS;
}
