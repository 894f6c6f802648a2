using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Rinex;

public class ObservationReadingTests
{
    [Fact]
    public void Types_in_any_order_are_joined_into_signals()
    {
        Recording recording = Observe(Header3(types: "G    5 S1C L1C C2W D1C C1C") + Tag3(0, 1) + "G 5        45.250  -110000000.12537  21000003.500           -.750    21000000.001\n");

        Observation first = recording.Epochs[0].Observations[0];
        recording.Signals().Should().Equal("G05 1C 21000000.001 -110000000.125", "G05 2W 21000003.5 NaN");
        (first.DopplerHz, first.SignalStrengthDbHz, first.LockIndicators, first.StrengthDigit).Should().Be((-0.75, 45.25f, LockIndicators.LossOfLock | LockIndicators.HalfCycle, 7));
        recording.Diagnostics.Should().BeEmpty();
    }

    [Fact]
    public void Values_equal_the_runtimes_own_parsing_to_the_last_bit()
    {
        var random = new Random(1);
        string[] texts = [.. Enumerable.Range(0, 999).Select(i => (random.NextInt64(1, (long)Math.Pow(10, 1 + (i % 12))) / (i % 5 == 0 ? -1000m : 1000m)).ToString("F3", CultureInfo.InvariantCulture))];

        Recording recording = Observe(Header3() + string.Concat(texts.Select((text, i) => Tag3(0, 1).Replace("00.0000000", $"00.{i:0000000}") + $"G01{text,14}  {text,14}\n")));

        recording.Epochs.Select(epoch => (epoch.Observations[0].PseudorangeM, epoch.Observations[0].CarrierPhaseCycles))
            .Should().Equal(texts.Select(text => double.Parse(text, CultureInfo.InvariantCulture)).Select(value => (value, value)));
        foreach (string text in texts.SelectMany((text, i) => new[] { $"{text}E{(i % 61) - 30}", $"{text}1234567E-9" }))
        {
            TextFields.TryNumber(System.Text.Encoding.ASCII.GetBytes(text.Replace('E', 'D')), out double value).Should().BeTrue();
            value.Should().Be(double.Parse(text, CultureInfo.InvariantCulture));
        }
    }

    [Theory]
    [InlineData("         0.000")]
    [InlineData("           0.0")]
    [InlineData("              ")]
    [InlineData("**************")]
    [InlineData("           NaN")]
    public void A_value_that_was_not_measured_is_NaN(string field) =>
        Observe(Header3() + Tag3(0, 1) + $"G01{field}   110000000.000\n").Signals().Should().Equal("G01 1C NaN 110000000");

    [Fact]
    public void Decimal_commas_are_points() => Observe(Header3() + Tag3(0, 1) + "G01  21000000,500\n").Signals().Should().Equal("G01 1C 21000000.5 NaN");

    [Fact]
    public void Version_2_phases_join_the_code_that_the_satellite_has() =>
        Observe(Header2("L1 L2 C1 P1 P2 C2") + Tag2(0, "G01  2R03")
            + Values(1, 2, 3, 4, 5) + Values(6) + Values(1, 2, null, 4) + Values(6) + Values(1, 2, 3, 4, 5) + Values(6)).Signals().Should().BeEquivalentTo(
            "G01 1C 3 1", "G01 1W 4 NaN", "G01 2W 5 2", "G01 2X 6 NaN", "G02 1W 4 1", "G02 2X 6 2", "R03 1C 3 1", "R03 1P 4 NaN", "R03 2P 5 2", "R03 2C 6 NaN");

    [Fact]
    public void Version_2_satellite_lists_continue_after_twelve() =>
        Observe(Header2("C1") + " 99 12 31 23 59 59.0000000  0 13G01G02G03G04G05G06G07G08G09G10G11G12 -.123456789\n" + $"{"",32}E30\n" + string.Concat(Enumerable.Range(1, 13).Select(i => Values(i))))
            .Should().Match<Recording>(recording => recording.Signals()[12] == "E30 1C 13 NaN" && recording.Epochs[0].ReceiverClockOffsetS == -0.123456789
                && recording.Epochs[0].Time.ToCalendar() == new DateTime(1999, 12, 31, 23, 59, 59));

    [Theory]
    [InlineData("     1     1", '5', LockIndicators.LossOfLock)]
    [InlineData("     1     2", ' ', LockIndicators.HalfCycle)]
    [InlineData("     1     2", '2', LockIndicators.None)]
    [InlineData("     1     2     1   G 2", ' ', LockIndicators.None)]
    public void Version_2_lock_digits_get_the_meaning_of_version_3(string factors, char digit, LockIndicators expected) =>
        Observe(Header2("L2", Line(factors, "WAVELENGTH FACT L1/2")) + Tag2(0, "G01") + $"      1000.000{digit}\n").Epochs[0].Observations[0].LockIndicators.Should().Be(expected);

    [Theory]
    [InlineData("3.02", "C1I", "2I")]
    [InlineData("3.02", "C1X", "2X")]
    [InlineData("3.04", "C1I", "2I")]
    [InlineData("3.04", "C1X", "1X")]
    public void BeiDou_B1I_is_band_2(string version, string type, string signal) =>
        Observe(Header3(types: $"C    1 {type}", version: version) + Tag3(0, 1) + "C11" + Values(7)).Signals().Should().Equal($"C11 {signal} 7 NaN");

    [Fact]
    public void Scale_factors_divide_the_types_they_name()
    {
        Observe(Header3(Line("G  100   1 L1C", "SYS / SCALE FACTOR")) + Epochs3(0)).Signals()[0].Should().Be("G01 1C 21000000 1100000");
        Observe(Header3(Line("G   10", "SYS / SCALE FACTOR")) + Epochs3(0)).Signals()[0].Should().Be("G01 1C 2100000 11000000");
        Observe(Header2(others: Line("    10     1    L1", "OBS SCALE FACTOR")) + Epochs2(0)).Signals()[0].Should().Be("G01 1C 21000000 11000000");
    }

    [Theory]
    [InlineData("GPS", 'M', "", 0)]
    [InlineData("GAL", 'M', "", 0)]
    [InlineData("BDT", 'M', "", 14)]
    [InlineData("", 'C', "", 14)]
    [InlineData("", 'R', "", 18)]
    [InlineData("GLO", 'M', "    19", 19)]
    [InlineData("GLO", 'M', "     5                  BDS", 19)]
    [InlineData("GLO", 'M', "     0", 18)]
    [InlineData("GLO", 'M', "    15", 18)]
    public void Time_tags_are_put_on_the_GPS_scale(string timeSystem, char system, string leapSeconds, double expectedS)
    {
        string others = Line($"  2021     3     4     5     6    0.0000000     {timeSystem}", "TIME OF FIRST OBS") + Line(leapSeconds, "LEAP SECONDS");

        (Observe(Header3(others, system: system) + Epochs3(0)).Epochs[0].Time - Start).Should().Be(expectedS);
    }

    [Fact]
    public void The_header_gives_the_station_and_the_GLONASS_channels()
    {
        Recording recording = Observe(Header3(
            Line("ROOF", "MARKER NAME") + Line($"{"17",-20}{"MODEL A",-20}1.2", "REC # / TYPE / VERS") + Line($"{"18",-20}DISC            NONE", "ANT # / TYPE")
            + Line("  4000000.1000  -300000.2000  4900000.3000", "APPROX POSITION XYZ") + Line("1.5 0.25 -0.125", "ANTENNA: DELTA H/E/N")
            + Line("  2 R01  1 R10 -7", "GLONASS SLOT / FRQ #")) + Epochs3(0));

        recording.Station.Should().Be(new Station
        {
            MarkerName = "ROOF",
            ReceiverNumber = "17",
            ReceiverType = "MODEL A",
            ReceiverVersion = "1.2",
            AntennaNumber = "18",
            AntennaType = "DISC            NONE",
            MarkerPosition = new Ecef(4000000.1, -300000.2, 4900000.3),
            AntennaOffset = new Enu(0.25, -0.125, 1.5),
        });
        recording.GlonassChannels.Should().Equal(new Dictionary<int, int> { [1] = 1, [10] = -7 });
    }

    [Fact]
    public void Every_event_flag_is_kept_and_none_becomes_an_epoch()
    {
        Recording recording = Observe(Header3() + Tag3(0, 0, 2) + Epochs3(1) + Tag3(2, 1, 3) + Line("PEG", "MARKER NAME") + $"{">",-31}4  1\n" + Line("> note", "COMMENT")
            + Tag3(3, 0, 5) + Tag3(4, 1, 1).Replace("\n", "       0.000123456789\n") + "G01" + Values(1) + Tag3(4, 1, 6) + "G01" + Values(null, -2));

        recording.Outline().Should().Be("1:G01,G02 4:G01");
        recording.Events.Select(each => ((int)each.Kind, each.Time - Start, each.Lines.Count)).Should().Equal((2, 0, 0), (3, 2, 1), (4, null, 1), (5, 3, 0), (6, 4, 0));
        recording.Events[4].Slips.Span[0].CarrierPhaseCycles.Should().Be(-2);
        recording.Epochs.Select(epoch => (epoch.FollowsPowerFailure, epoch.ReceiverClockOffsetS, epoch.Station?.MarkerName)).Should().Equal((false, null, null), (true, 0.000123456789, "PEG"));
        recording.Diagnostics.Should().BeEmpty();
    }

    [Fact]
    public void Types_and_antenna_height_change_in_mid_file()
    {
        Recording recording = Observe(Header2() + Epochs2(0) + $"{4,29}  2\n" + Line("     2    L1    C1", "# / TYPES OF OBSERV") + Line("        1.8000", "ANTENNA: DELTA H/E/N") + Epochs2(1, 2));

        recording.Epochs.Select(epoch => (epoch.Observations[0].PseudorangeM, epoch.Station?.AntennaOffset.Up)).Should().Equal((21e6, null), (110e6, 1.8), (110e6, 1.8));
    }

    [Fact]
    public void Unknown_systems_and_types_are_counted_and_skipped()
    {
        Recording recording = Observe(Header3(types: "G    2 X1  C1C") + Tag3(0, 2) + "L07" + Values(1) + "G01" + Values(3, 7));

        recording.Signals().Should().Equal("G01 1C 7 NaN");
        recording.Diagnostics.Outline().Should().Be("UnusedRecords line 2 x2");
    }
}
