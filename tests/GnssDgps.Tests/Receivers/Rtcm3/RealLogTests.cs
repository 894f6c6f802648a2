using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Receivers.Rtcm3;

public class RealLogTests
{
    [TheoryNeeding(Needs.SharedData, "convbin")]
    [InlineData("testglo.rtcm3", "2009-12-18 23:07", true)]
    [InlineData("rtcm3-3.log", "2011-03-01 06:01", false)]
    [InlineData("rtcm3.2.log", "2016-04-06 20:38", true)]
    [InlineData("ublox-zed-f9t-rtcm3.log", "2019-10-17 08:13", false)]
    [InlineData("trimble.rtcm", "2017-12-29 20:11", false)]
    [InlineData("glo_day_rollover.rtcm", "2017-07-28 21:43", false)]
    [InlineData("imu_rtcm", "2023-06-14 14:40", true)]
    [InlineData("pygpsdata-NTRIP-USCL00CHL0.log", "2024-03-13 16:35", true)]
    public void Observations_and_ephemerides_agree_with_convbin(string name, string near, bool hasEphemerides)
    {
        using var folder = new TempFolder();
        ExternalProgram.Run("convbin", ["-r", "rtcm3", "-tr", near[..10].Replace('-', '/'), $"{near[11..]}:00", "-v", "3.04", "-od", "-os", "-o", folder.File("obs"), "-n", folder.File("nav"), Raw(name)]);
        GnssFile ours = GnssReader.Read(InputSource.FromFile(Raw(name)).WithDate(DateOnly.Parse(near[..10], CultureInfo.InvariantCulture)));

        var mine = Signals(ours.Observations!).ToDictionary();
        var theirSignals = Signals(GnssReader.ReadObservations(folder.File("obs"))).ToDictionary();
        List<string> differences = [];
        foreach ((var key, Observation theirs) in theirSignals)
        {
            if (!mine.TryGetValue(key, out Observation own) || Differ(own.PseudorangeM, theirs.PseudorangeM, 0.0011) || Differ(own.CarrierPhaseCycles, theirs.CarrierPhaseCycles, 0.0011)
                || Differ(own.DopplerHz, theirs.DopplerHz, 0.0011) || Differ(own.SignalStrengthDbHz, theirs.SignalStrengthDbHz, 0.0011))
            {
                differences.Add($"{key}: {own} against {theirs}");
            }
        }

        // convbin loses whole messages to false headers and does not know BeiDou's newer signals. Beyond those, we must have nothing more.
        var theirMessages = theirSignals.Keys.Select(key => (key.Item1, key.Item2.System)).ToHashSet();
        var theirKinds = theirSignals.Keys.Select(key => (key.Item2.System, key.Item3)).ToHashSet();
        differences.AddRange(mine.Keys.Except(theirSignals.Keys)
            .Where(key => theirMessages.Contains((key.Item1, key.Item2.System)) && theirKinds.Contains((key.Item2.System, key.Item3))).Select(key => $"{key} is ours alone"));
        differences.Take(2).Should().BeEmpty();
        (ours.Navigation is not null).Should().Be(hasEphemerides);
        foreach (Ephemeris written in hasEphemerides ? GnssReader.ReadNavigation(folder.File("nav")).Ephemerides : [])
        {
            // convbin can put BeiDou's ephemerides 19.6 years after the log; then only their time of week is compared.
            GpsTime start = ours.Observations!.Epochs[0].Time;
            Ephemeris theirs = written is KeplerEphemeris { Satellite.System: GnssSystem.BeiDou } late && late.ReferenceTime.Week - start.Week > 1000
                ? late with { ReferenceTime = start.NearestWith(late.ReferenceTime.SecondsOfWeek), ClockTime = start.NearestWith(late.ClockTime.SecondsOfWeek) }
                : written;
            Ephemeris own = ours.Navigation!.Ephemerides.Where(each => each.Satellite == theirs.Satellite && IsFreeMessage(each) == IsFreeMessage(theirs))
                .MinBy(each => Math.Abs(each.ReferenceTime - theirs.ReferenceTime))!;
            own.Should().BeEquivalentTo(theirs, options => options.RespectingRuntimeTypes().ComparingByValue<GpsTime>().ComparingByValue<SatelliteId>()
                .Excluding(member => member.Name == "TransmissionTime")
                .Excluding(member => member.DeclaringType == typeof(GlonassEphemeris) && member.Name == "GroupDelayS")
                .Using<double>(pair => pair.Subject.Should().BeApproximately(pair.Expectation, 1e-11 * Math.Abs(pair.Expectation))).WhenTypeIs<double>(), $"it is {theirs.Satellite}");
        }
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("testglo.rtcm3", "2009-12-18 23:07:00.000", false)]
    [InlineData("GMSD7_20121014.rtcm3", "2012-10-13 23:59:44.000", true)]
    [InlineData("rtcm3.2.log", "2016-04-06 20:38:17.000", false)]
    [InlineData("trimble.rtcm", "2017-12-29 20:11:12.000", false)]
    [InlineData("glo_day_rollover.rtcm", "2017-07-28 21:43:11.000", false)]
    [InlineData("imu_rtcm", "2023-06-14 14:41:53.000", false)]
    public void A_log_dates_itself(string name, string first, bool isGuess)
    {
        Recording read = GnssReader.ReadObservations(Raw(name));

        read.Epochs[0].Time.ToString().Should().Be($"{first} GPST");
        read.Diagnostics.Any(each => each.Code == DiagnosticCode.DateDoubtful).Should().Be(isGuess);
    }

    [FactNeeding(Needs.SharedData)]
    public void BeiDou_stamped_in_gps_time_joins_its_epoch()
    {
        Recording read = GnssReader.ReadObservations(InputSource.FromFile(Raw("GMSD7_20121014.rtcm3")).WithDate(new DateOnly(2012, 10, 14)));

        read.Epochs.Should().HaveCount(257).And.OnlyContain(epoch => Systems(epoch) == 4);
        read.Epochs[^1].Time.ToString().Should().Be("2012-10-14 00:04:00.000 GPST");
    }

    [FactNeeding(Needs.SharedData)]
    public void Two_streams_need_no_navigation_file_and_give_the_stated_position()
    {
        using FileStream station = File.OpenRead(Raw("testglo.rtcm3")), rover = File.OpenRead(Raw("testglo.rtcm3"));

        DgpsResult result = DgpsProcessor.Process(station, rover);

        (result.Epochs[^1].Position!.Value - GnssReader.ReadObservations(Raw("testglo.rtcm3")).Station.MarkerPosition!.Value).Length.Should().BeLessThan(1);
    }

    [FactNeeding(Needs.SharedData)]
    public void Convert_writes_the_ephemerides_too()
    {
        using var folder = new TempFolder();

        CommandRun.Of("convert", Raw("imu_rtcm"), "-o", folder.File("obs"), "--nav-output", folder.File("nav")).ExitCode.Should().Be(0);

        GnssReader.ReadObservations(folder.File("obs")).Epochs.Should().HaveCount(134);
        GnssReader.ReadNavigation(folder.File("nav")).Ephemerides.Select(each => each.Satellite.System).Distinct()
            .Should().BeEquivalentTo([GnssSystem.Gps, GnssSystem.Glonass, GnssSystem.Galileo, GnssSystem.BeiDou]);
    }

    [FactNeeding(Needs.SharedData)]
    public void Another_input_settles_the_era_of_a_short_week_number()
    {
        // 1024 weeks after 2012-10-13, the day on which the log starts.
        Recording read = GnssReader.ReadObservations([InputSource.FromFile(Raw("GMSD7_20121014.rtcm3")), Frames.Log(Frames.Date(56_213 + 7168, 0), Frames.Msm4(1074, 518_400_000))]);

        read.Epochs[^1].Time.ToString().Should().Be("2032-05-30 00:04:00.000 GPST");
    }

    [FactNeeding(Needs.SharedData)]
    public void Ubx_raw_data_is_preferred_and_takes_the_rtcm_station()
    {
        GnssFile read = GnssReader.Read(Raw("base-20181004-1236.ubx.gz"));

        (read.Format, read.Observations!.Epochs.Count).Should().Be(("UBX", 321));
        read.Observations.Station.MarkerPosition.Should().NotBeNull();
    }

    private static string Raw(string name) => Repository.Shared($"files/raw/{name}");

    private static int Systems(ObservationEpoch epoch) => epoch.Memory.ToArray().DistinctBy(each => each.Satellite.System).Count();

    private static bool IsFreeMessage(Ephemeris each) => each is KeplerEphemeris { Satellite.System: GnssSystem.Galileo } galileo && (galileo.DataSources & 2) != 0;

    /// <summary>A value that convbin lacks is no difference: it has no GLONASS phase until a channel has been sent.</summary>
    private static bool Differ(double own, double theirs, double tolerance) => !double.IsNaN(theirs) && !(Math.Abs(own - theirs) <= tolerance);

    private static IEnumerable<KeyValuePair<(GpsTime, SatelliteId, SignalId), Observation>> Signals(Recording recording) =>
        recording.Epochs.SelectMany(epoch => epoch.Memory.ToArray().Select(each => KeyValuePair.Create((epoch.Time, each.Satellite, each.Signal), each)));
}
