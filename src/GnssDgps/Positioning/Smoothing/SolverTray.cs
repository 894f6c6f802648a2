using GnssDgps.Computing;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>Where a thread prepares a few blocks for the <see cref="ParameterSolver"/>. It serves one solve after another.</summary>
internal sealed class SolverTray(SignalCatalog catalog)
{
    private int usedSlots;

    public BlockEquations Equations { get; } = new(catalog);

    public NormalEquations Sum { get; private set; } = new(capacity: 0);

    /// <summary>
    /// Empties <see cref="Sum"/> for equations in so many slots, of a solve that has at most <paramref name="capacity"/>.
    /// </summary>
    public void StartSum(int size, int capacity)
    {
        if (Sum.Capacity < capacity)
        {
            Sum = new NormalEquations(capacity);
        }
        else
        {
            Sum.Clear(usedSlots);
        }

        usedSlots = size;
    }
}
