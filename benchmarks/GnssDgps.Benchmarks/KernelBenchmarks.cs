using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace GnssDgps.Benchmarks;

/// <summary>Each numeric kernel of ours beside MathNet's equivalent, on one thread, at the sizes that the solver meets.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class KernelBenchmarks
{
    /// <summary>The signals of one epoch, and their receiver clocks.</summary>
    private const int Signals = 40;
    private const int Clocks = 4;

    /// <summary>The most ambiguities that are searched at once.</summary>
    private const int Ambiguities = 24;

    /// <summary>The unknowns of a short recording, and how many of them are open at once.</summary>
    private const int Unknowns = 300;
    private const int Open = 60;

    private readonly Random random = new(1);
    private readonly double[] samples;
    private readonly double[] scratch = new double[Signals];
    private readonly double[] x;
    private readonly double[] y;
    private readonly double[] floats;
    private readonly FitRow[] rows;
    private readonly double[,] covariance;
    private readonly EnuCovariance normal = new(4, 5, 2, 0.3, -0.2, 0.6);
    private readonly Matrix<double> denseNormal = Matrix<double>.Build.DenseOfRowArrays([4, 0.3, -0.2], [0.3, 5, 0.6], [-0.2, 0.6, 2]);
    private readonly Slab<double> columns = new(isReusable: true);
    private int sampleStart;

    public KernelBenchmarks()
    {
        MathNet.Numerics.Control.UseSingleThread();
        samples = Draw(1000 * Signals);
        x = Draw(Open);
        y = Draw(Open);
        floats = Draw(Ambiguities);
        rows = [.. Enumerable.Range(0, Signals).Select(DrawRow)];
        Matrix<double> root = Matrix<double>.Build.Dense(Ambiguities, 2 * Ambiguities, (_, _) => Draw());
        covariance = root.TransposeAndMultiply(root).ToArray();
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Median")]
    public double Median()
    {
        NextSample().CopyTo(scratch);
        return Quantiles.Median(scratch);
    }

    /// <summary>The count changes from epoch to epoch and MathNet takes whole arrays, so it needs a new one.</summary>
    [Benchmark, BenchmarkCategory("Median")]
    public double MedianByMathNet() => ArrayStatistics.OrderStatisticInplace(NextSample().ToArray(), (Signals / 2) + 1);

    [Benchmark(Baseline = true), BenchmarkCategory("Percentile")]
    public double Percentile() => Quantiles.Of(samples.AsSpan().ToArray(), 0.95);

    [Benchmark, BenchmarkCategory("Percentile")]
    public double PercentileByMathNet() =>
        ArrayStatistics.QuantileCustomInplace(samples.AsSpan().ToArray(), 0.95, QuantileDefinition.EmpiricalInvCDF);

    [Benchmark(Baseline = true), BenchmarkCategory("Dot")]
    public double Dot() => Vectors.Dot(x, y);

    [Benchmark, BenchmarkCategory("Dot")]
    public double DotByMathNet() => LinearAlgebraControl.Provider.DotProduct(x, y);

    [Benchmark(Baseline = true), BenchmarkCategory("AddScaled")]
    public double AddScaled()
    {
        Vectors.AddScaled(y, 1e-9, x);
        return y[0];
    }

    [Benchmark, BenchmarkCategory("AddScaled")]
    public double AddScaledByMathNet()
    {
        LinearAlgebraControl.Provider.AddVectorToScaledVector(y, 1e-9, x, y);
        return y[0];
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Inverse")]
    public double Inverse() => normal.TryInvert(out EnuCovariance inverse) ? inverse.Trace : double.NaN;

    [Benchmark, BenchmarkCategory("Inverse")]
    public double InverseByMathNet() => denseNormal.Inverse().Trace();

    [Benchmark(Baseline = true), BenchmarkCategory("EpochFit")]
    public double EpochFit() => LeastSquares.TrySolve(rows, Clocks, out Fit fit) ? fit.Offset.East : double.NaN;

    /// <summary>The solution and its covariance only; ours also gives each row's residual and redundancy.</summary>
    [Benchmark, BenchmarkCategory("EpochFit")]
    public double EpochFitByMathNet()
    {
        Matrix<double> design = Matrix<double>.Build.Dense(Signals, 3 + Clocks);
        Vector<double> values = Vector<double>.Build.Dense(Signals);
        for (int i = 0; i < Signals; i++)
        {
            double root = Math.Sqrt(rows[i].Weight);
            design.At(i, 0, root * rows[i].Partial.East);
            design.At(i, 1, root * rows[i].Partial.North);
            design.At(i, 2, root * rows[i].Partial.Up);
            design.At(i, 3 + rows[i].Clock, root);
            values.At(i, root * rows[i].Value);
        }

        return (design.TransposeThisAndMultiply(design).Inverse() * design.TransposeThisAndMultiply(values))[0];
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Factor")]
    public double Factor() => IntegerLeastSquares.Factor(floats, (i, j) => covariance[i, j]) is null ? 0 : 1;

    [Benchmark, BenchmarkCategory("Factor")]
    public double FactorByMathNet() => Matrix<double>.Build.DenseOfArray(covariance).Cholesky().Factor[0, 0] > 0 ? 1 : 0;

    /// <summary>Each unknown has a prior and is tied to each of those opened shortly before it. Gives the first one's solution.</summary>
    [Benchmark(Baseline = true), BenchmarkCategory("Band")]
    public double Band()
    {
        columns.Rewind();
        var system = new FrontalSystem(Unknowns, Open, columns);
        for (int i = 0; i < Unknowns; i++)
        {
            if (i >= Open)
            {
                system.Close(i - Open, leastPivot: 1);
            }

            system.Open(i);
            system.Add([system.SlotOf(i)], [1], 1, samples[i]);
            for (int j = Math.Max(0, i - Open + 1); j < i; j++)
            {
                system.Add([system.SlotOf(i), system.SlotOf(j)], [1, -1], 1, 0);
            }
        }

        for (int i = Unknowns - Open; i < Unknowns; i++)
        {
            system.Close(i, leastPivot: 1);
        }

        double solution = 0;
        for (int i = 0; i < Unknowns; i++)
        {
            int unknown = system.NextToReopen;
            system.Reopen(count: 1, withCovariance: false);
            solution = system.Solution(system.SlotOf(unknown));
        }

        return solution;
    }

    [Benchmark, BenchmarkCategory("Band")]
    public double BandByMathNet()
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseIdentity(Unknowns);
        for (int i = 0; i < Unknowns; i++)
        {
            for (int j = Math.Max(0, i - Open + 1); j < i; j++)
            {
                matrix[i, i] += 1;
                matrix[j, j] += 1;
                matrix[i, j] = -1;
                matrix[j, i] = -1;
            }
        }

        return matrix.Cholesky().Solve(Vector<double>.Build.Dense(samples[..Unknowns]))[0];
    }

    /// <summary>Other values at each call, so that the processor cannot learn the branches.</summary>
    private ReadOnlySpan<double> NextSample()
    {
        sampleStart = (sampleStart + Signals) % samples.Length;
        return samples.AsSpan(sampleStart, Signals);
    }

    private FitRow DrawRow(int index) => new(new Enu(Draw(), Draw(), Draw()), Draw(), 1 + Draw(), index % Clocks, index);

    private double Draw() => random.NextDouble() - 0.5;

    private double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => Draw())];
}
