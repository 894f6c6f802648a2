using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Antennas.Antex;

namespace GnssDgps.Tests.Antennas;

public class SatelliteAntennaTests
{
    private static readonly SatelliteId G04 = SatelliteId.Parse("G04");

    private static readonly string Old = With(
        Raised("BLOCK I             G04                 G001      1978-020A", 1),
        Line("  1978     2    22     0     0    0.0000000", "VALID FROM"),
        Line("  1985     7    17    23    59   59.9999999", "VALID UNTIL"));

    private static readonly string New = With(
        Entry(
            "BLOCK IIIA          G04                 G074      2018-109A",
            180,
            Frequency("G01", 10, 20, 4000, [2, 6, 0], [9, 9, 9], [9, 9, 9], [9, 9, 9]),
            Frequency("G02", 30, 40, 700, [0, 0, 0], [9, 9, 9], [9, 9, 9], [9, 9, 9])),
        Line("  2019     1     9     0     0    0.0000000", "VALID FROM"),
        Line("IGS20_2417", "SINEX CODE"));

    [Theory]
    [InlineData(1985, 7, 17, "BLOCK I", "G001")]
    [InlineData(1985, 7, 18, null, null)]
    [InlineData(2019, 1, 9, "BLOCK IIIA", "G074")]
    public void A_number_passes_from_vehicle_to_vehicle(int year, int month, int day, string? block, string? vehicle)
    {
        SatelliteAntenna? antenna = Load(File(Old, New)).FindSatellite(G04, On(year, month, day));

        (antenna?.Block, antenna?.Svn).Should().Be((block, vehicle));
    }

    [Fact]
    public void Offsets_are_in_body_axes_and_variations_are_the_mean_over_azimuth()
    {
        SatelliteAntenna antenna = Load(File(New)).FindSatellite(G04, On(2020, 1, 1))!;

        antenna.OffsetM(1).Should().Be((0.01, 0.02, 4));
        antenna.OffsetM(5).Z.Should().BeApproximately(0.7, 1e-12);
        antenna.VariationM(1, double.DegreesToRadians(11.25)).Should().BeApproximately(0.003, 1e-12);
    }

    [Fact]
    public void A_file_of_satellites_has_no_receiver_antenna()
    {
        AntennaCalibrations all = Load(File(New));

        (all.Count, all.Find("DISH").Kind).Should().Be((0, AntennaMatchKind.NotFound));
        all.FindSatellite(SatelliteId.Parse("E04"), On(2020, 1, 1)).Should().BeNull();
    }

    [Fact]
    public void Each_entry_has_its_own_frame_and_the_file_has_its_satellites()
    {
        string dish = With(Raised("DISH", 1), Line("IGS08_1719", "SINEX CODE"));
        AntennaCalibrations all = Load(File(dish, dish, Raised("PLAIN", 1), New));

        (all.ModelFrame, all.Find("DISH").ModelFrame, all.Find("PLAIN").ModelFrame).Should().Be(("IGS20", "IGS08", ""));
        Load(File(dish)).ModelFrame.Should().Be("IGS08");
        Load(File(Old)).ModelFrame.Should().BeEmpty();
        Load(File(Old).Insert(File().IndexOf('\n') + 1, Line("Cut from igs14.atx", "COMMENT"))).ModelFrame.Should().Be("IGS14");
    }

    [Theory]
    [InlineData("  2019     1", "  2019     0", 7)]
    [InlineData("4000.00", "40x0.00", 12)]
    public void A_damaged_entry_is_reported_and_costs_no_other(string sound, string damaged, int line)
    {
        AntennaCalibrations all = Load(File(New.Replace(sound, damaged, StringComparison.Ordinal), Old));

        all.FindSatellite(G04, On(2020, 1, 1)).Should().BeNull();
        all.FindSatellite(G04, On(1984, 1, 1)).Should().NotBeNull();
        all.DamageOf(G04).Select(each => (each.Code, each.Line)).Should().Equal((DiagnosticCode.DamagedRecord, line));
    }

    [FactNeeding(Needs.SharedData)]
    public void A_real_file_gives_its_printed_values()
    {
        AntennaCalibrations all = AntennaCalibrations.Load(Repository.Shared("stations/kiru-2024-090/antennas.atx.gz"));
        SatelliteAntenna gps = all.FindSatellite(SatelliteId.Parse("G01"), On(2024, 3, 30))!;
        SatelliteAntenna galileo = all.FindSatellite(SatelliteId.Parse("E01"), On(2024, 3, 30))!;

        (gps.Block, gps.Svn, gps.ModelFrame, galileo.ModelFrame).Should().Be(("BLOCK IIF", "G063", "IGS20", "IGS14"));
        gps.OffsetM(2).X.Should().BeApproximately(0.394, 1e-9);
        gps.VariationM(1, double.DegreesToRadians(6.5)).Should().BeApproximately(-0.00335, 1e-9);
        galileo.OffsetM(5).Y.Should().BeApproximately(-0.00938, 1e-9);
        Enum.GetValues<GnssSystem>().SelectMany(system => Enumerable.Range(1, 63).Select(number => new SatelliteId(system, number)))
            .SelectMany(all.DamageOf).Should().BeEmpty();
    }

    private static GpsTime On(int year, int month, int day) => GpsTime.FromCalendar(new DateTime(year, month, day));

    private static string With(string entry, params string[] lines) =>
        entry.Replace("DAZI\n", "DAZI\n" + string.Concat(lines), StringComparison.Ordinal);
}
