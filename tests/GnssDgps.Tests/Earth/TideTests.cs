using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Earth;

public class TideTests
{
    /// <summary>The IERS Conventions' first test case of DEHANTTIDEINEL.</summary>
    [Fact]
    public void The_solid_tide_at_Wettzell_is_the_IERS_s()
    {
        var bodies = new SunAndMoon(
            new Ecef(137859926952.015, 54228127881.435, 23509422341.696), new Ecef(-179996231.920, -312468450.132, -169288918.592));

        Ecef tide = SolidTide.Displacement(new Ecef(4075578.385, 931852.890, 4801570.154), Utc(2009, 4, 13), bodies);

        (tide - new Ecef(0.07700420, 0.06304056, 0.05516568)).Length.Should().BeLessThan(0.0002);
    }

    /// <summary>Its second test case.</summary>
    [Fact]
    public void The_solid_tide_at_Washington_is_the_IERS_s()
    {
        var bodies = new SunAndMoon(
            new Ecef(-54537460436.236, 130244288385.279, 56463429031.600), new Ecef(300396716.912, 243238281.451, 120548075.939));

        Ecef tide = SolidTide.Displacement(new Ecef(1112189.660, -4842955.026, 3985352.284), Utc(2012, 7, 13), bodies);

        (tide - new Ecef(-0.02036831, 0.05658255, -0.07597680)).Length.Should().BeLessThan(0.0002);
    }

    /// <summary>The IERS Conventions' test case of HARDISP at Reykjavik, which sums 342 tides.</summary>
    [Theory]
    [InlineData(0, -26.799, -0.581, -4.764)]
    [InlineData(3, 27.166, -0.516, 5.196)]
    [InlineData(5, 38.862, 1.557, 5.044)]
    [InlineData(8, -1.916, 1.833, -3.916)]
    [InlineData(11, -32.492, -2.771, -4.989)]
    [InlineData(14, 2.867, -4.550, 5.700)]
    [InlineData(17, 31.871, 0.238, 8.391)]
    [InlineData(20, -4.277, 4.011, -2.863)]
    [InlineData(23, -37.657, 1.315, -8.472)]
    public void Ocean_loading_is_the_IERS_s(int hour, double upMm, double southMm, double westMm)
    {
        double[,] amplitudesM =
        {
            { .02359, .01481, .00448, .00419, .00273, .00033, .00088, .00005, .00081, .00034, .00034 },
            { .00514, .00280, .00089, .00078, .00106, .00074, .00035, .00018, .00004, .00001, .00003 },
            { .00209, .00077, .00051, .00021, .00151, .00066, .00047, .00019, .00014, .00008, .00006 },
        };
        double[,] phasesDeg =
        {
            { 78.5, 102.3, 76.3, 104.1, -52.0, -160.4, -52.6, -128.0, -174.8, -175.7, -178.1 },
            { 54.2, 93.8, 38.9, 96.9, 2.3, -12.5, 3.1, -31.6, -144.4, -122.6, -173.5 },
            { 156.2, -167.1, 141.9, -164.9, 155.9, 178.7, 155.6, -168.5, 177.7, 178.7, 179.7 },
        };

        Enu loading = OceanLoading.Displacement(amplitudesM, phasesDeg, Utc(2009, 6, 25).AddSeconds(hour * 3600));

        ((loading * 1000) - new Enu(-westMm, -southMm, upMm)).Length.Should().BeLessThan(1);
    }

    /// <summary>
    /// The secular pole of 2020.0 is at 88.5 and 389.7 mas. By the Conventions' equation 7.26, a pole 0.3 arcsec from it lowers the
    /// ground at 45° on its side by 9.9 mm, and draws the equator 2.7 mm south there, and moves the north pole's ground 2.7 mm away.
    /// </summary>
    [Theory]
    [InlineData(45, 0, 0, 0, 0, 0, 0)]
    [InlineData(45, 0, 0.3, 0, 0, 0, -9.9)]
    [InlineData(45, -90, 0, 0.3, 0, 0, -9.9)]
    [InlineData(-45, 0, 0.3, 0, 0, 0, 9.9)]
    [InlineData(0, 0, 0.3, 0, 0, -2.7, 0)]
    [InlineData(89.9, 90, 0.3, 0, 2.7, 0, 0)]
    public void The_pole_tide_follows_the_wobble(
        double latitudeDeg, double longitudeDeg, double xArcsec, double yArcsec, double eastMm, double northMm, double upMm)
    {
        Ecef station = new Geodetic(latitudeDeg, longitudeDeg, 0).ToEcef();

        Ecef tide = PoleTide.Displacement(station, Utc(2020, 1, 1), 0.0885 + xArcsec, 0.3897 + yArcsec);

        (new LocalFrame(station).ToEnu(tide * 1000) - new Enu(eastMm, northMm, upMm)).Length.Should().BeLessThan(0.1);
    }

    /// <summary>Days of the IERS's series that are not in our table.</summary>
    [Theory]
    [InlineData(1997, 4, 16, -0.1785, 0.3843)]
    [InlineData(2009, 6, 30, 0.1268, 0.5347)]
    [InlineData(2020, 6, 25, 0.1554, 0.4345)]
    [InlineData(2023, 9, 7, 0.3042, 0.3993)]
    [InlineData(2024, 7, 3, 0.0965, 0.4790)]
    [InlineData(2025, 2, 28, 0.0704, 0.3250)]
    [InlineData(2026, 4, 30, 0.1555, 0.4181)]
    public void The_pole_is_the_IERS_s(int year, int month, int day, double xArcsec, double yArcsec)
    {
        (double x, double y) = PolarMotion.At(Utc(year, month, day)).GetValueOrDefault();

        double.Hypot(x - xArcsec, y - yArcsec).Should().BeLessThan(0.02);
    }

    [Theory]
    [InlineData(1993, 7, false)]
    [InlineData(1993, 8, true)]
    [InlineData(2027, 5, true)]
    [InlineData(2027, 6, false)]
    public void The_pole_is_unknown_beyond_the_table(int year, int month, bool isKnown) =>
        PolarMotion.At(Utc(year, month, 1)).HasValue.Should().Be(isKnown);

    /// <summary>GPS at the zenith and at the horizon, by the Conventions' equation 11.17.</summary>
    [Theory]
    [InlineData(26_560e3, 0, 12.7)]
    [InlineData(6378e3, 25_783e3, 18.7)]
    public void Gravity_delays_a_signal(double x, double y, double expectedMm) =>
        (1000 * Relativity.ShapiroM(new Ecef(x, y, 0), new Ecef(6378e3, 0, 0))).Should().BeApproximately(expectedMm, 0.1);

    private static GpsTime Utc(int year, int month, int day) =>
        default(LeapSeconds).FromUtc(new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc));
}
