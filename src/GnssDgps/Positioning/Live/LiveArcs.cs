using GnssDgps.Computing;
using GnssDgps.Positioning.Fixing;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>The carrier arcs that the live filter knows, with their ambiguities and their learnt noise.</summary>
/// <param name="filter">Holds the ambiguities.</param>
/// <param name="catalog">The signals.</param>
/// <param name="firstVarianceM2">A new ambiguity's variance.</param>
internal sealed class LiveArcs(KalmanFilter filter, SignalCatalog catalog, double firstVarianceM2)
{
    /// <summary>An arc that has been replaced is kept while its successor may still prove to be a passing outlier.</summary>
    private const int LongestOutlierEpochs = CycleSlipDetector.LongestOutlierEpochs;

    private readonly Dictionary<Arc, LiveCarrier> known = [];
    private readonly Dictionary<int, NoiseSums> noiseByGroup = [];
    private LiveCarrier?[] present = [];
    private bool hasKeptIntegers;
    private double learntS = double.NegativeInfinity;

    /// <summary>Per signal of the epoch in hand: its carrier, or null.</summary>
    public IReadOnlyList<LiveCarrier?> Present => present;

    /// <summary>Those of the epoch in hand, and those that may come back.</summary>
    public Dictionary<Arc, LiveCarrier>.ValueCollection All => known.Values;

    /// <summary>Whether the integers that are held are sure enough to be kept when their arcs end.</summary>
    public bool HoldsForGood { get; set; }

    /// <summary>Whether an epoch has the signals and arcs of the one before, which then run on.</summary>
    public bool TryContinue(RoverEpoch before, RoverEpoch epoch, ReadOnlySpan<Arc?> detected)
    {
        bool isSame = detected.Length == present.Length;
        for (int i = 0; isSame && i < detected.Length; i++)
        {
            isSame = detected[i] == present[i]?.Detected && epoch.Signals[i].Pair == before.Signals[i].Pair;
        }

        for (int i = 0; isSame && i < present.Length; i++)
        {
            present[i]?.Arc.Extend(epoch.ElapsedS);
        }

        return isSame;
    }

    /// <summary>Gives each signal's carrier, which is new if its arc is. It forgets the arcs that cannot come back.</summary>
    public ReadOnlySpan<LiveCarrier?> Follow(RoverEpoch epoch, ReadOnlySpan<Arc?> detected)
    {
        Forget(epoch.ElapsedS, detected);
        present = new LiveCarrier?[detected.Length];
        for (int i = 0; i < detected.Length; i++)
        {
            if (detected[i] is not { } arc)
            {
                continue;
            }

            if (!known.TryGetValue(arc, out LiveCarrier? carrier))
            {
                carrier = new LiveCarrier(arc, filter.Add(firstVarianceM2), epoch.ElapsedS);
                known.Add(arc, carrier);
            }

            if (carrier.Arc.EndS < epoch.ElapsedS || carrier.Arc.EpochCount == 0)
            {
                carrier.Arc.Extend(epoch.ElapsedS);
            }

            carrier.ShowFloat();
            carrier.Arc.Parity = arc.Parity;
            carrier.Arc.EpochsPerSample = Math.Clamp(LiveTuning.CarrierCorrelationS / carrier.Arc.IntervalS, 1, carrier.Arc.EpochCount);
            double groupM2 = noiseByGroup.GetValueOrDefault(catalog.Pairs[arc.Pair].Group).VarianceM2(CarrierNoise.UsualVarianceM2);
            carrier.Arc.NoiseM2 = Math.Max(carrier.Noise.VarianceM2(groupM2), CarrierNoise.LeastVarianceM2);
            present[i] = carrier;
        }

        return present;
    }

    /// <summary>After the filter has taken an epoch: notes which carriers its fit kept, and leaves its sums in the block.</summary>
    public void NoteFit(RoverEpoch epoch, Block block, ReadOnlySpan<FitRow> rows)
    {
        foreach (ref readonly FitRow row in rows)
        {
            block.Arcs[row.Source].Sums.Add(row);
        }

        int index = 0;
        foreach (LiveCarrier carrier in present.OfType<LiveCarrier>())
        {
            carrier.IsNew = false;
            bool isKept = block.Arcs[index++].Sums.Weight > 0;
            carrier.Excluded = isKept ? null : (carrier.Excluded?.FromS ?? epoch.ElapsedS, epoch.ElapsedS);
        }
    }

    /// <summary>
    /// Learns from the fit that gave an epoch its position. A young float ambiguity still holds its carrier's multipath, whose residuals
    /// then say nothing.
    /// </summary>
    public void LearnNoise(RoverEpoch epoch, ReadOnlySpan<FittedCarrier> fitted, bool isFixed)
    {
        double stepS = Math.Min(epoch.ElapsedS - learntS, LiveTuning.LongestAbsenceS);
        double samples = Math.Min(1, (double.IsFinite(learntS) ? stepS : 0) / LiveTuning.NoiseSampleS);
        double kept = Math.Exp(-stepS / LiveTuning.MemoryS);
        learntS = epoch.ElapsedS;
        foreach (int group in noiseByGroup.Keys.ToArray())
        {
            noiseByGroup[group] = noiseByGroup[group].Plus(default, kept);
        }

        int index = 0;
        foreach (LiveCarrier carrier in present.OfType<LiveCarrier>())
        {
            FitRow row = fitted[index++].Row;
            if ((isFixed && carrier.Held is not null) || carrier.Arc.EndS - carrier.Arc.StartS >= LiveTuning.CarrierCorrelationS)
            {
                double squareM2 = row.Weight * row.Residual * row.Residual * carrier.Arc.NoiseM2;
                var sums = new NoiseSums(samples * squareM2, row.Weight > 0 ? samples * row.Redundancy : 0);
                int group = catalog.Pairs[carrier.Arc.Pair].Group;
                carrier.Noise = carrier.Noise.Plus(sums, kept);
                noiseByGroup[group] = noiseByGroup.GetValueOrDefault(group).Plus(sums);
            }
        }
    }

    /// <summary>
    /// Makes an arc's integer part of the float solution, and lets go of it. What it taught the filter of the other arcs and the delays
    /// would otherwise be lost with it. Nothing may be pending.
    /// </summary>
    public void KeepInteger(LiveCarrier carrier)
    {
        if (carrier.Held is not { } held)
        {
            return;
        }

        carrier.Held = null;
        if (known.Values.FirstOrDefault(other => other.Held?.Set == held.Set) is { Held: { } reference } partner)
        {
            double sigmaM = FixingLimits.ArcBiasCycles * catalog.Pairs[carrier.Arc.Pair].WavelengthM;
            StateTerm[] difference = [new(carrier.Ambiguity.Index, 1), new(partner.Ambiguity.Index, -1)];
            filter.Observe(difference, held.OffsetM - reference.OffsetM, 2 * sigmaM * sigmaM);
            filter.Commit();
            hasKeptIntegers = true;
        }
    }

    /// <summary>
    /// Where integers that were kept may have been wrong, makes each ambiguity unsure by a cycle. Nothing may be pending.
    /// </summary>
    public void DoubtKeptIntegers()
    {
        foreach (LiveCarrier carrier in hasKeptIntegers ? known.Values : Enumerable.Empty<LiveCarrier>())
        {
            filter.Loosen(carrier.Ambiguity.Index, Math.Pow(catalog.Pairs[carrier.Arc.Pair].WavelengthM, 2));
        }

        hasKeptIntegers = false;
    }

    private void Forget(double nowS, ReadOnlySpan<Arc?> detected)
    {
        var successors = new Dictionary<int, Arc>();
        foreach (Arc? arc in detected)
        {
            if (arc is not null)
            {
                successors[arc.Pair] = arc;
            }
        }

        foreach ((Arc arc, LiveCarrier carrier) in known)
        {
            Arc? successor = successors.GetValueOrDefault(arc.Pair);
            bool isReplaced = successor is not null && successor != arc
                && (successor.EpochCount > LongestOutlierEpochs || arc.EpochCount <= LongestOutlierEpochs);
            bool isGone = nowS - carrier.Arc.EndS > LiveTuning.LongestAbsenceS;
            bool staysExcluded = carrier.Excluded?.ToS - carrier.Excluded?.FromS > LiveTuning.LongestExclusionS;
            if (isReplaced || isGone || staysExcluded)
            {
                if (HoldsForGood && !staysExcluded)
                {
                    KeepInteger(carrier);
                }

                filter.Remove(carrier.Ambiguity.Index);
                known.Remove(arc);
            }
        }
    }
}
