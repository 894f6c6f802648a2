using GnssDgps.Computing;
using MathNet.Numerics.LinearAlgebra;

namespace GnssDgps.Tests.Computing;

public class FrontalSystemTests
{
    [Fact]
    public void Solution_and_covariance_agree_with_a_dense_solve()
    {
        const int Count = 40, Alive = 6;
        var random = new Random(3);
        var system = new FrontalSystem(Count, Alive, new Slab<double>());
        Matrix<double> normal = Matrix<double>.Build.Dense(Count, Count);
        Vector<double> right = Vector<double>.Build.Dense(Count);
        var open = new List<int>();
        for (int next = 0; next < Count || open.Count > 0;)
        {
            for (; next < Count && open.Count < Alive; next++)
            {
                system.Open(next);
                open.Add(next);
            }

            for (int equation = 0; equation < 3; equation++)
            {
                double[] terms = [.. open.Select(_ => random.NextDouble() - 0.5)];
                double value = random.NextDouble();
                system.Add([.. open.Select(system.SlotOf)], terms, 2, value);
                Vector<double> row = Vector<double>.Build.DenseOfIndexed(Count, open.Zip(terms));
                (normal, right) = (normal + (2 * row.OuterProduct(row)), right + (2 * value * row));
            }

            int leaving = open[random.Next(open.Count)];
            system.Close(leaving, 0);
            open.Remove(leaving);
        }

        Matrix<double> covariance = normal.Inverse();
        Vector<double> expected = covariance * right;
        for (int i = 0; i < Count; i++)
        {
            int unknown = system.NextToReopen;
            system.Reopen(count: 1, withCovariance: true);
            double solution = system.Solution(system.SlotOf(unknown));
            open.RemoveAll(other => system.SlotOf(other) == system.SlotOf(unknown) || system.SlotOf(other) >= system.Size);
            open.Add(unknown);
            solution.Should().BeApproximately(expected[unknown], 1e-9);
            open.Should().AllSatisfy(other => system.Row(system.SlotOf(unknown))[system.SlotOf(other)].Should().BeApproximately(covariance[unknown, other], 1e-9));
        }
    }

    /// <summary>Wide enough for updates to wait, with unknowns that close and reopen in groups of every size up to eleven.</summary>
    [Theory]
    [InlineData(13)]
    [InlineData(32)]
    [InlineData(61)]
    public void Groups_of_unknowns_agree_with_a_dense_solve(int alive)
    {
        const int Count = 150;
        var random = new Random(alive);
        var system = new FrontalSystem(Count, alive, new Slab<double>());
        Matrix<double> normal = Matrix<double>.Build.Dense(Count, Count);
        Vector<double> right = Vector<double>.Build.Dense(Count);
        List<int> open = [];
        Stack<(int[] Open, int ClosedCount)> stages = [];
        for (int next = 0; next < Count || open.Count > 0;)
        {
            for (; next < Count && open.Count < alive; next++)
            {
                system.Open(next);
                open.Add(next);
                system.Add([system.SlotOf(next)], [1], 1, 0);
                normal[next, next] += 1;
            }

            var summed = new NormalEquations(alive + 5);

            // An equation, of which half is then taken away as the elimination of an outside unknown would.
            foreach (double share in new[] { 0.1, 1 })
            {
                int[] used = [.. open.Where(_ => random.NextDouble() < share)];
                double[] terms = [.. used.Select(_ => random.NextDouble() - 0.5)];
                double[] bySlot = new double[alive];
                used.Zip(terms).ToList().ForEach(term => bySlot[system.SlotOf(term.First)] = term.Second);
                summed.Add([.. used.Select(system.SlotOf)], terms, 20, 0.3);
                summed.AddSparseOrDense(bySlot.AsSpan(0, system.Size), -10);
                Vector<double> row = Vector<double>.Build.DenseOfIndexed(Count, used.Zip(terms));
                normal += 10 * row.OuterProduct(row);
                right += 20 * 0.3 * row;
            }

            summed.ApplyWaitingUpdates();
            system.Add(summed);
            stages.Push(([.. open], Math.Min(random.Next(12), open.Count)));
            foreach (int leaving in open.OrderBy(_ => random.Next()).Take(stages.Peek().ClosedCount).ToArray())
            {
                system.Close(leaving, 0);
                open.Remove(leaving);
            }
        }

        Matrix<double> covariance = normal.Inverse();
        Vector<double> expected = covariance * right;
        foreach ((int[] unknowns, int closedCount) in stages)
        {
            system.Reopen(closedCount, withCovariance: true);
            unknowns.Max(each => Math.Abs(system.Solution(system.SlotOf(each)) - expected[each])).Should().BeLessThan(1e-9);
            unknowns.Max(each => unknowns.Max(other => Math.Abs(system.Row(system.SlotOf(each))[system.SlotOf(other)] - covariance[each, other])))
                .Should().BeLessThan(1e-9);

            Matrix<double> derivatives = Matrix<double>.Build.Dense(3, Count, (_, each) => unknowns.Contains(each) ? random.NextDouble() : 0);
            double[][] lines = [new double[alive], new double[alive], new double[alive]];
            Array.ForEach(unknowns, each => Array.ForEach([0, 1, 2], axis => lines[axis][system.SlotOf(each)] = derivatives[axis, each]));
            Matrix<double> propagated = derivatives * covariance * derivatives.Transpose();
            var found = system.Propagate(lines[0], lines[1], lines[2]);
            new[] { found.EastEast, found.NorthNorth, found.UpUp, found.EastNorth, found.EastUp, found.NorthUp }.Should().Equal(
                [propagated[0, 0], propagated[1, 1], propagated[2, 2], propagated[0, 1], propagated[0, 2], propagated[1, 2]],
                (ours, dense) => Math.Abs(ours - dense) < 1e-8);
        }
    }
}
