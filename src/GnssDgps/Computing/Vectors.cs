using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GnssDgps.Computing;

/// <summary>The inner loops of the dense algebra. Inputs must be at least as long as the target.</summary>
/// <remarks>Not MathNet's: its loops take whole arrays, not a row of a matrix in place, and take over twice as long.</remarks>
internal static class Vectors
{
    /// <summary><c>target += a x</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double a, ReadOnlySpan<double> x)
    {
        // Slicing checks the lengths once, so that the loop need not.
        ref double first = ref MemoryMarshal.GetReference(target);
        ref double firstX = ref MemoryMarshal.GetReference(x[..target.Length]);
        nuint width = (nuint)Vector<double>.Count;
        var factor = new Vector<double>(a);
        nuint done = 0;
        for (; done + (2 * width) <= (nuint)target.Length; done += 2 * width)
        {
            Vector<double> low = Vector.LoadUnsafe(ref first, done) + (Vector.LoadUnsafe(ref firstX, done) * factor);
            Vector<double> high = Vector.LoadUnsafe(ref first, done + width) + (Vector.LoadUnsafe(ref firstX, done + width) * factor);
            low.StoreUnsafe(ref first, done);
            high.StoreUnsafe(ref first, done + width);
        }

        for (int i = (int)done; i < target.Length; i++)
        {
            target[i] += x[i] * a;
        }
    }

    /// <summary><c>target += a x + b y + c z</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(
        Span<double> target, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, double c, ReadOnlySpan<double> z)
    {
        ref double first = ref MemoryMarshal.GetReference(target);
        ref double firstX = ref MemoryMarshal.GetReference(x[..target.Length]);
        ref double firstY = ref MemoryMarshal.GetReference(y[..target.Length]);
        ref double firstZ = ref MemoryMarshal.GetReference(z[..target.Length]);
        nuint width = (nuint)Vector<double>.Count;
        var factorX = new Vector<double>(a);
        var factorY = new Vector<double>(b);
        var factorZ = new Vector<double>(c);
        nuint done = 0;
        for (; done + width <= (nuint)target.Length; done += width)
        {
            Vector<double> sum = Vector.LoadUnsafe(ref firstX, done) * factorX;
            sum += Vector.LoadUnsafe(ref firstY, done) * factorY;
            sum += Vector.LoadUnsafe(ref firstZ, done) * factorZ;
            (Vector.LoadUnsafe(ref first, done) + sum).StoreUnsafe(ref first, done);
        }

        for (int i = (int)done; i < target.Length; i++)
        {
            target[i] += (x[i] * a) + (y[i] * b) + (z[i] * c);
        }
    }

    /// <summary><c>target *= a x</c>, entry by entry.</summary>
    public static void MultiplyEach(Span<double> target, double a, ReadOnlySpan<double> x)
    {
        Span<Vector<double>> wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x)[..wideTarget.Length];
        for (int i = 0; i < wideTarget.Length; i++)
        {
            wideTarget[i] *= wideX[i] * a;
        }

        for (int i = wideTarget.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] *= x[i] * a;
        }
    }

    /// <summary>The sum of products over the length of <paramref name="x"/>.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> wideY = MemoryMarshal.Cast<double, Vector<double>>(y)[..wideX.Length];

        // Two sums, so that each addition need not wait for the one before.
        Vector<double> even = Vector<double>.Zero;
        Vector<double> odd = wideX.Length % 2 == 1 ? wideX[^1] * wideY[^1] : Vector<double>.Zero;
        for (int i = 1; i < wideX.Length; i += 2)
        {
            even += wideX[i - 1] * wideY[i - 1];
            odd += wideX[i] * wideY[i];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = wideX.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}
