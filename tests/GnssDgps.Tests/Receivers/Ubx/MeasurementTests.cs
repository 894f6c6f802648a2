using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Ubx.UbxFrames;

namespace GnssDgps.Tests.Receivers.Ubx;

public class MeasurementTests
{
    private const LockIndicators Slip = LockIndicators.LossOfLock, Half = LockIndicators.HalfCycle, None = LockIndicators.None;

    [Theory]
    [InlineData(0, 32, "G32", "0:1C 3:2L 4:2S 6:5I 7:5Q")]
    [InlineData(1, 123, "S23", "0:1C")]
    [InlineData(2, 36, "E36", "0:1C 1:1B 3:5I 4:5Q 5:7I 6:7Q 8:6B 9:6C 10:6A")]
    [InlineData(3, 20, "C20", "0:2I 2:7I 4:6I 5:1P 6:1D 7:5P 8:5D")]
    [InlineData(3, 59, "C59", "1:2I 3:7I 10:6I")]
    [InlineData(5, 2, "J02", "0:1C 1:1Z 4:2S 5:2L 8:5I 9:5Q 12:1E")]
    [InlineData(6, 24, "R24", "0:1C 2:2C")]
    [InlineData(7, 3, "I03", "0:5A")]
    public void Signals_get_their_rinex_names(int gnssId, int svId, string satellite, string signals)
    {
        string[][] pairs = [.. signals.Split(' ').Select(pair => pair.Split(':'))];
        Recording recording = Read(Rawx(100, [.. pairs.Select(pair => new Measurement(gnssId, svId, int.Parse(pair[0], null)))])).Observations!;

        recording.Epochs[0].Observations.ToArray().Select(each => $"{each.Satellite} {each.Signal}").Should().Equal(pairs.Select(pair => $"{satellite} {pair[1]}"));
    }

    [FactNeeding("convbin")]
    public void Second_bands_and_the_phase_of_geostationary_beidou_satellites_are_those_of_convbin()
    {
        Measurement[] signals = [new(0, 5, 3), new(2, 5, 6), new(3, 3, 1), new(3, 3, 3), new(3, 20, 0), new(3, 20, 2), new(5, 2, 5), new(6, 4, 2, 8)];
        byte[] log = Join([Rawx(100, signals), Rawx(101, signals)]);

        Last(Read(log).Observations!).Should().HaveCount(signals.Length).And.BeEquivalentTo(Last(Convbin.Convert(log, "2022/03/06").Observations!.Observations!));

        static IEnumerable<string> Last(Recording recording) => recording.Epochs[^1].Observations.ToArray().Select(each => $"{each.Satellite} {each.Signal} {each.CarrierPhaseCycles}");
    }

    [Fact]
    public void An_epoch_keeps_its_tag_and_values_and_week_zero_is_none()
    {
        Recording recording = Read(
            Rawx(0, 30.5, 16, false, new Measurement()),
            Rawx(Week, 99.992, 16, false, new Measurement(6, 3, FreqId: 2), new Measurement(6, 255)),
            Rawx(100.992, new Measurement(6, 3, FreqId: 2))).Observations!;

        recording.Epochs.Select(epoch => epoch.Time).Should().Equal(GpsTime.FromWeek(Week, 99.992), GpsTime.FromWeek(Week, 100.992));
        recording.Epochs[0].Observations.ToArray().Should().Equal(new Observation(SatelliteId.Parse("R03"), new(1, 'C'), 21_000_000.125, PhaseCycles, -1234.5, 44, Slip));
        recording.GlonassChannels.Should().Equal(new Dictionary<int, int> { [3] = -5 });
        recording.LeapSeconds.StatedSeconds.Should().Be(18);
        recording.Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("unknown GLONASS slot (1)").And.Contain("knew the date (1)");
    }

    [Theory]
    [InlineData(5000, 1, 6000, 7, None)]
    [InlineData(64_500, 60, 64_500, 7, None)]
    [InlineData(5000, 1, 400, 7, Slip)]
    [InlineData(0, 1, 0, 7, Slip)]
    [InlineData(2000, 10, 9000, 7, Slip)]
    [InlineData(64_500, 70, 64_500, 7, Slip)]
    [InlineData(5000, 1, 6000, 3, Half)]
    [InlineData(5000, 1, 6000, 15, Slip)]
    public void Lock_time_and_half_cycle_flags_mark_slips_across_any_gap(int lockBeforeMs, int gapS, int lockMs, int tracking, LockIndicators expected) =>
        Only(Rawx(100, new Measurement(LockMs: lockBeforeMs)), Rawx(100 + gapS, new Measurement(LockMs: lockMs, Tracking: tracking)))[1].LockIndicators.Should().Be(expected);

    [Fact]
    public void Unusable_values_are_dropped_and_a_slip_among_them_reaches_the_next_phase()
    {
        Observation[] found = Only(
            Rawx(100, new Measurement(LockMs: 500)),
            Rawx(101, new Measurement(LockMs: 0, Tracking: 1)),
            Rawx(102, new Measurement(LockMs: 900, PhaseDeviation: 15)),
            Rawx(103, new Measurement(LockMs: 1900, Tracking: 6)),
            Rawx(104, new Measurement(LockMs: 2900)));

        found.Select(each => each.CarrierPhaseCycles).Should().Equal(PhaseCycles, double.NaN, double.NaN, PhaseCycles, PhaseCycles);
        found.Select(each => each.LockIndicators).Should().Equal(Slip, None, None, Slip, None);
        found.Select(each => double.IsNaN(each.PseudorangeM)).Should().Equal(false, false, false, true, false);
    }

    [Theory]
    [InlineData(3, 5, PhaseCycles)]
    [InlineData(3, 6, double.NaN)]
    [InlineData(7, 14, PhaseCycles)]
    public void A_noisy_phase_is_kept_only_with_its_half_cycle_resolved(int tracking, int deviation, double expected) =>
        Only(Rawx(100, new Measurement(Tracking: tracking, PhaseDeviation: deviation)))[0].CarrierPhaseCycles.Should().Be(expected);

    [Fact]
    public void The_older_message_flags_slips_by_quality_indicator_and_lost_frames()
    {
        Observation[] found = Only(Raw(1, 7, 0), Raw(2, 7, 0), Raw(3, 7, 1), Raw(4, 6, 2), Raw(5, 5, 0), Raw(6, 4, 1), Raw(7, 7, 0), Raw(8, 7, 0), Raw(10, 7, 0), Raw(11, 3, 0));

        found.Select(each => each.LockIndicators).Should().Equal(Slip, None, Slip, Half, Slip, None, Slip, None, Slip);
        found.Count(each => double.IsNaN(each.CarrierPhaseCycles)).Should().Be(1);
    }

    [Fact]
    public void Wrong_lengths_and_impossible_values_are_counted()
    {
        Recording recording = Read(
            Rawx(100, new Measurement(), new Measurement(), new Measurement(SvId: 0), new Measurement(6, 1, FreqId: 14), new Measurement(SvId: 6, RangeM: double.PositiveInfinity)),
            Rawx(double.NaN, new Measurement()),
            Rawx(60_000, 1, 18, true, new Measurement()),
            Frame(2, 0x15, Rawx(101, new Measurement())[6..^3]),
            Frame(2, 0x10, [1]),
            Frame(2, 0x11, [1]),
            Frame(2, 0x13, [1]),
            Frame(0x0D, 3, [1]),
            Mark(0x4C, 0, 0, 700_000)).Observations!;

        recording.Epochs.Should().ContainSingle().Which.Observations.Length.Should().Be(1);
        recording.Diagnostics.Damaged().Should().Be(12);
    }

    private static Observation[] Only(params byte[][] frames) => [.. Read(frames).Observations!.Epochs.Select(epoch => epoch.Observations[0])];
}
