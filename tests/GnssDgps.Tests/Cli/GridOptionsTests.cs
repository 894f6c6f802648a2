using System.CommandLine;
using GnssDgps.Cli;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Tests.Export;

namespace GnssDgps.Tests.Cli;

public class GridOptionsTests
{
    /// <summary>The grid coordinates are from cs2cs.</summary>
    [Theory]
    [InlineData("--crs EPSG:6677 --base-grid=-76066.79269,-110621.37333,50", 35, 139, 50)]
    [InlineData("--crs 2263 --base-grid=1011978.0768,194321.1660,100ft", 40.7, -73.9, 30.48006)]
    [InlineData("--crs epsg:2263 --base-grid=1011978.0768,194321.1660,100m", 40.7, -73.9, 100)]
    [InlineData("--crs 6677 --base-grid=-76066.79269,-110621.37333,50 --base-height-msl", 35, 139, 90)]
    [InlineData("--base-llh=35,139,50 --base-height-msl", 35, 139, 90)]
    public void The_base_may_be_in_the_grid_and_above_sea_level(string arguments, double latitude, double longitude, double height)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("level.gtx"), Gtx.Bytes(-90, -180, 180, 2, 2, 40, 40, 40, 40));

        Ecef? marker = Build([.. arguments.Split(' '), "--geoid", folder.File("level.gtx")]).BasePosition;

        (marker!.Value - new Geodetic(latitude, longitude, height).ToEcef()).Length.Should().BeLessThan(0.001);
    }

    [Theory]
    [InlineData("--crs 25832 --base-locate", RegionalFrame.Etrf2000)]
    [InlineData("--crs 25832 --base-locate --frame ETRF2014", RegionalFrame.Etrf2014)]
    [InlineData("--crs 2154 --base-locate", RegionalFrame.Etrf2000)]
    [InlineData("--crs 6539 --base-locate", RegionalFrame.Nad83Of2011)]
    [InlineData("--crs 2263 --base-locate --frame NAD83-2011", RegionalFrame.Nad83Of2011)]
    [InlineData("--crs 2955 --base-locate", RegionalFrame.Nad83Csrs)]
    [InlineData("--crs 7856 --base-locate", RegionalFrame.Gda2020)]
    [InlineData("--crs 32654 --base-locate", null)]
    [InlineData("--crs 25832", null)]
    public void A_located_base_is_converted_to_the_grids_datum(string arguments, RegionalFrame? frame) =>
        Build(arguments.Split(' ')).Frame.Should().Be(frame);

    [Theory]
    [InlineData("6677", "JGD2011")]
    [InlineData("28356", "GDA94")]
    [InlineData("2263", "NAD83(2011)")]
    public void A_located_base_is_refused_where_no_transformation_is_known(string code, string word) =>
        FluentActions.Invoking(() => Build(["--crs", code, "--base-locate"])).Should().Throw<DgpsException>().WithMessage($"*{word}*");

    [Theory]
    [InlineData("--crs 25832 --base-locate --frame GDA2020", "disagree")]
    [InlineData("--crs 32632 --base-locate --frame ETRF2000", "disagree")]
    [InlineData("--crs utm --base-grid 500000,6000000,5", "which zone")]
    [InlineData("--crs 25832 --base-grid 6000000,500000,5", "wrong order")]
    [InlineData("--crs 25832 --base-grid 50000000,6000000,5", "extra digit")]
    [InlineData("--crs 25832 --base-grid 500000,6000000", "three numbers")]
    [InlineData("--crs 25832 --base-grid 500000,6000000,5 --base-average", "only one")]
    [InlineData("--crs 2263 --base-grid 1000000,200000,100", "ft or m")]
    [InlineData("--base-llh 35,139,50 --base-height-msl", "needs --geoid")]
    [InlineData("--base-height-msl", "needs one of them")]
    [InlineData("--crs lambert --base-locate", "one EPSG code")]
    public void A_usage_error_names_its_cause(string arguments, string cause) =>
        FluentActions.Invoking(() => Build(arguments.Split(' '))).Should().Throw<UsageException>().WithMessage($"*{cause}*");

    [Fact]
    public void The_summary_gives_the_static_position_and_what_is_assumed_of_the_datum()
    {
        var grid = MapGrid.FromEpsg(32719);

        GridOptions.Summary(Tracks.EveryQuality, grid)
            .Should().ContainAll("EPSG:32719", "base's datum is taken to be the grid's", "E 383889.6531, N 6292581.6472");
        ((double)GridOptions.Json(Tracks.EveryQuality, grid)!["static"]!["easting"]!).Should().Be(383889.6531);
    }

    private static DgpsOptions Build(string[] arguments)
    {
        var command = new Command("process");
        var set = new OptionSet(command);
        set.AddBase();
        set.AddFrame(hasBase: true);
        _ = new GridOptions(set);
        set.Text("--geoid", "FILE", "");
        return set.Build(command.Parse(arguments), new Terminal(TextWriter.Null, TextWriter.Null));
    }
}
