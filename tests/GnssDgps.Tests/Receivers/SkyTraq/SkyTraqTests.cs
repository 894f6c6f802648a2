using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.SkyTraq.SkyTraqFrames;

namespace GnssDgps.Tests.Receivers.SkyTraq;

public class SkyTraqTests
{
    private static readonly GpsTime Start = GpsTime.FromWeek(2275, 540_000);

    [FactNeeding(Needs.SharedData, "convbin")]
    public void Real_measurements_are_those_of_convbin_in_a_file_and_in_a_stream()
    {
        byte[] log = Convbin.SharedLog("files/raw/skytraq-bin.log");
        Recording ours = UbxFrames.Read(log).Observations!;
        var decoder = new GnssDecoder("port");

        ConvertedLog.Of(log, "stq").Differences(ours, out int compared, out int furtherSlips).Should().BeEmpty();
        compared.Should().Be(10);
        furtherSlips.Should().Be(0);
        log.SelectMany(each => decoder.Decode([each]).Epochs).SelectMany(epoch => epoch.Observations)
            .Should().Equal(ours.Epochs.SelectMany(epoch => epoch.Observations));
    }

    [TheoryNeeding("convbin")]
    [InlineData(false)]
    [InlineData(true)]
    public void Built_measurements_are_read_as_convbin_reads_them(bool isExtended)
    {
        byte[] log = UbxFrames.Join(Enumerable.Range(0, 4).Select(second =>
        {
            GpsTime time = Start.AddSeconds(second);
            int slip = second == 2 ? AllMeasured | MayHaveSlipped : AllMeasured;
            byte[] venus = Venus(second, VenusSignal(5, slip), VenusSignal(6, 3), VenusSignal(67), VenusSignal(194), VenusSignal(212));
            return isExtended
                ? Extended(time, Signal(0, 5, slip), Signal(3, 6, 3), Signal(2, 3, channel: 5), Signal(4, 194), Signal(5, 12))
                : [.. Time(second, time), .. venus];
        }));
        Recording ours = UbxFrames.Read(log).Observations!;

        ConvertedLog.Of(log, "stq").Differences(ours, out int compared, out int furtherSlips).Should().BeEmpty();
        compared.Should().Be(20);
        furtherSlips.Should().Be(0);
    }

    [Fact]
    public void Further_bands_and_channels_are_named()
    {
        Recording ours = UbxFrames.Read(Extended(Start, Signal(0x20, 5), Signal(0x22, 3, channel: -4), Signal(0x53, 6), Signal(0x55, 12)))
            .Observations!;

        ours.Epochs[0].Observations.Select(each => $"{each.Satellite} {each.Signal}")
            .Should().BeEquivalentTo("G05 2X", "R03 2C", "E06 7X", "C12 7I");
        ours.GlonassChannels[3].Should().Be(-4);
    }

    [Theory]
    [InlineData(2, AllMeasured, LockIndicators.None)]
    [InlineData(3, AllMeasured, LockIndicators.LossOfLock)]
    [InlineData(2, AllMeasured | MayHaveSlipped, LockIndicators.LossOfLock)]
    [InlineData(2, AllMeasured | HalfCycleUnknown, LockIndicators.HalfCycle)]
    public void The_indicator_and_lost_epochs_give_the_flags(int second, int indicator, LockIndicators expected) => UbxFrames
        .Read(
            Extended(Start, Signal(0, 5)),
            Extended(Start.AddSeconds(1), Signal(0, 5)),
            Extended(Start.AddSeconds(second), Signal(0, 5, indicator)))
        .Observations!.Epochs[2].Observations[0].LockIndicators.Should().Be(expected);

    [Fact]
    public void Measurements_never_take_the_time_of_another_epoch()
    {
        byte[] flipped = Time(3, Start.AddSeconds(2));
        flipped[9] ^= 1;

        Recording ours = UbxFrames.Read(
            Time(1, Start), Venus(1, VenusSignal(5)), Time(2, Start.AddSeconds(1)), flipped, Venus(3, VenusSignal(6))).Observations!;

        ours.Epochs.Should().ContainSingle().Which.Time.Should().Be(Start);
        ours.Diagnostics.Should().Contain(each => each.Code == DiagnosticCode.DamagedFrames)
            .And.Contain(each => each.Message.Contains("without their time"));
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("16dBatt_no_interference_coldstart.ubx.gz", GnssSystem.Galileo)]
    [InlineData("base-20181004-1236.ubx.gz", GnssSystem.Glonass)]
    public void Real_subframes_in_built_messages_give_the_ephemerides_of_their_ubx_log(string name, GnssSystem system)
    {
        byte[] ubx = Convbin.SharedLog($"files/raw/{name}");
        GnssFile expected = UbxFrames.Read(ubx);
        byte[][] signals =
            [Signal(0, 5), .. expected.Observations!.GlonassChannels.Select(each => Signal(2, each.Key, channel: each.Value))];

        NavigationData ours = UbxFrames.Read(
            [Extended(expected.Observations.Epochs[0].Time, signals), .. HeardSubframe.In(ubx).Select(Subframe)]).Navigation!;

        ours.Count(GnssSystem.Gps).Should().Be(expected.Navigation!.Count(GnssSystem.Gps));
        ours.Count(system).Should().BeGreaterThan(4);
        foreach (Ephemeris each in ours.Ephemerides)
        {
            each.ShouldMatch(expected.Navigation.Counterpart(each));
        }
    }

    [FactNeeding(Needs.SharedData, "convbin")]
    public void Built_subframes_are_read_as_convbin_reads_them()
    {
        NavigationData real = UbxFrames.Read(Convbin.SharedLog("files/novatel/20230819-061342qlnav.nov")).Navigation!;
        KeplerEphemeris[] chosen = [.. "G J C01 C45".Split(' ').Select(name => real.Ephemerides.OfType<KeplerEphemeris>()
            .First(each => each.Satellite.ToString().StartsWith(name, StringComparison.Ordinal)))];
        byte[] ubx = UbxFrames.Join(chosen.SelectMany(
            each => each.Satellite.System == GnssSystem.BeiDou ? Ubx.Broadcast.BeiDou(each, Start) : Ubx.Broadcast.Lnav(each, Start)));
        byte[] log = UbxFrames.Join([Extended(Start, Signal(0, 5)), .. HeardSubframe.In(ubx).Select(Subframe)]);

        ConvertedLog.Of(log, "stq").EphemeridesShouldBeIn(UbxFrames.Read(log).Navigation!, chosen.Length);
    }
}
