using GnssDgps.Geodesy;

namespace GnssDgps.Computing;

/// <summary>
/// Normal equations in many unknowns of which few are open at a time: the frontal method (Irons, "A frontal solution program for finite
/// element analysis", 1970). Going forward, each unknown is opened, gathers equations, and is eliminated when it is closed. Going back,
/// <see cref="Reopen"/> in the reverse order gives its solution and its covariance with the others then open. An open unknown has
/// a slot, its row and column in the small dense matrix, which a later unknown takes over.
/// </summary>
/// <remarks>
/// Not MathNet's: it has dense factorisations only, whose time grows with the cube of the unknowns. Here it grows linearly.
/// </remarks>
/// <param name="unknownCount">How many unknowns there are.</param>
/// <param name="mostOpen">The most that are open at once.</param>
/// <param name="columns">Holds what each elimination leaves for the way back.</param>
internal sealed class FrontalSystem(int unknownCount, int mostOpen, Slab<double> columns)
{
    private readonly int[] slots = new int[unknownCount];
    private readonly bool[] taken = new bool[mostOpen];
    private readonly NormalEquations normal = new(mostOpen);
    private readonly double[] solution = new double[mostOpen];
    private readonly double[] scratch = new double[mostOpen];

    /// <summary>The last to be closed comes first, since that is the order of reopening.</summary>
    private readonly Elimination[] closed = new Elimination[unknownCount];
    private int lastClosed = unknownCount;
    private FrontCovariance? covariance;

    /// <summary>Every open unknown's slot is below this.</summary>
    public int Size { get; private set; }

    /// <summary>Going back: the unknown that <see cref="Reopen"/> brings back first.</summary>
    public int NextToReopen => closed[lastClosed].Unknown;

    private FrontCovariance Covariance => covariance ??= new FrontCovariance(mostOpen);

    public int SlotOf(int unknown) => slots[unknown];

    /// <summary>Opens an unknown in the first free slot. Each unknown may be opened once.</summary>
    public void Open(int unknown) => Open(unknown, Array.IndexOf(taken, false));

    /// <summary>Opens an unknown in a free slot that was chosen beforehand.</summary>
    public void Open(int unknown, int slot)
    {
        slots[unknown] = slot;
        taken[slot] = true;
        Size = Math.Max(Size, slot + 1);
    }

    /// <summary>Adds the equation <c>Σ coefficient x[slot] = value</c>. No slot may come twice.</summary>
    public void Add(ReadOnlySpan<int> at, ReadOnlySpan<double> coefficients, double weight, double value) =>
        normal.Add(at, coefficients, weight, value);

    /// <summary>Adds equations in the open unknowns that were summed elsewhere.</summary>
    public void Add(NormalEquations summed) => normal.Add(summed, Size);

    /// <summary>Eliminates an unknown that no later equation holds.</summary>
    /// <param name="unknown">The unknown.</param>
    /// <param name="leastPivot">What its prior alone gives it, to which rounding must not reduce it.</param>
    public void Close(int unknown, double leastPivot)
    {
        int slot = slots[unknown];
        Span<double> column = columns.Reserve(Size);
        normal.TakeColumn(slot, column);
        double pivot = Math.Max(column[slot], leastPivot);
        double right = normal.Right[slot];
        column[slot] = 0;
        normal.Right[slot] = 0;
        taken[slot] = false;

        // One step of Gaussian elimination leaves the Schur complement to the others.
        normal.AddDense(column, -1 / pivot);
        Vectors.AddScaled(normal.Right[..Size], -right / pivot, column);
        closed[--lastClosed] = new Elimination(unknown, slot, pivot, right, columns.Keep(Size));
        while (Size > 0 && !taken[Size - 1])
        {
            Size--;
        }
    }

    /// <summary>
    /// Brings back the last unknowns to be closed, between whose closings none was opened. All must have been closed first.
    /// </summary>
    public void Reopen(int count, bool withCovariance)
    {
        ReadOnlySpan<Elimination> steps = closed.AsSpan(lastClosed, count);
        lastClosed += count;
        foreach (ref readonly Elimination step in steps)
        {
            Size = step.Column.Count;
            solution[step.Slot] = (step.Right - Vectors.Dot(step.Column, solution)) / step.Pivot;
        }

        for (int first = 0; withCovariance && first < count; first += FourRows.Count)
        {
            Covariance.Recover(steps[first..Math.Min(first + FourRows.Count, count)]);
        }
    }

    /// <summary>
    /// Going back: takes in a measurement of the difference of two open unknowns, by Kalman's update.
    /// Those reopened later gain from it too.
    /// </summary>
    /// <param name="slot">The first unknown.</param>
    /// <param name="other">The one subtracted.</param>
    /// <param name="innovation">The innovation: the measurement less the present difference.</param>
    /// <param name="variance">The measurement's variance.</param>
    public void Condition(int slot, int other, double innovation, double variance)
    {
        // Each unknown's covariance with the difference.
        Span<double> shared = scratch.AsSpan(0, Size);
        Row(slot).CopyTo(shared);
        Vectors.AddScaled(shared, -1, Row(other));
        double innovationVariance = Math.Max(shared[slot] - shared[other], 0) + variance;
        Vectors.AddScaled(solution.AsSpan(0, Size), innovation / innovationVariance, shared);
        for (int i = 0; i < Size; i++)
        {
            Vectors.AddScaled(Covariance.Row(i, Size), -shared[i] / innovationVariance, shared);
        }
    }

    /// <summary>Going back: an open unknown's solution.</summary>
    public double Solution(int slot) => solution[slot];

    /// <summary>Going back: an open unknown's covariances, by slot. Entries of slots that hold no open unknown mean nothing.</summary>
    public ReadOnlySpan<double> Row(int slot) => Covariance.Row(slot, Size);

    /// <summary>Going back: the covariance of a vector, given its derivatives by the open unknowns.</summary>
    public EnuCovariance Propagate(ReadOnlySpan<double> east, ReadOnlySpan<double> north, ReadOnlySpan<double> up) =>
        Covariance.Propagate(east[..Size], north[..Size], up[..Size]);
}
