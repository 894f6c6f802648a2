using System.Numerics;
using System.Runtime.InteropServices;

namespace GnssDgps.Computing;

/// <summary>The inner loops of the dense algebra. Inputs must be at least as long as the target.</summary>
/// <remarks>Not MathNet's: its loops take whole arrays, not a row of a matrix in place, and take over twice as long.</remarks>
internal static class Vectors
{
    /// <summary><c>target += a x</c>.</summary>
    public static void AddScaled(Span<double> target, double a, ReadOnlySpan<double> x)
    {
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x)[..wide.Length];
        var factor = new Vector<double>(a);
        int done = 0;
        for (; done + 4 <= wide.Length; done += 4)
        {
            Span<Vector<double>> four = wide.Slice(done, 4);
            ReadOnlySpan<Vector<double>> fourX = wideX.Slice(done, 4);
            four[0] += fourX[0] * factor;
            four[1] += fourX[1] * factor;
            four[2] += fourX[2] * factor;
            four[3] += fourX[3] * factor;
        }

        for (; done < wide.Length; done++)
        {
            wide[done] += wideX[done] * factor;
        }

        for (int i = wide.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += x[i] * a;
        }
    }

    /// <summary><c>target += a x + b y + c z</c>.</summary>
    public static void AddScaled(
        Span<double> target, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, double c, ReadOnlySpan<double> z)
    {
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x)[..wide.Length];
        ReadOnlySpan<Vector<double>> wideY = MemoryMarshal.Cast<double, Vector<double>>(y)[..wide.Length];
        ReadOnlySpan<Vector<double>> wideZ = MemoryMarshal.Cast<double, Vector<double>>(z)[..wide.Length];
        var first = new Vector<double>(a);
        var second = new Vector<double>(b);
        var third = new Vector<double>(c);
        for (int i = 0; i < wide.Length; i++)
        {
            wide[i] += (wideX[i] * first) + (wideY[i] * second) + (wideZ[i] * third);
        }

        for (int i = wide.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += (x[i] * a) + (y[i] * b) + (z[i] * c);
        }
    }

    /// <summary>The sum of products over the length of <paramref name="x"/>.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> wideY = MemoryMarshal.Cast<double, Vector<double>>(y)[..wideX.Length];
        Vector<double> sums = Vector<double>.Zero;
        for (int i = 0; i < wideX.Length; i++)
        {
            sums += wideX[i] * wideY[i];
        }

        double sum = Vector.Sum(sums);
        for (int i = wideX.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}
