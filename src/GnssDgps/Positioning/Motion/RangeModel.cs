using GnssDgps.Computing;
using GnssDgps.Observations;
using GnssDgps.Positioning.Code;

namespace GnssDgps.Positioning.Motion;

/// <summary>What has been taken out of the ranges.</summary>
internal enum CorrectedBy
{
    /// <summary>The broadcast orbits and clocks, and not all of the atmosphere's models.</summary>
    OrbitsAlone,

    /// <summary>Those, and the models of the ionosphere and troposphere.</summary>
    Models,

    Base,

    /// <summary>SBAS messages, which state the size of what they leave.</summary>
    Sbas,
}

/// <summary>What the present states leave of a measurement, and its variance if it is sound.</summary>
internal readonly record struct Misclosure(double Value, double Variance)
{
    /// <summary>Its size in sigmas.</summary>
    public double Sigmas => Math.Abs(Value) / Math.Sqrt(Variance);

    /// <summary>Cauchy's weight, which halves at so many sigma.</summary>
    public double CauchyWeight(double sigmas) => 1 / (Variance + (Value * Value / (sigmas * sigmas)));
}

/// <summary>The observation equations of pseudorange, Doppler and time-differenced carrier phase at the nodes' present states.</summary>
/// <param name="catalog">The signals.</param>
/// <param name="errors">The signals' lasting biases, as the code solution found them.</param>
/// <param name="source">What the ranges are corrected by.</param>
internal sealed class RangeModel(SignalCatalog catalog, CodeErrors errors, CorrectedBy source)
{
    /// <summary>
    /// Carriers are differenced over steps up to this long; beyond, the satellites' clocks and the atmosphere spoil them.
    /// </summary>
    private const double LongestCarrierStepS = 5;

    /// <summary>The first carrier tells only the clock step.</summary>
    private const int FewestCarriers = 2;

    public NoiseLevels Levels { get; } = new(catalog.GroupCount);

    public int GroupOf(in SignalRow signal) => catalog.Pairs[signal.Pair].Group;

    /// <summary>code = partial · offset + clock + group delay.</summary>
    public Misclosure Code(Node node, in SignalRow signal)
    {
        ref readonly SignalPair pair = ref catalog.Pairs[signal.Pair];
        ref readonly SatelliteResult satellite = ref node.Epoch.Satellites[signal.SatelliteIndex];
        double fittedM = satellite.Partial.Dot(node.OffsetM) + node.ClockM + Levels.GroupDelayM[pair.Group];

        // GLONASS channels have biases of metres. What the code solution takes for another system's bias is, in a city, a reflection.
        double biasM = pair.Satellite.System == GnssSystem.Glonass ? errors.Bias(signal.Pair) : 0;
        double noiseM = Levels.CodeM[pair.Group];
        return new Misclosure(
            signal.CodeM - biasM - fittedM, noiseM * noiseM * NoiseShape.Of(satellite.SinElevation, signal.RoverStrength));
    }

    /// <summary>
    /// The variance of what the corrections, or the broadcast models, miss in a code for as long as the satellite is in view.
    /// </summary>
    public double MissedM2(Node node, in SignalRow signal)
    {
        ref readonly SignalPair pair = ref catalog.Pairs[signal.Pair];
        float sinElevation = node.Epoch.Satellites[signal.SatelliteIndex].SinElevation;
        return source is CorrectedBy.Base or CorrectedBy.Sbas
            ? PseudorangeNoise.UsualBiasVariance(pair) + PseudorangeNoise.TransferVariance(signal, pair, sinElevation, node.Epoch.BaselineM)
            : PseudorangeNoise.BroadcastVariance(pair, sinElevation, modelsAtmosphere: source == CorrectedBy.Models);
    }

    /// <summary>A code's weight, by how far it is too long or too short for some seconds, and by what it has beyond that.</summary>
    /// <param name="node">The node.</param>
    /// <param name="signalIndex">The code's index in it.</param>
    /// <param name="code">Its misclosure.</param>
    /// <param name="tolerance">How many times wider than in the end the robust limits still are.</param>
    public double CodeWeight(Node node, int signalIndex, Misclosure code, double tolerance)
    {
        double missedM2 = MissedM2(node, node.Epoch.Signals.AsSpan()[signalIndex]);
        double lastingM = node.LastingResidualsM[signalIndex];
        double multipathM2 = MotionNoise.MultipathM * MotionNoise.MultipathM;
        double lastingM2 = (code.Variance * Levels.LastingShare * Levels.LastingShare) + multipathM2 + missedM2;
        double limitSigmas = tolerance * (lastingM > 0 ? MotionNoise.LongSigmas : MotionNoise.ShortSigmas);
        double cauchy = 1 / (1 + (lastingM * lastingM / (lastingM2 * limitSigmas * limitSigmas)));

        // Were short ranges rejected too, the track could run away from all of them.
        double direct = lastingM > 0 ? cauchy : Math.Sqrt(cauchy);
        var passing = new Misclosure(code.Value - lastingM, code.Variance + missedM2);
        return direct * passing.CauchyWeight(tolerance * MotionNoise.CauchySigmas);
    }

    /// <summary>range rate = -direction · velocity + drift. Null where the satellite has no Doppler shift.</summary>
    public Misclosure? Doppler(Node node, in SatelliteResult satellite)
    {
        if (float.IsNaN(satellite.DopplerMps))
        {
            return null;
        }

        double fittedMps = node.DriftMps - satellite.Direction.Dot(node.VelocityMps);
        double noise = Levels.DopplerMps * Levels.DopplerMps * NoiseShape.Of(satellite.SinElevation, satellite.Strength);
        double turn = MotionNoise.TurnRadPerS * MotionNoise.TurnRadPerS * node.OffsetM.Dot(node.OffsetM);
        return new Misclosure(satellite.DopplerMps - fittedMps, noise + turn);
    }

    /// <summary>
    /// carrier - carrier before = partial · offset - the same before + a clock step, for which the median is taken out.
    /// Writes one per signal, or null where the carrier did not run on. False if too few did.
    /// </summary>
    public bool TryFindCarrierSteps(Node before, Node node, Span<Misclosure?> steps)
    {
        Span<double> valuesM = stackalloc double[steps.Length];
        int count = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = CarrierStep(before, node, i);
            if (steps[i] is { } step)
            {
                valuesM[count++] = step.Value;
            }
        }

        if (count < FewestCarriers)
        {
            return false;
        }

        double clockStepM = Quantiles.Median(valuesM[..count]);
        foreach (ref Misclosure? each in steps)
        {
            each = each is { } step ? step with { Value = step.Value - clockStepM } : null;
        }

        return true;
    }

    private Misclosure? CarrierStep(Node before, Node node, int signalIndex)
    {
        ref readonly SignalRow now = ref node.Epoch.Signals.AsSpan()[signalIndex];
        bool runsOn = now.HasCarrier && !now.RoverLostLock && node.StepS <= LongestCarrierStepS;
        if (!runsOn || node.Predecessors[signalIndex] is not ushort earlier)
        {
            return null;
        }

        ref readonly SignalRow then = ref before.Epoch.Signals.AsSpan()[earlier];
        if (!then.HasCarrier || then.BaseArc != now.BaseArc || then.HasHalfCycleFlag != now.HasHalfCycleFlag)
        {
            return null;
        }

        ref readonly SatelliteResult satellite = ref node.Epoch.Satellites[now.SatelliteIndex];
        double nowM = now.CarrierM - satellite.Partial.Dot(node.OffsetM);
        double thenM = then.CarrierM - before.Epoch.Satellites[then.SatelliteIndex].Partial.Dot(before.OffsetM);
        double noiseM2 = Levels.CarrierStepM * Levels.CarrierStepM * NoiseShape.Of(satellite.SinElevation, now.RoverStrength);
        double curvatureM = (node.OffsetM.Dot(node.OffsetM) + before.OffsetM.Dot(before.OffsetM)) / MotionNoise.CurvatureM;
        return new Misclosure(nowM - thenM, noiseM2 + (curvatureM * curvatureM));
    }
}
