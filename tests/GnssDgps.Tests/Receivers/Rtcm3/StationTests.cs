using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Processing;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Tests.Rinex;
using static GnssDgps.Tests.Receivers.Rtcm3.Frames;

namespace GnssDgps.Tests.Receivers.Rtcm3;

public class StationTests
{
    private const int MondayNoonMs = 129_600_000;
    private const double EquatorM = 6_378_137;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_position_holds_from_its_message_on_also_after_converting(bool isRaw)
    {
        byte[] Epoch(int second) => isRaw ? Raw(second) : Gps(second);
        Recording read = Read(Epoch(0), Position(EquatorM + 2, 1.5), Epoch(1), Position(EquatorM + 32, 1.8), Epoch(2), Epoch(3));

        Outline(read).Should().Be("0.5+1.5 0.5+1.5 30.2+1.8 30.2+1.8");
        Outline(Converted(read)).Should().Be(Outline(read));
        read.Epochs.Select(epoch => epoch.Station is null).Should().Equal(true, true, false, false);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_session_has_its_position_from_its_first_epoch(bool isRaw)
    {
        byte[] Epoch(int second) => isRaw ? Raw(second) : Gps(second);
        Recording read = Read(Epoch(0), Position(EquatorM, 0), Epoch(1), Epoch(9000), Epoch(9001), Position(EquatorM + 9, 0), Epoch(9002));

        Outline(read).Should().Be("0+0 0+0 9+0 9+0 9+0");
    }

    [Fact]
    public void Files_with_different_headers_keep_each_its_position()
    {
        static InputSource File(double xM, int second) => RinexText.Source(
            RinexText.Header3(RinexText.Line(FormattableString.Invariant($"{xM,14:F4}{0,14:F4}{0,14:F4}"), "APPROX POSITION XYZ"))
            + RinexText.Epochs3(second));
        Recording read = GnssReader.ReadObservations([File(EquatorM + 3, 1), File(EquatorM, 0), File(EquatorM, 2)]);

        Outline(read).Should().Be("0+0 3+0 0+0");
        Outline(Converted(read)).Should().Be("0+0 3+0 0+0");
    }

    [Fact]
    public void A_given_height_moves_the_marker_in_the_converted_file_too_until_its_header_is_edited()
    {
        string text = Text(Read(Gps(0), Position(EquatorM + 2, 0.5)));
        var given = new Enu(0, 0, 2);

        RinexText.Observe(text).Station.MarkerUnder(given)!.Value.X.Should().BeApproximately(EquatorM, 1e-6);
        RinexText.Observe(text.Replace("6378138.5000", "6378130.0000")).Station.MarkerUnder(given)!.Value.X.Should().Be(6_378_130);
    }

    [Fact]
    public void The_message_of_another_station_number_is_not_used()
    {
        Recording read = Read(Position(EquatorM, 1.8), Gps(0, station: 1), Position(EquatorM, 1.8), Gps(1, station: 1));

        read.Station.Should().Be(new Station());
        read.Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("another station, number 7 (2)");
    }

    [Fact]
    public void A_rover_s_log_that_holds_all_that_its_base_sent_gives_the_rover()
    {
        Recording read = Read([.. Enumerable.Range(0, 5).SelectMany(second => new[]
        {
            Position(EquatorM, 1.8), Gps(second), Msm4(1074, MondayNoonMs + (1000 * second), satellite: 9, station: 1),
        })]);

        read.Epochs.Select(epoch => epoch.Observations[0].Satellite.Number).Should().Equal(9, 9, 9, 9, 9);
        read.Station.Should().Be(new Station());
        read.Diagnostics.Should().Contain(each => each.Code == DiagnosticCode.DifferentStations && each.Message.StartsWith("Station 7 "));
    }

    [Theory]
    [InlineData(0, 1.8)]
    [InlineData(10_000, 0)]
    public void Beside_raw_data_a_position_that_the_receiver_leaves_is_another_station_s(int laterLongitudeE7, double heightM)
    {
        Recording read = Read(Fix(0), Position(EquatorM, 1.8), Raw(0), Fix(laterLongitudeE7), Position(EquatorM, 1.8), Raw(1));

        read.Station.AntennaOffset.Up.Should().BeApproximately(heightM, 1e-9);

        static byte[] Fix(int longitudeE7)
        {
            byte[] navPvt = new byte[92];
            navPvt[20] = 3;
            navPvt[21] = 1;
            BitConverter.GetBytes(longitudeE7).CopyTo(navPvt, 24);
            return UbxFrame(1, 7, navPvt);
        }
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("testglo.rtcm3", "testglo.rtcm3")]
    [InlineData("base-20181004-1236.ubx.gz", "rover-20181004-1237.ubx.gz")]
    public void A_rover_does_not_take_the_antenna_height_of_its_base(string file, string roverFile)
    {
        string path = Repository.Shared($"files/raw/{file}");
        Ecef at = GnssReader.ReadObservations(path).Station.MarkerPosition!.Value;
        byte[] message = RtcmFrame(
            (12, 1006), (12, 0), (10, 0), (38, Units(at.X)), (2, 0), (38, Units(at.Y)), (2, 0), (38, Units(at.Z)), (16, 18_000));
        byte[] rover = Convbin.SharedLog($"files/raw/{roverFile}");

        DgpsResult result = DgpsProcessor.Configure().WithMode(ProcessingMode.Code).Process([path], [Log(message, rover)], []);

        result.Rover.AntennaOffset.Should().Be(default(Enu));
        result.Warnings.Should().Contain(each => each.Code == DiagnosticCode.StationMessagesIgnored && each.Message.Contains("1.800 m"));

        static long Units(double metres) => (long)Math.Round(metres * 1e4);
    }

    private static byte[] Gps(int second, int station = 7) => Msm4(1074, MondayNoonMs + (1000 * second), station: station);

    private static byte[] Raw(int second) => UbxFrames.Rawx(100 + second, new Measurement());

    private static Recording Read(params byte[][] frames) => GnssReader.ReadObservations(Log(frames).WithDate(new DateOnly(2024, 6, 24)));

    private static string Text(Recording recording)
    {
        using var stream = new MemoryStream();
        RinexWriter.Write(recording, stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    private static Recording Converted(Recording recording) => RinexText.Observe(Text(recording));

    /// <summary>Each epoch's marker above the equator, and its antenna's height.</summary>
    private static string Outline(Recording recording) => string.Join(' ', recording.Epochs
        .Select(epoch => epoch.Station ?? recording.Station)
        .Select(each => FormattableString.Invariant($"{each.MarkerPosition?.X - EquatorM:0.####}+{each.AntennaOffset.Up:0.####}")));
}
