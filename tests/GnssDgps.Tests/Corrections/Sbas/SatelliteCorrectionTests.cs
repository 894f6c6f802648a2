using GnssDgps.Corrections.Sbas;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Simulation;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Corrections.Sbas;

/// <summary>Built messages for one satellite of a simulated constellation. The expected values follow from DO-229.</summary>
public sealed class SatelliteCorrectionTests
{
    private const double ClockStepM = 299_792_458.0 / 2_147_483_648;

    private static readonly NavigationData Navigation = Simulated.From(new Scenario { DurationSeconds = 2 }).Navigation;
    private static readonly Ephemeris Ephemeris = Navigation.Ephemerides.First(each => each.Satellite.System == GnssSystem.Gps);
    private static readonly GpsTime Start = Ephemeris.ReferenceTime;
    private static readonly int Prn = Ephemeris.Satellite.Number;

    private readonly SortedList<int, SbasFrame> frames = new()
    {
        [0] = SbasFrame.Mask(iodp: 1, Prn, 120),
        [1] = WithoutRates(new SbasFrame(25), Ephemeris.IssueOfData),
        [10] = SbasFrame.Fast(iodf: 0, iodp: 1, rangeM: 1, udrei: 5),
    };

    [Fact]
    public void Fast_and_long_term_corrections_add_up()
    {
        SatelliteCorrection correction = At(11)!.Value;

        correction.PositionM.Should().Be(new Ecef(1, -2, 0.375));
        correction.ClockM.Should().BeApproximately(1 - (4 * ClockStepM), 1e-9);
        correction.RangeM(new Ecef(0, 1, 0)).Should().BeApproximately(3 - (4 * ClockStepM), 1e-9);
    }

    [Theory]
    [InlineData(10.9, false)]
    [InlineData(11, true)]
    [InlineData(29, true)]
    [InlineData(29.1, false)]
    public void A_fast_correction_serves_for_18_seconds_from_its_end(double second, bool serves) => At(second).HasValue.Should().Be(serves);

    [Fact]
    public void A_long_term_correction_times_out_after_six_minutes()
    {
        frames[355] = SbasFrame.Fast(1, 1, 1, 5);

        At(362).Should().NotBeNull();
        At(363).Should().BeNull();
    }

    [Fact]
    public void The_range_rate_carries_a_fast_correction_forward()
    {
        frames[16] = SbasFrame.Fast(iodf: 1, iodp: 1, rangeM: 1.75, udrei: 5);

        At(20)!.Value.ClockM.Should().BeApproximately(1.75 + (4 * 0.125) - (4 * ClockStepM), 1e-6);
    }

    [Fact]
    public void Indicator_0_of_type_7_means_no_range_rate_and_no_degradation()
    {
        frames[2] = new SbasFrame(7).Put(4, 3).Put(2, 1, 0).Repeat(51, 4, 0);
        frames[16] = SbasFrame.Fast(iodf: 1, iodp: 1, rangeM: 1.75, udrei: 5);

        At(20)!.Value.ClockM.Should().BeApproximately(1.75 - (4 * ClockStepM), 1e-6);
        At(20)!.Value.BoundM2.Should().BeApproximately(0.8315, 1e-9);
    }

    [Fact]
    public void The_bound_grows_with_age_and_with_a_missed_message()
    {
        frames[2] = new SbasFrame(7).Put(4, 3).Put(2, 1, 0).Repeat(51, 4, 15);
        frames[3] = new SbasFrame(10).Put(10, 60, 0, 0).Put(9, 0).Put(10, 100).Put(9, 20);
        frames[22] = SbasFrame.Fast(iodf: 2, iodp: 1, rangeM: 1, udrei: 5);

        double fastM = 0.0058 * (5 + 3) * (5 + 3) / 2;
        double rangeRateM = ((0.0058 * 18 / 4) + (0.12 / 12)) * 5;
        At(27)!.Value.BoundM2.Should().BeApproximately(Math.Pow(Math.Sqrt(0.8315) + fastM + rangeRateM + 0.2, 2), 1e-9);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(15)]
    public void Not_monitored_and_do_not_use_end_the_corrections_and_restart_the_rate(int udrei)
    {
        frames[16] = SbasFrame.Fast(iodf: 1, iodp: 1, rangeM: 100, udrei);
        frames[22] = SbasFrame.Fast(iodf: 2, iodp: 1, rangeM: 2, udrei: 5);

        At(17).Should().BeNull();
        At(25)!.Value.ClockM.Should().BeApproximately(2 - (4 * ClockStepM), 1e-6);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    [InlineData(3, false)]
    public void Type_6_applies_to_the_fast_correction_that_it_names_or_in_an_alarm(int iodf, bool stillServes)
    {
        frames[12] = new SbasFrame(6).Repeat(4, 2, iodf).Repeat(51, 4, 15);

        At(13).HasValue.Should().Be(stillServes);
    }

    [Fact]
    public void Type_6_keeps_a_slowly_degrading_correction_alive()
    {
        frames[2] = new SbasFrame(7).Put(4, 0).Put(2, 1, 0).Repeat(51, 4, 0);
        At(60).Should().BeNull();

        frames[55] = new SbasFrame(6).Repeat(4, 2, 0).Repeat(51, 4, 3);
        At(60)!.Value.BoundM2.Should().BeApproximately(0.2830, 1e-9);
    }

    [Fact]
    public void Corrections_for_another_mask_or_ephemeris_are_not_applied()
    {
        frames[10] = SbasFrame.Fast(iodf: 0, iodp: 2, rangeM: 1, udrei: 5);
        At(11).Should().BeNull();

        frames[10] = SbasFrame.Fast(iodf: 0, iodp: 1, rangeM: 1, udrei: 5);
        frames[1] = WithoutRates(new SbasFrame(25), Ephemeris.IssueOfData + 100);
        At(11).Should().BeNull();
    }

    [Fact]
    public void Messages_wait_for_their_mask()
    {
        frames[14] = frames[0];
        frames.Remove(0);

        At(14).Should().BeNull();
        At(15).Should().NotBeNull();
    }

    [Fact]
    public void Type_24_holds_fast_corrections_and_a_long_term_one_with_rates()
    {
        int secondOfDay = (int)Start.SecondsOfWeek % 86_400;
        frames.Remove(1);
        frames[10] = new SbasFrame(24).Repeat(6, 12, -16).Repeat(6, 4, 5).Put(2, 1, 0, 0).Put(4, 0)
            .Put(1, 1).Put(6, 1).Put(8, Ephemeris.IssueOfData).Put(11, 800, 0, -8, 10).Put(8, 64, -128, 0, 16)
            .Put(13, secondOfDay / 16).Put(2, 1);

        SatelliteCorrection correction = At(16)!.Value;

        double elapsedS = 16 + (secondOfDay % 16);
        correction.PositionM.Should().Be(new Ecef(100 + (elapsedS / 32), -elapsedS / 16, -1));
        correction.ClockM.Should().BeApproximately(-2 + ((10 + (elapsedS / 16)) * ClockStepM), 1e-9);
    }

    [Fact]
    public void Type_28_scales_the_bound_by_the_line_of_sight()
    {
        frames[2] = new SbasFrame(7).Put(4, 0).Put(2, 1, 0).Repeat(51, 4, 0);
        frames[3] = new SbasFrame(28).Put(2, 1).Put(6, 1).Put(3, 4).Put(9, 7, 7, 3, 2).Put(10, 9, 5, -1, 1, 1, 1);

        // Along z, the factor's rows give 5 - 1, 1 + 1, 3 + 1 and 2, at a scale of 1/2.
        At(11)!.Value.BoundM2.Should().BeApproximately(0.8315 * (16 + 4 + 16 + 4) / 4, 1e-9);
    }

    [Theory]
    [InlineData(50, 10, true, 1.5)]
    [InlineData(10, 10, true, 100)]
    [InlineData(25, 30, false, 1.5)]
    [InlineData(65, -30, false, 100)]
    public void Type_27_scales_the_bound_by_region(double latitudeDeg, double longitudeDeg, bool isQuadrangle, double factor)
    {
        frames[2] = new SbasFrame(27).Put(3, 0, 0, 0, 1).Put(2, 0).Put(4, 3, 15)
            .Put(8, 20).Put(9, -40).Put(8, 70).Put(9, 40).Put(1, isQuadrangle ? 1 : 0);
        var place = new LocalFrame(new Geodetic(latitudeDeg, longitudeDeg, 0).ToEcef());

        Geo().Regions.UdreFactor(new Moment(Start.AddSeconds(5), default), place).Should().Be(factor);
    }

    [Fact]
    public void A_bare_type_0_withdraws_all_data_and_silences_the_GEO_for_a_minute()
    {
        frames[12] = new SbasFrame(0);
        frames[70] = SbasFrame.Mask(iodp: 1, Prn, 120);
        frames[75] = SbasFrame.Fast(1, 1, 1, 5);
        Geo().MomentAt(Start.AddSeconds(72)).Should().BeNull();
        At(76).Should().BeNull();

        frames[71] = frames[1];
        At(76).Should().NotBeNull();
    }

    [Fact]
    public void A_type_0_with_data_is_a_type_2_under_test()
    {
        frames[10] = SbasFrame.Fast(iodf: 0, iodp: 1, rangeM: 1, udrei: 5, type: 0);

        At(11).Should().NotBeNull();
        Geo().IsUnderTest(new Moment(Start.AddSeconds(11), default)).Should().BeTrue();
    }

    private static SbasFrame WithoutRates(SbasFrame frame, int iode) =>
        frame.Put(1, 0).Put(6, 1).Put(8, iode).Put(9, 8, -16, 3).Put(10, -4).Repeat(51, 1, 0).Put(2, 1);

    private GeoMessages Geo() => new(120, [.. frames.Select(frame => frame.Value.At(Start.AddSeconds(frame.Key)))]);

    private SatelliteCorrection? At(double second)
    {
        GeoMessages geo = Geo();
        return geo.MomentAt(Start.AddSeconds(second)) is Moment moment
            ? geo.Of(Ephemeris.Satellite, moment)
                ?.At(moment, new BroadcastOrbits(Navigation), new Ecef(0, 0, 1), geo.DegradationAt(moment), 1)
            : null;
    }
}
