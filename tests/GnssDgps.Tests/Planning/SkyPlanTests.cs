using System.Xml.Linq;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Planning;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Planning;

public class SkyPlanTests
{
    [Theory]
    [InlineData(1124)]
    [InlineData(2148)]
    public void The_short_week_is_taken_near_the_date_asked_for(int week)
    {
        SkyPlan plan = Almanacs.Plan(Almanacs.Yuma(), Almanacs.Options with { Start = GpsTime.FromWeek(week, 0) });

        plan.Epochs[0].Satellites[0].ElevationDeg.Should().BeApproximately(90, 0.001);
        plan.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void An_old_almanac_and_a_missing_system_are_warned_of()
    {
        SkyPlan plan = Almanacs.Plan(Almanacs.Yuma(week: 95), Almanacs.Options with { Systems = [GnssSystem.Gps, GnssSystem.Galileo] });

        plan.Warnings.Select(each => each.Code).Should().Equal(DiagnosticCode.OldOrbits, DiagnosticCode.PartialConstellation);
        plan.Warnings[0].Message.Should().Contain("35 days");
    }

    [Fact]
    public void An_unhealthy_satellite_does_not_count()
    {
        SkyPlan plan = Almanacs.Plan(Almanacs.Yuma(unhealthyPrn: 1));

        plan.Unhealthy.Should().Equal(SatelliteId.Parse("G01"));
        plan.Epochs.SelectMany(epoch => epoch.Satellites).Should().NotContain(each => each.Satellite.Number == 1);
    }

    [Fact]
    public void A_wall_through_north_hides_what_is_behind_it_and_no_more()
    {
        static SatelliteResult[] Seen(SkyPlan plan) => [.. plan.Epochs.SelectMany(epoch => epoch.Satellites)];
        SatelliteResult[] open = Seen(Almanacs.Plan(Almanacs.Yuma()));

        SatelliteResult[] walled = Seen(Almanacs.Plan(Almanacs.Yuma(), Almanacs.Options with { Horizon = [(300, 40), (60, 0)] }));

        walled.Should().Equal(open.Where(each => each.AzimuthDeg is >= 60 and < 300 || each.ElevationDeg >= 40));
        walled.Length.Should().BeLessThan(open.Length);
    }

    [Fact]
    public void No_hour_is_better_than_the_best()
    {
        SkyPlan plan = Almanacs.Plan(Almanacs.Yuma());
        double[] pdops = [.. plan.Epochs.Select(epoch => epoch.Dop?.Position ?? double.PositiveInfinity)];

        plan.BestHours[0].WorstPdop.Should().Be(Enumerable.Range(0, pdops.Length - 12).Min(first => pdops[first..(first + 13)].Max()));
        (plan.BestHours[0].End - plan.BestHours[0].Start).Should().Be(3600);
    }

    [Fact]
    public void The_command_writes_the_table_and_the_page()
    {
        using var folder = new TempFolder();
        folder.Write("week.alm", Almanacs.Yuma());
        folder.Write("notes.txt", "Bring batteries.");

        var run = CommandRun.Of(
            "plan", folder.Path, "--llh=0,0,0", "--start", "2021-03-07T00:00:00Z", "--hours", "2", "--interval", "600",
            "--horizon", "300:20,60:0", "-o", folder.File("plan.csv"), "-o", folder.File("plan.html"));

        run.ExitCode.Should().Be(0, run.Error);
        string[] rows = File.ReadAllLines(folder.File("plan.csv"));
        rows.Should().HaveCount(14).And.StartWith("time_utc,satellites_visible,gdop,pdop,hdop,vdop,tdop");
        rows[^1].Should().StartWith("2021-03-07T02:00:00.000Z,");
        XDocument.Load(folder.File("plan.html")).Descendants("figcaption").Select(each => each.Value).Should()
            .Contain(["Sky plot", "Satellites visible, mask 30°", "Satellites visible, mask 5°"]);
    }

    [Theory]
    [InlineData("--horizon", "10", 2, "AZIMUTH:ELEVATION")]
    [InlineData("--horizon", "0:10,360:20", 2, "twice")]
    [InlineData("--interval", "1", 2, "25,000 steps")]
    [InlineData("--systems", "E", 1, "no orbit of the systems")]
    [InlineData("--elevation-mask", "80", 1, "enough satellites")]
    public void What_cannot_be_planned_is_explained(string option, string value, int exitCode, string cause)
    {
        using var folder = new TempFolder();

        var run = CommandRun.Of("plan", folder.Write("a.alm", Almanacs.Yuma()), "--llh=0,0,0", "--start", "2021-03-07", option, value);

        run.ExitCode.Should().Be(exitCode);
        run.Error.Should().Contain(cause);
    }
}
