using GnssDgps.Simulation.Signals;

namespace GnssDgps.Simulation.Damaging;

/// <summary>One damage to one receiver, with its size and extent.</summary>
internal sealed record DrawnDamage(bool AtBase, string Description, Distortion Distortion)
{
    /// <summary>The part that the simulator's own settings and faults can express.</summary>
    public Func<ReceiverSetup, ReceiverSetup> Setup { get; init; } = receiver => receiver;

    public Scenario ApplyTo(Scenario scenario) =>
        AtBase ? scenario with { Base = ApplyTo(scenario.Base) } : scenario with { Rover = ApplyTo(scenario.Rover) };

    private ReceiverSetup ApplyTo(ReceiverSetup receiver) =>
        Setup(receiver) with { Distortion = receiver.Distortion?.Then(Distortion) ?? Distortion };
}
