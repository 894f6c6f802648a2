using System.Runtime.InteropServices;

namespace GnssDgps.Computing;

/// <summary>
/// Small dense normal equations, by slot. An entry off the diagonal is the sum of its two places, so an update may go to either.
/// Dense updates of rank one wait until there are several, and then go in as one matrix product, which moves far less memory.
/// </summary>
internal sealed class NormalEquations
{
    /// <summary>Taking a column out costs a pass over each waiting update, so there is room for one per this many rows.</summary>
    private const int RowsPerWaitingUpdate = 8;

    /// <summary>An update with entries in under this share of the rows is cheaper entry by entry.</summary>
    private const double SparseShare = 0.45;

    /// <summary>In a matrix with fewer rows, an update is over before the bookkeeping of waiting would be.</summary>
    private const int FewestRowsToWait = 24;

    private readonly int stride;
    private readonly double[] matrix;
    private readonly double[] right;

    /// <summary>The waiting updates <c>-scaled vectorᵀ</c>, a row each, padded with zeros.</summary>
    private readonly double[] vectors;
    private readonly double[] scaled;

    private readonly int[] sparseSlots;
    private readonly double[] sparseValues;
    private int waitingCount;
    private int waitingLength;

    public NormalEquations(int capacity)
    {
        Capacity = capacity;
        stride = FourRows.Stride(capacity);
        matrix = new double[stride * stride];
        right = new double[capacity];
        vectors = new double[(1 + (capacity / RowsPerWaitingUpdate)) * stride];
        scaled = new double[vectors.Length];
        sparseSlots = new int[capacity];
        sparseValues = new double[capacity];
    }

    /// <summary>How many slots there is room for.</summary>
    public int Capacity { get; }

    /// <summary>The right-hand side.</summary>
    public Span<double> Right => right;

    /// <summary>Adds the equation <c>Σ coefficient x[slot] = value</c>. No slot may come twice.</summary>
    public void Add(ReadOnlySpan<int> slots, ReadOnlySpan<double> coefficients, double weight, double value)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            double weighted = weight * coefficients[i];
            right[slots[i]] += weighted * value;
            Span<double> row = matrix.AsSpan(slots[i] * stride, stride);
            ReadOnlySpan<int> columns = slots[..(i + 1)];
            ReadOnlySpan<double> factors = coefficients[..columns.Length];
            for (int j = 0; j < columns.Length; j++)
            {
                row[columns[j]] += weighted * factors[j];
            }
        }
    }

    /// <summary>Adds <c>weight v vᵀ</c> to the matrix, where most entries of v may be 0.</summary>
    public void AddSparseOrDense(ReadOnlySpan<double> v, double weight)
    {
        int zeroCount = MemoryMarshal.Cast<double, long>(v).Count(0);
        if (v.Length - zeroCount >= SparseShare * v.Length)
        {
            AddDense(v, weight);
            return;
        }

        // Each entry is written, and kept only if it is not 0, which leaves the processor no branch to guess.
        Span<int> slots = sparseSlots;
        Span<double> values = sparseValues;
        int count = 0;
        for (int slot = 0; slot < v.Length; slot++)
        {
            slots[count] = slot;
            values[count] = v[slot];
            count += v[slot] != 0 ? 1 : 0;
        }

        Add(slots[..count], values, weight, value: 0);
    }

    /// <summary>Adds <c>weight v vᵀ</c> to the matrix.</summary>
    public void AddDense(ReadOnlySpan<double> v, double weight)
    {
        if (v.Length < FewestRowsToWait)
        {
            AddAtOnce(v, weight);
            return;
        }

        Span<double> ownVector = vectors.AsSpan(waitingCount * stride, stride);
        v.CopyTo(ownVector);
        ownVector[v.Length..].Clear();
        Span<double> ownScaled = scaled.AsSpan(waitingCount * stride, stride);
        ownScaled.Clear();
        Vectors.AddScaled(ownScaled, -weight, ownVector);
        waitingLength = Math.Max(waitingLength, v.Length);
        waitingCount++;
        if (waitingCount * stride == vectors.Length)
        {
            ApplyWaitingUpdates();
        }
    }

    /// <summary>Adds other equations, which have no updates waiting and nothing beyond so many slots.</summary>
    public void Add(NormalEquations other, int size)
    {
        Vectors.AddScaled(right.AsSpan(0, size), 1, other.right);
        for (int row = 0; row < size; row++)
        {
            Vectors.AddScaled(matrix.AsSpan(row * stride, size), 1, other.matrix.AsSpan(row * other.stride));
        }
    }

    /// <summary>Empties equations that have no updates waiting and nothing beyond so many slots.</summary>
    public void Clear(int size)
    {
        right.AsSpan(0, size).Clear();
        matrix.AsSpan(0, size * stride).Clear();
    }

    /// <summary>Moves a slot's entries out of the matrix.</summary>
    public void TakeColumn(int slot, Span<double> column)
    {
        Span<double> all = matrix;
        Span<double> row = all.Slice(slot * stride, column.Length);
        row.CopyTo(column);
        row.Clear();
        for (int i = 0, at = slot; i < column.Length; i++, at += stride)
        {
            column[i] += all[at];
            all[at] = 0;
        }

        for (int start = 0; start < waitingCount * stride; start += stride)
        {
            Vectors.AddScaled(column, -scaled[start + slot], vectors.AsSpan(start, stride));
            scaled[start + slot] = 0;
            vectors[start + slot] = 0;
        }
    }

    /// <summary>Adds the updates that wait to the lower triangle.</summary>
    public void ApplyWaitingUpdates()
    {
        Span<double> kept = stackalloc double[FourRows.Count * FourRows.TileWidth];
        for (int first = 0; first < waitingLength; first += FourRows.Count)
        {
            // The last tile reaches past the diagonal, so what stood there is put back.
            int lastTile = first - (first % FourRows.TileWidth);
            Span<double> rows = matrix.AsSpan(first * stride);
            for (int i = 0; i < FourRows.Count; i++)
            {
                rows.Slice((i * stride) + lastTile, FourRows.TileWidth).CopyTo(kept[(i * FourRows.TileWidth)..]);
            }

            FourRows.SubtractTransposedProduct(rows, scaled.AsSpan(first), vectors, stride, waitingCount, columns: first + FourRows.Count);
            for (int i = 0; i < FourRows.Count; i++)
            {
                for (int column = first + i + 1; column < lastTile + FourRows.TileWidth; column++)
                {
                    rows[(i * stride) + column] = kept[(i * FourRows.TileWidth) + column - lastTile];
                }
            }
        }

        waitingCount = 0;
        waitingLength = 0;
    }

    private void AddAtOnce(ReadOnlySpan<double> v, double weight)
    {
        for (int i = 0; i < v.Length; i++)
        {
            if (v[i] != 0)
            {
                Vectors.AddScaled(matrix.AsSpan(i * stride, i + 1), weight * v[i], v);
            }
        }
    }
}
