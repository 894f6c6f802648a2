using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Android.RawLine;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Receivers.Android;

/// <summary>The expected values are worked out from the definitions in Android's GnssClock and GnssMeasurement.</summary>
public class MeasurementTests
{
    private const double Range70Ms = 20_985_472.06;
    private const double Range80Ms = 23_983_396.64;

    private static readonly RawLine Gps = new();

    /// <summary>100,000 s of the week is 13,600 s of the day; Moscow is 10,800 s ahead of UTC, which is 18 s behind.</summary>
    private static readonly RawLine Glonass =
        new() { Constellation = 3, Svid = 9, State = 0x80E3, SvTime = (24_382 * Second) - (70 * Ms), Frequency = "1.60087501E9" };

    private static readonly RawLine Galileo = new() { Constellation = 6, SvTime = (100_000 * Second) - (80 * Ms) };

    [Fact]
    public void A_record_gives_all_four_values_to_the_nanosecond()
    {
        Recording recording = Read(Gps with { Time = 123_456_789_001, FullBias = Gps.FullBias + 123_456_789_001, SvTime = Gps.SvTime - 1 });

        recording.Epochs.Single().Time.Should().Be(GpsTime.FromWeek(2200, 100_000));
        Observation only = recording.Epochs[0].Observations.Single();
        only.PseudorangeM.Should().BeApproximately(20_985_472.359792, 1e-6);
        only.CarrierPhaseCycles.Should().BeApproximately(5255.035469, 1e-6);
        only.DopplerHz.Should().BeApproximately(-525.503547, 1e-6);
        only.SignalStrengthDbHz.Should().Be(35.5f);
        recording.Station.Should().Be(new Station { ReceiverType = "Maker Phone 1", ReceiverVersion = "v3.0.0.1" });
        recording.Diagnostics.Should().BeEmpty();
    }

    [Theory]
    [InlineData(500, 0, 0, 0)]
    [InlineData(0, 5_000_000, 0, 0)]
    [InlineData(500_000, 0, 1, 500_000)]
    [InlineData(0, 500_000, 1, 500_000)]
    [InlineData(530, 0, 1, 600)]
    [InlineData(20_000_000, 0, 0, 20_000_000)]
    public void Tag_and_code_step_together_and_only_when_the_clock_restarts(long fullBias, double bias, int discontinuities, long step)
    {
        Recording recording = Read(Gps,
            Gps.After(1) with { FullBias = Gps.FullBias + fullBias, Bias = bias, Discontinuities = discontinuities });

        (recording.Epochs[1].Time.Nanoseconds - recording.Epochs[0].Time.Nanoseconds).Should().Be(Second - step);
        recording.Epochs[1].Observations[0].PseudorangeM.Should().BeApproximately(Range70Ms - (step * 0.299792458), 1e-6);
        recording.Epochs[1].Observations[0].LockIndicators.Should().Be(step == 0 ? LockIndicators.None : LockIndicators.LossOfLock);
    }

    [Theory]
    [InlineData(1, 0, 604_799_950, null)]
    [InlineData(5, 14, 604_799_950, null)]
    [InlineData(5, 0, 604_785_950, null)]
    [InlineData(3, 75_618, 86_399_950, null)]
    [InlineData(3, 75_618, 86_399_950, 0)]
    [InlineData(3, 75_619, 86_399_950, 19)]
    public void A_signal_may_be_sent_before_its_week_or_day_turns(int constellation, long secondOfWeek, long sentMs, int? leap)
    {
        Recording recording = Read(Gps with
        {
            Constellation = constellation,
            FullBias = -((2200 * Week) + (secondOfWeek * Second) + (20 * Ms)),
            SvTime = sentMs * Ms,
            State = 0xC0CF,
            Leap = leap,
            Frequency = "",
        });

        recording.Epochs[0].Observations[0].PseudorangeM.Should().BeApproximately(Range70Ms, 1e-6);
    }

    [Theory]
    [InlineData(6, 0x0C22, 20, 10, null)]
    [InlineData(6, 0x1422, 1920, 10, null)]
    [InlineData(1, 0x0027, 3920, 10, null)]
    [InlineData(3, 0x0063, 1920, 10, null)]
    [InlineData(5, 0x0301, 120, 10, null)]
    [InlineData(6, 0x0C22, 20, 2e6, "code with an ambiguous time")]
    [InlineData(6, 0x0C32, 20, 10, "code with an ambiguous time")]
    [InlineData(6, 0x0400, 0, 10, "code with an ambiguous time")]
    [InlineData(1, 0x0003, 0, 10, "code with an ambiguous time")]
    [InlineData(3, 0x4009, 0, 10, "code with an ambiguous time")]
    [InlineData(1, 0x4008, 99_999_920, 10, "code without lock")]
    [InlineData(1, 0x400F, 99_998_920, 10, "code with an impossible range")]
    public void A_code_is_resolved_only_where_that_is_certain(int constellation, int state, long sentMs, double biasSigma, string? cause)
    {
        RawLine sound = Gps with { Svid = 1, BiasSigma = biasSigma };
        RawLine tried = Gps with { Constellation = constellation, State = state, SvTime = sentMs * Ms };

        Recording recording = Read(sound, tried with { Frequency = constellation == 3 ? "1.602E9" : "" });

        double codeM = recording.Epochs[0].Observations[1].PseudorangeM;
        Math.Round(codeM, 3).Should().Be(cause is null ? Range80Ms : double.NaN);
        Unusable(recording).Should().Be(cause is null ? null : $"{cause} (1)");
    }

    [Fact]
    public void An_e1_code_that_is_a_period_from_e5a_is_left_out()
    {
        Recording recording = Read(Galileo with { SvTime = Galileo.SvTime + (4 * Ms) + 30 }, Galileo with { Frequency = "1.17645005E9" });

        recording.Epochs[0].Observations.Select(each => Math.Round(each.PseudorangeM, 3)).Should().Equal(double.NaN, Range80Ms);
        Unusable(recording).Should().Be("code whole periods from its other band (1)");
    }

    [Fact]
    public void Carrier_states_become_lock_flags()
    {
        int[] states = [25, 25, 29, 25, 27, 16, 25, 17, 17, 25, 1];

        Recording recording = Read([.. states.Select((state, i) => Gps.After(i) with { CarrierState = state }), Gps.After(13)]);

        recording.Epochs.Select(epoch => (int)epoch.Observations[0].LockIndicators).Should().Equal(1, 0, 1, 0, 1, 0, 1, 3, 2, 1, 0, 1);
        recording.Epochs[5].Observations[0].CarrierPhaseCycles.Should().Be(double.NaN);
    }

    [Fact]
    public void What_is_unusable_is_counted_by_cause()
    {
        Recording recording = Read(
            Gps.After(-2) with { FullBias = null },
            Gps.After(-1) with { BiasSigma = 2e9 },
            Gps with { SvTimeSigma = 501 },
            Gps with { Svid = 8, CarrierSigma = 0.2 },
            Gps with { Svid = 9, RateSigma = 11 },
            Gps with { Svid = 9 },
            Gps with { Svid = 33 },
            Gps with { Frequency = "1.3E9" },
            Gps.After(1) with { State = 0 });

        recording.Epochs.Single().Observations
            .Select(each => (double.IsNaN(each.PseudorangeM), double.IsNaN(each.CarrierPhaseCycles), double.IsNaN(each.DopplerHz)))
            .Should().Equal((true, false, false), (false, true, false), (false, false, true));
        Unusable(recording).Should().Be(
            "Doppler too uncertain (1), carrier too uncertain (1), code too uncertain (1), code without lock (1), "
            + "record in an epoch without any code (1), record of an unknown satellite or frequency (2), "
            + "record that repeats a signal in its epoch (1), record without a sure GPS time (2)");
    }

    [Theory]
    [InlineData(1, 7, "1.17645005E9", "", "G07 5Q", 1176.45e6)]
    [InlineData(1, 7, "1176450000", "X", "G07 5X", 1176.45e6)]
    [InlineData(6, 7, "1.20714E9", "UNKNOWN", "E07 7Q", 1207.14e6)]
    [InlineData(5, 7, "", "", "C07 2I", 1561.098e6)]
    [InlineData(5, 7, "1.57542003E9", "P", "C07 1P", 1575.42e6)]
    [InlineData(5, 7, "1.17645005E9", "Q", "C07 5P", 1176.45e6)]
    [InlineData(4, 195, "", "", "J03 1C", 1575.42e6)]
    [InlineData(2, 131, "", "", "S31 1C", 1575.42e6)]
    [InlineData(3, 9, "1.60087501E9", "C", "R09 1C", 1600.875e6)]
    public void Signals_get_their_rinex_names(int constellation, int svid, string frequency, string codeType, string name, double hertz)
    {
        RawLine line = Gps with { Constellation = constellation, Svid = svid, Frequency = frequency, CodeType = codeType };

        Observation found = Read(Gps with { Svid = 1 }, line).Epochs[0].Observations[1];

        $"{found.Satellite} {found.Signal}".Should().Be(name);
        found.CarrierPhaseCycles.Should().BeApproximately(1000 * hertz / 299_792_458, 1e-7);
    }

    [Fact]
    public void A_glonass_channel_is_named_by_its_slot_within_ten_minutes()
    {
        RawLine unnamed = Glonass with { Svid = 98, Frequency = "" };

        Recording recording = Read(unnamed, Glonass.After(300), unnamed.After(800), unnamed.After(1000));

        recording.Epochs.Select(epoch => epoch.Observations.Single().Satellite.ToString()).Should().Equal("R09", "R09", "R09");
        recording.GlonassChannels.Should().Equal(new Dictionary<int, int> { [9] = -2 });
        Unusable(recording).Should().Be("record of a GLONASS channel whose slot is unknown (1)");
    }

    [Fact]
    public void A_glonass_slot_without_a_frequency_needs_another_file_for_its_phase()
    {
        string log = Header + (Glonass with { Frequency = "" });
        string other = Header + Glonass.After(100_000);

        Recording alone = Observe(log);
        Recording helped = GnssReader.ReadObservations([Source(log, "a"), Source(other, "b")]);

        alone.Epochs[0].Observations[0].CarrierPhaseCycles.Should().Be(double.NaN);
        alone.Diagnostics.Outline().Should().Be("GlonassChannelUnknown line 4 x1");
        helped.Epochs[0].Observations[0].CarrierPhaseCycles.Should().BeApproximately(5339.944209, 1e-6);
    }

    /// <summary>Measured 1 ms after the tag, when the range had grown by 0.1 m.</summary>
    [Fact]
    public void A_time_offset_is_taken_back_to_the_tag()
    {
        Observation found = Read(Gps with { Offset = 1e6, SvTime = Gps.SvTime + Ms, Carrier = 1000.1 }).Epochs[0].Observations[0];

        found.PseudorangeM.Should().BeApproximately(Range70Ms - 0.1, 1e-6);
        found.CarrierPhaseCycles.Should().BeApproximately(5255.035469, 1e-6);
    }

    private static Recording Read(params RawLine[] lines) => Observe(Header + string.Concat(lines.AsEnumerable()));

    private static string? Unusable(Recording recording) =>
        recording.Diagnostics.SingleOrDefault(each => each.Code == DiagnosticCode.UnusableMeasurements)
            ?.Message.Split(": ")[1].TrimEnd('.');
}
