using GnssDgps.Computing;
using MathNet.Numerics.LinearAlgebra;

namespace GnssDgps.Tests.Computing;

public class KalmanFilterTests
{
    /// <summary>The textbook's equations in MathNet's dense matrices give the expected values.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(47)]
    [InlineData(150)]
    public void It_agrees_with_the_textbook_filter_whether_measurements_are_pending_or_committed(int size)
    {
        var random = new Random(size);
        var filter = new KalmanFilter();
        Vector<double> mean = Vector<double>.Build.Dense(size);
        Matrix<double> covariance = Matrix<double>.Build.DenseDiagonal(size, size, slot => 1 + slot);
        Matrix<double> transition = Matrix<double>.Build.DenseDiagonal(size, size, slot => slot % 2 == 0 ? 1 : 0.8);
        for (int slot = 0; slot < size; slot++)
        {
            filter.Add(1 + slot).Should().Be(slot);
            filter.SetProcess(slot, transition[slot, slot], variance: 2);
        }

        for (int step = 0; step < 3; step++)
        {
            filter.Predict();
            mean = transition * mean;
            covariance = (transition * covariance * transition) + (2 * (Matrix<double>.Build.DenseIdentity(size) - (transition * transition)));
            for (int i = 0; i < 11; i++)
            {
                StateTerm[] terms = [.. Enumerable.Range(0, 4).Select(_ => new StateTerm(random.Next(size), random.NextDouble()))];
                Vector<double> row = Vector<double>.Build.Dense(size, slot => terms.Where(term => term.Slot == slot).Sum(term => term.Coefficient));
                double value = random.NextDouble();
                filter.Observe(terms, value, variance: 0.1);
                Vector<double> gain = covariance * row / ((row * covariance * row) + 0.1);
                mean += gain * (value - (row * mean));
                covariance -= gain.OuterProduct(covariance * row);
            }

            ShouldAgree(filter, mean, covariance);
            filter.Commit();
            filter.Observe([new StateTerm(0, 1)], value: 100, variance: 0.1);
            filter.Discard();
            ShouldAgree(filter, mean, covariance);
        }
    }

    [Fact]
    public void A_slot_that_is_used_again_remembers_nothing()
    {
        var filter = new KalmanFilter();
        int first = filter.Add(1);
        int second = filter.Add(1);
        filter.Observe([new StateTerm(first, 1), new StateTerm(second, 1)], value: 3, variance: 1);
        filter.Commit();

        filter.Remove(first);
        int third = filter.Add(5);

        third.Should().Be(first);
        new[] { filter.Mean(third), filter.Covariance(third, third), filter.Covariance(third, second) }.Should().Equal(0, 5, 0);
        filter.Mean(second).Should().BeApproximately(1, 1e-12);
    }

    private static void ShouldAgree(KalmanFilter filter, Vector<double> mean, Matrix<double> covariance)
    {
        (Vector<double>.Build.Dense(mean.Count, slot => filter.Mean(slot)) - mean).InfinityNorm().Should().BeLessThan(1e-9);
        (Matrix<double>.Build.Dense(mean.Count, mean.Count, filter.Covariance) - covariance).InfinityNorm().Should().BeLessThan(1e-8);
    }
}
