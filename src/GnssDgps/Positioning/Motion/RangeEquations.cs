using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Motion;

/// <summary>Adds each node's measurements to the normal equations, robustly weighted.</summary>
/// <param name="system">The normal equations.</param>
/// <param name="model">The observation equations.</param>
/// <param name="tolerance">How many times wider than in the end the robust limits still are.</param>
internal sealed class RangeEquations(FrontalSystem system, RangeModel model, double tolerance)
{
    /// <summary>The carriers' clock step is free; this only keeps it solvable.</summary>
    private const double LeastPivotPerM2 = 1e-10;

    /// <param name="node">The node.</param>
    /// <param name="at">Its states.</param>
    /// <param name="stepS">The time that it stands for.</param>
    public void AddCodes(Node node, StateSlots at, double stepS)
    {
        // At a standstill the reflections stay the same, so all its epochs count as one.
        double independence = stepS / Math.Max(stepS, Math.Min(node.StandstillS, Standstills.MultipathS));
        ReadOnlySpan<SignalRow> signals = node.Epoch.Signals;
        ReadOnlySpan<int> slots = [at.East, at.North, at.Up, at.Clock];
        for (int i = 0; i < signals.Length; i++)
        {
            Misclosure misclosure = model.Code(node, signals[i]);
            Enu partial = node.Epoch.Satellites[signals[i].SatelliteIndex].Partial;
            double weight = independence * model.CodeWeight(node, i, misclosure, tolerance);
            system.Add(slots, [partial.East, partial.North, partial.Up, 1], weight, misclosure.Value);
        }
    }

    public void AddDopplers(Node node, StateSlots at)
    {
        ReadOnlySpan<int> slots = [at.EastRate, at.NorthRate, at.UpRate, at.Drift];
        foreach (ref readonly SatelliteResult satellite in node.Epoch.Satellites)
        {
            if (model.Doppler(node, satellite) is { } misclosure)
            {
                Enu direction = satellite.Direction;
                double weight = WeightOf(misclosure, node.DopplerFactor);
                system.Add(slots, [-direction.East, -direction.North, -direction.Up, 1], weight, misclosure.Value);
            }
        }
    }

    /// <summary>Adds the time-differenced carrier phases, with their clock step as an unknown that is eliminated at once.</summary>
    public void AddCarrierSteps(Node before, StateSlots from, Node node, StateSlots to, int clockUnknown)
    {
        ReadOnlySpan<SignalRow> signals = node.Epoch.Signals;
        Span<Misclosure?> steps = stackalloc Misclosure?[signals.Length];
        if (!model.TryFindCarrierSteps(before, node, steps))
        {
            return;
        }

        system.Open(clockUnknown);
        ReadOnlySpan<int> slots = [to.East, to.North, to.Up, from.East, from.North, from.Up, system.SlotOf(clockUnknown)];
        for (int i = 0; i < signals.Length; i++)
        {
            if (steps[i] is { } step && node.Predecessors[i] is ushort earlier)
            {
                Enu now = node.Epoch.Satellites[signals[i].SatelliteIndex].Partial;
                Enu then = before.Epoch.Satellites[before.Epoch.Signals[earlier].SatelliteIndex].Partial;
                double weight = WeightOf(step, node.CarrierFactor);
                system.Add(slots, [now.East, now.North, now.Up, -then.East, -then.North, -then.Up, 1], weight, step.Value);
            }
        }

        system.Close(clockUnknown, LeastPivotPerM2);
    }

    /// <summary>Holds a node at its carrier solution.</summary>
    public void AddAnchor(Node node, StateSlots at)
    {
        Enu misclosureM = node.Epoch.Offset - node.OffsetM;
        EnuCovariance covariance = node.Epoch.Covariance;
        system.Add([at.East], [1], 1 / covariance.EastEast, misclosureM.East);
        system.Add([at.North], [1], 1 / covariance.NorthNorth, misclosureM.North);
        system.Add([at.Up], [1], 1 / covariance.UpUp, misclosureM.Up);
    }

    private double WeightOf(Misclosure misclosure, double varianceFactor) =>
        new Misclosure(misclosure.Value, misclosure.Variance * varianceFactor).CauchyWeight(tolerance * MotionNoise.CauchySigmas);
}
