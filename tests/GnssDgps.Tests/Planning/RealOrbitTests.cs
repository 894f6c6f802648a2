using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Planning;
using GnssDgps.Timing;
using Xunit.Abstractions;

namespace GnssDgps.Tests.Planning;

public class RealOrbitTests(ITestOutputHelper output)
{
    private const string Waas = "sbas/waas-2020-001-messages/";
    private const string WuhanOrbits = Waas + "WUM0MGXFIN_20200010000_01D_15M_ORB.SP3.gz";

    /// <summary>Seen from the ground, this is 0.1° at most.</summary>
    private const double LargestErrorKm = 35;

    /// <summary>Each satellite's earliest record is carried over the whole of the precise orbits.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("files/almanac/yuma-1843.alm", "files/sp3/gbm18432.sp3.Z", 1)]
    [InlineData("files/almanac/yuma-2086.alm", WuhanOrbits, 1)]
    [InlineData("files/almanac/sem-1411.al3", "files/sp3/igr14105.sp3", 1)]
    [InlineData(Waas + "sugl3650.19n.gz", WuhanOrbits, 1)]
    [InlineData("files/orbits/2023-001/BRDC00IGS_R_20230010000_01D_MN.rnx.gz",
        "files/orbits/2023-001/GFZ0MGXRAP_20230010000_01D_05M_ORB.SP3.gz", 5)]
    public void Planned_positions_agree_with_precise_orbits(string file, string precise, int systems)
    {
        var products = PreciseProducts.Load([Repository.Shared(precise)]);
        GpsTime start = products.PositionsOf(products.Satellites[0])!.Times[0];
        NavigationData read = OrbitFiles.Read(InputSource.FromFile(Repository.Shared(file)), start, [], default).Single();
        List<(GnssSystem System, double Km)> errors = [];
        foreach (Ephemeris record in CoarseOrbits.NearestTo(default, read.Ephemerides).Where(each => new SatelliteOrbit(each).IsHealthy))
        {
            KeplerEphemeris elements = CoarseOrbits.ElementsOf(record);
            if (products.PositionsOf(record.Satellite) is { } truth)
            {
                double worstM = truth.Times.Zip(truth.Values, (time, at) => (CoarseOrbits.PositionAt(elements, time) - at).Length).Max();
                errors.Add((record.Satellite.System, worstM / 1000));
            }
        }

        var worst = errors.GroupBy(each => each.System, (_, group) => group.MaxBy(each => each.Km)).ToList();
        output.WriteLine($"{file}: {errors.Count} satellites, {string.Join(", ", worst)}");
        errors.Count.Should().BeGreaterThan(27);
        worst.Should().HaveCount(systems).And.OnlyContain(each => each.Km < LargestErrorKm);
    }

    /// <summary>The file has 418 lines that begin a record.</summary>
    [FactNeeding(Needs.SharedData)]
    public void A_navigation_file_with_fields_of_20_columns_is_read_outside_planning_too() =>
        GnssReader.Read(Repository.Shared(Waas + "sugl0010.20n.gz")).CountEphemerisRecords(GnssSystem.Gps).Should().Be(418);

    /// <summary>QZS-3 (J07) is geostationary at 127° E.</summary>
    [FactNeeding(Needs.SharedData)]
    public void The_geostationary_satellite_of_a_QZSS_almanac_stays_over_its_longitude()
    {
        var options = new PlanOptions(new Geodetic(0, 127, 0).ToEcef(), GpsTime.FromWeek(2039, 0));

        var plan = SkyPlan.Compute([Repository.Shared("files/almanac/yuma-qzss-2039.alm")], options);

        plan.Epochs.Select(epoch => epoch.Satellites.Single(each => each.Satellite == SatelliteId.Parse("J07")).ElevationDeg).Min()
            .Should().BeGreaterThan(89.5);
    }
}
