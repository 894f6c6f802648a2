namespace GnssDgps.Computing;

/// <summary>One term of a linear equation: a state's slot, and its coefficient.</summary>
internal readonly record struct StateTerm(int Slot, double Coefficient);

/// <summary>
/// A Kalman filter whose states come and go, and are constants or first-order Gauss-Markov processes. Measurements are <i>pending</i>
/// until they are committed: each is then only a gain vector, so that a hypothesis can be tried and discarded without touching the
/// covariance, and many can be applied in one pass over it.
/// </summary>
internal sealed class KalmanFilter
{
    /// <summary>
    /// Capacities are odd multiples of this. So tiles fit, and no capacity is a power of two, which would put a column's entries into
    /// one set of the processor's cache.
    /// </summary>
    private const int FirstCapacity = 48;

    private readonly SortedSet<int> free = [];
    private int capacity = FirstCapacity;
    private double[] covariance = new double[FirstCapacity * FirstCapacity];
    private double[] committedMeans = new double[FirstCapacity];
    private double[] means = new double[FirstCapacity];
    private double[] transitions = [.. Enumerable.Repeat(1.0, FirstCapacity)];
    private double[] processNoises = new double[FirstCapacity];

    /// <summary>Row by row: each pending measurement's covariance with the states, over its innovation's sigma.</summary>
    private double[] gains = [];

    /// <summary>Every state's slot is below this.</summary>
    public int Size { get; private set; }

    public int PendingCount { get; private set; }

    /// <summary>A state's estimate, given the pending measurements.</summary>
    public double Mean(int slot) => means[slot];

    /// <summary>Adds a state that is 0 with a variance, and independent of the others. Nothing may be pending.</summary>
    public int Add(double variance)
    {
        int slot = free.Count > 0 ? free.Min : Size;
        free.Remove(slot);
        if (slot == capacity)
        {
            Grow();
        }

        Size = Math.Max(Size, slot + 1);
        covariance[(slot * capacity) + slot] = variance;
        return slot;
    }

    /// <summary>Forgets a state, which leaves the others as they are. Nothing may be pending.</summary>
    public void Remove(int slot)
    {
        Row(slot).Clear();
        for (int other = 0; other < Size; other++)
        {
            covariance[(other * capacity) + slot] = 0;
        }

        means[slot] = 0;
        committedMeans[slot] = 0;
        transitions[slot] = 1;
        processNoises[slot] = 0;
        free.Add(slot);
        while (free.Remove(Size - 1))
        {
            Size--;
        }
    }

    /// <summary>Lets a state take a step of a random walk. Nothing may be pending.</summary>
    public void Loosen(int slot, double variance) => covariance[(slot * capacity) + slot] += variance;

    /// <summary>Says how a state changes at the next <see cref="Predict"/>.</summary>
    /// <param name="slot">The state.</param>
    /// <param name="correlation">Its correlation with its last value.</param>
    /// <param name="variance">The variance to which it tends.</param>
    public void SetProcess(int slot, double correlation, double variance)
    {
        transitions[slot] = correlation;
        processNoises[slot] = variance * (1 - (correlation * correlation));
    }

    /// <summary>Takes one step in time. Nothing may be pending.</summary>
    public void Predict()
    {
        for (int slot = 0; slot < Size; slot++)
        {
            Span<double> row = Row(slot);
            Vectors.MultiplyEach(row, transitions[slot], transitions);
            row[slot] += processNoises[slot];
            means[slot] *= transitions[slot];
            committedMeans[slot] = means[slot];
        }
    }

    /// <summary>The estimate of a sum of states, given the pending measurements.</summary>
    public double Mean(ReadOnlySpan<StateTerm> terms) => Dot(terms, means);

    /// <summary>The covariance of two states, given the pending measurements.</summary>
    public double Covariance(int slot, int other)
    {
        double sum = covariance[(slot * capacity) + other];
        for (int i = 0; i < PendingCount; i++)
        {
            sum -= gains[(i * capacity) + slot] * gains[(i * capacity) + other];
        }

        return sum;
    }

    /// <summary>Writes each state's covariance with a sum of all states, given the pending measurements.</summary>
    public void CovarianceWith(ReadOnlySpan<double> coefficients, Span<double> result)
    {
        result.Clear();
        for (int slot = 0; slot < Size; slot++)
        {
            if (coefficients[slot] != 0)
            {
                Vectors.AddScaled(result, coefficients[slot], Row(slot));
            }
        }

        for (int i = 0; i < PendingCount; i++)
        {
            Vectors.AddScaled(result, -Vectors.Dot(Gain(i), coefficients), Gain(i));
        }
    }

    /// <summary>Takes in a measurement of a sum of states, as pending.</summary>
    public void Observe(ReadOnlySpan<StateTerm> terms, double value, double variance)
    {
        if (gains.Length < (PendingCount + 1) * capacity)
        {
            Array.Resize(ref gains, 2 * (PendingCount + 1) * capacity);
        }

        Span<double> gain = Gain(PendingCount);
        gains.AsSpan(PendingCount * capacity, capacity).Clear();
        foreach (StateTerm term in terms)
        {
            Vectors.AddScaled(gain, term.Coefficient, Row(term.Slot));
        }

        // Three gains at a time save passes over the result.
        int inThrees = PendingCount - (PendingCount % 3);
        for (int i = 0; i < inThrees; i += 3)
        {
            ReadOnlySpan<double> first = Gain(i);
            ReadOnlySpan<double> second = Gain(i + 1);
            ReadOnlySpan<double> third = Gain(i + 2);
            Vectors.AddScaled(gain, -Dot(terms, first), first, -Dot(terms, second), second, -Dot(terms, third), third);
        }

        for (int i = inThrees; i < PendingCount; i++)
        {
            Vectors.AddScaled(gain, -Dot(terms, Gain(i)), Gain(i));
        }

        double innovationVariance = Math.Max(Dot(terms, gain), 0) + variance;
        Vectors.AddScaled(means.AsSpan(0, Size), (value - Mean(terms)) / innovationVariance, gain);
        double scale = 1 / Math.Sqrt(innovationVariance);
        foreach (ref double entry in gain)
        {
            entry *= scale;
        }

        PendingCount++;
    }

    /// <summary>Makes the pending measurements part of the filter.</summary>
    public void Commit()
    {
        for (int first = 0; first < Size && PendingCount > 0; first += FourRows.Count)
        {
            // Each gain's outer product is taken from these rows, up to the diagonal.
            Span<double> rows = covariance.AsSpan(first * capacity);
            FourRows.SubtractTransposedProduct(rows, gains.AsSpan(first), gains, capacity, PendingCount, columns: first + FourRows.Count);
        }

        Mirror();
        means.CopyTo(committedMeans, 0);
        PendingCount = 0;
    }

    /// <summary>Forgets the pending measurements.</summary>
    public void Discard()
    {
        committedMeans.CopyTo(means, 0);
        PendingCount = 0;
    }

    private static double Dot(ReadOnlySpan<StateTerm> terms, ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (StateTerm term in terms)
        {
            sum += term.Coefficient * values[term.Slot];
        }

        return sum;
    }

    /// <summary>Copies the lower triangle to the upper, in strips as wide as a line of the processor's cache.</summary>
    private void Mirror()
    {
        const int StripRows = 8;
        for (int first = 0; first < Size; first += StripRows)
        {
            int end = Math.Min(first + StripRows, Size);
            for (int column = 0; column < end; column++)
            {
                Span<double> target = covariance.AsSpan(column * capacity, end);
                for (int row = Math.Max(first, column + 1); row < end; row++)
                {
                    target[row] = covariance[(row * capacity) + column];
                }
            }
        }
    }

    private Span<double> Row(int slot) => covariance.AsSpan(slot * capacity, Size);

    private Span<double> Gain(int index) => gains.AsSpan(index * capacity, Size);

    private void Grow()
    {
        const int Step = 2 * FirstCapacity;
        int larger = capacity + Step;
        double[] copy = new double[larger * larger];
        for (int slot = 0; slot < Size; slot++)
        {
            Row(slot).CopyTo(copy.AsSpan(slot * larger));
        }

        covariance = copy;
        Array.Resize(ref means, larger);
        Array.Resize(ref committedMeans, larger);
        Array.Resize(ref processNoises, larger);
        transitions = [.. transitions, .. Enumerable.Repeat(1.0, Step)];
        capacity = larger;
    }
}
