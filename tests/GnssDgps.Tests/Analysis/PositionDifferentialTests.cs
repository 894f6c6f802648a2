using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Processing;
using GnssDgps.Reports;
using GnssDgps.Tests.Reports;

namespace GnssDgps.Tests.Analysis;

public class PositionDifferentialTests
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

        Enu[] gapsM =
        [
            .. result.Epochs.Select((epoch, i) =>
            {
                Ecef? baseError = alone.Epochs.MinBy(each => Math.Abs(each.Time - epoch.Time))?.StandalonePosition - real.BasePosition;
                Ecef? expected = epoch.StandalonePosition - baseError;
                return positions[i]!.Value.RelativeTo(expected!.Value);
            }),
        ];
        gapsM.Max(gap => gap.Horizontal).Should().BeLessThan(0.01);

        // A standalone position has its troposphere modelled up to 60 m from its height, at about 1 mm of height error per metre.
        gapsM.Max(gap => Math.Abs(gap.Up)).Should().BeLessThan(0.06);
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
