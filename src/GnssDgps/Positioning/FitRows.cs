using System.Runtime.CompilerServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning;

/// <summary>A reusable list of one epoch's equations, which numbers their clocks as they appear. A workspace for one thread.</summary>
internal sealed class FitRows
{
    private const int FirstCapacity = 64;

    private FitRow[] rows = new FitRow[FirstCapacity];
    private int?[] clockOfKey = new int?[FirstCapacity];
    private int[] keys = new int[FirstCapacity];
    private int count;

    public int ClockCount { get; private set; }

    public Span<FitRow> All => rows.AsSpan(0, count);

    public void Clear()
    {
        foreach (int key in keys.AsSpan(0, ClockCount))
        {
            clockOfKey[key] = null;
        }

        count = 0;
        ClockCount = 0;
    }

    /// <summary>Rows with the same key, a small number that is not negative, share a clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Enu partial, double value, double weight, int clockKey, int source)
    {
        if (count == rows.Length || clockKey >= clockOfKey.Length)
        {
            Grow(clockKey);
        }

        if (clockOfKey[clockKey] is not int clock)
        {
            clock = ClockCount++;
            clockOfKey[clockKey] = clock;
            keys[clock] = clockKey;
        }

        rows[count++] = new FitRow(partial, value, weight, clock, source);
    }

    public bool TrySolve(out Fit fit) => LeastSquares.TrySolve(All, ClockCount, out fit);

    /// <inheritdoc cref="LeastSquares.TrySolveExcluding"/>
    public bool TrySolveExcluding(double limit, out Fit fit, double studentisedLimit = 0) =>
        LeastSquares.TrySolveExcluding(All, ClockCount, limit, out fit, studentisedLimit);

    private void Grow(int clockKey)
    {
        Array.Resize(ref rows, Math.Max(rows.Length, 2 * count));
        Array.Resize(ref keys, rows.Length);
        Array.Resize(ref clockOfKey, Math.Max(clockOfKey.Length, 2 * clockKey));
    }
}
