using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GnssDgps.Computing;

/// <summary>A reusable list of weighted equations for a <see cref="FrontalSystem"/>.</summary>
internal sealed class SparseEquations
{
    private const int FirstCapacity = 256;

    private readonly List<Equation> equations = [];
    private int[] slots = new int[FirstCapacity];
    private double[] coefficients = new double[FirstCapacity];

    /// <summary>Where the terms of the equation being written start and end.</summary>
    private int start;
    private int end;

    public void Clear()
    {
        equations.Clear();
        start = 0;
        end = 0;
    }

    /// <summary>Adds a term to the equation being written, which must not have that slot yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTerm(int slot, double coefficient)
    {
        if (end == slots.Length)
        {
            Grow();
        }

        slots[end] = slot;
        coefficients[end] = coefficient;
        end++;
    }

    /// <summary>Ends the equation <c>Σ coefficient x[slot] = value</c>, and starts the next.</summary>
    public void End(double weight, double value)
    {
        equations.Add(new Equation(start, end - start, weight, value));
        start = end;
    }

    public void AddTo(FrontalSystem system)
    {
        foreach (ref readonly Equation each in CollectionsMarshal.AsSpan(equations))
        {
            system.Add(slots.AsSpan(each.Start, each.Count), coefficients.AsSpan(each.Start, each.Count), each.Weight, each.Value);
        }
    }

    private void Grow()
    {
        Array.Resize(ref slots, 2 * end);
        Array.Resize(ref coefficients, 2 * end);
    }

    private readonly record struct Equation(int Start, int Count, double Weight, double Value);
}
