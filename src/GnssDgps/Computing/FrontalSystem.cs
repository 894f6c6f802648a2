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

    /// <summary>Forward, the lower triangle of the normal matrix; back, the whole covariance.</summary>
    private readonly double[] matrix = new double[mostOpen * mostOpen];

    /// <summary>Forward, the right-hand side; back, the solution.</summary>
    private readonly double[] vector = new double[mostOpen];

    private readonly double[] scratch = new double[mostOpen];
    private readonly Stack<Elimination> closed = new(unknownCount);

    /// <summary>Every open unknown's slot is below this.</summary>
    public int Size { get; private set; }

    public int SlotOf(int unknown) => slots[unknown];

    public void Open(int unknown)
    {
        int slot = Array.IndexOf(taken, false);
        slots[unknown] = slot;
        taken[slot] = true;
        Size = Math.Max(Size, slot + 1);
    }

    /// <summary>Adds the equation <c>Σ coefficient x[slot] = value</c>. No slot may come twice.</summary>
    public void Add(ReadOnlySpan<int> at, ReadOnlySpan<double> coefficients, double weight, double value)
    {
        for (int i = 0; i < at.Length; i++)
        {
            double weighted = weight * coefficients[i];
            vector[at[i]] += weighted * value;
            for (int j = 0; j <= i; j++)
            {
                int row = Math.Max(at[i], at[j]);
                int column = Math.Min(at[i], at[j]);
                matrix[(row * mostOpen) + column] += weighted * coefficients[j];
            }
        }
    }

    /// <summary>Takes <c>factor v vᵀ</c> from the normal matrix, as the elimination of an unknown outside it does.</summary>
    public void Subtract(ReadOnlySpan<double> v, double factor)
    {
        for (int i = 0; i < Size; i++)
        {
            if (v[i] != 0)
            {
                Vectors.AddScaled(matrix.AsSpan(i * mostOpen, i + 1), -factor * v[i], v);
            }
        }
    }

    /// <summary>Takes <c>V Q Vᵀ</c> from the normal matrix, where V has three columns.</summary>
    public void Subtract(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, in EnuCovariance q)
    {
        for (int i = 0; i < Size; i++)
        {
            Enu row = q.Times(new Enu(-x[i], -y[i], -z[i]));
            if (row != default)
            {
                Vectors.AddScaled(matrix.AsSpan(i * mostOpen, i + 1), row.East, x, row.North, y, row.Up, z);
            }
        }
    }

    /// <summary>Eliminates an unknown that no later equation holds.</summary>
    /// <param name="unknown">The unknown.</param>
    /// <param name="leastPivot">What its prior alone gives it, to which rounding must not reduce it.</param>
    public void Close(int unknown, double leastPivot)
    {
        int slot = slots[unknown];
        Span<double> column = columns.Reserve(Size);
        TakeColumn(slot, column);
        double pivot = Math.Max(column[slot], leastPivot);
        double right = vector[slot];
        column[slot] = 0;
        vector[slot] = 0;
        taken[slot] = false;

        // One step of Gaussian elimination leaves the Schur complement to the others.
        Subtract(column, 1 / pivot);
        Vectors.AddScaled(vector.AsSpan(0, Size), -right / pivot, column);
        closed.Push(new Elimination(unknown, pivot, right, columns.Keep(Size)));
        while (Size > 0 && !taken[Size - 1])
        {
            Size--;
        }
    }

    /// <summary>Brings back the unknown that was closed last, and gives it with its solution. All must have been closed first.</summary>
    public (int Unknown, double Solution) Reopen(bool withCovariance)
    {
        Elimination step = closed.Pop();
        ReadOnlySpan<double> column = step.Column;
        int slot = slots[step.Unknown];
        Size = column.Length;
        vector[slot] = (step.Right - Vectors.Dot(column, vector)) / step.Pivot;
        if (withCovariance)
        {
            RecoverCovariance(slot, column, step.Pivot);
        }

        return (step.Unknown, vector[slot]);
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
        Vectors.AddScaled(vector.AsSpan(0, Size), innovation / innovationVariance, shared);
        for (int i = 0; i < Size; i++)
        {
            Vectors.AddScaled(matrix.AsSpan(i * mostOpen, Size), -shared[i] / innovationVariance, shared);
        }
    }

    /// <summary>Going back: an open unknown's solution.</summary>
    public double Solution(int slot) => vector[slot];

    /// <summary>Going back: an open unknown's covariances, by slot. Entries of slots that hold no open unknown mean nothing.</summary>
    public ReadOnlySpan<double> Row(int slot) => matrix.AsSpan(slot * mostOpen, Size);

    /// <summary>Moves a slot's entries out of the lower triangle: its row up to the diagonal, and its column from there down.</summary>
    private void TakeColumn(int slot, Span<double> column)
    {
        Span<double> beforeDiagonal = matrix.AsSpan(slot * mostOpen, slot);
        beforeDiagonal.CopyTo(column);
        beforeDiagonal.Clear();
        for (int i = slot; i < column.Length; i++)
        {
            ref double entry = ref matrix[(i * mostOpen) + slot];
            column[i] = entry;
            entry = 0;
        }
    }

    /// <summary>
    /// The recurrence of Takahashi, Fagan and Chen (1973) for the entries of a sparse inverse. With Q the covariance of the others,
    /// the unknown's covariances are <c>q = -Q column / pivot</c> and its variance is <c>(1 - column · q) / pivot</c>.
    /// </summary>
    private void RecoverCovariance(int slot, ReadOnlySpan<double> column, double pivot)
    {
        Span<double> row = scratch.AsSpan(0, Size);
        row.Clear();

        // Three rows of Q at a time save passes over the result.
        double scale = -1 / pivot;
        int inThrees = Size - (Size % 3);
        for (int i = 0; i < inThrees; i += 3)
        {
            Vectors.AddScaled(row, scale * column[i], Row(i), scale * column[i + 1], Row(i + 1), scale * column[i + 2], Row(i + 2));
        }

        for (int i = inThrees; i < Size; i++)
        {
            Vectors.AddScaled(row, -column[i] / pivot, Row(i));
        }

        row[slot] = (1 - Vectors.Dot(column, row)) / pivot;
        for (int i = 0; i < Size; i++)
        {
            matrix[(slot * mostOpen) + i] = row[i];
            matrix[(i * mostOpen) + slot] = row[i];
        }
    }

    /// <summary>An unknown's normal equation when it was closed: <c>Pivot x + Column · (the others, by slot) = Right</c>.</summary>
    private readonly record struct Elimination(int Unknown, double Pivot, double Right, ArraySegment<double> Column);
}
