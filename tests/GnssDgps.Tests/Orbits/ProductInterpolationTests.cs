using GnssDgps.Antennas;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Orbits;

/// <summary>Sparse products are interpolated, and compared with the denser ones of the same analysis centre.</summary>
public class ProductInterpolationTests
{
    private static readonly GpsTime Midnight = GpsTime.FromCalendar(new DateTime(2024, 3, 1));

    [FactNeeding(Needs.SharedData)]
    public void Every_third_sample_of_an_orbit_gives_the_others_to_millimetres()
    {
        PreciseProducts products = new RealStation("tlse-2022-001").Products("sp3");
        var inside = new List<double>();
        var atEnds = new List<double>();
        foreach (SatelliteId satellite in products.Satellites.Where(each => each.System == GnssSystem.Gps))
        {
            SatelliteSeries<Ecef> all = products.PositionsOf(satellite)!;
            GpsTime[] times = [.. all.Times.Where((_, i) => i % 3 == 0)];
            Ecef[] positions = [.. all.Values.Where((_, i) => i % 3 == 0)];
            var sparse = new OrbitInterpolator(times, positions);
            for (int i = 0; i <= 3 * (times.Length - 1); i++)
            {
                bool isInside = i >= 12 && i <= 3 * (times.Length - 5);
                (isInside ? inside : atEnds).Add((sparse.At(all.Times[i] - sparse.First) - all.Values[i]).Length);
            }
        }

        inside.Should().HaveCountGreaterThan(8000);
        Math.Sqrt(inside.Average(error => error * error)).Should().BeLessThan(0.0015);
        Math.Sqrt(atEnds.Average(error => error * error)).Should().BeLessThan(0.005);
    }

    [FactNeeding(Needs.SharedData)]
    public void The_error_of_15_minute_clocks_is_as_large_as_their_staleness_says()
    {
        var station = new RealStation("esbc-2020-177");
        PreciseProducts sparse = PreciseProducts.Load([station.Paths("sp3")[1]]);
        PreciseProducts dense = station.Products("sp3", "clk");
        AntennaCalibrations antennas = station.Antennas;
        var ratios = new List<double>();
        var sigmasM = new List<double>();
        foreach (SatelliteId satellite in sparse.Satellites.Where(each => sparse.ClocksOf(each) is not null))
        {
            SatelliteSeries<double> samples = sparse.ClocksOf(satellite)!;
            var clock = new PreciseClock(samples, antennas.FindSatellite(satellite, samples.Times[0])?.Block ?? "");
            SatelliteSeries<double> truth = dense.ClocksOf(satellite)!;
            double[] inSigmas =
            [
                .. from i in Enumerable.Range(0, truth.Times.Length)
                   where clock.Covers(truth.Times[i])
                   let reading = clock.At(truth.Times[i])
                   where reading.StalenessS > 100
                   select Wgs84.SpeedOfLightMps * (reading.OffsetS - truth.Values[i]) / Math.Sqrt(clock.WalkM2PerS * reading.StalenessS),
            ];
            ratios.Add(Math.Sqrt(inSigmas.Average(each => each * each)));
            sigmasM.Add(Math.Sqrt(clock.WalkM2PerS * 225));
        }

        (sigmasM.Max() / sigmasM.Min()).Should().BeGreaterThan(10, "masers and caesium clocks are both among them");
        ratios.Should().HaveCountGreaterThan(60).And.OnlyContain(ratio => ratio > 0.4 && ratio < 2);
    }

    [Fact]
    public void A_clock_is_a_straight_line_between_samples_and_surest_at_them()
    {
        PreciseClock clock = Clock([0, 300, 600], [1e-6, 4e-6, 5e-6], [0, 0, 0]);

        clock.At(Midnight.AddSeconds(100)).OffsetS.Should().BeApproximately(2e-6, 1e-15);
        clock.At(Midnight.AddSeconds(150)).StalenessS.Should().BeApproximately(75, 1e-9);
        clock.At(Midnight.AddSeconds(300)).StalenessS.Should().Be(0);
    }

    [Theory]
    [InlineData(-0.1, true)]
    [InlineData(-30, false)]
    [InlineData(300, true)]
    [InlineData(330, false)]
    [InlineData(2999.9, true)]
    [InlineData(3300, true)]
    [InlineData(3330, false)]
    public void A_clock_is_neither_extrapolated_nor_carried_across_a_long_hole(double seconds, bool isCovered) =>
        Clock([0, 300, 3000, 3300], [0, 0, 1e-6, 1e-6], [0, 0, 0, 0]).Covers(Midnight.AddSeconds(seconds)).Should().Be(isCovered);

    [Fact]
    public void Beside_a_hole_a_clock_comes_from_the_interval_that_has_none()
    {
        PreciseClock clock = Clock([0, 300, 3000, 3300], [0, 0, 1e-6, 1e-6], [0, 0, 0, 0]);

        clock.At(Midnight.AddSeconds(2999.9)).Should().Be(new ClockReading(1e-6, 0, 0, 0));
    }

    [Fact]
    public void Towards_the_next_days_solution_a_clock_grows_unsure_and_then_starts_a_new_piece()
    {
        PreciseClock clock = Clock([0, 300, 600, 900], [0, 0, 0, 0], [0, 0, 1, 1]);
        ClockReading before = clock.At(Midnight.AddSeconds(570));

        Math.Sqrt(before.StalenessS * clock.WalkM2PerS).Should().BeGreaterThan(0.04);
        before.Piece.Should().Be(0);
        clock.At(Midnight.AddSeconds(599.9995)).Piece.Should().Be(1);
    }

    private static PreciseClock Clock(double[] seconds, double[] offsetsS, int[] pieces) =>
        new(new SatelliteSeries<double>(Array.ConvertAll(seconds, Midnight.AddSeconds), offsetsS, pieces, Array.ConvertAll(seconds, _ => 300f)));
}
