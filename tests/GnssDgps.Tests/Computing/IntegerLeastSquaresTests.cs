using GnssDgps.Computing;
using GnssDgps.Positioning.Fixing;
using MathNet.Numerics.LinearAlgebra;

namespace GnssDgps.Tests.Computing;

public class IntegerLeastSquaresTests
{
    [Fact]
    public void The_two_best_are_those_of_brute_force()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            int count = 1 + (seed % 4);
            Matrix<double> root = Matrix<double>.Build.Dense(count, count, (_, _) => random.NextDouble() - 0.5), covariance = (root * root.Transpose()) + (0.004 * Matrix<double>.Build.DenseIdentity(count));
            double[] floats = [.. Enumerable.Range(0, count).Select(_ => 200 * (random.NextDouble() - 0.5))];
            double[,] weights = covariance.Inverse().ToArray();

            IntegerCandidates found = IntegerLeastSquares.Prepare(floats, (i, j) => covariance[i, j])!.Search()!;

            // No point of an ellipsoid lies outside this box, so the box holds all that are as near as the second found.
            IEnumerable<double[]> box = [[]];
            foreach (int i in Enumerable.Range(0, count))
            {
                int reach = (int)Math.Ceiling(Math.Sqrt(found.SecondSquares * covariance[i, i])) + 1;
                box = box.SelectMany(start => Enumerable.Range(-reach, (2 * reach) + 1).Select(step => start.Append(Math.Round(floats[i]) + step).ToArray()));
            }

            double Squares(double[] point) => Enumerable.Range(0, count * count).Sum(k => (point[k / count] - floats[k / count]) * weights[k / count, k % count] * (point[k % count] - floats[k % count]));
            double[][] nearest = [.. box.OrderBy(Squares).Take(2)];
            found.Best.Should().Equal(nearest[0]);
            found.Second.Should().Equal(nearest[1]);
            found.SecondSquares.Should().BeApproximately(Squares(nearest[1]), 1e-6);
        }
    }

    [Fact]
    public void The_success_rate_of_one_unknown_is_the_normal_distributions() =>
        IntegerLeastSquares.Prepare([0.0], (_, _) => 0.25 * 0.25)!.SuccessRate().Should().BeApproximately(0.9545, 1e-4);

    [Fact]
    public void A_singular_covariance_is_refused() => IntegerLeastSquares.Prepare([0.1, 0.2], (_, _) => 1).Should().BeNull();

    [Theory]
    [InlineData(new[] { 1.02, -2.97, 5.01, 0.03, 7.98, 3.0 }, 0.04, 0.04, 6)]
    [InlineData(new[] { 1.02, -2.97, 5.01, 0.03, 7.98, 3.3 }, 0.04, 0.6, 5)]
    [InlineData(new[] { 1.02, -2.97, 5.01, 0.03, 7.98, 3.5 }, 0.04, 0.04, 5)]
    [InlineData(new[] { 1.3, -2.6, 5.4, 0.3, 7.7, 3.5 }, 0.04, 0.04, 0)]
    [InlineData(new[] { 1.0, -3.0, 5.0, 0.0, 8.0, 3.0 }, 0.5, 0.5, 0)]
    public void A_noisy_or_biased_ambiguity_does_not_block_the_rest_and_a_doubtful_set_is_not_fixed(double[] floats, double sigma, double lastSigma, int expected)
    {
        double[,] covariance = Matrix<double>.Build.DenseDiagonal(6, 6, i => Math.Pow(i == 5 ? lastSigma : sigma, 2)).ToArray();

        new PartialFix(floats, covariance).Solve(fewest: 4, misfits: 0).Fixes.Should().Equal(floats.Take(expected).Select((value, i) => new IntegerFix(i, Math.Round(value))));
    }
}
