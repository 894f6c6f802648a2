using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GnssDgps.Computing;

/// <summary>
/// The matrix product <c>target += A B</c> for four rows of the target at a time. It keeps a tile of sums in registers over the whole
/// inner dimension, so it reads a quarter as much memory as row-by-row updates and writes hardly any.
/// </summary>
/// <remarks>
/// The target and B are stored by rows of one <see cref="Stride"/>. Columns are done in whole tiles, so some past the last change too.
/// </remarks>
internal static class FourRows
{
    public const int Count = 4;

    /// <summary>Rows that lie a multiple of this many doubles apart would compete for a few sets of the processor's cache.</summary>
    private const int CriticalStride = 32;

    public static int TileWidth => 2 * Vector<double>.Count;

    /// <summary>The length of row, in whole tiles, that holds so many columns.</summary>
    public static int Stride(int columns)
    {
        int stride = InWholeTiles(columns);
        return stride % CriticalStride == 0 ? stride + TileWidth : stride;
    }

    /// <summary>Where A has four rows of the same stride.</summary>
    public static void AddProduct(
        Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b, int stride, int depth, int columns) =>
        Add(target, new Factor(a, rowStep: stride, depthStep: 1, sign: 1), b, stride, depth, columns);

    /// <summary>
    /// The same with the product taken away, and A transposed: its rows are the first four columns of rows of the stride.
    /// </summary>
    public static void SubtractTransposedProduct(
        Span<double> target, ReadOnlySpan<double> transposed, ReadOnlySpan<double> b, int stride, int depth, int columns) =>
        Add(target, new Factor(transposed, rowStep: 1, depthStep: stride, sign: -1), b, stride, depth, columns);

    private static int InWholeTiles(int columns) => (columns + TileWidth - 1) / TileWidth * TileWidth;

    private static void Add(Span<double> target, Factor a, ReadOnlySpan<double> b, int stride, int depth, int columns)
    {
        if (depth == 0)
        {
            return;
        }

        // Slicing checks the lengths once, so that the loops need not.
        int width = InWholeTiles(columns);
        ref double firstTarget = ref MemoryMarshal.GetReference(target[..(((Count - 1) * stride) + width)]);
        ref double firstA = ref MemoryMarshal.GetReference(a.Values[..(((Count - 1) * a.RowStep) + ((depth - 1) * a.DepthStep) + 1)]);
        ref double firstB = ref MemoryMarshal.GetReference(b[..(((depth - 1) * stride) + width)]);
        for (int column = 0; column < width; column += TileWidth)
        {
            AddTile(ref Unsafe.Add(ref firstTarget, column), ref firstA, ref Unsafe.Add(ref firstB, column), a, stride, depth);
        }
    }

    /// <summary>Four rows of two vectors each: with their factors, that fills the sixteen registers of x64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTile(ref double target, ref double a, ref double b, Factor steps, nint stride, int depth)
    {
        nint rowStep = steps.RowStep;
        nint depthStep = steps.DepthStep;
        nint thirdRow = 2 * rowStep;
        nint fourthRow = 3 * rowStep;
        TileRow first = default;
        TileRow second = default;
        TileRow third = default;
        TileRow fourth = default;

        // The references move on only while there is a next step, so that they never leave their arrays.
        for (int left = depth; ;)
        {
            var row = TileRow.Load(ref b);
            first = first.Plus(a, row);
            second = second.Plus(Unsafe.Add(ref a, rowStep), row);
            third = third.Plus(Unsafe.Add(ref a, thirdRow), row);
            fourth = fourth.Plus(Unsafe.Add(ref a, fourthRow), row);
            if (--left == 0)
            {
                break;
            }

            a = ref Unsafe.Add(ref a, depthStep);
            b = ref Unsafe.Add(ref b, stride);
        }

        first.AddTo(ref target, steps.Sign);
        second.AddTo(ref Unsafe.Add(ref target, stride), steps.Sign);
        third.AddTo(ref Unsafe.Add(ref target, 2 * stride), steps.Sign);
        fourth.AddTo(ref Unsafe.Add(ref target, 3 * stride), steps.Sign);
    }

    /// <summary>The matrix A, with the distances between its rows and between its columns, and the sign of its product.</summary>
    private readonly ref struct Factor(ReadOnlySpan<double> values, int rowStep, int depthStep, double sign)
    {
        public ReadOnlySpan<double> Values { get; } = values;

        public int RowStep { get; } = rowStep;

        public int DepthStep { get; } = depthStep;

        public double Sign { get; } = sign;
    }

    private readonly record struct TileRow(Vector<double> Left, Vector<double> Right)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TileRow Load(ref double first) =>
            new(Vector.LoadUnsafe(ref first), Vector.LoadUnsafe(ref first, (nuint)Vector<double>.Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TileRow Plus(double factor, TileRow row)
        {
            var spread = new Vector<double>(factor);
            return new TileRow(Vector.MultiplyAddEstimate(row.Left, spread, Left), Vector.MultiplyAddEstimate(spread, row.Right, Right));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(ref double first, double sign)
        {
            TileRow sum = Load(ref first).Plus(sign, this);
            sum.Left.StoreUnsafe(ref first);
            sum.Right.StoreUnsafe(ref first, (nuint)Vector<double>.Count);
        }
    }
}
