using GnssDgps.Atmosphere;
using GnssDgps.Computing;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>One state of the live filter that is a Gauss-Markov process, or a constant.</summary>
internal sealed class LiveState(int slot)
{
    public int Slot => slot;

    public UnknownId Id => new(slot);

    /// <summary>The whole-track solve interpolates a delay between two unknowns. Live, there is only its present value.</summary>
    public KnotPair Knots => new(Id, Id);

    public double VarianceM2 { get; set; }

    public double CorrelationS { get; set; } = double.PositiveInfinity;

    /// <summary>When a signal last needed it.</summary>
    public double UsedS { get; set; }
}

/// <summary>
/// The live filter's states other than the ambiguities: the same delays and biases as in the whole-track solve, with the same priors,
/// and each signal's multipath. A state is made when it is first needed, and forgotten some time after it last was.
/// </summary>
internal sealed class FilterStates(KalmanFilter filter, SignalCatalog catalog)
{
    private readonly Dictionary<Key, LiveState> states = [];
    private double nowS;

    private enum Kind
    {
        Troposphere,
        Ionosphere,
        SlantError,
        ReceiverDelay,
        PhaseCentre,
        CodeBias,
        CarrierMultipath,
        Extrapolation,
    }

    /// <summary>Forgets what has not been used for long, and sets each process for a step to a time.</summary>
    public void Advance(double timeS, bool hasNewCorrections)
    {
        foreach ((Key key, LiveState state) in states)
        {
            if (timeS - state.UsedS > LiveTuning.LongestAbsenceS || (hasNewCorrections && key.Kind == Kind.Extrapolation))
            {
                filter.Remove(state.Slot);
                states.Remove(key);
            }
            else
            {
                filter.SetProcess(state.Slot, Math.Exp(-(timeS - nowS) / state.CorrelationS), state.VarianceM2);
            }
        }

        nowS = timeS;
    }

    /// <summary>Null where it is negligible.</summary>
    public KnotPair? Troposphere(RoverEpoch epoch) =>
        Delay(Kind.Troposphere, 0, DelayPriors.WetDelayM(epoch.BaselineM, epoch.AboveBaseM), DelayPriors.Gradual);

    /// <summary>Gives an arc of a block the delays that it sees.</summary>
    public void Attach(ref BlockArc part, RoverEpoch epoch, float sinElevation, double ionospherePerM, bool hasSeveralBands)
    {
        ref readonly SignalPair pair = ref catalog.Pairs[part.Arc.Pair];
        int satellite = pair.Satellite.Index;
        double zenithM = ionospherePerM * epoch.BaselineM;
        double ionosphereM = zenithM > DelayPriors.NegligibleM ? zenithM * Ionosphere.Obliquity(sinElevation) : 0;
        part.Ionosphere = Delay(Kind.Ionosphere, satellite, ionosphereM, DelayPriors.Ionosphere);
        if (epoch.BaselineM > DelayPriors.SlantErrorFromM)
        {
            part.SlantError =
                Delay(Kind.SlantError, satellite, DelayPriors.SlantErrorM(epoch.BaselineM, sinElevation), DelayPriors.Gradual);
        }

        if (part.Arc.IsCarrier && catalog.GroupCount > 1)
        {
            part.ReceiverDelay = Delay(Kind.ReceiverDelay, pair.Group, DelayPriors.ReceiverDelayM, DelayPriors.Gradual);
        }

        if (hasSeveralBands)
        {
            const double VarianceM2 = DelayPriors.PhaseCentreM * DelayPriors.PhaseCentreM;
            part.PhaseCentre = Use(new Key(Kind.PhaseCentre, pair.CarrierClock), VarianceM2, double.PositiveInfinity).Id;
        }
    }

    /// <summary>A code's multipath and lasting bias as one process, which walks as fast as the multipath does.</summary>
    public LiveState CodeBias(int pairIndex, CodeErrors errors, double shape)
    {
        ref readonly SignalPair pair = ref catalog.Pairs[pairIndex];
        double multipathM2 = LiveTuning.CodeMultipathShare * errors.Scale(pair.Group) * shape;
        double varianceM2 = multipathM2 + ArcNoise.LastingCodeVarianceM2(pair, errors);
        return Use(new Key(Kind.CodeBias, pairIndex), varianceM2, CarrierNoise.CodeCorrelationS * varianceM2 / multipathM2);
    }

    public LiveState CarrierMultipath(int pairIndex, double varianceM2) =>
        Use(new Key(Kind.CarrierMultipath, pairIndex), varianceM2, LiveTuning.CarrierCorrelationS);

    /// <summary>
    /// The error of a satellite's corrections while they are carried forward. It grows as a random walk, all its bands and all those
    /// epochs share it, and it is gone with the next base epoch. Null while it is small enough to count as noise.
    /// </summary>
    public LiveState? Extrapolation(int satellite, double varianceM2)
    {
        var key = new Key(Kind.Extrapolation, satellite);
        if (!states.TryGetValue(key, out LiveState? state))
        {
            return varianceM2 > LiveTuning.NoticeableExtrapolationM2 ? Use(key, varianceM2, double.PositiveInfinity) : null;
        }

        filter.Loosen(state.Slot, Math.Max(0, varianceM2 - state.VarianceM2));
        return Use(key, Math.Max(varianceM2, state.VarianceM2), double.PositiveInfinity);
    }

    private KnotPair? Delay(Kind kind, int index, double sigmaM, DelayProcess process)
    {
        var key = new Key(kind, index);
        return sigmaM > DelayPriors.NegligibleM || states.ContainsKey(key) ? Use(key, sigmaM * sigmaM, process.CorrelationS).Knots : null;
    }

    private LiveState Use(Key key, double varianceM2, double correlationS)
    {
        if (!states.TryGetValue(key, out LiveState? state))
        {
            state = new LiveState(filter.Add(varianceM2));
            states.Add(key, state);
        }

        state.VarianceM2 = varianceM2;
        state.CorrelationS = correlationS;
        state.UsedS = nowS;
        return state;
    }

    /// <summary>The index is that of a satellite, a group, a band or a signal pair, by the kind.</summary>
    private readonly record struct Key(Kind Kind, int Index);
}
