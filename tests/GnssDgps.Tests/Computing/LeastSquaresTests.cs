using GnssDgps.Computing;
using GnssDgps.Geodesy;
using MathNet.Numerics.LinearAlgebra;

namespace GnssDgps.Tests.Computing;

public class LeastSquaresTests
{
    [Fact]
    public void The_kernel_agrees_with_MathNet()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            int clocks = 1 + (seed % 4);
            FitRow[] rows = Rows(seed, 8 + seed, clocks);
            Matrix<double> design = Matrix<double>.Build.DenseOfRows(rows.Select(row =>
                new[] { row.Partial.East, row.Partial.North, row.Partial.Up }.Concat(Enumerable.Range(0, clocks).Select(clock => clock == row.Clock ? 1.0 : 0))));
            Matrix<double> weighted = design.Transpose() * Matrix<double>.Build.DiagonalOfDiagonalArray([.. rows.Select(row => row.Weight)]), covariance = (weighted * design).Inverse();
            Vector<double> expected = covariance * weighted * Vector<double>.Build.DenseOfEnumerable(rows.Select(row => row.Value));

            LeastSquares.TrySolve(rows, clocks, out Fit fit).Should().BeTrue();

            new[] { fit.Offset.East, fit.Offset.North, fit.Offset.Up, fit.Clock, fit.Covariance.EastUp, fit.Covariance.NorthNorth, fit.ClockVariance, rows[5].FitVariance }
                .Should().Equal([.. expected.Take(4), covariance[0, 2], covariance[1, 1], covariance[3, 3], design.Row(5) * covariance * design.Row(5)], (a, b) => Math.Abs(a - b) < 1e-8);
            fit.Freedom.Should().Be(rows.Length - 3 - clocks);
        }
    }

    [Fact]
    public void The_kernel_allocates_nothing()
    {
        FitRow[] rows = Rows(1, 40, 4);
        LeastSquares.TrySolveExcluding(rows, 4, 4, out _);
        long before = GC.GetAllocatedBytesForCurrentThread();

        rows[7].Value += 100;
        LeastSquares.TrySolveExcluding(rows, 4, 4, out _);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
        rows.Index().Where(each => each.Item.Weight == 0).Select(each => each.Index).Should().Equal(7);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(100, true)]
    public void With_weights_far_too_high_the_studentised_test_excludes_only_a_real_fault(double fault, bool isExcluded)
    {
        // The values are uniform over 1, a sigma of 0.29, and the weights claim about 0.01.
        FitRow[] rows = [.. Rows(2, 20, 1).Select(row => row with { Weight = 10_000 })];
        rows[7].Value += fault;
        FitRow[] trusting = [.. rows];

        LeastSquares.TrySolveExcluding(rows, 1, 6, out _, studentisedLimit: 4).Should().BeTrue();
        LeastSquares.TrySolveExcluding(trusting, 1, 6, out _).Should().BeTrue();

        rows.Count(row => row.Weight == 0).Should().Be(isExcluded ? 1 : 0);
        (rows[7].Weight == 0).Should().Be(isExcluded);
        trusting.Count(row => row.Weight == 0).Should().BeGreaterThan(5);
    }

    [Fact]
    public void Satellites_on_a_cone_give_no_solution()
    {
        FitRow[] rows = [.. Enumerable.Range(0, 6).Select(i => new FitRow(new Enu(0.8 * Math.Sin(i), 0.8 * Math.Cos(i), 0.6), i, 1, 0, i))];

        LeastSquares.TrySolve(rows, 1, out _).Should().BeFalse();
    }

    private static FitRow[] Rows(int seed, int count, int clocks)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(i =>
            new FitRow(new Enu(random.NextDouble() - 0.5, random.NextDouble() - 0.5, -random.NextDouble()), random.NextDouble(), 0.2 + random.NextDouble(), i % clocks, i))];
    }
}
