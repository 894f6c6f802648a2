using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Motion;

/// <summary>
/// Ties each node to the one before it: a constant velocity with white acceleration on each axis, and the same for the receiver's
/// clock. A step's weight falls as it grows, so that a hard turn or a jump of the clock is followed and not smoothed away.
/// </summary>
/// <param name="system">The normal equations.</param>
/// <param name="levels">The noise.</param>
/// <param name="tolerance">How many times wider than in the end the robust limits still are.</param>
internal sealed class MotionEquations(FrontalSystem system, NoiseLevels levels, double tolerance)
{
    /// <summary>A step of the clock this many sigma from its drift is a jump.</summary>
    private const double JumpSigmas = 5;

    /// <summary>Adds the equations between two nodes.</summary>
    public void Add(Node before, StateSlots from, Node node, StateSlots to)
    {
        Span<Axis> axes = stackalloc Axis[Axis.Count];
        FindAxes(before, from, node, to, axes);
        double stepS = node.StepS;
        for (int i = 0; i < axes.Length; i++)
        {
            Axis axis = axes[i];
            Weights weights = WeightsOf(i, axes, stepS);
            system.Add([axis.Rate, axis.RateBefore], [1, -1], weights.Rate, -axis.RateStep);
            ReadOnlySpan<int> slots = [axis.Value, axis.ValueBefore, axis.Rate, axis.RateBefore];
            system.Add(slots, [1, -1, -stepS / 2, -stepS / 2], weights.Path, -axis.PathError);
        }
    }

    /// <summary>Holds a node that stands still.</summary>
    public void AddStandstill(Node node, StateSlots at)
    {
        double weight = 1 / (Standstills.SigmaMps * Standstills.SigmaMps);
        system.Add([at.EastRate], [1], weight, -node.VelocityMps.East);
        system.Add([at.NorthRate], [1], weight, -node.VelocityMps.North);
        system.Add([at.UpRate], [1], weight, -node.VelocityMps.Up);
    }

    /// <summary>Going back, with both nodes solved: counts the step between them towards the levels.</summary>
    public void Measure(Node before, StateSlots from, Node node, StateSlots to)
    {
        Span<Axis> axes = stackalloc Axis[Axis.Count];
        FindAxes(before, from, node, to, axes);
        bool standsStill = node.StandstillS > 0 && before.StandstillS > 0;
        for (int i = standsStill ? Axis.Clock : 0; i < axes.Length; i++)
        {
            Axis axis = axes[i];
            Weights weights = WeightsOf(i, axes, node.StepS);
            LevelOf(i).Add(weights.Rate, axis.RateStep, Variance([axis.Rate, axis.RateBefore], [1, -1]));
            double halfS = node.StepS / 2;
            double varianceM2 = Variance([axis.Value, axis.ValueBefore, axis.Rate, axis.RateBefore], [1, -1, -halfS, -halfS]);
            (i == Axis.Clock ? levels.Clock : levels.Path).Add(weights.Path, axis.PathError, varianceM2);
        }
    }

    private static void FindAxes(Node before, StateSlots from, Node node, StateSlots to, Span<Axis> axes)
    {
        Enu changeMps = node.VelocityMps - before.VelocityMps;
        Enu errorM = node.DisplacementM(before) - ((node.VelocityMps + before.VelocityMps) * (node.StepS / 2));
        axes[0] = new Axis(to.East, from.East, to.EastRate, from.EastRate, changeMps.East, errorM.East);
        axes[1] = new Axis(to.North, from.North, to.NorthRate, from.NorthRate, changeMps.North, errorM.North);
        axes[Axis.Up] = new Axis(to.Up, from.Up, to.UpRate, from.UpRate, changeMps.Up, errorM.Up);

        // Receivers step their clocks by whole milliseconds.
        double clockStepM = node.Epoch.ClockM + node.ClockM - before.Epoch.ClockM - before.ClockM;
        double clockErrorM = clockStepM - ((node.DriftMps + before.DriftMps) * (node.StepS / 2));
        clockErrorM = Math.IEEERemainder(clockErrorM, MillisecondRepair.MillisecondM);
        axes[Axis.Clock] = new Axis(to.Clock, from.Clock, to.Drift, from.Drift, node.DriftMps - before.DriftMps, clockErrorM);
    }

    private WalkLevel LevelOf(int axis) => axis switch
    {
        Axis.Clock => levels.Drift,
        Axis.Up => levels.Vertical,
        _ => levels.Horizontal,
    };

    /// <summary>
    /// White acceleration of density q gives the rate's step a variance of q t, and the trapezoidal rule an error of q t³ / 12.
    /// </summary>
    private Weights WeightsOf(int axis, ReadOnlySpan<Axis> axes, double stepS)
    {
        double rateVariance = LevelOf(axis).Density * stepS;
        double change = axis < Axis.Up ? double.Hypot(axes[0].RateStep, axes[1].RateStep) / Math.Sqrt(2) : axes[axis].RateStep;
        double rateWeight = new Misclosure(change, rateVariance).CauchyWeight(tolerance * MotionNoise.CauchySigmas);
        double pathVariance = stepS * stepS / 12 / rateWeight;
        if (axis != Axis.Clock)
        {
            double roughness = levels.Path.Density * Math.Min(stepS / MotionNoise.AccelerationS, 1);
            var path = new Misclosure(axes[axis].PathError, roughness * pathVariance);
            return new Weights(rateWeight, path.CauchyWeight(tolerance * MotionNoise.CauchySigmas));
        }

        // A jump of the clock must lose all its pull, so its weight falls as the square of Cauchy's.
        var clock = new Misclosure(axes[axis].PathError, pathVariance + (levels.Clock.Density * stepS));
        double weight = clock.CauchyWeight(tolerance * tolerance * JumpSigmas);
        return new Weights(rateWeight, weight * weight * clock.Variance);
    }

    private double Variance(ReadOnlySpan<int> slots, ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            ReadOnlySpan<double> covariances = system.Row(slots[i]);
            for (int j = 0; j < slots.Length; j++)
            {
                sum += coefficients[i] * coefficients[j] * covariances[slots[j]];
            }
        }

        return sum;
    }

    /// <summary>One coordinate, or the clock, over one step.</summary>
    /// <param name="Value">Its slot at the later node.</param>
    /// <param name="ValueBefore">Its slot at the earlier one.</param>
    /// <param name="Rate">Its rate's slot at the later node.</param>
    /// <param name="RateBefore">Its rate's slot at the earlier one.</param>
    /// <param name="RateStep">How much its rate changed.</param>
    /// <param name="PathError">How much it changed, less what the mean of the two rates gives.</param>
    private readonly record struct Axis(int Value, int ValueBefore, int Rate, int RateBefore, double RateStep, double PathError)
    {
        public const int Up = 2;
        public const int Clock = 3;
        public const int Count = 4;
    }

    /// <summary>Of the equations for the rate's step and for the path.</summary>
    private readonly record struct Weights(double Rate, double Path);
}
