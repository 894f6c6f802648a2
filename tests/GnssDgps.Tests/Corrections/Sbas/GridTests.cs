using GnssDgps.Atmosphere;
using GnssDgps.Corrections.Sbas;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Corrections.Sbas;

public sealed class GridTests
{
    private static readonly GpsTime Start = GpsTime.FromWeek(2200, 0);
    private static readonly HashSet<GridPoint> AllPoints = [.. Enumerable.Range(0, GridBands.Count).SelectMany(GridBands.PointsOf)];

    [Fact]
    public void The_bands_have_the_points_of_the_standard()
    {
        Enumerable.Range(0, 11).Select(band => GridBands.PointsOf(band).Count())
            .Should().Equal(201, 201, 201, 201, 201, 201, 201, 201, 200, 192, 192);
        GridBands.PointsOf(0).ElementAt(27).Should().Be(new GridPoint(85, -180));
        GridBands.PointsOf(1).First().Should().Be(new GridPoint(-85, -140));
        GridBands.PointsOf(9).ElementAt(72).Should().Be(new GridPoint(65, -180));
        GridBands.PointsOf(10).Last().Should().Be(new GridPoint(-85, 160));
    }

    [Theory]
    [InlineData(47.3, 9.1)]
    [InlineData(-33.3, -71.7)]
    [InlineData(62, 13)]
    [InlineData(-72, 101)]
    [InlineData(80, 23)]
    [InlineData(-77, -3)]
    public void A_plane_is_interpolated_exactly(double latitudeDeg, double longitudeDeg) =>
        Grid(AllPoints.Contains).At(latitudeDeg, longitudeDeg)!.Value.DelayM
            .Should().BeApproximately(Plane(latitudeDeg, longitudeDeg), 1e-9);

    [Fact]
    public void A_cell_spans_the_date_line() =>
        Grid(AllPoints.Contains).At(10, 177.5)!.Value.DelayM.Should().BeApproximately((Plane(10, 175) + Plane(10, -180)) / 2, 1e-9);

    [Fact]
    public void The_pole_has_the_mean_of_four_points()
    {
        Grid(AllPoints.Contains).At(90, 17)!.Value.DelayM.Should().BeApproximately(Plane(85, -45), 1e-9);
        Grid(AllPoints.Contains).At(85.000001, 0)!.Value.DelayM.Should().BeApproximately(Plane(85, 0), 1e-4);
    }

    [Theory]
    [InlineData(45, 5, 49, 9)]
    [InlineData(45, 10, 49, 6)]
    [InlineData(50, 5, 46, 9)]
    [InlineData(50, 10, 46, 6)]
    public void With_a_point_not_monitored_only_the_other_triangle_serves(
        int latitude, int longitude, double farLatitude, double farLongitude)
    {
        var grid = new GridInterpolation(point => point == new GridPoint(latitude, longitude) ? new GridValue(null) : OnPlane(point));

        grid.At(farLatitude, farLongitude)!.Value.DelayM.Should().BeApproximately(Plane(farLatitude, farLongitude), 1e-9);
        grid.At(95 - farLatitude, 15 - farLongitude).Should().BeNull();
    }

    [Fact]
    public void A_point_that_must_not_be_used_spoils_its_whole_cell() =>
        new GridInterpolation(point => point == new GridPoint(45, 5) ? new GridValue(null, IsDoNotUse: true) : OnPlane(point))
            .At(49, 9).Should().BeNull();

    [Fact]
    public void A_sparse_mask_is_served_by_cells_of_ten_degrees()
    {
        GridPoint[] square = [new(45, 0), new(45, 10), new(55, 0), new(55, 10)];

        Grid(square.Contains).At(53, 8)!.Value.DelayM.Should().BeApproximately(Plane(53, 8), 1e-9);
        Grid(square[..3].Contains).At(47, 3)!.Value.DelayM.Should().BeApproximately(Plane(47, 3), 1e-9);
        Grid(square[..3].Contains).At(53, 8).Should().BeNull();
    }

    [Theory]
    [InlineData(2, 602, true)]
    [InlineData(2, 603, false)]
    [InlineData(1, 10, false)]
    public void A_delay_needs_its_own_mask_and_lasts_ten_minutes(int iodi, int second, bool serves)
    {
        var geo = new GeoMessages(120,
        [
            new SbasFrame(18).Put(4, 1, 4).Put(2, 2).Put(1, 0, 1).At(Start),
            new SbasFrame(26).Put(4, 4, 0).Put(9, 20).Put(4, 9).Repeat(14, 13, 0).Put(2, iodi).At(Start.AddSeconds(1)),
        ]);

        GridValue? value = geo.Grid.At(new GridPoint(-65, -20), new Moment(Start.AddSeconds(second), default), Degradation.None);

        value!.Value.Delay?.BoundM2.Should().BeApproximately(0.8315, 1e-9);
        (value.Value.Delay?.DelayM).Should().Be(serves ? 2.5 : null);
    }

    [Fact]
    public void The_troposphere_at_45_degrees_in_spring_is_that_of_the_mean_weather()
    {
        var place = new LocalFrame(new Geodetic(45, 0, 0).ToEcef());

        // By DO-229's formulas for 1015.75 hPa, 283.15 K and 11.66 hPa: 2.3127 m dry and 0.1355 m wet.
        new SbasTroposphere(place, GpsTime.FromCalendar(new DateTime(2021, 4, 29))).ZenithM.Should().BeApproximately(2.4482, 0.001);
    }

    private static double Plane(double latitudeDeg, double longitudeDeg) => 20 + (0.1 * latitudeDeg) + (0.03 * longitudeDeg);

    private static GridValue OnPlane(GridPoint point) => new(new VerticalDelay(Plane(point.LatitudeDeg, point.LongitudeDeg), 1));

    private static GridInterpolation Grid(Func<GridPoint, bool> isInMask) => new(point => isInMask(point) ? OnPlane(point) : null);
}
