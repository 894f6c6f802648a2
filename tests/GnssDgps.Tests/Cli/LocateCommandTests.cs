using System.Text.Json;
using System.Xml.Linq;
using GnssDgps.Geodesy;
using GnssDgps.Input;

namespace GnssDgps.Tests.Cli;

public class LocateCommandTests
{
    private static readonly string[] Sample =
        ["locate", CommandRun.Sample("rover.obs"), "--nav", CommandRun.Sample("brdc.nav"), "--max-epochs", "20"];

    [Fact]
    public void Every_format_holds_every_epoch_as_standalone()
    {
        using var folder = new TempFolder();
        string[] extensions = ["csv", "pos", "geojson", "kml", "gpx", "nmea"];

        CommandRun run = CommandRun.Of([.. Sample, .. extensions.SelectMany(extension => new[] { "-o", folder.File($"t.{extension}") })]);

        int Count(string extension, string text) => File.ReadLines(folder.File($"t.{extension}"))
            .Count(line => line.Contains(text, StringComparison.Ordinal));
        run.ExitCode.Should().Be(0);
        run.Error.Should().BeEmpty();
        run.Output.Should().MatchRegex(@"standalone +20 +100\.0%").And.NotContainEquivalentOf("base ");
        Count("csv", ",standalone,,").Should().Be(20);
        Count("pos", "   5  ").Should().Be(20);
        Count("pos", "ref pos").Should().Be(0);
        Count("geojson", "Z\",\"quality\":\"standalone\"").Should().Be(20);
        Count("geojson", "LineString").Should().Be(1);
        Count("kml", "<Point>").Should().Be(20);
        Count("gpx", "<fix>3d</fix>").Should().Be(20);
        Count("nmea", ",E,1,").Should().Be(20);
        Count("nmea", ",A,V*").Should().Be(20);
    }

    [Theory]
    [InlineData("--mode=code", "verdict photos track geometry satellites residuals")]
    [InlineData("--mode=smoothed", "verdict photos track errors geometry satellites residuals")]
    [InlineData(
        "--mode=code --truth-llh=34.9,134.6,120 --compare-systems", "verdict photos track errors constellations geometry satellites residuals")]
    public void The_report_has_no_word_of_a_base(string options, string sections)
    {
        using var folder = new TempFolder();

        CommandRun.Of([.. Sample, .. options.Split(' '), "-o", folder.File("report.html")]).ExitCode.Should().Be(0);

        XElement body = XDocument.Load(folder.File("report.html")).Descendants("body").Single();
        body.Descendants("section").Select(section => (string?)section.Attribute("id")).Should().Equal(sections.Split(' '));
        body.Value.ToLowerInvariant().Should().Contain("20 of 20 epochs have a position").And.NotContainAny("base", "correct", "nan");
    }

    [Theory]
    [InlineData("--mode fixed", 2, "not one of code, smoothed")]
    [InlineData("--base base.obs", 2, "use 'gnss-dgps process'")]
    [InlineData("--max-age 5", 2, "'--max-age' is not an option of locate")]
    [InlineData("--elevation-mask 89", 1, "No epoch has a position. The masks")]
    public void A_failure_names_its_cause(string options, int exitCode, string message)
    {
        CommandRun run = CommandRun.Of([.. Sample, .. options.Split(' ')]);

        run.ExitCode.Should().Be(exitCode);
        run.Error.Should().Contain(message);
    }

    [Fact]
    public void A_file_that_follows_the_navigation_files_is_explained() =>
        CommandRun.Of("locate", "--nav", "brdc.nav", "rover.obs").Error.Should().Contain("Give it before --nav");

    [Fact]
    public void An_output_never_replaces_the_receivers_file()
    {
        using var folder = new TempFolder();
        string input = folder.Write("log.csv", "kept");

        CommandRun.Of("locate", input, "-o", input).Error.Should().Contain("input");
        File.ReadAllText(input).Should().Be("kept");
    }

    [Fact]
    public void The_json_has_the_static_marker()
    {
        string station = CommandRun.Sample("base.obs");

        CommandRun run = CommandRun.Of(
            "locate", station, "--nav", CommandRun.Sample("brdc.nav"), "--static", "--json", "--compare-systems");

        using var json = JsonDocument.Parse(run.Output);
        JsonElement atRest = json.RootElement.GetProperty("static");
        var found = new Ecef(
            atRest.GetProperty("x_m").GetDouble(), atRest.GetProperty("y_m").GetDouble(), atRest.GetProperty("z_m").GetDouble());
        (found - GnssReader.ReadObservations(station).Station.MarkerPosition!.Value).Length.Should().BeLessThan(10);
        atRest.GetProperty("sd_up_m").GetDouble().Should().BeInRange(0.5, 10);
        json.RootElement.GetProperty("base").ValueKind.Should().Be(JsonValueKind.Null);
        json.RootElement.GetProperty("systems")[0].GetProperty("epochs").GetInt32().Should().BePositive();
    }

    [Fact]
    public void Process_prints_the_same_object_with_its_base()
    {
        using var json = JsonDocument.Parse(CommandRun.Of(["process", .. CommandRun.SampleFiles, "--max-epochs", "20", "--json"]).Output);

        json.RootElement.GetProperty("differential").GetInt32().Should().Be(20);
        json.RootElement.GetProperty("base").GetProperty("source").GetString().Should().Be("file");
        json.RootElement.GetProperty("static").ValueKind.Should().Be(JsonValueKind.Null);
    }
}
