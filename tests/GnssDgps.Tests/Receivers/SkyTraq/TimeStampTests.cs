using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Rtcm3;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.SkyTraq.SkyTraqFrames;

namespace GnssDgps.Tests.Receivers.SkyTraq;

public class TimeStampTests
{
    // Saturday 2023-08-19, 06:00:00 GPS time, which is 05:59:42 UTC.
    private static readonly GpsTime Start = GpsTime.FromWeek(2275, 540_000);

    [Fact]
    public void A_time_stamp_is_an_event_in_GPS_time_in_a_file_and_in_a_stream()
    {
        byte[] log = Log("055942.2500007,19,08,2023,,,,,");

        RecordingEvent inFile = UbxFrames.Read(log).Observations!.Events.Should().ContainSingle().Subject;

        inFile.Time.Should().Be(new GpsTime(Start.Nanoseconds + 250_000_700));
        inFile.IsClockCorrected.Should().BeTrue();
        new GnssDecoder("port").Decode(log).Events.Should().ContainSingle().Which.Time.Should().Be(inFile.Time);
    }

    [Theory]
    [InlineData("255942.2500007,19,08,2023,,,,,")]
    [InlineData("055942.2500007,19,08,9999,,,,,")]
    [InlineData("055942.2500007")]
    public void A_time_stamp_that_cannot_be_is_an_event_with_no_time(string fields)
    {
        Recording recording = UbxFrames.Read(Log(fields)).Observations!;

        recording.Events.Should().ContainSingle().Which.Time.Should().BeNull();
        recording.Diagnostics.Should().Contain(each => each.Code == DiagnosticCode.DamagedRecord && each.Message.Contains("PSTI,005"));
    }

    private static byte[] Log(string fields) =>
        [.. Extended(Start, Signal(0, 5)), .. Frames.Nmea("PSTI,005," + fields), .. Extended(Start.AddSeconds(1), Signal(0, 5))];
}
