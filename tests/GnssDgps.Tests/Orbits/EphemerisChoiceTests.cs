using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Tests.Rinex;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Orbits;

public class EphemerisChoiceTests
{
    private static readonly Ephemeris Healthy =
        RinexText.Navigate(RinexText.NavigationHeader() + RinexText.Kepler()).Ephemerides[0] with { Health = 0 };

    [Theory]
    [InlineData(0.0, 30.0, false)]
    [InlineData(0.0, 0.0, false)]
    [InlineData(null, null, false)]
    [InlineData(30.0, null, false)]
    [InlineData(30.0, 0.0, true)]
    public void An_unhealthy_twin_wins_in_any_order_until_a_healthy_one_is_sent(double? healthyS, double? unhealthyS, bool recovers)
    {
        GpsTime start = Healthy.ReferenceTime;
        Ephemeris healthy = Healthy with { TransmissionTime = healthyS is double one ? start.AddSeconds(one) : null };
        Ephemeris unhealthy = Healthy with { Health = 1, TransmissionTime = unhealthyS is double other ? start.AddSeconds(other) : null };
        foreach (BroadcastOrbits orbits in new[] { Orbits(healthy, unhealthy), Orbits(unhealthy, healthy) })
        {
            orbits.TryGetState(Healthy.Satellite, start.AddSeconds(10), out _).Should().BeFalse();
            orbits.TryGetState(Healthy.Satellite, start.AddSeconds(60), out _).Should().Be(recovers);
        }
    }

    [Fact]
    public void A_tb_of_zero_takes_the_glonass_ephemeris_nearest_in_time()
    {
        Ephemeris record = RinexText.Navigate(RinexText.NavigationHeader() + RinexText.Glonass()).Ephemerides[0];

        Orbits(record).Select(record.Satellite, record.ReferenceTime, 0)!.Ephemeris.Should().Be(record);
        Orbits(record).Select(record.Satellite, record.ReferenceTime, 1).Should().BeNull();
        Orbits(Healthy).Select(Healthy.Satellite, Healthy.ReferenceTime, 0).Should().BeNull();
    }

    [Theory]
    [InlineData(6, 4, 9, true)]
    [InlineData(6, 4, 11, false)]
    [InlineData(7, 4, 11, true)]
    [InlineData(14, 4, 30, false)]
    [InlineData(9, 4, 30, true)]
    [InlineData(19, 1, 1, false)]
    public void The_generation_of_a_beidou_number_goes_by_the_date(int number, int month, int day, bool isSecond) =>
        BeiDouFleet.IsSecondGeneration(Healthy with
        {
            Satellite = new SatelliteId(GnssSystem.BeiDou, number),
            ReferenceTime = GpsTime.FromCalendar(new DateTime(2026, month, day)),
        }).Should().Be(isSecond);

    [FactNeeding(Needs.SharedData)]
    public void Real_beidou_satellites_keep_their_kind_and_place_under_any_number()
    {
        NavigationData real = GnssReader.ReadNavigation(Repository.Shared("cases/nagoya-five-systems-1hz/base.nav"));
        Ephemeris[] records = [.. real.Ephemerides.Where(each => each is { Satellite.System: GnssSystem.BeiDou, Health: 0 })];
        records.Should().Contain(each => each.Satellite.Number <= 5).And.Contain(each => each.Satellite.Number >= 59);
        foreach (Ephemeris record in records)
        {
            foreach (int number in new[] { 3, 11 })
            {
                var renumbered = new SatelliteOrbit(record with { Satellite = new SatelliteId(GnssSystem.BeiDou, number) });

                renumbered.Evaluate(100).Should().Be(new SatelliteOrbit(record).Evaluate(100));
                renumbered.IsBeiDouGeostationary.Should().Be(record.Satellite.Number is <= 5 or >= 59);
                renumbered.IsBeiDou2.Should().Be(record.Satellite.Number <= 18);
            }
        }
    }

    private static BroadcastOrbits Orbits(params Ephemeris[] records) => new(NavigationData.FromEphemerides("test", records));
}
