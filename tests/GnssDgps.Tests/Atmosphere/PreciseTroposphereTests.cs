using GnssDgps.Atmosphere;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Atmosphere;

public class PreciseTroposphereTests
{
    /// <summary>The example by Mercier and Perosanz with which Orekit tests its Niell functions.</summary>
    [Fact]
    public void The_mappings_at_Le_Mans_are_the_published_ones()
    {
        PreciseTroposphere air = At(48, 68, new DateTime(1994, 1, 1));

        air.DryMapping(Sin(5)).Should().BeApproximately(10.16, 0.01);
        air.WetMapping(Sin(5)).Should().BeApproximately(10.75, 0.01);
        air.DelayM(1).Should().BeApproximately(air.DryZenithM + air.WetZenithM, 1e-9);
    }

    /// <summary>The IERS's test case of GMF, another fit to the same atmosphere.</summary>
    [Fact]
    public void The_mappings_on_a_hill_are_near_the_global_mapping_function()
    {
        PreciseTroposphere air = At(38.4378, 844.715, new DateTime(2009, 8, 12));

        air.DryMapping(Math.Cos(1.278564131)).Should().BeApproximately(3.425246, 0.0005);
        air.WetMapping(Math.Cos(1.278564131)).Should().BeApproximately(3.449589, 0.002);
    }

    [Fact]
    public void The_south_has_its_dry_winter_in_July()
    {
        PreciseTroposphere southernWinter = At(-50, 0, new DateTime(2021, 7, 30));
        PreciseTroposphere northernWinter = At(50, 0, new DateTime(2021, 1, 28));
        PreciseTroposphere northernSummer = At(50, 0, new DateTime(2021, 7, 30));

        southernWinter.DelayM(Sin(5)).Should().BeApproximately(northernWinter.DelayM(Sin(5)), 0.001);
        northernSummer.WetZenithM.Should().BeGreaterThan(2 * northernWinter.WetZenithM);
        northernWinter.DryMapping(Sin(5)).Should().BeGreaterThan(northernSummer.DryMapping(Sin(5)));
    }

    /// <summary>RTCA DO-229's tropical air has 1013.25 hPa and a wet delay of 0.274 m. The standard pressure at 2 km is 795 hPa.</summary>
    [Fact]
    public void The_zenith_delays_are_those_of_standard_atmospheres()
    {
        var day = new DateTime(2021, 4, 29);

        At(10, 0, day).DryZenithM.Should().BeApproximately(2.313, 0.001);
        At(10, 0, day).WetZenithM.Should().BeApproximately(0.274, 0.005);
        At(45, 2000, day).DryZenithM.Should().BeApproximately(795 * 0.0022768, 0.005);
    }

    [Fact]
    public void A_measured_pressure_sets_the_dry_delay() =>
        At(45, 0, new DateTime(2021, 1, 1), 950).DryZenithM.Should().BeApproximately(950 * 0.0022768, 1e-6);

    /// <summary>A gradient of 1 mm is 9 cm at 5° and 3 cm at 10°, as 1 / (sin × tan + 0.0032).</summary>
    [Theory]
    [InlineData(5, 92.4)]
    [InlineData(10, 29.6)]
    [InlineData(90, 0)]
    public void A_gradient_tells_only_at_low_elevations(double elevationDeg, double expected) =>
        PreciseTroposphere.GradientMapping(Sin(elevationDeg)).Should().BeApproximately(expected, 0.1);

    [Theory]
    [InlineData(90, -6e6)]
    [InlineData(0, 2e7)]
    [InlineData(-60, 2e7)]
    public void A_wild_place_has_a_finite_delay(double latitudeDeg, double heightM) =>
        At(latitudeDeg, heightM, new DateTime(2021, 1, 28)).DelayM(-0.5).Should().BeInRange(0, 60);

    private static double Sin(double elevationDeg) => Math.Sin(double.DegreesToRadians(elevationDeg));

    private static PreciseTroposphere At(double latitudeDeg, double heightM, DateTime day, double pressureHpa = double.NaN) =>
        new(new LocalFrame(new Geodetic(latitudeDeg, 0, heightM).ToEcef()), GpsTime.FromCalendar(day), pressureHpa);
}
