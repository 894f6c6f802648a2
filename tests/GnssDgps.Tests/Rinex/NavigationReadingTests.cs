using System.Text.RegularExpressions;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Rinex;

public class NavigationReadingTests
{
    private static readonly KlobucharParameters Model = new(1e-8, 2e-8, -6e-8, -1e-7, 90_000, 130_000, -65_000, -590_000);

    private static readonly Dictionary<string, (string Record, int Line)> Defects = new()
    {
        ["letter in a field"] = (Kepler().Replace("5.1535", "5.1x35"), 5),
        ["line cut inside a field"] = (Kepler().Replace("5.153500000000E+03", "5.1535"), 5),
        ["line cut between fields"] = (Kepler().Replace(" 1.100000000000E+00", ""), 4),
        ["lost line"] = (string.Join('\n', Kepler().Split('\n').Where((_, index) => index != 6)), 3),
        ["lost first line"] = (Kepler()[81..], 3),
        ["impossible date"] = (Kepler("G07 2021 13 04 06 00 00"), 3),
        ["orbit inside the Earth"] = (Kepler(rootA: 1500), 3),
        ["reference time beyond the week"] = (Kepler(toe: 1e30), 3),
        ["impossible channel"] = (Glonass(channel: 90), 3),
    };

    public static TheoryData<string> DefectNames => [.. Defects.Keys];

    [Fact]
    public void Fields_of_20_columns_give_the_same_ephemeris()
    {
        string header = NavigationHeader(version: "2.11");
        string record = Kepler(" 7 21  3  4  6  0  0.0");
        string wide = Regex.Replace(record, @"[ -]\d\.\d{12}E[-+]\d\d", " $0");
        wide.Split('\n')[1].Should().HaveLength(83);

        NavigationData read = Navigate(header + wide);

        read.Diagnostics.Should().BeEmpty();
        read.Ephemerides.Should().Equal(Navigate(header + record).Ephemerides);
        read.Ephemerides.Single().Should().BeOfType<KeplerEphemeris>().Which.Crs.Should().Be(-50.5);
    }

    [Theory]
    [InlineData("3.04", "G07 2021 03 04 06 00 00", "E")]
    [InlineData("2.11", " 7 21  3  4  6  0  0.0", "D")]
    public void Every_GPS_field_lands_in_its_place(string version, string start, string exponent) =>
        Navigate(NavigationHeader(version: version) + Kepler(start).Replace("E", exponent)).Ephemerides.Should().Equal(new KeplerEphemeris
        {
            Satellite = SatelliteId.Parse("G07"),
            ClockTime = GpsTime.FromWeek(2147, 367_200),
            ReferenceTime = GpsTime.FromWeek(2147, 367_200),
            TransmissionTime = GpsTime.FromWeek(2147, 360_018),
            ClockBiasS = -1e-4,
            ClockDrift = 2e-12,
            ClockDriftRate = 3e-19,
            IssueOfData = 40,
            Crs = -50.5,
            MeanMotionDifferenceRadPerS = 4e-9,
            MeanAnomalyRad = 1.1,
            Cuc = 1e-6,
            Eccentricity = 0.01,
            Cus = 2e-6,
            RootSemiMajorAxis = 5153.5,
            Cic = 3e-8,
            AscendingNodeRad = -2.2,
            Cis = 4e-8,
            InclinationRad = 0.96,
            Crc = 250.25,
            ArgumentOfPerigeeRad = 0.7,
            AscendingNodeRateRadPerS = -8e-9,
            InclinationRateRadPerS = 5e-10,
            DataSources = 1,
            AccuracyM = 2.8,
            Health = 63,
            GroupDelayS = -7e-9,
            IssueOfClock = 41,
            FitInterval = 4,
        });

    [Fact]
    public void BeiDou_time_is_14_s_behind()
    {
        var read = (KeplerEphemeris)Navigate(NavigationHeader() + Kepler("C07 2021 03 04 06 00 00", last: 2e-9)).Ephemerides[0];

        (read.ReferenceTime, read.ClockTime, read.SecondGroupDelayS, read.IssueOfClock).Should().Be((GpsTime.FromWeek(2147, 367_214), GpsTime.FromWeek(2147, 367_214), 2e-9, 4));
    }

    [Fact]
    public void The_reference_time_may_lie_in_the_next_week() =>
        Navigate(NavigationHeader() + Kepler("G07 2021 03 06 23 59 44", toe: 0)).Ephemerides[0].ReferenceTime.Should().Be(GpsTime.FromWeek(2148, 0));

    [Theory]
    [InlineData("3.04", 'N', "R09 2021 03 04 06 15 00", -2, "")]
    [InlineData("3.05", 'N', "R09 2021 03 04 06 15 00", -2, "                        1.000000000000E-09\n")]
    [InlineData("2.11", 'G', " 9 21  3  4  6 15  0.0", 254, "")]
    public void GLONASS_is_converted_from_kilometres_and_UTC(string version, char type, string start, double channel, string fifthLine) =>
        Navigate(NavigationHeader(version: version, type: type) + Glonass(start, channel) + fifthLine).Ephemerides.Should().Equal(new GlonassEphemeris
        {
            Satellite = SatelliteId.Parse("R09"),
            ReferenceTime = GpsTime.FromWeek(2147, 368_118),
            TransmissionTime = GpsTime.FromWeek(2147, 367_248),
            IssueOfData = 37,
            ClockBiasS = 2e-5,
            ClockDrift = 9e-13,
            Position = new Ecef(12_000_500, -9_000_250, 20_500_125),
            Velocity = new Ecef(-1500, 2500, 500),
            Acceleration = new Ecef(1e-9 * 1000, 2e-9 * 1000, -3e-9 * 1000),
            Channel = -2,
            AgeDays = 3,
            GroupDelayS = fifthLine.Contains("E-09") ? 1e-9 : null,
        });

    [Theory]
    [InlineData("  ", "ION ALPHA", "  ", "ION BETA")]
    [InlineData("GPSA ", "IONOSPHERIC CORR", "GPSB ", "IONOSPHERIC CORR")]
    public void The_header_gives_the_ionosphere_and_leap_seconds(string alpha, string alphaLabel, string beta, string betaLabel)
    {
        NavigationData data = Navigate(NavigationHeader(Line($"{alpha}  1.0000D-08  2.0000D-08 -6.0000D-08 -1.0000D-07", alphaLabel)
            + Line($"{beta}  9.0000D+04  1.3000D+05 -6.5000D+04 -5.9000D+05", betaLabel) + Line("    18", "LEAP SECONDS")) + Kepler());

        (data.Klobuchar, data.LeapSeconds.StatedSeconds).Should().Be((Model, 18));
    }

    [Fact]
    public void Version_4_gives_the_ionosphere_and_skips_other_messages()
    {
        NavigationData data = Navigate(NavigationHeader(version: "4.00") + "> EPH G07 CNAV\n" + Kepler() + "> STO G07 LNAV\n    2021 03 04 06 00 00 GPUT\n"
            + "> ION G07 LNAV\n" + NavigationRecord("    2021 03 04 06 00 00", 1e-8, 2e-8, -6e-8, -1e-7, 90_000, 130_000, -65_000, -590_000) + "> EPH G07 LNAV\n" + Kepler());

        (data.Ephemerides.Count, data.Klobuchar, data.Diagnostics.Outline()).Should().Be((1, Model, "UnusedRecords line 3 x2"));
        data.Diagnostics[0].Message.Should().Contain("EPH G CNAV (1)");
    }

    [Theory]
    [MemberData(nameof(DefectNames))]
    public void Damage_costs_only_its_record(string defect)
    {
        NavigationData data = Navigate(NavigationHeader() + Defects[defect].Record + Kepler("G08 2021 03 04 06 00 00"));

        data.Ephemerides.Select(each => each.Satellite.ToString()).Should().Equal("G08");
        data.Diagnostics.Outline().Should().Be($"DamagedRecord line {Defects[defect].Line} x1");
    }

    [Fact]
    public void An_impossible_orbit_is_counted_as_a_record_but_not_used()
    {
        GnssFile file = GnssReader.Read(Source(NavigationHeader() + Kepler(rootA: 1500) + Kepler()));

        (file.CountEphemerisRecords(GnssSystem.Gps), file.Navigation!.Count(GnssSystem.Gps)).Should().Be((2, 1));
    }

    [Fact]
    public void A_file_cut_inside_a_record_keeps_those_before()
    {
        string last = Glonass();
        for (int length = 1; length < last.Length - 39; length++)
        {
            NavigationData data = Navigate(NavigationHeader() + Kepler() + last[..length]);

            data.Ephemerides.Should().ContainSingle();
            data.Diagnostics.Outline().Should().StartWith("TruncatedFile");
        }
    }
}
