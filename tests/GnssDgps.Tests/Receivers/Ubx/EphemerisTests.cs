using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Ubx.UbxFrames;

namespace GnssDgps.Tests.Receivers.Ubx;

public class EphemerisTests
{
    private static readonly Lazy<NavigationData> Nagoya = new(() => GnssReader.ReadNavigation(Repository.Shared("cases/nagoya-five-systems-1hz/base.nav")));

    [TheoryNeeding(Needs.SharedData, "convbin")]
    [InlineData(GnssSystem.Qzss)]
    [InlineData(GnssSystem.BeiDou)]
    public void Subframes_built_from_real_records_give_them_back_as_convbin_does(GnssSystem system)
    {
        KeplerEphemeris[] records = [.. Nagoya.Value.Ephemerides.OfType<KeplerEphemeris>().Where(each => each.Satellite.System == system).DistinctBy(each => each.Satellite)];
        byte[] log = Join([Epoch(records[0].ClockTime), .. records.SelectMany(each => Encode(each))]);
        NavigationData ours = Read(log).Navigation!, theirs = Convbin.Convert(log, records[0].ClockTime.ToCalendar().ToString("yyyy'/'MM'/'dd", null)).Navigation!.Navigation!;

        records.Select(each => each.Satellite.HasBeiDouGeostationaryNumber).Distinct()
            .Should().HaveCount(system == GnssSystem.BeiDou ? 2 : 1);
        foreach (KeplerEphemeris record in records)
        {
            ours.Counterpart(record).ShouldMatch(record);

            // convbin writes a set fit flag for QZSS even where a clear one was sent.
            ours.Counterpart(record).ShouldMatch((KeplerEphemeris)theirs.Counterpart(record) with { FitInterval = record.FitInterval });
        }
    }

    [FactNeeding(Needs.SharedData)]
    public void Fnav_pages_built_from_a_real_record_give_it_back_unless_the_crc_fails()
    {
        KeplerEphemeris record = Nagoya.Value.Ephemerides.OfType<KeplerEphemeris>().First(each => each is { Satellite.System: GnssSystem.Galileo, DataSources: 258, AccuracyM: > 2 });
        byte[][] pages = Encode(record);

        Read(pages).Navigation!.Ephemerides.Single().ShouldMatch(record);
        GnssFile damaged = Read([Epoch(record.ClockTime), Flip(pages[0], 15), .. pages[1..]]);
        (damaged.Navigation, damaged.Observations!.Diagnostics.Damaged()).Should().Be((null, 1));
    }

    [Theory]
    [InlineData("G07", 3)]
    [InlineData("C20", 3)]
    [InlineData("C03", 10)]
    [InlineData("E11", 4)]
    public void Lost_frames_never_join_two_issues_and_repeats_are_dropped(string satellite, int parts)
    {
        KeplerEphemeris first = Invented(satellite, 1), second = Invented(satellite, 2);
        for (int cut = 1; cut < parts; cut++)
        {
            Read([Epoch(first.ClockTime), .. Encode(first)[..cut], .. Encode(second)[cut..]]).Navigation.Should().BeNull();
        }

        Read([Epoch(first.ClockTime), .. Encode(first), .. Encode(first, 30), .. Encode(second), .. Encode(first, 60)]).Navigation!.Ephemerides.Select(each => each.IssueOfData).Should().Equal(1, 2);
    }

    [Theory]
    [InlineData("C03", false)]
    [InlineData("C20", true)]
    public void Beidou_s_two_messages_are_told_apart_by_their_pace_and_not_by_the_number(string satellite, bool isD2)
    {
        KeplerEphemeris record = Invented(satellite, 1);
        byte[][] subframes = Broadcast.BeiDou(record, record.ClockTime.AddSeconds(-14), isD2);

        Read([Epoch(record.ClockTime), .. subframes]).Navigation!.Ephemerides.Cast<KeplerEphemeris>().Single()
            .RootSemiMajorAxis.Should().BeApproximately(record.RootSemiMajorAxis, 1e-5);
    }

    [Fact]
    public void An_issue_number_that_comes_round_again_joins_nothing()
    {
        KeplerEphemeris record = Invented("G07", 1);

        Read([Epoch(record.ClockTime), .. Encode(record)[..2], Encode(record, 7 * 3600)[2]]).Navigation.Should().BeNull();
    }

    [Theory]
    [InlineData(152)]
    [InlineData(1176)]
    [InlineData(2047)]
    [InlineData(3224)]
    public void The_ten_bit_week_is_that_of_the_log_even_when_its_first_epoch_comes_later(int week)
    {
        // It is sent in the last minute of a week, for the next.
        GpsTime reference = GpsTime.FromWeek(week + 1, 0);
        byte[][] subframes = Encode(Invented("G07", 1) with { ClockTime = reference, ReferenceTime = reference }, -60);

        Read([.. subframes, Epoch(reference)]).Navigation!.Ephemerides.Single().ReferenceTime.Should().Be(reference);
    }

    [Fact]
    public void A_log_without_epochs_is_dated_by_a_full_week_number_or_asks()
    {
        KeplerEphemeris gps = Invented("G07", 1);

        Read([.. Encode(gps), .. Encode(Invented("C20", 1))]).Navigation!.Ephemerides[0].ReferenceTime.Should().Be(gps.ReferenceTime);
        FluentActions.Invoking(() => Read(Encode(gps))).Should().Throw<InputFileException>().Which.Code.Should().Be(ErrorCode.DateNeeded);
    }

    [Fact]
    public void An_impossible_orbit_is_a_damaged_record()
    {
        KeplerEphemeris record = Invented("G07", 1) with { RootSemiMajorAxis = 100 };
        GnssFile file = Read([Epoch(record.ClockTime), .. Encode(record)]);

        file.Navigation.Should().BeNull();
        file.Observations!.Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("G07 has an impossible semi-major axis");
    }

    [FactNeeding(Needs.SharedData)]
    public void Glonass_strings_must_pass_the_hamming_check_and_be_of_one_frame()
    {
        byte[] log = Convbin.SharedLog("files/raw/ublox.ubx");
        byte[][] all = [.. Enumerable.Range(0, log.Length - 32).Where(at => log.AsSpan(at).StartsWith<byte>([0xB5, 0x62, 2, 0x13, 24, 0, 6])).Select(at => log[at..(at + 32)])];
        int slot = Read(log).Navigation!.Ephemerides.First(each => each is GlonassEphemeris).Satellite.Number;
        byte[][] frame = [.. all.Where(each => each[7] == slot).SkipWhile(each => each[17] >> 3 != 1).Take(4)];
        byte[] epoch = Epoch(GpsTime.FromWeek(1940, 306_450)), later = Epoch(GpsTime.FromWeek(1940, 306_480));
        byte[][] untagged = [.. frame.Select(each => Frame(2, 0x13, [.. each[6..26], 0, 0, 0, 0]))];

        Count(frame).Should().Be(1);
        Count([.. frame.Select(each => Frame(2, 0x13, [6, 255, .. each[8..30]]))]).Should().Be(1, "string 4 names the slot");
        Count([.. frame.SelectMany(each => new[] { each, each })]).Should().Be(1);
        Count([frame[0], frame[1], Flip(frame[2], 20), Flip(frame[3], 20)]).Should().Be(0, "the frame number differs");
        Count([frame[0], frame[1], later, frame[2], frame[3]]).Should().Be(0, "30 s have passed");
        Count(untagged).Should().Be(0);
        Count([.. untagged, .. untagged]).Should().Be(1);
        Enumerable.Range(8, 8).Select(index => Count([Flip(frame[0], index), .. frame[1..]])).Should().OnlyContain(count => count == 0);

        int Count(byte[][] strings) => Read([epoch, .. strings]).Navigation?.Ephemerides.Count(each => each.Satellite.Number == slot) ?? 0;
    }

    private static byte[] Flip(byte[] frame, int payloadByte) => Frame(frame[2], frame[3], [.. frame[6..^2].Select((each, index) => (byte)(index == payloadByte ? each ^ 1 : each))]);

    private static byte[] Epoch(GpsTime time) => Rawx(time.Week, time.SecondsOfWeek, 18, false, new Measurement());

    private static byte[][] Encode(KeplerEphemeris record, int laterS = 0)
    {
        GpsTime start = GpsTime.FromWeek(record.ClockTime.Week, (Math.Floor(record.ClockTime.SecondsOfWeek / 30) * 30) + laterS);
        return record.Satellite.System switch
        {
            GnssSystem.BeiDou => Broadcast.BeiDou(record, start),
            GnssSystem.Galileo => Broadcast.Fnav(record, start),
            _ => Broadcast.Lnav(record, start),
        };
    }

    private static KeplerEphemeris Invented(string satellite, int issue)
    {
        GpsTime time = GpsTime.FromWeek(Week, (issue * 240) + (satellite[0] == 'C' ? 14 : 0));
        return new KeplerEphemeris
        {
            Satellite = SatelliteId.Parse(satellite),
            ClockTime = time,
            ReferenceTime = time,
            IssueOfData = issue,
            IssueOfClock = issue,
            RootSemiMajorAxis = 5200,
            MeanAnomalyRad = issue,
            AccuracyM = 2,
        };
    }
}
