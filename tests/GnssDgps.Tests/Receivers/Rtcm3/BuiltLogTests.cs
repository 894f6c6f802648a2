using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Rtcm3.Frames;

namespace GnssDgps.Tests.Receivers.Rtcm3;

public class BuiltLogTests
{
    private const int MondayNoonMs = 129_600_000;
    private const double RangeM = 70.5 * 299_792.458;
    private static readonly DateOnly Monday = new(2024, 6, 24);
    private static readonly GpsTime MondayNoon = GpsTime.FromWeek(2320, 129_600);

    [Fact]
    public void Any_lost_byte_costs_only_its_own_frame()
    {
        byte[] middle = Gps(1);
        for (int lost = 0; lost < middle.Length; lost++)
        {
            Recording read = Read(Gps(0), [.. middle[..lost], .. middle[(lost + 1)..]], Gps(2), Gps(3));

            read.Epochs.Select(epoch => epoch.Time - MondayNoon).Should().Equal(0, 2, 3);
            read.Diagnostics.Should().ContainSingle().Which.Should().Match<Diagnostic>(
                each => each.Code == DiagnosticCode.DamagedFrames && each.Count == 1 && each.Message.Contains($"byte {middle.Length} "));
        }
    }

    [Fact]
    public void Comments_other_protocols_and_false_headers_hide_no_frame()
    {
        Recording read = Read(
            "# a comment\n"u8.ToArray(), Gps(9)[7..], Nmea("GPTXT,01,01,02,hello"), Gps(0), [0xB5, 0x62, 2, 0x15, 0xFF, 0x1F], Gps(1), [0xD3, 3, 0xFF], Gps(2),
            UbxFrame(0x0A, 9, new byte[60]), RtcmFrame((12, 1230), (20, 0)), Gps(3)[..20]);

        read.Epochs.Should().HaveCount(3);
        read.Diagnostics.Single(each => each.Code == DiagnosticCode.DamagedFrames).Count.Should().Be(2);
        read.Diagnostics.Should().Contain(each => each.Code == DiagnosticCode.TruncatedFile);
        read.Diagnostics.Single(each => each.Code == DiagnosticCode.UnusedRecords).Message.Should().ContainAll("NMEA (1)", "RTCM 1230 (1)", "UBX 0A-09 (1)");
    }

    [Theory]
    [InlineData(new byte[] { 0xD3, 0x03 })]
    [InlineData(new byte[] { 0xB5, 0x62, 0x01, 0x01, 0xFF, 0x3F, 0x07 })]
    [InlineData(new byte[] { 0x24 })]
    public void Frames_after_a_long_run_of_false_headers_are_found(byte[] pattern) =>
        Read([.. Enumerable.Repeat(pattern, 100_000), Gps(0), Gps(1)]).Epochs.Should().HaveCount(2);

    [Fact]
    public void Time_runs_on_over_the_end_of_the_week_in_every_system()
    {
        // GLONASS is at 03:00 on Sunday less 18 leap seconds, and BeiDou 14 s behind.
        Recording read = GnssReader.ReadObservations(Log(Enumerable.Range(-2, 30).SelectMany(second => new[]
        {
            Msm4(1084, 10_782_000 + (1000 * second), more: true),
            Msm4(1074, (604_800 + second) % 604_800 * 1000, more: true),
            Msm4(1124, (604_786 + second) % 604_800 * 1000),
        })).WithDate(new DateOnly(2024, 6, 22)));

        read.Epochs.Select(epoch => epoch.Time - GpsTime.FromWeek(2320, 0)).Should().Equal(Enumerable.Range(-2, 30).Select(second => (double)second));
        read.Epochs.Select(epoch => epoch.Observations.Length).Should().AllBeEquivalentTo(3);
    }

    [Fact]
    public void Glonass_alone_runs_on_over_moscow_midnight()
    {
        Recording read = Read(Msm4(1084, (7L << 27) + 86_399_000), Msm4(1084, 7L << 27));

        read.Epochs.Select(epoch => epoch.Time - MondayNoon).Should().Equal((9 * 3600) + 17, (9 * 3600) + 18);
        read.Epochs[0].Observations[0].CarrierPhaseCycles.Should().Be(double.NaN);
        read.Diagnostics.Should().Contain(each => each.Code == DiagnosticCode.GlonassChannelUnknown && each.Message.Contains("R05"));
    }

    [Fact]
    public void Lock_time_and_half_cycle_become_flags()
    {
        (int Second, int Locked, bool Half)[] sent = [(0, 10, false), (1, 10, true), (2, 5, false), (3, 6, false), (60, 8, false), (61, 8, false)];

        Read([.. sent.Select(each => Msm4(1074, MondayNoonMs + (1000 * each.Second), locked: each.Locked, half: each.Half))])
            .Epochs.Select(epoch => (int)epoch.Observations[0].LockIndicators).Should().Equal(0, 2, 1, 0, 1, 0);
    }

    [Fact]
    public void An_unfinished_epoch_is_kept_unless_the_log_ends_in_it()
    {
        Recording read = Read(Msm4(1074, MondayNoonMs, more: true), Gps(1), Msm4(1074, MondayNoonMs + 2000, more: true));

        read.Epochs.Select(epoch => epoch.Time - MondayNoon).Should().Equal(0, 1);
        read.Diagnostics.Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.TruncatedFile);
    }

    [Fact]
    public void Values_have_their_units()
    {
        Observation read = Read(Gps(0)).Epochs[0].Observations[0];

        (read.Satellite.ToString(), read.Signal.ToString(), read.SignalStrengthDbHz).Should().Be(("G05", "1C", 45f));
        read.PseudorangeM.Should().BeApproximately(RangeM, 1e-6);
        read.CarrierPhaseCycles.Should().BeApproximately(70.5 * 1_575_420, 1e-6);
    }

    [Fact]
    public void A_phase_that_rolls_over_by_1500_cycles_stays_continuous()
    {
        Recording read = Read(Legacy(MondayNoonMs, 200), Legacy(MondayNoonMs + 1000, 200 - (1500.0 * 299_792_458 / 1575.42e6)));

        read.Epochs[1].Observations[0].CarrierPhaseCycles.Should().BeApproximately(read.Epochs[0].Observations[0].CarrierPhaseCycles, 0.01);
    }

    [Fact]
    public void The_antenna_stays_where_the_log_puts_it_whatever_height_is_given()
    {
        Station station = Read(Gps(0), Position(6_378_140, 1.5)).Station;

        station.MarkerPosition!.Value.X.Should().BeApproximately(6_378_138.5, 1e-6);
        station.AntennaOffset.Up.Should().BeApproximately(1.5, 1e-9);
        station.MarkerUnder(new(0, 0, 2))!.Value.X.Should().BeApproximately(6_378_138, 1e-6);
    }

    [Fact]
    public void A_message_shorter_than_its_masks_is_reported()
    {
        Recording read = Read(Gps(0), RtcmFrame((12, 1077), (12, 7), (30, MondayNoonMs), (19, 0), (64, -1), (32, -1)));

        read.Diagnostics.Should().ContainSingle().Which.Message.Should().StartWith("RTCM message 1077 at byte");
    }

    [Fact]
    public void Without_a_date_the_error_asks_for_one() =>
        FluentActions.Invoking(() => GnssReader.Read(Log(Gps(0)))).Should().Throw<InputFileException>().WithMessage("*--date*").Which.Code.Should().Be(ErrorCode.DateNeeded);

    [Fact]
    public void The_date_comes_from_any_protocol_in_the_log()
    {
        byte[] timeGps = [.. BitConverter.GetBytes(MondayNoonMs), 0, 0, 0, 0, .. BitConverter.GetBytes((short)2320), 18, 7, 0, 0, 0, 0];
        foreach (byte[] dated in new[] { Date(60_485, 43_200), UbxFrame(1, 0x20, timeGps), Nmea("GNRMC,120000.00,A,0000.0,N,00000.0,E,0.0,,240624,,,A") })
        {
            GnssReader.ReadObservations(Log(Gps(0), dated)).Epochs[0].Time.Should().Be(MondayNoon);
        }
    }

    [Fact]
    public void The_date_comes_from_a_later_stream() =>
        GnssReader.ReadObservations([Log(Gps(0)), Log(Date(60_485, 43_200), Gps(1))]).Epochs.Select(epoch => epoch.Time - MondayNoon).Should().Equal(0, 1);

    [Fact]
    public void A_date_that_the_log_contradicts_gets_a_warning() =>
        Read(Date(60_478, 43_200), Gps(0)).Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("2024-06-17");

    [Fact]
    public void Logs_without_ephemerides_ask_for_a_navigation_file() =>
        FluentActions.Invoking(() => DgpsProcessor.Configure().WithDate(Monday).Process([Log(Gps(0))], [Log(Gps(0))], []))
            .Should().Throw<DgpsException>().WithMessage("*navigation file*").Which.Code.Should().Be(ErrorCode.NoEphemerides);

    [Fact]
    public void Inspect_shows_what_it_can_without_a_date_and_convert_asks()
    {
        using var folder = new TempFolder();
        string path = folder.File("log");
        File.WriteAllBytes(path, [.. Gps(0), .. Gps(1)]);

        CommandRun.Of("inspect", path).Output.Should().ContainAll("RTCM 3", "Monday 12:00:00.000 GPST", "G05").And.NotContain("2020-");
        CommandRun.Of("inspect", path, "--date", "2024-06-24").Output.Should().Contain("2024-06-24 12:00:00.000 GPST");
        CommandRun.Of("convert", path, "-o", folder.File("out.rnx")).Error.Should().Contain("--date");
        CommandRun.Of("convert", path, "--date", "24.6.2024", "-o", folder.File("out.rnx")).Error.Should().Contain("2024-06-24");
    }

    private static byte[] Gps(int second) => Msm4(1074, MondayNoonMs + (1000 * second));

    private static Recording Read(params byte[][] frames) => GnssReader.ReadObservations(Log(frames).WithDate(Monday));
}
