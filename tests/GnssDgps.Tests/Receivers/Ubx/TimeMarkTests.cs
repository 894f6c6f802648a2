using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Ubx.UbxFrames;

namespace GnssDgps.Tests.Receivers.Ubx;

public class TimeMarkTests
{
    private const int Falling = 0x04, Rising = 0x80, Valid = 0x40, Gnss = Valid | 0x08, Utc = Valid | 0x30;

    [Theory]
    [InlineData(Valid, Week, 0, false)]
    [InlineData(Gnss, Week, 0, true)]
    [InlineData(Gnss, Week - 1024, 0, true)]
    [InlineData(Gnss, Week - 1356, 14, true)]
    [InlineData(Utc, Week, 18, true)]
    public void Every_time_base_comes_to_the_gps_scale(int flags, int week, int behindS, bool isTrueTime)
    {
        RecordingEvent found = Record(Mark(flags | Falling, 0, 0, 100.123456789m - behindS, week)).Events.Single();

        (found.Kind, found.Time, found.IsClockCorrected).Should().Be((RecordingEventKind.External, GpsTime.FromWeek(Week, 100.123456789), isTrueTime));
    }

    [Fact]
    public void Utc_goes_by_the_leap_seconds_that_the_receiver_used_and_an_invalid_time_is_none()
    {
        Recording recording = Read(Rawx(Week, 100, 16, false, new Measurement()), Mark(Valid | 0x10 | Falling, 0, 0, 84.5m), Mark(Falling, 1, 85, 86)).Observations!;

        recording.Events.Select(each => each.Time?.SecondsOfWeek).Should().Equal(100.5, null);
    }

    [Fact]
    public void A_pulse_is_one_event_however_its_edges_are_spread_over_messages_or_lost()
    {
        Recording recording = Record(
            Mark(Gnss | Rising, 7, 100.1m, 50),
            Mark(Gnss | Falling, 7, 100.1m, 101),
            Mark(Gnss | Falling, 7, 100.1m, 101),
            Mark(Gnss | Rising, 8, 101.1m, 101),
            Mark(Gnss | Rising | Falling, 9, 102.1m, 102),
            Mark(Gnss | Rising, 10, 103.1m, 103));

        recording.Events.Select(each => each.Time!.Value.SecondsOfWeek).Should().Equal(101, 102, 103);
        recording.Diagnostics.Should().BeEmpty();
    }

    [Fact]
    public void Pulses_that_were_only_counted_are_reported()
    {
        Recording recording = Record(Mark(Gnss | Rising | Falling, 65_535, 101.1m, 101), Mark(Gnss | Rising | Falling, 2, 105.1m, 105));

        recording.Events.Should().HaveCount(2);
        recording.Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("2 more pulses");
    }

    [Fact]
    public void A_log_without_falling_edges_gives_its_rising_ones() =>
        Record(Mark(Gnss | Rising, 1, 101, 0), Mark(Gnss | Rising, 2, 102, 0)).Events.Select(each => each.Time!.Value.SecondsOfWeek).Should().Equal(101, 102);

    [Fact]
    public void Each_event_keeps_its_time_base_through_rinex()
    {
        Recording recording = Record(Mark(Valid | Falling, 0, 0, 100.25m), Mark(Gnss | Falling, 1, 100.5m, 100.75m));
        for (int round = 0; round < 2; round++)
        {
            var written = new MemoryStream();
            RinexWriter.Write(recording, written);
            recording = GnssReader.ReadObservations(InputSource.FromStream(new MemoryStream(written.ToArray()), "written"));

            recording.Events.Select(each => (each.Time!.Value.SecondsOfWeek, each.IsClockCorrected)).Should().Equal((100.25, false), (100.75, true));
        }
    }

    private static Recording Record(params byte[][] marks) => Read([Rawx(100, new Measurement()), .. marks, Rawx(110, new Measurement())]).Observations!;
}
