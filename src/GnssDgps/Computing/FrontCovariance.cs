using GnssDgps.Geodesy;

namespace GnssDgps.Computing;

/// <summary>An unknown's normal equation when it was closed: <c>Pivot x + Column · (the others, by slot) = Right</c>.</summary>
internal readonly record struct Elimination(int Unknown, int Slot, double Pivot, double Right, ArraySegment<double> Column);

/// <summary>
/// The covariance Q of the unknowns that a <see cref="FrontalSystem"/> has reopened, by slot. It follows the recurrence of Takahashi,
/// Fagan and Chen (1973) for the entries of a sparse inverse: a reopened unknown's covariances with the others are
/// <c>q = -Q column / pivot</c>, and its variance is <c>(1 - column · q) / pivot</c>.
/// </summary>
internal sealed class FrontCovariance
{
    private readonly int stride;
    private readonly double[] matrix;

    /// <summary>Four rows to multiply by Q, and their products.</summary>
    private readonly double[] factors;
    private readonly double[] products;

    public FrontCovariance(int capacity)
    {
        stride = FourRows.Stride(capacity);
        matrix = new double[capacity * stride];
        factors = new double[FourRows.Count * stride];
        products = new double[FourRows.Count * stride];
    }

    /// <summary>Entries of slots that hold no open unknown mean nothing.</summary>
    public Span<double> Row(int slot, int length) => matrix.AsSpan(slot * stride, length);

    /// <summary>Takes in one to four unknowns, in the order of reopening. No unknown may have been opened between their closings.</summary>
    public void Recover(ReadOnlySpan<Elimination> steps)
    {
        // One pass over Q serves all four, as far as they depend on the unknowns that were open before them.
        int formerSize = steps[0].Column.Count;
        Array.Clear(factors);
        for (int i = 0; i < steps.Length; i++)
        {
            Span<double> factor = factors.AsSpan(i * stride, stride);
            steps[i].Column.AsSpan().CopyTo(factor);
            foreach (ref readonly Elimination earlier in steps[..i])
            {
                factor[earlier.Slot] = 0;
            }
        }

        Multiply(steps.Length, formerSize);
        for (int i = 0; i < steps.Length; i++)
        {
            Complete(steps[i], steps[..i], products.AsSpan(i * stride, steps[i].Column.Count));
        }
    }

    /// <summary>J Q Jᵀ, where J has the three rows given.</summary>
    public EnuCovariance Propagate(ReadOnlySpan<double> east, ReadOnlySpan<double> north, ReadOnlySpan<double> up)
    {
        east.CopyTo(factors);
        north.CopyTo(factors.AsSpan(stride));
        up.CopyTo(factors.AsSpan(2 * stride));
        Multiply(rowCount: 3, east.Length);
        ReadOnlySpan<double> withEast = products;
        ReadOnlySpan<double> withNorth = products.AsSpan(stride);
        ReadOnlySpan<double> withUp = products.AsSpan(2 * stride);
        return new EnuCovariance(
            EastEast: Vectors.Dot(east, withEast),
            NorthNorth: Vectors.Dot(north, withNorth),
            UpUp: Vectors.Dot(up, withUp),
            EastNorth: Vectors.Dot(north, withEast),
            EastUp: Vectors.Dot(up, withEast),
            NorthUp: Vectors.Dot(up, withNorth));
    }

    /// <summary>Makes the first <see cref="products"/> the <see cref="factors"/> times the first rows and columns of Q.</summary>
    private void Multiply(int rowCount, int size)
    {
        Array.Clear(products);
        if (rowCount > 1)
        {
            FourRows.AddProduct(products, factors, matrix, stride, depth: size, columns: size);
            return;
        }

        // Three rows of Q at a time save passes over the result.
        Span<double> product = products.AsSpan(0, size);
        int inThrees = size - (size % 3);
        for (int i = 0; i < inThrees; i += 3)
        {
            Vectors.AddScaled(product, factors[i], Row(i, size), factors[i + 1], Row(i + 1, size), factors[i + 2], Row(i + 2, size));
        }

        for (int i = inThrees; i < size; i++)
        {
            Vectors.AddScaled(product, factors[i], Row(i, size));
        }
    }

    /// <summary>Adds to <c>Q column</c> what the unknowns reopened just before give, and stores the covariances.</summary>
    private void Complete(in Elimination step, ReadOnlySpan<Elimination> justBefore, Span<double> product)
    {
        ReadOnlySpan<double> column = step.Column;
        foreach (ref readonly Elimination earlier in justBefore)
        {
            Vectors.AddScaled(product, column[earlier.Slot], Row(earlier.Slot, column.Length));
        }

        foreach (ref readonly Elimination earlier in justBefore)
        {
            product[earlier.Slot] = Vectors.Dot(column, Row(earlier.Slot, column.Length));
        }

        Span<double> row = Row(step.Slot, column.Length);
        row.Clear();
        Vectors.AddScaled(row, -1 / step.Pivot, product);
        row[step.Slot] = (1 - Vectors.Dot(column, row)) / step.Pivot;
        for (int other = 0; other < row.Length; other++)
        {
            matrix[(other * stride) + step.Slot] = row[other];
        }
    }
}
