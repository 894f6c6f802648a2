using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>Ties an epoch's measurements to the live filter's states, and gives the filter their equations.</summary>
/// <param name="filter">The filter.</param>
/// <param name="states">Its delays, biases and multipath.</param>
/// <param name="catalog">The signals.</param>
/// <param name="unknowns">The estimates that the fits hold.</param>
/// <param name="unknownVarianceM2">The variance of a position or a clock before its epoch is observed.</param>
internal sealed class FilterEquations(
    KalmanFilter filter, FilterStates states, SignalCatalog catalog, Unknowns unknowns, double unknownVarianceM2)
{
    /// <summary>Pending measurements are committed in batches of this size, whose gains stay in the processor's cache.</summary>
    private const int BatchSize = 40;

    private readonly RowTerms terms = new(catalog);
    private readonly List<StateTerm> equation = [];

    /// <summary>Per carrier of the block: the states that the filter has for what the fits take as noise.</summary>
    private (LiveState Multipath, LiveState? Extrapolation)[] noiseStates = [];

    /// <summary>The block of the one epoch in hand: first the carriers, in the order of the signals; then the codes.</summary>
    public Block BuildBlock(RoverEpoch[] current, ReadOnlySpan<LiveCarrier?> carriers, CodeErrors errors, double ionospherePerM)
    {
        RoverEpoch epoch = current[0];
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        int carrierCount = epoch.CountCarriers();
        var parts = new BlockArc[carrierCount + signals.Length];
        noiseStates = new (LiveState, LiveState?)[carrierCount];
        bool hasSeveralBands = false;
        foreach (ref readonly SignalRow signal in signals)
        {
            hasSeveralBands |= catalog.Pairs[signal.Pair].CarrierClock != catalog.Pairs[signals[0].Pair].CarrierClock;
        }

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

    /// <summary>Gives the filter the fit's rows, with a position and clocks that it then forgets.</summary>
    public void Observe(RoverEpoch epoch, Block block, EpochFitter fitter)
    {
        int[] own = new int[3 + fitter.ClockCount];
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = filter.Add(unknownVarianceM2);
        }

        ReadOnlySpan<FitRow> rows = fitter.Rows;
        int signal = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            ref readonly FitRow row = ref rows[i];
            Arc arc = block.Arcs[row.Source].Arc;
            while (epoch.Signals[signal].Pair != arc.Pair)
            {
                signal++;
            }

            if (row.Weight > 0)
            {
                double valueM = WriteEquation(block, row, own);
                double excessM2 = Math.Max(0, (1 / row.Weight) - (1 / fitter.ModelWeights[i]));
                double varianceM2 = FreshVarianceM2(epoch, epoch.Signals[signal], arc, row, fitter.ModelWeights[i]) + excessM2;
                filter.Observe(CollectionsMarshal.AsSpan(equation), valueM, varianceM2);
            }

            if (filter.PendingCount == BatchSize)
            {
                filter.Commit();
            }
        }

        filter.Commit();
        Array.ForEach(own, filter.Remove);
    }

    /// <summary>Fills <see cref="equation"/>, and gives its measured value.</summary>
    private double WriteEquation(Block block, in FitRow row, int[] own)
    {
        equation.Clear();
        equation.Add(new StateTerm(own[0], row.Partial.East));
        equation.Add(new StateTerm(own[1], row.Partial.North));
        equation.Add(new StateTerm(own[2], row.Partial.Up));
        equation.Add(new StateTerm(own[3 + row.Clock], 1));
        double valueM = row.Residual;
        foreach (UnknownTerm term in terms.Of(block, row))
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
    private double FreshVarianceM2(RoverEpoch epoch, in SignalRow signal, Arc arc, in FitRow row, double modelWeight)
    {
        if (!arc.IsCarrier)
        {
            return (1 - LiveTuning.CodeMultipathShare) / modelWeight;
        }

        double noiseM2 = arc.NoiseM2 * CarrierNoise.Shape(signal, epoch.Satellites[signal.SatelliteIndex].SinElevation);
        bool hasState = noiseStates[row.Source].Extrapolation is not null;
        return ((1 - LiveTuning.CarrierMultipathShare) * noiseM2) + (hasState ? 0 : StaleVarianceM2(signal));
    }

    private double StaleVarianceM2(in SignalRow signal) =>
        LiveTuning.ExtrapolationFactor * CarrierNoise.ClockWalkM2PerS(catalog.Pairs[signal.Pair]) * signal.CarrierStalenessS;
}
