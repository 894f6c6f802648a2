using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Sbf.SbfFrames;

namespace GnssDgps.Tests.Receivers.Sbf;

public class SbfBlockTests
{
    private const double RangeM = 21_474_836.480;
    private const double LightMps = 299_792_458;

    [Theory]
    [InlineData(5, 0, 1, 0, "G05 1W", 1575.42, 30)]
    [InlineData(5, 0, 4, 0, "G05 5Q", 1176.45, 40)]
    [InlineData(5, 0, 5, 0, "G05 1L", 1575.42, 40)]
    [InlineData(102, 17, 19, 0, "E32 6C", 1278.75, 40)]
    [InlineData(71, 17, 22, 0, "E01 8Q", 1191.795, 40)]
    [InlineData(223, 13, 14, 0, "C41 5P", 1176.45, 40)]
    [InlineData(180, 13, 31, 2 << 3, "C40 7D", 1207.14, 40)]
    [InlineData(182, 6, 31, 0, "J02 1L", 1575.42, 40)]
    [InlineData(198, 24, 25, 0, "S41 5I", 1176.45, 40)]
    public void A_second_signal_is_scaled_from_the_first(byte svid, byte first, byte type, byte info, string name, double mHz, float cn0)
    {
        Observation second = Read(Epoch(10, Type1(svid, first, others: Type2(type, info: info)))).Observations!.Epochs[0].Observations[1];

        $"{second.Satellite} {second.Signal}".Should().Be(name);
        second.PseudorangeM.Should().BeApproximately(RangeM - 2, 1e-6);
        second.CarrierPhaseCycles.Should().BeApproximately(((RangeM - 2) * mHz * 1e6 / LightMps) - 0.25, 1e-6);
        second.DopplerHz.Should().BeApproximately((-1000 * mHz / 1575.42) - 0.5, 1e-6);
        second.SignalStrengthDbHz.Should().Be(cn0);
    }

    [Fact]
    public void Values_marked_do_not_use_are_not_measured()
    {
        byte[] noPhaseOrDoppler = [3, 9, 255, 0x80, 0x80, 0, 1, 0, 0, 0, 0, 0];
        byte[] noCode = [4, 9, 120, 0x04, 0, 0, 0, 0, 0, 0, 0, 0];
        byte[] auxiliary = Type2(2 + 32);
        Recording read = Read(Epoch(10, Type1(others: [noPhaseOrDoppler, noCode, auxiliary]))).Observations!;

        read.Epochs[0].Observations.Should().HaveCount(2);
        Observation second = read.Epochs[0].Observations[1];
        new[] { second.CarrierPhaseCycles, second.DopplerHz, second.SignalStrengthDbHz }.Should().OnlyContain(each => double.IsNaN(each));
        read.Diagnostics.Single().Message.Should().Contain("auxiliary antenna (1)").And.Contain("without a valid range or phase (1)");
    }

    [Theory]
    [InlineData(100, 1, 101, false)]
    [InlineData(100, 0.1, 100, false)]
    [InlineData(254, 30, 254, false)]
    [InlineData(100, 1, 99, true)]
    [InlineData(5, 30, 20, true)]
    [InlineData(0, 0.1, 0, true)]
    [InlineData(254, 300, 254, true)]
    public void The_lock_time_shows_a_slip(byte before, double gapS, byte after, bool slipped)
    {
        Recording read = Read(Epoch(10, Type1(others: Type2(3, before))), Epoch(10 + gapS, Type1(others: Type2(3, after)))).Observations!;

        read.Epochs[1].Observations[1].LockIndicators.Should().Be(slipped ? LockIndicators.LossOfLock : LockIndicators.None);
    }

    [Fact]
    public void Resolving_the_half_cycle_breaks_the_phase()
    {
        Recording read = Read([.. new byte[] { 4, 4, 0, 0 }.Select((info, i) => Epoch(10 + i, Type1(info: info)))]).Observations!;

        Flags(read.Epochs).Should().Equal(3, 2, 1, 0);
    }

    [Fact]
    public void A_slip_that_only_MeasExtra_counts_is_flagged_at_its_epoch_in_files_and_streams()
    {
        byte[] log = Join(new byte[] { 255, 255, 0, 0 }.SelectMany((count, i) => new[] { Epoch(10 + i, Type1()), Extra(10 + i, count) }));

        Flags(Read(log).Observations!.Epochs).Should().Equal(1, 0, 1, 0);
        Flags(new GnssDecoder("port").Decode(log).Epochs).Should().Equal(1, 0, 1, 0);
    }

    [Fact]
    public void An_epoch_whose_MeasExtra_never_comes_is_kept() =>
        Read(Epoch(10, Type1()), Extra(10, 0), Epoch(11, Type1()), Extra(11, 0), Epoch(12, Type1()))
            .Observations!.Epochs.Should().HaveCount(3);

    [Fact]
    public void An_event_is_corrected_by_a_fresh_clock_bias()
    {
        byte[][] events =
            [Event(10.25, 0.0004f, 0.0003), Event(11, 0.0004f, -2e10), Event(12, 0, 0.0003, ageS: 600), Event(13, float.NaN, 0)];
        Recording read = Read([Epoch(10, Type1()), .. events]).Observations!;

        read.Events.Select(each => each.Time).Should().Equal(At(10.2501), At(11.0004), At(12), null);
        read.Events.Take(3).Select(each => each.IsClockCorrected).Should().Equal(true, false, false);
        read.Diagnostics.Should().ContainSingle(each => each.Code == DiagnosticCode.DamagedRecord);

        static GpsTime? At(double seconds) => GpsTime.FromWeek(Week, seconds);
    }

    [Fact]
    public void The_first_setup_holds_from_the_start_and_a_later_one_from_its_place()
    {
        byte[] log = Join([Epoch(10, Type1()), Setup("ROOF\n1", 1.8f), Epoch(11, Type1()), Setup("POLE", 2), Epoch(12, Type1())]);
        Recording read = Read(log).Observations!;

        read.Station.Should().Be(new Station
        {
            MarkerName = "ROOF?1",
            ReceiverNumber = "3001",
            ReceiverType = "SEPT POLARX5",
            ReceiverVersion = "5.5.0",
            AntennaType = "SEPCHOKE_B3E6   SPKE",
            AntennaOffset = new Enu(0.25, -0.5, 1.8),
        });
        read.Epochs.Select(epoch => epoch.Station?.MarkerName).Should().Equal(null, null, "POLE");
        new GnssDecoder("port").Decode(log).Stations.Select(each => each.AntennaOffset.Up).Should().Equal(1.8, 2);
    }

    [Fact]
    public void Damage_costs_only_its_own_block()
    {
        byte[] flipped = Epoch(11, Type1());
        flipped[25] ^= 1;
        byte[] miscounted = Block(4027, 12, [2, 20, 12, 0, 0, 0, .. Type1()]);
        byte[] falseHeader = [.. "$@"u8, 1, 2, 3, 4, 100, 0];
        byte[] rest = Join([Epoch(13, Type1()), Epoch(14, Type1()), Epoch(15, Type1())]);
        Recording read = Read(Epoch(10, Type1()), flipped, miscounted, falseHeader, rest).Observations!;

        read.Epochs.Select(epoch => epoch.Time.SecondsOfWeek).Should().Equal(10, 13, 14, 15);
        read.Diagnostics.Select(each => each.Code).Should().Contain([DiagnosticCode.DamagedFrames, DiagnosticCode.DamagedRecord]);
    }

    [Fact]
    public void A_log_of_only_Meas3_or_scrambled_measurements_is_refused_by_name()
    {
        byte[] meas3 = Block(4109, 10, new byte[30]);

        Assert.Throws<InputFileException>(() => Read(meas3)).Message.Should().Contain("Meas3").And.Contain("sbf2rin");
        Assert.Throws<InputFileException>(() => Read(Epoch(10, 0x80, Type1()))).Message.Should().Contain("scrambled");
        Read(meas3, Epoch(10, Type1())).Observations!.Epochs.Should().ContainSingle();
    }

    private static IEnumerable<int> Flags(IEnumerable<ObservationEpoch> epochs) =>
        epochs.Select(epoch => (int)epoch.Observations[0].LockIndicators);
}
