using System.Text;
using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Photos;
using GnssDgps.Rtcm;
using GnssDgps.Tests.Antennas;
using GnssDgps.Timing;
using static GnssDgps.Tests.Hardening.Originals;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Hardening;

/// <summary>The limits that are cheap to reach; .ci/limits passes the others, under a memory cap.</summary>
public class LimitTests
{
    [Fact]
    public void Endless_input_is_refused()
    {
        Refused(Header3(), "\0", source => GnssReader.Read(source), "line 4: *1 GiB without a line end");
        Refused("", Header3(), source => GnssReader.Read(source), "line 30001: *10,000 headers");
        FluentActions.Invoking(() => MarkFile.Read(Source(new string('\n', 1_000_001)))).Should().Throw<InputFileException>().WithMessage("*1,000,000 lines*");
        Refused(Antex.File(), Line("A", "TYPE / SERIAL NO") + Line("", "END OF ANTENNA"), source => AntennaCalibrations.Load(source), "100,000 receiver antennas");
    }

    [Fact]
    public void The_search_for_a_first_rtcm2_message_ends()
    {
        using var zeros = new EndlessStream([], [0]);

        FluentActions.Invoking(() => Rtcm2Reader.Read(zeros.Source, Rover, Ephemerides)).Should().Throw<InputFileException>();
        zeros.Given.Should().BeInRange(4 << 20, 5 << 20);
    }

    /// <summary>Fitting each of these 1.5 million hours takes 1e9 steps.</summary>
    [Fact]
    public void Corrections_find_their_hour_in_a_span_of_centuries()
    {
        InputSource log = Source(BinaryOriginals.SealRtcm2(BinaryOriginals.Rtcm2Data()));

        (Rtcm2Reader.Read(log, Rover.Epochs[0].Time, GpsTime.FromWeek(11_000, 0), Ephemerides).Epochs[0].Time - Base.Epochs[0].Time).Should().BeInRange(-1, 7201, "so short a log fits at each hour in which its ephemerides are valid");
    }

    /// <summary>Sorting these by insertion takes 5e9 steps.</summary>
    [Fact]
    public void Many_ephemerides_in_reverse_order_are_sorted()
    {
        Ephemeris first = Ephemerides.Ephemerides.OfType<KeplerEphemeris>().First();
        var orbits = new BroadcastOrbits(new NavigationData("many", Enumerable.Range(0, 100_000).Select(i => first with { ReferenceTime = first.ReferenceTime.AddSeconds(-0.001 * i) })));

        orbits.Select(first.Satellite, first.ReferenceTime.AddSeconds(-50))!.ReferenceTime.Should().Be(first.ReferenceTime.AddSeconds(-50));
    }

    /// <summary>Comparing each signal with each takes 1e10 steps.</summary>
    [Fact]
    public void Repeats_of_an_epoch_with_every_signal_are_merged()
    {
        Observation[] all = [.. from system in Enum.GetValues<GnssSystem>()
                                from number in Enumerable.Range(1, 99)
                                from signal in Enumerable.Range(0, 9 * 26)
                                select new Observation(new SatelliteId(system, number), new SignalId(1 + (signal / 26), (char)('A' + (signal % 26))), 2e7)];
        ObservationEpoch[] repeats = [new(Start, all.Take(80_000)), new(Start, all.Select(each => each with { PseudorangeM = 3e7 }))];

        ObservationEpoch merged = EpochOrder.Sort(repeats.Select(epoch => (epoch, new Station()))).Epochs.Single();

        merged.Observations.CountBy(each => each.PseudorangeM).Select(each => (each.Key, each.Value)).Should().Equal((2e7, 80_000), (3e7, all.Length - 80_000));
    }

    [Fact]
    public void An_antex_file_may_be_utf16_and_have_accents_in_a_serial_number()
    {
        string text = Antex.File(Antex.Raised("TEST            NONEn°é1", 60));
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            AntennaCalibrations.Load(Source([.. encoding.Preamble, .. encoding.GetBytes(text)])).Find("TEST", "n°é1").Should().NotBeNull();
        }
    }

    [Fact]
    public void A_mark_file_may_have_a_spreadsheets_quotes() =>
        MarkFile.Read(Source("1\t1005.25\t[2305]\t\"    20,N\"\t\"   -35,E\"\t\"   190,V\"\t\"47.0,Lat\"")).Marks.Single().AntennaToCamera.Should().Be(new Enu(-0.035, 0.02, -0.19));

    private static void Refused(string start, string pattern, Action<InputSource> read, string cause)
    {
        using var stream = new EndlessStream(Bytes(start), Bytes(pattern));
        read.Invoking(each => each(stream.Source)).Should().Throw<InputFileException>().WithMessage($"*{cause}*").Which.Code.Should().Be(ErrorCode.LimitExceeded);
    }
}
