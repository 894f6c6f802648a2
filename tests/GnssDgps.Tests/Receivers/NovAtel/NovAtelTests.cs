using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.NovAtel.NovAtelFrames;

namespace GnssDgps.Tests.Receivers.NovAtel;

public class NovAtelTests
{
    private const string Oem7 = "files/novatel/20230819-061342qlnav.nov", OemV = "files/novatel/oemv_200911218.gps";

    private static readonly GpsTime Start = GpsTime.FromWeek(2275, 540_000);

    [TheoryNeeding(Needs.SharedData, "convbin")]
    [InlineData(Oem7, 30, 30)]
    [InlineData(OemV, 46, 0)]
    [InlineData("files/novatel/test2_rcvr2.dat", 429, 0)]
    public void Real_measurements_are_those_of_convbin(string name, int epochs, int impossibleRanges)
    {
        byte[] log = Convbin.SharedLog(name);
        Recording ours = UbxFrames.Read(log).Observations!;

        List<string> differences = ConvertedLog.Of(log, "nov").Differences(ours, out int compared, out int furtherSlips);

        // One log gives I05 a range of 469,000 km, which the converter passes on.
        differences.Should().HaveCount(impossibleRanges).And.NotContain(each => !each.Contains("I05 5A, 4690"));
        ours.Epochs.Should().HaveCount(epochs);
        compared.Should().BeGreaterThan(1000);
        furtherSlips.Should().BeLessThan(compared / 500);
        ours.Diagnostics.Damaged().Should().Be(impossibleRanges);
    }

    [TheoryNeeding(Needs.SharedData, "convbin")]
    [InlineData(Oem7, 52)]
    [InlineData(OemV, 14)]
    public void Real_ephemerides_are_those_of_convbin(string name, int count)
    {
        byte[] log = Convbin.SharedLog(name);

        ConvertedLog.Of(log, "nov").EphemeridesShouldBeIn(UbxFrames.Read(log).Navigation!, count);
    }

    [FactNeeding(Needs.SharedData)]
    public void Real_decoded_gps_ephemerides_are_read() =>
        UbxFrames.Read(Convbin.SharedLog("files/novatel/test2_rcvr2.dat")).Navigation!.Ephemerides.Should().NotBeEmpty()
            .And.AllSatisfy(each => ((KeplerEphemeris)each).RootSemiMajorAxis.Should().BeApproximately(5153.6, 1))
            .And.OnlyContain(each => each.ReferenceTime.Week == 1761);

    [FactNeeding(Needs.SharedData, "convbin")]
    public void Real_sbas_messages_are_those_of_convbin()
    {
        byte[] log = Convbin.SharedLog(OemV);
        IEnumerable<string> ours = UbxFrames.Read(log).Navigation!.SbasMessages.Select(
            each => FormattableString.Invariant($"{each.Start.SecondsOfWeek} {each.Prn} {Convert.ToHexString(each.Bits.Span)}"));

        string[] theirs = [.. ConvertedLog.Of(log, "nov").SbasLines.Select(line => $"{line[5..15]} {line[21..]}")];

        theirs.Should().HaveCountGreaterThan(80);
        ours.Should().BeEquivalentTo(theirs);
    }

    [FactNeeding(Needs.SharedData)]
    public void Real_glonass_channels_of_the_ranges_are_those_of_the_ephemerides()
    {
        byte[] log = Convbin.SharedLog(Oem7);
        int first = log.AsSpan().IndexOf<byte>([0xAA, 0x44, 0x12, 28, 140, 0]);
        IReadOnlyDictionary<int, int> channels = UbxFrames.Read(log[first..(first + 32 + BitConverter.ToUInt16(log, first + 8))])
            .Observations!.GlonassChannels;
        Dictionary<int, int> stated = UbxFrames.Read(log).Navigation!.Ephemerides.OfType<GlonassEphemeris>()
            .DistinctBy(each => each.Satellite).ToDictionary(each => each.Satellite.Number, each => each.Channel);

        channels.Should().HaveCountGreaterThan(4).And.OnlyContain(each => stated[each.Key] == each.Value);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_stream_gives_what_the_file_gives()
    {
        byte[] log = Convbin.SharedLog(Oem7);
        GnssFile file = UbxFrames.Read(log);
        var decoder = new GnssDecoder("port");

        DecodedData[] parts = [.. log.Chunk(7).Select(bytes => decoder.Decode(bytes)), decoder.Flush()];

        parts.SelectMany(part => part.Epochs).SelectMany(epoch => epoch.Observations)
            .Should().Equal(file.Observations!.Epochs.SelectMany(epoch => epoch.Observations));
        parts.SelectMany(part => part.Ephemerides).Should().HaveSameCount(file.Navigation!.Ephemerides)
            .And.OnlyContain(each => file.Navigation.Ephemerides.Contains(each));
    }

    [FactNeeding("convbin")]
    public void Built_full_ranges_are_read_as_convbin_reads_them()
    {
        byte[] log = UbxFrames.Join(Enumerable.Range(0, 4).Select(second => Range(
            Start.AddSeconds(second),
            Signal(5, second == 2 ? 0.5f : 10 + second),
            Signal(5, 10 + second, Tracking | (9 << 21), adr: -86e6),
            Signal(6, 10 + second, Tracking & ~ParityKnown),
            Signal(7, 0, Tracking & ~PhaseLocked),
            Signal(40, 10 + second, Tracking | (1 << 16), channel: 5),
            Signal(11, 10 + second, Tracking | (3 << 16) | (12 << 21)),
            Signal(30, 10 + second, Tracking | (4 << 16)),
            Signal(194, 10 + second, Tracking | (5 << 16)))));
        Recording ours = UbxFrames.Read(log).Observations!;

        ConvertedLog.Of(log, "nov").Differences(ours, out int compared, out int furtherSlips).Should().BeEmpty();
        compared.Should().Be(32);
        furtherSlips.Should().Be(0);
        ours.GlonassChannels.Should().Equal(new Dictionary<int, int> { [3] = 5 });
    }

    [Theory]
    [InlineData(1, 101, Tracking, LockIndicators.None)]
    [InlineData(1, 50, Tracking, LockIndicators.LossOfLock)]
    [InlineData(300, 200, Tracking, LockIndicators.LossOfLock)]
    [InlineData(300, 400, Tracking, LockIndicators.None)]
    [InlineData(1, 101, Tracking | HalfCycleAdded, LockIndicators.LossOfLock)]
    [InlineData(1, 101, Tracking & ~ParityKnown, LockIndicators.HalfCycle)]
    public void Lock_time_and_status_give_the_flags(int gapS, float lockS, uint status, LockIndicators expected) =>
        UbxFrames.Read(Range(Start, Signal(5, 100)), Range(Start.AddSeconds(gapS), Signal(5, lockS, status)))
            .Observations!.Epochs[1].Observations[0].LockIndicators.Should().Be(expected);

    [Fact]
    public void Logs_that_are_not_read_are_named()
    {
        Recording ours = UbxFrames.Read(
            Frame(43, Start, Fields(1, Signal(9, 1)), type: 1),
            Range(Start, Signal(5, 100)),
            Frame(43, Start.AddSeconds(1), Fields(1, Signal(9, 1)), timeStatus: 20),
            Seal([0xAA, 0x44, 0x13, 4, .. new byte[12]]),
            Frame(1273, Start, new byte[4]),
            Frame(2050, Start, new byte[4])).Observations!;

        ours.Epochs.Should().ContainSingle().Which.Observations.Should().ContainSingle().Which.Satellite.Number.Should().Be(5);
        ours.Diagnostics.Should().ContainSingle().Which.Message.Should()
            .ContainAll("second antenna", "RANGECMP2", "RANGECMP4", "short header", "knew the date");
    }

    [Fact]
    public void Damage_costs_only_its_log()
    {
        byte[] flipped = Range(Start.AddSeconds(1), Signal(5, 101));
        flipped[40] ^= 1;
        byte[] miscounted = Frame(43, Start.AddSeconds(2), Fields(2, Signal(5, 102)));
        byte[] tooMany = Range(Start.AddSeconds(3), [.. Enumerable.Repeat(Signal(5, 103), 651)]);

        Recording ours = UbxFrames.Read(
            Range(Start, Signal(5, 100)), flipped, miscounted, tooMany, Range(Start.AddSeconds(4), Signal(5, 104))).Observations!;

        ours.Epochs.Select(epoch => epoch.Time - Start).Should().Equal(0, 4);
        ours.Diagnostics.Damaged().Should().Be(2);
        ours.Diagnostics.Should().Contain(each => each.Code == DiagnosticCode.DamagedFrames);
    }

    [Fact]
    public void Marks_are_in_gps_time_and_each_pulse_counts_once()
    {
        Recording ours = UbxFrames.Read(
            Range(Start, Signal(5, 100)),
            Mark(231, Start.AddSeconds(0.25), 0.001),
            Mark(1130, Start.AddSeconds(0.25), 0.001),
            Mark(616, Start.AddSeconds(0.5), -0.002),
            Mark(1076, Start.AddSeconds(0.75), 0, clockStatus: 3)).Observations!;

        ours.Events.Select(each => each.Time).Should().Equal(Start.AddSeconds(0.249), Start.AddSeconds(0.502), null);
    }

    [Fact]
    public void Ionutc_gives_the_ionosphere_and_the_leap_seconds()
    {
        var decoder = new GnssDecoder("port");

        decoder.Decode(IonUtc(Start));

        decoder.Klobuchar.Should().Be(new KlobucharParameters(1e-8, 2e-8, -6e-8, -1e-7, 9e4, 1e5, -7e4, -4e5));
        decoder.LeapSeconds.StatedSeconds.Should().Be(18);
    }

    [FactNeeding(Needs.SharedData)]
    public void Built_decoded_ephemerides_give_back_the_real_ones()
    {
        KeplerEphemeris[] real = [.. UbxFrames.Read(Convbin.SharedLog(Oem7)).Navigation!.Ephemerides.OfType<KeplerEphemeris>()];
        real.Select(each => each.Satellite.System).Distinct().Should().HaveCount(4);
        foreach (KeplerEphemeris each in real.Append(AsFNav(real)))
        {
            // The decoded logs of GPS and QZSS do not name the codes on L2.
            bool isGalileo = each.Satellite.System == GnssSystem.Galileo;
            KeplerEphemeris expected = isGalileo ? each : each with { DataSources = 0, L2PDataFlag = 0 };
            UbxFrames.Read(Decoded(each, Start)).Navigation!.Ephemerides.Should().ContainSingle().Subject.ShouldMatch(expected);
        }
    }

    [FactNeeding(Needs.SharedData)]
    public void Built_raw_beidou_and_fnav_logs_give_back_the_real_ephemerides()
    {
        KeplerEphemeris[] real = [.. UbxFrames.Read(Convbin.SharedLog(Oem7)).Navigation!.Ephemerides.OfType<KeplerEphemeris>()];
        KeplerEphemeris beiDou = real.First(each => each.Satellite is { System: GnssSystem.BeiDou, Number: > 5 and < 59 });
        KeplerEphemeris galileo = AsFNav(real);
        HeardSubframe[] subframes = [.. HeardSubframe.In(UbxFrames.Join(Ubx.Broadcast.BeiDou(beiDou, Start)))];
        HeardSubframe[] pages = [.. HeardSubframe.In(UbxFrames.Join(Ubx.Broadcast.Fnav(galileo, Start)))];

        UbxFrames.Read(subframes.Select(each => Raw(each, Start))).Navigation!.Ephemerides.Single().ShouldMatch(beiDou);
        UbxFrames.Read(pages.Select(each => Raw(each, Start))).Navigation!.Ephemerides.Single().ShouldMatch(galileo);
        UbxFrames.Read(RawEphemeris(pages, Start)).Navigation!.Ephemerides.Single().ShouldMatch(galileo);
    }

    [FactNeeding(Needs.SharedData)]
    public void Real_subframes_and_words_in_built_logs_give_the_ephemerides_of_their_ubx_log()
    {
        byte[] ubx = Convbin.SharedLog("files/raw/16dBatt_no_interference_coldstart.ubx.gz");
        NavigationData expected = UbxFrames.Read(ubx).Navigation!;
        GpsTime time = expected.Ephemerides[0].ReferenceTime;
        HeardSubframe[] heard = [.. HeardSubframe.In(ubx)];
        HeardSubframe[] words =
            [.. heard.Where(each => each.System == GnssSystem.Galileo).GroupBy(each => each.Number).MaxBy(all => all.Count())!];

        NavigationData ours = UbxFrames.Read(heard.Select(each => Raw(each, time))).Navigation!;

        ours.Ephemerides.Should().Equal(expected.Ephemerides);
        UbxFrames.Read(RawEphemeris(words[..60], time)).Navigation!.Ephemerides.Should().NotBeEmpty().And.BeSubsetOf(expected.Ephemerides);
    }

    [FactNeeding(Needs.SharedData)]
    public void Real_strings_in_a_built_log_give_the_ephemeris_of_their_ubx_log()
    {
        byte[] ubx = Convbin.SharedLog("files/raw/base-20181004-1236.ubx.gz");
        NavigationData expected = UbxFrames.Read(ubx).Navigation!;
        Ephemeris first = expected.Ephemerides.OfType<GlonassEphemeris>().First();
        HeardSubframe[] all =
            [.. HeardSubframe.In(ubx).Where(each => each.System == GnssSystem.Glonass && each.Number == first.Satellite.Number)];
        HeardSubframe[] strings = Enumerable.Range(0, all.Length - 4).Select(start => all[start..(start + 4)])
            .First(four => four.Select(each => each.Field(1, 4)).SequenceEqual([1, 2, 3, 4]));

        UbxFrames.Read(RawEphemeris(strings, first.ReferenceTime)).Navigation!.Ephemerides.Single().ShouldMatch(first);
    }

    /// <summary>The first Galileo ephemeris as F/NAV would carry it, with a mark on E5a's health. The real log has only I/NAV.</summary>
    private static KeplerEphemeris AsFNav(KeplerEphemeris[] real) =>
        real.First(each => each.Satellite.System == GnssSystem.Galileo) with { DataSources = 0x102, SecondGroupDelayS = 0, Health = 0x18 };
}
