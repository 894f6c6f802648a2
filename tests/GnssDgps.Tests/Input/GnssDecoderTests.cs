using System.IO.Compression;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Rtcm3.Frames;
using static GnssDgps.Tests.Receivers.Ubx.UbxFrames;

namespace GnssDgps.Tests.Input;

public class GnssDecoderTests
{
    private const int MondayNoonMs = 129_600_000, MondayJulianDay = 60_485;
    private static readonly DateOnly Monday = new(2024, 6, 24);
    private static readonly GpsTime MondayNoon = GpsTime.FromWeek(2320, 129_600);

    [Fact]
    public void Portions_change_nothing_in_a_damaged_mixture()
    {
        var random = new Random(1);
        byte[] noise = new byte[20_000];
        random.NextBytes(noise);
        byte[] stream = Join(Enumerable.Range(0, 200).SelectMany<int, byte[]>(second =>
        [
            Rawx(100 + second, new Measurement()), Nmea("GPTXT,01,01,02,hello"), Position(6_378_137, 1.5),
            second % 50 == 7 ? [0xB5, 0x62, 2, 0x15, 0xFF, 0x1F] : noise[(100 * second)..((100 * second) + random.Next(100))],
            second == 20 ? Mark(0xED, 1, 119.5m, 119.6m) : [],
        ]));

        List<DecodedData> whole = SameInAnyPortions(stream, null);

        whole.SelectMany(data => data.Epochs).Select(epoch => epoch.Time.SecondsOfWeek).Should()
            .Equal(Enumerable.Range(100, 200).Select(each => (double)each));
        whole.SelectMany(data => data.Events).Should().ContainSingle().Which.Time.Should().Be(GpsTime.FromWeek(Week, 119.6));
        whole.SelectMany(data => data.Stations).Should().ContainSingle().Which.AntennaOffset.Up.Should().Be(1.5);
        whole.SelectMany(data => data.Diagnostics).Should().ContainSingle(each => each.Code == DiagnosticCode.DamagedFrames);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("cases/m8p-galway-moving-pair/original/rover-20181009-1221.ubx.gz", null, 2072)]
    [InlineData("files/raw/16dBatt_no_interference_coldstart.ubx.gz", null, null)]
    [InlineData("files/raw/ubx_20080526.ubx", null, null)]
    [InlineData("files/raw/GMSD7_20121014.rtcm3", "2012-10-14", null)]
    [InlineData("files/raw/testglo.rtcm3", "2009-12-18", null)]
    [InlineData("files/raw/rtcm3.2.log", "2016-04-06", null)]
    [InlineData("files/raw/trimble.rtcm", "2017-12-29", null)]
    [InlineData("files/raw/glo_day_rollover.rtcm", "2017-07-28", null)]
    [InlineData("files/raw/imu_rtcm", null, null)]
    public void A_real_log_gives_in_any_portions_what_its_file_gives(string name, string? day, int? epochs)
    {
        DateOnly? date = day is null ? null : DateOnly.Parse(day, System.Globalization.CultureInfo.InvariantCulture);
        InputSource source = Repository.Shared(name);
        GnssFile file = GnssReader.Read(date is null ? source : source.WithDate(date.Value));

        List<DecodedData> decoded = SameInAnyPortions(Unpacked(source.Name), date);

        ObservationEpoch[] streamed = [.. decoded.SelectMany(data => data.Epochs)];
        streamed.Should().HaveCount(epochs ?? file.Observations!.Epochs.Count);
        streamed.Select(epoch => epoch.Time).Should().Equal(file.Observations!.Epochs.Select(epoch => epoch.Time));
        Ranges(streamed).SequenceEqual(Ranges(file.Observations.Epochs)).Should().BeTrue();
        decoded.SelectMany(data => data.Ephemerides).Should().Equal(file.Navigation?.Ephemerides ?? []);
        decoded.SelectMany(data => data.Events).Select(each => each.Time).Should()
            .Equal(file.Observations.Events.Select(each => each.Time));

        static IEnumerable<(SatelliteId, SignalId, double)> Ranges(IEnumerable<ObservationEpoch> all) =>
            all.SelectMany(epoch => epoch.Observations).Select(each => (each.Satellite, each.Signal, each.PseudorangeM));
    }

    [Fact]
    public void An_epoch_comes_out_with_its_last_byte()
    {
        var ubx = new GnssDecoder("port");
        byte[] frame = Rawx(100, new Measurement());
        ubx.Decode(frame.AsSpan(..^1)).Epochs.Should().BeEmpty();
        ubx.Decode(frame.AsSpan(^1..)).Epochs.Should().ContainSingle();

        var rtcm = new GnssDecoder("port", Monday);
        rtcm.Decode(Join([Gps(0), Gps(1), Gps(2)])).Epochs.Should().HaveCount(3);
        rtcm.Decode(Gps(3, more: true)).Epochs.Should().BeEmpty();
        rtcm.Decode(Galileo(3)).Epochs.Should().ContainSingle().Which.Observations.Should().HaveCount(2);
    }

    [Fact]
    public void A_station_that_ends_its_epoch_twice_still_gives_whole_epochs()
    {
        List<DecodedData> decoded =
            SameInAnyPortions(Join(Enumerable.Range(0, 6).SelectMany<int, byte[]>(i => [Gps(i), Galileo(i)])), Monday);

        decoded.SelectMany(data => data.Epochs).Select(epoch => epoch.Observations.Count).Should().Equal(2, 2, 2, 2, 2, 2);
    }

    [Fact]
    public void A_message_after_its_epoch_is_reported_and_then_waited_for()
    {
        List<DecodedData> decoded = SameInAnyPortions(Join([Gps(0), Gps(1), Gps(2), Galileo(2), Gps(3), Galileo(3)]), Monday);

        decoded.SelectMany(data => data.Epochs).Select(epoch => epoch.Observations.Count).Should().Equal(1, 1, 1, 2);
        decoded.SelectMany(data => data.Diagnostics).Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.RepeatedEpochs);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rtcm_waits_for_the_date_that_the_stream_gives(bool isNmea)
    {
        var decoder = new GnssDecoder("port");
        decoder.Decode(Join([Gps(0), Gps(1), Gps(2)])).Epochs.Should().BeEmpty();

        DecodedData dated = decoder.Decode(isNmea ? Nmea("GPRMC,120000.00,A,,,,,,,240624,,") : Date(MondayJulianDay, 43_200));

        dated.Epochs.Select(epoch => epoch.Time - MondayNoon).Should().Equal(0, 1, 2);
    }

    [Fact]
    public void A_given_date_that_the_stream_contradicts_is_reported() =>
        new GnssDecoder("port", Monday.AddDays(7)).Decode(Join([Gps(0), Date(MondayJulianDay, 43_200)]))
            .Diagnostics.Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.DateDoubtful);

    [Fact]
    public void Without_a_date_the_oldest_messages_are_dropped_and_counted()
    {
        var decoder = new GnssDecoder("port");
        decoder.Decode(Join(Enumerable.Range(0, 4100).Select(second => Gps(second))))
            .Diagnostics.Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.UndatedDataDropped);

        IReadOnlyList<ObservationEpoch> epochs = decoder.Decode(Date(MondayJulianDay, 47_300)).Epochs;

        epochs.Should().HaveCount(4096);
        epochs[0].Time.Should().Be(MondayNoon.AddSeconds(4));
        decoder.GetDiagnostics().Should().ContainSingle().Which.Count.Should().Be(4);
    }

    [Fact]
    public void An_epoch_has_the_latest_position_of_its_own_station()
    {
        byte[] other = Msm4(1074, MondayNoonMs + 3000, station: 8);
        byte[] stream = Join([Gps(0), Position(6_378_137, 0), Gps(1), Position(6_378_140, 0), Gps(2), other]);

        IEnumerable<ObservationEpoch> epochs = SameInAnyPortions(stream, Monday).SelectMany(data => data.Epochs);

        epochs.Select(epoch => (int)Math.Round(epoch.Station?.MarkerPosition?.X ?? 0)).Should().Equal(0, 6_378_137, 6_378_140, 0);
    }

    [Fact]
    public void Flush_reports_what_is_lost_and_ends_the_stream()
    {
        var decoder = new GnssDecoder("port");
        decoder.Decode(Join([Gps(0), Gps(1)[..20]]));

        decoder.Flush().Diagnostics.Select(each => each.Code).Should()
            .Equal(DiagnosticCode.TruncatedFile, DiagnosticCode.UndatedDataDropped);
        decoder.Flush().Diagnostics.Should().BeEmpty();
        Assert.Throws<InvalidOperationException>(() => decoder.Decode([]));
    }

    [Theory]
    [InlineData("UBX")]
    [InlineData("dated RTCM")]
    [InlineData("undated RTCM")]
    [InlineData("stopped RTCM clock")]
    [InlineData("noise")]
    public void A_long_stream_is_held_in_bounded_memory(string kind)
    {
        var decoder = new GnssDecoder("port", kind == "undated RTCM" ? null : Monday);
        var random = new Random(2);
        byte[] noise = new byte[100];
        byte[] unended = Gps(0, more: true);

        // By then the blocks in which observations are stored have reached their full size.
        Feed(0, 22_000);
        long early = ReachableItems.Count(decoder);

        Feed(22_000, 11_000);

        // A leak of one item per frame would add 11,000.
        ReachableItems.Count(decoder).Should().BeLessThan(early + 2000);

        void Feed(int first, int count)
        {
            for (int i = first; i < first + count; i++)
            {
                random.NextBytes(noise);
                decoder.Decode(kind switch
                {
                    "UBX" => [.. Rawx(100 + i, new Measurement()), .. Mark(0xED, i, 100.5m + i, 100.6m + i)],
                    "noise" => noise,
                    "stopped RTCM clock" => unended,
                    _ => Gps(i),
                });
            }
        }
    }

    private static byte[] Gps(int second, bool more = false) => Msm4(1074, MondayNoonMs + (1000 * second), more: more);

    private static byte[] Galileo(int second) => Msm4(1094, MondayNoonMs + (1000 * second));

    private static byte[] Unpacked(string path)
    {
        using FileStream file = File.OpenRead(path);
        using Stream content = path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file;
        using var bytes = new MemoryStream();
        content.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>Checks that pieces of 1 byte and of 4 kB give what the whole gives, and returns that.</summary>
    private static List<DecodedData> SameInAnyPortions(byte[] stream, DateOnly? date)
    {
        (List<DecodedData> whole, IReadOnlyList<Diagnostic> totals) = Decode(stream, stream.Length, date);
        foreach (int portion in new[] { 1, 4096 })
        {
            (List<DecodedData> pieces, IReadOnlyList<Diagnostic> diagnostics) = Decode(stream, portion, date);
            Contents(pieces).SequenceEqual(Contents(whole)).Should().BeTrue($"pieces of {portion} must give the same");
            diagnostics.Should().Equal(totals);
        }

        return whole;
    }

    private static IEnumerable<object> Contents(List<DecodedData> all) =>
    [
        .. all.SelectMany(data => data.Epochs).Select(epoch => (object)(epoch.Time, epoch.Station, epoch.Observations.Count)),
        .. all.SelectMany(data => data.Epochs).SelectMany(epoch => epoch.Observations).Cast<object>(),
        .. all.SelectMany(data => data.Ephemerides),
        .. all.SelectMany(data => data.Events).Select(each => (object)(each.Time, each.IsClockCorrected)),
        .. all.SelectMany(data => data.Stations),
        .. all.SelectMany(data => data.Diagnostics),
    ];

    private static (List<DecodedData> Results, IReadOnlyList<Diagnostic> Totals) Decode(byte[] stream, int portion, DateOnly? date)
    {
        var decoder = new GnssDecoder("port", date);
        List<DecodedData> results = [];
        for (int at = 0; at < stream.Length; at += portion)
        {
            DecodedData data = decoder.Decode(stream.AsSpan(at, Math.Min(portion, stream.Length - at)));
            if (data != DecodedData.Nothing)
            {
                results.Add(data);
            }
        }

        results.Add(decoder.Flush());
        return (results, decoder.GetDiagnostics());
    }
}
