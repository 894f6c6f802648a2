using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Motion;

/// <summary>Where one node's states stand in the normal equations.</summary>
internal readonly record struct StateSlots(int East, int North, int Up, int EastRate, int NorthRate, int UpRate, int Clock, int Drift)
{
    public const int Count = 8;

    /// <summary>The unknowns that a node has: its states, and the clock step of its time-differenced carriers.</summary>
    public const int UnknownsPerNode = Count + 1;

    public static StateSlots Of(FrontalSystem system, int node)
    {
        int Slot(int state) => system.SlotOf((node * UnknownsPerNode) + state);
        return new StateSlots(Slot(0), Slot(1), Slot(2), Slot(3), Slot(4), Slot(5), Slot(6), Slot(7));
    }

    /// <summary>Going back: the position's covariance.</summary>
    public EnuCovariance PositionCovariance(FrontalSystem system) => new(
        EastEast: system.Row(East)[East],
        NorthNorth: system.Row(North)[North],
        UpUp: system.Row(Up)[Up],
        EastNorth: system.Row(East)[North],
        EastUp: system.Row(East)[Up],
        NorthUp: system.Row(North)[Up]);

    /// <summary>Going back: the velocity's variance, summed over the axes.</summary>
    public double VelocityVariance(FrontalSystem system) =>
        system.Row(EastRate)[EastRate] + system.Row(NorthRate)[NorthRate] + system.Row(UpRate)[UpRate];

    /// <summary>Going back: adds the solution to a node's states.</summary>
    public void AddSolution(FrontalSystem system, Node node)
    {
        node.OffsetM += new Enu(system.Solution(East), system.Solution(North), system.Solution(Up));
        node.VelocityMps += new Enu(system.Solution(EastRate), system.Solution(NorthRate), system.Solution(UpRate));
        node.ClockM += system.Solution(Clock);
        node.DriftMps += system.Solution(Drift);
    }
}
