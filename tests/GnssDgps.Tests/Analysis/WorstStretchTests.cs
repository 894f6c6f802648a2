using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Simulation;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Analysis;

public class WorstStretchTests
{
    private const double NoPosition = double.NaN;

    private static readonly GpsTime Start = GpsTime.FromWeek(2300, 1000);
    private static readonly DgpsResult Any = Simulated.From(new Scenario { DurationSeconds = 3 }).Process();

    [Theory]
    [InlineData(new[] { 1, 1, 1, 1, 1, 10, 30, 20, 1.0 }, 5, 7, 3, 20)]
    [InlineData(new[] { 9, 1, 1, 1, 1.0 }, 0, 0, 1, 9)]
    [InlineData(new[] { 1, 1, 1, 1, 1, 1, 1, 12, 1, 10, 10.0 }, 9, 10, 2, 10)] // 200 against 144
    [InlineData(new[] { 1, 1, 1, 1, 1, 1, 1, 15, 1, 10, 10.0 }, 7, 7, 1, 15)] // 225 against 200
    [InlineData(new[] { 1, 1, 1, 1, 1, 1, 1, 3, 3, 3, 90, 3, 3.0 }, 10, 10, 1, 90)] // The threes are under the mean.
    [InlineData(new[] { 1, 1, 1, 8, NoPosition, 8, NoPosition }, 3, 5, 2, 8)]
    public void The_run_with_the_most_variance_is_the_worst(double[] sizes, int first, int last, int count, double median) =>
        WorstStretch.Of(Track(sizes)).Should().BeEquivalentTo(new
        {
            Span = new TimeRange(Start.AddSeconds(first), Start.AddSeconds(last)),
            EpochCount = count,
            HorizontalSigmaM = 5 * median,
            VerticalSigmaM = 12 * median,
        });

    [Theory]
    [InlineData(new[] { 1, 2, 1.0 })]
    [InlineData(new[] { 1.0 })]
    [InlineData(new[] { NoPosition })]
    public void An_even_track_has_none(double[] sizes) => WorstStretch.Of(Track(sizes)).Should().BeNull();

    [Fact]
    public void Standalone_epochs_count_even_where_they_are_the_most()
    {
        DgpsResult result = Track([1, 7, 7, 7]);
        result.Epochs.Skip(1).ToList().ForEach(epoch => epoch.Quality = SolutionQuality.Standalone);

        WorstStretch.Of(result).Should().BeEquivalentTo(new { EpochCount = 3, HorizontalSigmaM = 35.0 });
    }

    [Fact]
    public void The_summary_gives_it_below_the_medians()
    {
        string summary = GnssDgps.Cli.Summary.Of(Track([1, 1, 1, 1, 1, 4, 4, 1]), "", null, null);

        summary.Should().Contain(
            "median sigma 5.000 m horizontal, 12.000 m vertical\n"
            + "Worst stretch   2        25.0%   median sigma 20.000 m horizontal, 48.000 m vertical\n"
            + "                2024-02-04 00:16:45.000 GPST to 2024-02-04 00:16:46.000 GPST\n");
    }

    /// <summary>An epoch a second, with sigmas of 3, 4 and 12 m times its size in east, north and up.</summary>
    private static DgpsResult Track(double[] sizes)
    {
        static EpochSolution Epoch(double size, int second) => new(Start.AddSeconds(second), ArraySegment<SatelliteResult>.Empty)
        {
            Quality = double.IsNaN(size) ? SolutionQuality.None : SolutionQuality.Code,
            Covariance = double.IsNaN(size) ? null : new EnuCovariance(9, 16, 144, 0, 0, 0).Times(size * size),
        };
        return new DgpsResult([.. sizes.Select(Epoch)], [], Any.Corrections);
    }
}
