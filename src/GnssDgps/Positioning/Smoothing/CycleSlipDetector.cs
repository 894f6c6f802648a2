using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Cuts the carriers into arcs, epoch by epoch. A <see cref="TimeDifferenceFit"/> shows each carrier's jump. One that is clearly a whole
/// number of cycles is repaired in the rows, and any other starts a new arc.
/// </summary>
internal sealed class CycleSlipDetector
{
    /// <summary>A carrier that was away for longer starts a new arc.</summary>
    private const double LongestGapS = 600;

    /// <summary>The position follows the carriers, and is pulled to the codes' over this time.</summary>
    private const double SteeringTimeS = 60;

    /// <summary>A slip is repaired only if the next whole cycle is this many sigma away.</summary>
    private const double RepairSigmas = 7;

    /// <summary>A jump is measured well enough to repair only by a fit with this much redundancy.</summary>
    private const int RepairFreedom = 2;

    /// <summary>An arc of up to this many epochs may be a passing outlier, after which the carrier returns to its former arc.</summary>
    public const int LongestOutlierEpochs = 3;

    /// <summary>After this many weak epochs in a row that lack a system, it is taken to be gone.</summary>
    private const int MostPassedOver = 5;

    private readonly SignalCatalog catalog;
    private readonly TimeDifferenceModel model;
    private readonly TimeDifferenceFit differences;

    /// <summary>Per signal pair: its present arc.</summary>
    private readonly CarrierHistory?[] latest;

    /// <summary>Per signal pair: the arc before its last break.</summary>
    private readonly CarrierHistory?[] former;

    /// <summary>Per carrier clock: when all its arcs last broke. It has no continuity across that.</summary>
    private readonly double[] bandStartS = new double[SignalCatalog.Bands];

    /// <summary>Per signal of the epoch in hand: the history that its carrier may continue.</summary>
    private CarrierHistory?[] candidates = [];

    private double previousS = double.NegativeInfinity;
    private double segmentStartS;
    private int passedOver;

    /// <param name="catalog">The signals.</param>
    /// <param name="isLive">Whether corrections are extrapolated from the past, and not interpolated.</param>
    public CycleSlipDetector(SignalCatalog catalog, bool isLive = false)
    {
        this.catalog = catalog;
        model = new TimeDifferenceModel(catalog, isLive);
        differences = new TimeDifferenceFit(catalog, model);
        latest = new CarrierHistory?[catalog.Capacity];
        former = new CarrierHistory?[catalog.Capacity];
    }

    /// <summary>The <see cref="RoverEpoch.CarrierSegment"/> of the last epoch taken.</summary>
    public int Segment { get; private set; }

    /// <summary>
    /// Takes the next epoch and gives each of its carriers an arc, whose offset is left as a first guess of its ambiguity.
    /// </summary>
    public void Next(RoverEpoch epoch, Span<Arc?> arcs)
    {
        if (!epoch.Solution.IsDifferential || epoch.CountCarriers() < TimeDifferenceFit.FewestCarriers)
        {
            PassOver(epoch);
            return;
        }

        Span<CarrierHistory?> histories = FindCandidates(epoch);
        Span<double> clockByBandM = stackalloc double[SignalCatalog.Bands];
        Enu position = epoch.Offset;
        bool isSolved = differences.TrySolve(epoch, histories, previousS, out Fit fit);
        bool isWeak = !isSolved || fit.Freedom < RepairFreedom;
        if (isWeak && passedOver < MostPassedOver && differences.LacksASystem(epoch))
        {
            // What a lost message leaves must not break the arcs that the next whole epoch can continue.
            passedOver++;
            PassOver(epoch);
            return;
        }

        passedOver = 0;
        differences.Remember(epoch);
        if (isSolved)
        {
            JudgeJumps(epoch, fit, histories, clockByBandM);
            position = Steer(epoch, fit.Offset);
        }
        else
        {
            histories.Clear();
            segmentStartS = epoch.ElapsedS;
            Segment++;
        }

        Span<SignalRow> signals = epoch.Signals;
        for (int i = 0; i < signals.Length; i++)
        {
            if (!signals[i].HasCarrier)
            {
                continue;
            }

            int band = catalog.Pairs[signals[i].Pair].CarrierClock;
            bool bandRunsOn = clockByBandM[band] != 0;
            if (!bandRunsOn)
            {
                bandStartS[band] = epoch.ElapsedS;
            }

            CarrierHistory history = histories[i] ?? StartArc(signals[i].Pair, epoch.ElapsedS);
            Extend(history, epoch, ref signals[i], position, clockByBandM[band]);
            arcs[i] = history.Arc;
        }

        previousS = epoch.ElapsedS;
    }

    private static CycleParity ParityOf(double repairM, in SignalPair pair) =>
        Math.Abs(Math.IEEERemainder(repairM / pair.WavelengthM, 1)) > 0.25 ? CycleParity.Half : CycleParity.Whole;

    /// <summary>Only notes the flags, so that the next epoch may still be differenced with the one before.</summary>
    private void PassOver(RoverEpoch epoch)
    {
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            if (signal.RoverLostLock && latest[signal.Pair] is { } history)
            {
                history.HasLostLock = true;
            }
        }
    }

    private Span<CarrierHistory?> FindCandidates(RoverEpoch epoch)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        if (candidates.Length < signals.Length)
        {
            candidates = new CarrierHistory?[2 * signals.Length];
        }

        for (int i = 0; i < signals.Length; i++)
        {
            CarrierHistory? history = signals[i].HasCarrier ? IfRecent(latest[signals[i].Pair], epoch) : null;

            // The step between two days' products is spread over minutes, so no jump would show it.
            bool changesProduct = catalog.IsPrecise && history?.BaseArc != signals[i].BaseArc;
            candidates[i] = changesProduct ? null : history;
        }

        return candidates.AsSpan(0, signals.Length);
    }

    private CarrierHistory? IfRecent(CarrierHistory? history, RoverEpoch epoch)
    {
        if (history is null)
        {
            return null;
        }

        double unbrokenSinceS = Math.Max(segmentStartS, bandStartS[catalog.Pairs[history.Arc.Pair].CarrierClock]);
        return history.TimeS >= unbrokenSinceS && epoch.ElapsedS - history.TimeS <= LongestGapS ? history : null;
    }

    /// <summary>
    /// Notes each band's clock, and leaves in <paramref name="histories"/> only those of carriers that run on or are repaired.
    /// </summary>
    private void JudgeJumps(RoverEpoch epoch, in Fit fit, Span<CarrierHistory?> histories, Span<double> clockByBandM)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        foreach (ref readonly FitRow row in differences.Rows)
        {
            ref readonly SignalRow signal = ref signals[row.Source];
            if (row.Weight > 0)
            {
                clockByBandM[catalog.Pairs[signal.Pair].CarrierClock] = row.Value - row.Residual - row.Partial.Dot(fit.Offset);
            }
            else if (histories[row.Source] is { } history)
            {
                histories[row.Source] = fit.Freedom >= RepairFreedom ? Repair(epoch, signal, history, row) : null;
            }
        }
    }

    /// <summary>Pulls the carriers' position a little towards the codes', so that it cannot drift away.</summary>
    private Enu Steer(RoverEpoch epoch, Enu carrierPosition)
    {
        double averagingS = Math.Min(SteeringTimeS, epoch.ElapsedS - segmentStartS);
        Enu pull = (epoch.Offset - carrierPosition) * Math.Min(1, (epoch.ElapsedS - previousS) / averagingS);
        model.Steering += pull;
        return carrierPosition + pull;
    }

    /// <summary>Gives the history that the carrier continues once its jump is taken out; null if it continues none.</summary>
    private CarrierHistory? Repair(RoverEpoch epoch, in SignalRow signal, CarrierHistory history, in FitRow row)
    {
        if (history.Arc.EpochCount <= LongestOutlierEpochs && IfRecent(former[signal.Pair], epoch) is { } earlier)
        {
            double jumpFromEarlierM = row.Residual + model.ChangeM(epoch, signal, earlier) - row.Value;
            if (TryRound(epoch, signal, earlier, jumpFromEarlierM, row.FitVariance))
            {
                latest[signal.Pair] = earlier;
                former[signal.Pair] = null;
                return earlier;
            }
        }

        return TryRound(epoch, signal, history, row.Residual, row.FitVariance) ? history : null;
    }

    /// <summary>Rounds a jump to whole cycles, or to halves while a receiver has not resolved them, and adds it to the repairs.</summary>
    private bool TryRound(RoverEpoch epoch, in SignalRow signal, CarrierHistory history, double jumpM, double fitVarianceM2)
    {
        ref readonly SignalPair pair = ref catalog.Pairs[signal.Pair];
        double unitM = signal.HasHalfCycleFlag || history.HadHalfCycleFlag ? pair.WavelengthM / 2 : pair.WavelengthM;

        // Two bands can slip by nearly any distance in their combination, which therefore runs on only if it did not jump at all.
        double slipM = pair.IsIonosphereFree ? 0 : unitM * Math.Round(jumpM / unitM);
        double staleM2 = catalog.IsPrecise ? 0 : CarrierNoise.ClockWalkM2PerS(pair) * (signal.CarrierStalenessS + history.StalenessS);
        double sigmaM = Math.Sqrt(model.VarianceM2(epoch, signal, history) + fitVarianceM2 + staleM2);

        bool isTooNoisy = RepairSigmas * sigmaM > unitM;
        bool isFractional = Math.Abs(jumpM - slipM) > unitM / 4;
        bool parityIsKnown = !signal.HasHalfCycleFlag && history.Arc.Parity != CycleParity.Unresolved;
        bool changesParity = parityIsKnown && history.Arc.Parity != ParityOf(history.RepairM + slipM, pair);
        if (isTooNoisy || isFractional || changesParity)
        {
            return false;
        }

        history.RepairM += slipM;
        return true;
    }

    private CarrierHistory StartArc(int pair, double timeS)
    {
        var history = new CarrierHistory(new Arc(pair, isCarrier: true, timeS));
        former[pair] = latest[pair];
        latest[pair] = history;
        return history;
    }

    /// <summary>Takes the repairs out of a carrier, and adds it to its arc.</summary>
    private void Extend(CarrierHistory history, RoverEpoch epoch, ref SignalRow signal, Enu position, double clockM)
    {
        ref readonly SatelliteResult satellite = ref epoch.Satellites[signal.SatelliteIndex];
        signal.CarrierM -= history.RepairM;
        history.LevelM = signal.CarrierM - satellite.Partial.Dot(position) - clockM;
        history.Steering = model.Steering;
        history.Shape = CarrierNoise.Shape(signal, satellite.SinElevation);
        history.StalenessS = signal.CarrierStalenessS;
        history.BaseArc = signal.BaseArc;
        history.HadHalfCycleFlag = signal.HasHalfCycleFlag;
        history.HasLostLock = false;

        Arc arc = history.Arc;
        arc.Extend(epoch.ElapsedS);
        arc.OffsetM += (history.LevelM - arc.OffsetM) / arc.EpochCount;
        if (arc.Parity == CycleParity.Unresolved && !signal.HasHalfCycleFlag)
        {
            arc.Parity = ParityOf(history.RepairM, catalog.Pairs[signal.Pair]);
        }
    }
}
