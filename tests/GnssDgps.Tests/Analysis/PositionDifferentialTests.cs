using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Processing;
using GnssDgps.Reports;
using GnssDgps.Tests.Reports;
using Xunit.Abstractions;

namespace GnssDgps.Tests.Analysis;

public class PositionDifferentialTests(ITestOutputHelper output)
{
    /// <summary>The definition, with the base's standalone positions from its own observations.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("gsi-0759-3040")]
    [InlineData("nagoya-five-systems-1hz")]
    public void It_is_the_rover_less_the_error_of_the_base_solved_alone(string name)
    {
        var real = new RealCase(name);
        DgpsOptions options = real.Options.WithMode(ProcessingMode.Code);
        DgpsResult result = real.Process(_ => options);
        DgpsResult alone = options.Process([real.BasePath], [real.BasePath], real.NavigationPaths.Select(InputSource.FromFile));

        IReadOnlyList<Ecef?> positions = PositionDifferential.Positions(result);

        double[] gapsM =
        [
            .. result.Epochs.Select((epoch, i) =>
            {
                Ecef? baseError = alone.Epochs.MinBy(each => Math.Abs(each.Time - epoch.Time))?.StandalonePosition - real.BasePosition;
                return (epoch.StandalonePosition - baseError - positions[i])?.Length ?? double.PositiveInfinity;
            }),
        ];
        output.WriteLine($"{name}: mean {gapsM.Average()} m, largest {gapsM.Max()} m");
        gapsM.Average().Should().BeLessThan(0.02);
    }

    [FactNeeding(Needs.SharedData)]
    public void The_report_has_it_between_no_corrections_and_the_factors()
    {
        var real = new RealCase("gsi-0759-3040");
        DgpsResult result = real.Process(options => options.WithMode(ProcessingMode.Code));

        var page = new ReportPage(result, new ReportOptions { KnownPosition = real.Truth });

        string[] methods = ["without corrections", "by position differential", "with corrections"];
        methods.Select(method => ReportPage.Number(page.Row($"Statistics {method}", "RMS")[^1])).Should()
            .BeInDescendingOrder().And.OnlyHaveUniqueItems();
    }
}
