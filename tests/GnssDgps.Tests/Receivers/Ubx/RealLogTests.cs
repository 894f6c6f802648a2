using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Receivers.Ubx;

public class RealLogTests
{
    private const string ColdStart = "16dBatt_no_interference_coldstart";
    private const string Moving = "cases/m8p-galway-moving-pair";

    [TheoryNeeding(Needs.SharedData, "convbin")]
    [InlineData("ubx_20080526.ubx", "2008/05/26", 18)]
    [InlineData("ublox-aek-4t.log", "2007/12/23", 0)]
    [InlineData("ublox-neo-m8t.log", "2018/10/25", 0)]
    [InlineData("ublox.ubx", "2017/03/15", 8)]
    [InlineData("base-20181004-1236.ubx.gz", "2018/10/04", 18)]
    [InlineData($"{ColdStart}.ubx.gz", "2025/04/25", 9)]
    public void Observations_and_ephemerides_are_those_of_convbin(string name, string date, int leastEphemerides)
    {
        byte[] log = Convbin.SharedLog($"files/raw/{name}");
        GnssFile ours = UbxFrames.Read(log);
        (GnssFile? observations, GnssFile? navigation) = Convbin.Convert(log, date);

        Differences(ours.Observations!, observations!.Observations!).Should().BeEmpty();
        IReadOnlyList<Ephemeris> theirs = navigation?.Navigation?.Ephemerides ?? [];
        theirs.Count.Should().BeGreaterThanOrEqualTo(leastEphemerides);
        foreach (Ephemeris each in theirs)
        {
            ours.Navigation!.Counterpart(each).ShouldMatch(each);
        }
    }

    [FactNeeding(Needs.SharedData)]
    public void Galileo_and_gps_ephemerides_are_those_of_the_published_rinex()
    {
        NavigationData ours = GnssReader.ReadNavigation(Repository.Shared($"files/raw/{ColdStart}.ubx.gz")), theirs = GnssReader.ReadNavigation(Repository.Shared($"files/nav/{ColdStart}.nav.gz"));

        // The RINEX file was made before the log was cut short, so it has later Galileo issues too.
        GpsTime lastIssue = GpsTime.FromCalendar(new DateTime(2025, 4, 25, 6, 30, 0));
        Ephemeris[] expected = [.. theirs.Ephemerides.Where(each => each.Satellite.System == GnssSystem.Gps || each.ReferenceTime <= lastIssue)];
        ours.Ephemerides.Should().HaveSameCount(expected).And.HaveCount(9 + 19);
        Array.ForEach(expected, each => ours.Counterpart(each).ShouldMatch(each));
        ours.Diagnostics.Damaged().Should().Be(0);
        ours.LeapSeconds.StatedSeconds.Should().Be(18);
    }

    [FactNeeding(Needs.SharedData)]
    public void Subframe_4_gives_the_ionosphere_and_the_leap_seconds()
    {
        // Only the subframes, since RXM-RAWX states the leap seconds too.
        byte[] log = Convbin.SharedLog($"{Moving}/original/rover-20181009-1221.ubx.gz");
        IEnumerable<byte[]> subframes = Enumerable.Range(0, log.Length - 56).Where(at => log.AsSpan(at).StartsWith<byte>([0xB5, 0x62, 2, 0x13, 48, 0])).Select(at => log[at..(at + 56)]);
        NavigationData ours = UbxFrames.Read([UbxFrames.Rawx(2022, 0, 16, false, new Measurement()), .. subframes]).Navigation!;
        NavigationData theirs = GnssReader.ReadNavigation(Repository.Shared($"{Moving}/rover-20181009-1221.nav"));

        ours.LeapSeconds.StatedSeconds.Should().Be(18);
        ours.Klobuchar.Should().NotBeNull().And.BeEquivalentTo(theirs.Klobuchar, options => options
            .Using<double>(pair => pair.Subject.Should().BeApproximately(pair.Expectation, Math.Abs(pair.Expectation) * 5e-4)).WhenTypeIs<double>());
    }

    [FactNeeding(Needs.SharedData)]
    public void A_moving_rover_has_the_measurements_and_events_of_its_rinex()
    {
        Recording ours = GnssReader.ReadObservations(Repository.Shared($"{Moving}/original/rover-20181009-1221.ubx.gz"));
        Recording theirs = GnssReader.ReadObservations(Repository.Shared($"{Moving}/rover-20181009-1221.obs"));

        Differences(ours, theirs).Should().BeEmpty();
        ours.GlonassChannels.Should().Contain(theirs.GlonassChannels);
        ours.Events.Should().HaveCount(589).And.OnlyContain(each => each.IsClockCorrected);
        ours.Events.Zip(theirs.Events, (one, other) => Math.Abs(one.Time!.Value - other.Time!.Value)).Max().Should().BeLessThan(1e-7);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_log_that_lost_most_frames_gives_only_ephemerides_that_a_whole_log_has_too()
    {
        NavigationData lossy = GnssReader.ReadNavigation(Repository.Shared($"{Moving}/original/base-20181009-1220.ubx.gz"));
        NavigationData whole = GnssReader.ReadNavigation([Repository.Shared($"{Moving}/rover-20181009-1221.nav"), Repository.Shared($"{Moving}/base-20181009-1220.nav")]);

        lossy.Count(GnssSystem.Glonass).Should().BeGreaterThan(10);

        // The RINEX files leave out R26, which is marked unhealthy.
        foreach (Ephemeris each in lossy.Ephemerides.Where(each => each.Satellite != SatelliteId.Parse("R26")))
        {
            each.ShouldMatch(whole.Ephemerides.First(other => other.Satellite == each.Satellite && other.ReferenceTime == each.ReferenceTime));
        }
    }

    /// <summary>Where one of their measurements is not ours, to RINEX's 0.001, or they flag a slip or half cycle that we do not.</summary>
    private static List<string> Differences(Recording ours, Recording theirs)
    {
        List<string> differences = [];

        // We have epochs and phases that they lack, so our flag may be on any since their last phase.
        HashSet<SatelliteId> slipped = [];
        int next = 0;
        foreach (ObservationEpoch epoch in theirs.Epochs)
        {
            Observation[] candidates = [];
            for (; next < ours.Epochs.Count && ours.Epochs[next].Time - epoch.Time < 1e-7; next++)
            {
                candidates = ours.Epochs[next].Observations.ToArray();
                slipped.UnionWith(candidates.Where(each => each.LockIndicators.HasFlag(LockIndicators.LossOfLock)).Select(each => each.Satellite));
            }

            (ours.Epochs[next - 1].Time - epoch.Time).Should().BeApproximately(0, 1e-7);
            foreach (Observation expected in epoch.Observations)
            {
                Observation found = Array.Find(candidates, each => each.Satellite == expected.Satellite && each.Signal == expected.Signal);

                // convbin drops every noisy phase, and we only those with an unresolved half cycle.
                bool isExtraPhase = double.IsNaN(expected.CarrierPhaseCycles) && !found.LockIndicators.HasFlag(LockIndicators.HalfCycle);
                bool same = Agree(found.PseudorangeM, expected.PseudorangeM) && (isExtraPhase || Agree(found.CarrierPhaseCycles, expected.CarrierPhaseCycles))
                    && Agree(found.DopplerHz, expected.DopplerHz) && found.SignalStrengthDbHz == expected.SignalStrengthDbHz;
                if (!same || (!double.IsNaN(expected.CarrierPhaseCycles) && (expected.LockIndicators & ~(found.LockIndicators | (slipped.Remove(found.Satellite) ? LockIndicators.LossOfLock : 0))) != 0))
                {
                    differences.Add($"{epoch.Time}: {found} is not {expected}");
                }
            }
        }

        return differences;

        // RINEX cannot tell a zero from a missing value.
        static bool Agree(double one, double other) => double.IsNaN(one) ? double.IsNaN(other) : Math.Abs(one - (double.IsNaN(other) ? 0 : other)) < 0.00051;
    }
}
