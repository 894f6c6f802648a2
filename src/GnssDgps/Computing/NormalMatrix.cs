namespace GnssDgps.Computing;

/// <summary>
/// The lower triangle of a small dense normal matrix. Dense updates of rank one wait until there are several, and then go in as one
/// matrix product, which reads and writes far less memory.
/// </summary>
internal sealed class NormalMatrix
{
    /// <summary>Taking a column out costs a pass over each waiting update, so there is room for one per this many rows.</summary>
    private const int RowsPerWaitingUpdate = 8;

    /// <summary>An update with entries in under this share of the rows is cheaper entry by entry.</summary>
    private const double SparseShare = 0.3;

    /// <summary>In a matrix with fewer rows, an update is over before the bookkeeping of waiting would be.</summary>
    private const int FewestRowsToWait = 24;

    private readonly int stride;
    private readonly double[] matrix;

    /// <summary>The waiting updates <c>scaled vectorᵀ</c>, a row each, padded with zeros.</summary>
    private readonly double[] vectors;
    private readonly double[] scaled;

    private readonly int[] sparseSlots;
    private readonly double[] sparseValues;
    private int waitingCount;
    private int waitingLength;

    public NormalMatrix(int capacity)
    {
        stride = FourRows.Stride(capacity);
        matrix = new double[stride * stride];
        vectors = new double[(1 + (capacity / RowsPerWaitingUpdate)) * stride];
        scaled = new double[vectors.Length];
        sparseSlots = new int[capacity];
        sparseValues = new double[capacity];
    }

    /// <summary>Adds <c>weight c cᵀ</c>, where c has the coefficients at the slots. No slot may come twice.</summary>
    public void Add(ReadOnlySpan<int> slots, ReadOnlySpan<double> coefficients, double weight)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            double weighted = weight * coefficients[i];
            for (int j = 0; j <= i; j++)
            {
                int row = Math.Max(slots[i], slots[j]);
                int column = Math.Min(slots[i], slots[j]);
                matrix[(row * stride) + column] += weighted * coefficients[j];
            }
        }
    }

    /// <summary>The same for slots in ascending order, which leaves the processor no branch to guess.</summary>
    public void AddAscending(ReadOnlySpan<int> slots, ReadOnlySpan<double> coefficients, double weight)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            double weighted = weight * coefficients[i];
            Span<double> row = matrix.AsSpan(slots[i] * stride, stride);
            ReadOnlySpan<int> columns = slots[..(i + 1)];
            ReadOnlySpan<double> factors = coefficients[..columns.Length];
            for (int j = 0; j < columns.Length; j++)
            {
                row[columns[j]] += weighted * factors[j];
            }
        }
    }

    /// <summary>Adds <c>weight v vᵀ</c>, where most entries of v may be 0.</summary>
    public void AddSparseOrDense(ReadOnlySpan<double> v, double weight)
    {
        Span<int> slots = sparseSlots;
        Span<double> values = sparseValues;
        int count = 0;
        for (int slot = 0; slot < v.Length; slot++)
        {
            slots[count] = slot;
            values[count] = v[slot];
            count += v[slot] != 0 ? 1 : 0;
        }

        if (count < SparseShare * v.Length)
        {
            AddAscending(slots[..count], values, weight);
        }
        else
        {
            AddDense(v, weight);
        }
    }

    /// <summary>Adds <c>weight v vᵀ</c>.</summary>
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
        Vectors.AddScaled(ownScaled, weight, ownVector);
        waitingLength = Math.Max(waitingLength, v.Length);
        waitingCount++;
        if (waitingCount * stride == vectors.Length)
        {
            ApplyWaitingUpdates();
        }
    }

    /// <summary>Moves a slot's entries out: its row up to the diagonal, and its column from there down.</summary>
    public void TakeColumn(int slot, Span<double> column)
    {
        Span<double> beforeDiagonal = matrix.AsSpan(slot * stride, slot);
        beforeDiagonal.CopyTo(column);
        beforeDiagonal.Clear();
        for (int i = slot; i < column.Length; i++)
        {
            ref double entry = ref matrix[(i * stride) + slot];
            column[i] = entry;
            entry = 0;
        }

        for (int start = 0; start < waitingCount * stride; start += stride)
        {
            Vectors.AddScaled(column, scaled[start + slot], vectors.AsSpan(start, stride));
            scaled[start + slot] = 0;
            vectors[start + slot] = 0;
        }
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

    /// <summary>The tiles on the diagonal reach into the upper triangle, which is never read.</summary>
    private void ApplyWaitingUpdates()
    {
        for (int row = 0; row < waitingLength; row += FourRows.Count)
        {
            Span<double> rows = matrix.AsSpan(row * stride);
            FourRows.AddTransposedProduct(rows, scaled.AsSpan(row), vectors, stride, waitingCount, columns: row + FourRows.Count);
        }

        waitingCount = 0;
        waitingLength = 0;
    }
}
