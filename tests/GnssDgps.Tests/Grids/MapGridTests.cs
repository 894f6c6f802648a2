using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Positioning;
using GnssDgps.Tests.Export;

namespace GnssDgps.Tests.Grids;

public class MapGridTests
{
    private static readonly Lazy<int[]> Sample = new(() =>
    {
        int[] all = [.. EpsgTable.Offered()];
        new Random(15).Shuffle(all);
        return Environment.GetEnvironmentVariable("GNSS_DGPS_ALL_GRIDS") == "1" ? all : all[..100];
    });

    [FactNeeding("gie")]
    public void A_seeded_sample_and_one_of_each_kind_are_within_a_millimetre_of_proj()
    {
        // Northing first, both feet, one parallel, a southern cone, the antimeridian, south-orientated, another ellipsoid.
        int[] kinds = [6677, 2263, 2222, 3448, 3112, 6402, 2048, 20904];

        ProjJudge.ShouldAgree([.. kinds.Concat(Sample.Value).Select(code => (MapGrid.FromEpsg(code), ProjJudge.System(code)))]);
    }

    [Fact]
    public void Unprojecting_gives_the_place_back()
    {
        var random = new Random(1);
        foreach (MapGrid grid in Sample.Value.Take(40).Concat([2048, 3112, 6402]).Select(MapGrid.FromEpsg))
        {
            foreach (Geodetic place in ProjJudge.PlacesIn(grid.Definition.Area, random))
            {
                (double easting, double northing) = grid.Project(place);
                (grid.Unproject(easting, northing).ToEcef() - place.ToEcef()).Length.Should().BeLessThan(1e-5, grid.Name);
                grid.Covers(place).Should().BeTrue(grid.Name);
            }
        }
    }

    [Fact]
    public void Easting_comes_first_in_a_system_whose_first_axis_is_north()
    {
        // cs2cs EPSG:6668 EPSG:6677 gives -110621.37333 -76066.79269.
        (double easting, double northing) = MapGrid.FromEpsg(6677).Project(new Geodetic(35, 139, 0));

        easting.Should().BeApproximately(-76066.79269, 1e-4);
        northing.Should().BeApproximately(-110621.37333, 1e-4);
    }

    [Theory]
    [InlineData(35.3, 139.5, 32654)]
    [InlineData(-33.5, -70.25, 32719)]
    [InlineData(10, 359, 32630)]
    [InlineData(10, -180, 32601)]
    [InlineData(-10, 179.9, 32760)]
    public void A_utm_zone_is_the_grid_of_its_code(double latitude, double longitude, int code)
    {
        var grid = MapGrid.Utm(new Geodetic(latitude, longitude, 0));
        var listed = MapGrid.FromEpsg(code);

        grid.ToString().Should().Be(listed.ToString());
        grid.Definition.HasCoordinatesOf(listed.Definition).Should().BeTrue();
    }

    [Theory]
    [InlineData(27700, ErrorCode.GridUnsupported, "OSGB36, which*shift grid")]
    [InlineData(28992, ErrorCode.GridUnsupported, "Amersfoort, which*shift grid")]
    [InlineData(7415, ErrorCode.GridUnsupported, "Amersfoort, which*shift grid")]
    [InlineData(26715, ErrorCode.GridUnsupported, "NAD27, which")]
    [InlineData(2100, ErrorCode.GridUnsupported, "GGRS87, which")]
    [InlineData(9300, ErrorCode.GridUnsupported, "HS2-IRF, which")]
    [InlineData(3035, ErrorCode.GridUnsupported, "Lambert Azimuthal Equal Area")]
    [InlineData(4326, ErrorCode.UnknownGrid, "geographic")]
    [InlineData(5703, ErrorCode.UnknownGrid, "vertical")]
    [InlineData(99, ErrorCode.UnknownGrid, "Check the code")]
    public void A_refusal_gives_its_reason(int code, ErrorCode error, string reason) => FluentActions.Invoking(() => MapGrid.FromEpsg(code))
        .Should().Throw<DgpsException>().WithMessage($"*{reason}*").Which.Code.Should().Be(error);

    [Fact]
    public void A_compound_system_gives_its_horizontal_part_and_a_far_track_is_warned_of()
    {
        var grid = MapGrid.FromEpsg(5972);

        grid.ProjName.Should().Be("EPSG:25832");
        grid.Check(Tracks.EveryQuality).Select(each => each.Code)
            .Should().Equal(DiagnosticCode.OutsideArea, DiagnosticCode.GridHeightsUnused);
        MapGrid.FromEpsg(32719).Check(Tracks.EveryQuality).Should().BeEmpty();
    }

    [Fact]
    public void The_csv_keeps_its_columns_and_gains_the_grid()
    {
        using var folder = new TempFolder();

        TrackWriter.Write(Tracks.EveryQuality, new ExportOptions { Grid = MapGrid.UtmOf(Tracks.EveryQuality) }, folder.File("track.csv"));

        string[] lines = File.ReadAllLines(folder.File("track.csv"));
        string[] plain = Tracks.EveryQuality.Text(TrackFormat.Csv).Lines();
        lines[0].Should().Be(plain[0] + ",easting,northing,crs");
        lines[1].Should().Be(plain[1] + ",383889.6531,6292581.6472,EPSG:32719", "cs2cs gives those");
        lines[^1].Should().Be(plain[^1] + ",,,EPSG:32719");
    }

    [Fact]
    public void A_precise_track_in_itrf_is_not_written_in_a_regional_grid_and_a_rough_one_is_warned_of()
    {
        var options = new ExportOptions { Grid = MapGrid.FromEpsg(31979) };

        FluentActions.Invoking(() => TrackWriter.Write(Located(CorrectionSource.PreciseProducts), options, Stream.Null, TrackFormat.Csv))
            .Should().Throw<DgpsException>().Which.Code.Should().Be(ErrorCode.GridDatumMismatch);
        options.Grid.Check(Located(CorrectionSource.None)).Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.GridDatumAssumed);
        MapGrid.FromEpsg(32719).Check(Located(CorrectionSource.PreciseProducts)).Should().BeEmpty();
    }

    [Fact]
    public void The_utm_zone_of_a_converted_track_does_not_claim_wgs84()
    {
        DgpsResult track = Located(CorrectionSource.PreciseProducts, new CoordinateFrame("ETRF2000", 2024) { ConvertedFrom = "IGS20" });

        MapGrid grid = MapGrid.UtmOf(track)!;

        grid.ToString().Should().Be("ETRF2000 / UTM zone 19S");
        grid.Check(track).Should().BeEmpty();
    }

    private static DgpsResult Located(CorrectionSource source, CoordinateFrame? frame = null) =>
        new([Tracks.Epoch(0, SolutionQuality.Smoothed)], [], new CorrectionSeries([]))
        {
            HasBase = false,
            CorrectionSource = source,
            Frame = frame ?? new CoordinateFrame("IGS20", 2024),
        };
}
