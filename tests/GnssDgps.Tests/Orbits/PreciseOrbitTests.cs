using System.Globalization;
using System.IO.Compression;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Orbits;

/// <summary>Broadcast orbits against the analysis centres' precise ones. The expected distances are those of an independent propagator.</summary>
public class PreciseOrbitTests
{
    private static readonly Lazy<Day> Gps2010 = new(() => new Day("2010-182/brdc1820.10n", "2010-182/igs15904.sp3"));
    private static readonly Lazy<Day> All2023 = new(() => new Day("2023-001/BRDC00IGS_R_20230010000_01D_MN.rnx.gz", "2023-001/GFZ0MGXRAP_20230010000_01D_05M_ORB.SP3.gz"));

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(GnssSystem.Gps, false, 1488, 1.51, 2.56)]
    [InlineData(GnssSystem.Galileo, false, 1151, 0.86, 1.12)]
    [InlineData(GnssSystem.BeiDou, false, 1728, 1.39, 2.56)]
    [InlineData(GnssSystem.BeiDou, true, 336, 8.46, 24.44)]
    [InlineData(GnssSystem.Qzss, false, 144, 1.49, 3.31)]
    [InlineData(GnssSystem.Glonass, false, 1008, 2.75, 5.6)]
    public void Each_system_is_as_near_as_expected(GnssSystem system, bool geostationary, int count, double medianM, double p95M)
    {
        double[] distances = [.. All2023.Value.Compared
            .Where(each => each.Satellite.System == system && each.Satellite.HasBeiDouGeostationaryNumber == geostationary)
            .Select(each => (each.State.Position - each.Precise).Length).Order()];

        distances.Length.Should().BeGreaterThanOrEqualTo((int)(0.98 * count));

        // Halfway between two ephemerides either may be taken, so ours can come out a little nearer.
        distances[distances.Length / 2].Should().BeInRange(0.9 * medianM, 1.05 * medianM);
        distances[(int)(0.95 * distances.Length)].Should().BeApproximately(p95M, 0.1 * p95M);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_bogus_record_marked_healthy_is_never_used()
    {
        double[] distances = [.. Gps2010.Value.Compared.Select(each => (each.State.Position - each.Precise).Length).Order()];

        distances[distances.Length / 2].Should().BeApproximately(1.65, 0.08);
        distances[^1].Should().BeLessThan(10);
        Gps2010.Value.Orbits.Rejected.Should().ContainSingle().Which.Ephemeris.Satellite.Should().Be(SatelliteId.Parse("G01"));
    }

    [FactNeeding(Needs.SharedData)]
    public void Clocks_agree_once_relativity_is_taken_out()
    {
        // Precise clocks leave out the periodic term, which is -2 r·v / c² and reaches 45 ns.
        double[] errors = [.. Gps2010.Value.Compared.Where(each => each.ClockS < 0.9)
            .Select(each => each.State.ClockOffsetS + (2 * each.State.Position.Dot(each.State.Velocity) / Math.Pow(Wgs84.SpeedOfLightMps, 2)) - each.ClockS)];

        Math.Sqrt(errors.Average(error => error * error)).Should().BeLessThan(5e-9);
    }

    [FactNeeding(Needs.SharedData)]
    public void Velocity_is_the_rate_of_the_precise_position()
    {
        Day day = All2023.Value;
        double[] errors = [.. day.Compared.Where(each => each.Time.SecondsOfWeek is > 600 and < 85_000).Select(each =>
        {
            Ecef At(double seconds) => day.Precise[(each.Satellite, each.Time.AddSeconds(seconds))].Position;
            return (each.State.Velocity - ((((At(300) - At(-300)) * 8) - (At(600) - At(-600))) * (1.0 / 3600))).Length;
        }).Order()];

        errors[(int)(0.99 * errors.Length)].Should().BeLessThan(0.005);
    }

    private sealed class Day
    {
        public Day(string navigation, string precise)
        {
            Orbits = new BroadcastOrbits(GnssReader.ReadNavigation(Repository.Shared("files/orbits/" + navigation)));
            using Stream file = File.OpenRead(Repository.Shared("files/orbits/" + precise));
            using var reader = new StreamReader(precise.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
            GpsTime time = default;
            while (reader.ReadLine() is { } line)
            {
                double Field(int start, int length) => double.Parse(line.AsSpan(start, length), CultureInfo.InvariantCulture);
                if (line.StartsWith('*'))
                {
                    time = GpsTime.FromCalendar(new DateTime((int)Field(3, 4), (int)Field(8, 2), (int)Field(11, 2), (int)Field(14, 2), (int)Field(17, 2), 0));
                }
                else if (line.StartsWith('P'))
                {
                    Precise[(SatelliteId.Parse(line[1..4]), time)] = (new Ecef(Field(4, 14), Field(18, 14), Field(32, 14)) * 1000, Field(46, 14) * 1e-6);
                }
            }

            foreach (((SatelliteId satellite, GpsTime at), (Ecef position, double clock)) in Precise)
            {
                if (at.SecondsOfWeek % 1800 == 0 && Orbits.TryGetState(satellite, at, out SatelliteState state))
                {
                    Compared.Add((satellite, at, state, position, clock));
                }
            }
        }

        public BroadcastOrbits Orbits { get; }

        public Dictionary<(SatelliteId, GpsTime), (Ecef Position, double ClockS)> Precise { get; } = [];

        public List<(SatelliteId Satellite, GpsTime Time, SatelliteState State, Ecef Precise, double ClockS)> Compared { get; } = [];
    }
}
