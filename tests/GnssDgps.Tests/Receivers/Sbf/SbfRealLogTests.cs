using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;
using static GnssDgps.Tests.Receivers.Sbf.SbfFrames;

namespace GnssDgps.Tests.Receivers.Sbf;

public class SbfRealLogTests
{
    private const string Sample = "log_0000.sbf";

    [TheoryNeeding(Needs.SharedData, "convbin")]
    [InlineData(Sample)]
    [InlineData("x5_measurements.sbf")]
    public void Observations_are_those_of_convbin(string name)
    {
        Recording ours = Read(RealBlocks(name)).Observations!;
        Recording theirs = Convert(RealBlocks(name), "-o").Observations!;

        ours.Diagnostics.Should().NotContain(each => each.Code != DiagnosticCode.UnusedRecords);
        ours.Epochs.Select(epoch => epoch.Time).Should().Equal(theirs.Epochs.Select(epoch => epoch.Time));
        foreach ((ObservationEpoch our, ObservationEpoch their) in ours.Epochs.Zip(theirs.Epochs))
        {
            foreach (Observation expected in their.Observations)
            {
                Observation found = our.Observations.Single(each => each.Satellite == expected.Satellite && each.Signal == expected.Signal);
                string which = $"{found} should be {expected} at {our.Time}";
                Assert.True(IsNear(found.PseudorangeM, expected.PseudorangeM) && IsNear(found.DopplerHz, expected.DopplerHz), which);
                bool hasSamePhase = IsNear(found.CarrierPhaseCycles, expected.CarrierPhaseCycles)
                    && found.LockIndicators == expected.LockIndicators;
                Assert.True(double.IsNaN(found.CarrierPhaseCycles) ? HasNoPhase(expected) : hasSamePhase, which);

                // This convbin writes the count of quarters of a dB-Hz as thousandths.
                Assert.True(Math.Abs(found.SignalStrengthDbHz - (250 * expected.SignalStrengthDbHz)) < 0.01, which);
            }
        }

        // In a second signal, this convbin takes the mark for no phase, -128 * 65536 thousandths of a cycle, as a value.
        static bool HasNoPhase(Observation e) =>
            double.IsNaN(e.CarrierPhaseCycles) || Math.Abs(e.CarrierPhaseCycles + 8388.608 - Cycles(e)) < 0.01;

        static double Cycles(Observation e) => e.PseudorangeM * Carriers.FrequencyHz(e.Satellite.System, e.Signal.Band, 0) / 299_792_458;

        // RINEX has three decimals, and convbin holds Doppler shifts in single precision.
        static bool IsNear(double one, double other) => double.IsNaN(one) ? double.IsNaN(other) : Math.Abs(one - other) < 0.0011;
    }

    [FactNeeding(Needs.SharedData, "convbin")]
    public void Decoded_ephemerides_are_those_of_convbin()
    {
        NavigationData ours = Read(RealBlocks(Sample)).Navigation!;
        IReadOnlyList<Ephemeris> theirs = Convert(RealBlocks(Sample), "-n").Navigation!.Ephemerides;

        theirs.Should().HaveCount(18 + 10 + 16);
        foreach (Ephemeris each in theirs)
        {
            // This convbin writes neither the data sources nor the health of GALNav as RINEX defines them.
            // E14's Health_OSSOL is 55h: health status 1 on E1 and E5b.
            Ephemeris found = Convbin.Counterpart(ours, each);
            found = found is GlonassEphemeris glonass ? InSinglePrecision(glonass) : found;
            found.ShouldMatch(each is KeplerEphemeris { Satellite.System: GnssSystem.Galileo } galileo
                ? galileo with { DataSources = 0x201, Health = galileo.Satellite.Number == 14 ? 0b010_000_010 : 0 }
                : each);
        }
    }

    /// <summary>No other program here reads BDSNav, so its orbits must explain the receiver's own ranges.</summary>
    [FactNeeding(Needs.SharedData)]
    public void BeiDou_alone_gives_the_receivers_own_position()
    {
        byte[][] blocks = RealBlocks(Sample);
        GnssFile file = Read(blocks);
        var decoder = new GnssDecoder("port");
        decoder.Decode(Join(blocks));
        var beiDou = new NavigationData("sbf", file.Navigation!.Ephemerides.Where(each => each.Satellite.System == GnssSystem.BeiDou));

        DgpsResult result = DgpsProcessor.Configure().WithBasePosition(decoder.OwnFix!.Value)
            .Process(file.Observations!, file.Observations!, beiDou);

        result.Epochs.Should().HaveCount(12).And.OnlyContain(epoch => (epoch.StandalonePosition!.Value - decoder.OwnFix.Value).Length < 30);
    }

    [FactNeeding(Needs.SharedData)]
    public void Raw_glonass_strings_give_the_ephemerides_that_the_receiver_decoded()
    {
        // The log begins at a frame's second string, so the first is built from the receiver's own GLONav.
        byte[][] blocks = RealBlocks(Sample);
        GlonassEphemeris decoded = Read(blocks).Navigation!.Ephemerides.OfType<GlonassEphemeris>()
            .Single(each => each.Satellite.Number == 1);
        byte[][] strings = [.. blocks.Where(block => NumberOf(block) == 4026 && block[14] == 38 && block[17] == 8)];

        Read([FirstString(decoded), .. strings]).Navigation!.Ephemerides.Single().ShouldMatch(decoded);
    }

    [FactNeeding(Needs.SharedData)]
    public void The_ionosphere_leap_seconds_and_sbas_messages_are_kept()
    {
        NavigationData read = Read(RealBlocks(Sample)).Navigation!;

        read.Klobuchar.Should().Be(new KlobucharParameters(
            Math.ScaleB(35, -30), Math.ScaleB(2, -27), Math.ScaleB(-3, -24), Math.ScaleB(-1, -24), 67 << 11, 1 << 14, -5 << 16, 5 << 16));
        read.LeapSeconds.StatedSeconds.Should().Be(18);
        read.SbasMessages.Where(each => each.Prn == 136).Select(each => each.Start.SecondsOfWeek)
            .Should().Equal(Enumerable.Range(212_540, 12).Select(second => (double)second));
    }

    [FactNeeding(Needs.SharedData)]
    public void A_stream_in_small_portions_gives_what_the_file_does()
    {
        GnssFile file = Read(RealBlocks(Sample));
        var decoder = new GnssDecoder("port");
        DecodedData[] parts = [.. Join(RealBlocks(Sample)).Chunk(7).Select(portion => decoder.Decode(portion))];

        parts.SelectMany(part => part.Epochs).SelectMany(epoch => epoch.Observations)
            .Should().Equal(file.Observations!.Epochs.SelectMany(epoch => epoch.Observations));
        parts.SelectMany(part => part.Ephemerides).ToHashSet().SetEquals(file.Navigation!.Ephemerides).Should().BeTrue();
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("G04", 4017)]
    [InlineData("J04", 4066)]
    [InlineData("C05", 4047)]
    [InlineData("C21", 4047)]
    public void Built_subframes_and_the_decoded_block_give_one_ephemeris(string name, int number)
    {
        var satellite = SatelliteId.Parse(name);
        byte svid = (byte)(satellite.Number + name[0] switch { 'C' => 140, 'J' => 180, _ => 0 });
        byte[] block = RealBlocks(Sample)
            .Single(each => name[0] == 'C' ? NumberOf(each) == 4081 && each[14] == svid : NumberOf(each) == 5891 && each[14] == 4);
        block = name[0] == 'J' ? Seal(4095, [.. block[8..14], svid, .. block[15..]]) : block;
        var decoded = (KeplerEphemeris)Read(block).Navigation!.Ephemerides.Single();
        var start = GpsTime.FromWeek(Week, 212_520);
        byte[][] subframes = name[0] == 'C' ? Broadcast.BeiDou(decoded, start) : Broadcast.Lnav(decoded, start);
        byte[][] raw = [.. subframes.Select(ubx => Raw(number, 212_550, svid, 0, Repack(ubx, name[0] == 'C' ? 30 : 32)))];

        decoded.Satellite.Should().Be(satellite);
        Read(raw).Navigation!.Ephemerides.Single().ShouldMatch(decoded);
        Read([block, .. raw]).Navigation!.Ephemerides.Should().ContainSingle();
    }

    [FactNeeding(Needs.SharedData)]
    public void Built_fnav_pages_give_their_ephemeris()
    {
        byte[] block = RealBlocks(Sample).First(each => NumberOf(each) == 4002);
        block[15] = 16;
        block[133] = block[134];
        var decoded = (KeplerEphemeris)Read(Seal(4002, block[8..])).Navigation!.Ephemerides.Single();
        byte[][] pages = Broadcast.Fnav(decoded, GpsTime.FromWeek(Week, 205_250));

        Read([.. pages.Select(ubx => Raw(4022, 205_290, block[14], 0, Repack(ubx, 32)))])
            .Navigation!.Ephemerides.Single().ShouldMatch(decoded);
    }

    /// <summary>As convbin, which turns kilometres into metres in single precision.</summary>
    private static GlonassEphemeris InSinglePrecision(GlonassEphemeris e) => e with
    {
        Velocity = new((float)e.Velocity.X, (float)e.Velocity.Y, (float)e.Velocity.Z),
        Acceleration = new((float)e.Acceleration.X, (float)e.Acceleration.Y, (float)e.Acceleration.Z),
    };

    private static byte[] Raw(int number, double seconds, byte svid, byte frequency, string bits)
    {
        IEnumerable<uint> words = bits.PadRight(320, '0').Chunk(32).Select(word => System.Convert.ToUInt32(new string(word), 2));
        byte signal = (byte)(number == 4026 ? 8 : 0);
        return Block(number, seconds, [svid, 1, 0, signal, frequency, 0, .. Join(words.Select(BitConverter.GetBytes))]);
    }

    /// <summary>The low bits of each word of an RXM-SFRBX frame.</summary>
    private static string Repack(byte[] ubx, int width) =>
        string.Concat(ubx[14..^2].Chunk(4).Select(word => $"{BitConverter.ToUInt32(word):B32}"[^width..]));

    /// <summary>GLONASS ICD 5.1, table 4.6 and section 4.7; sent at 14:02:00 in Moscow.</summary>
    private static byte[] FirstString(GlonassEphemeris e)
    {
        string data = $"00001{0:B4}{14:B5}{2:B6}0"
            + $"{Signed(e.Velocity.X, 20, 24)}{Signed(e.Acceleration.X, 30, 5)}{Signed(e.Position.X, 11, 27)}";
        int[] places = [.. Enumerable.Range(3, 82).Where(place => !int.IsPow2(place))];
        int checks = data.Reverse().Select((bit, i) => bit == '1' ? places[i] : 0).Aggregate((sum, each) => sum ^ each);
        int parity = (data.Count(bit => bit == '1') + int.PopCount(checks)) % 2;
        return Raw(4026, 212_540, 38, (byte)(e.Channel + 8), $"{data}{parity}{checks:B7}");

        static string Signed(double metres, int power, int width) =>
            (metres < 0 ? "1" : "0") + $"{(long)Math.Round(Math.ScaleB(Math.Abs(metres) / 1000, power)):B32}"[^(width - 1)..];
    }

    private static GnssFile Convert(byte[][] blocks, string output)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("log.sbf"), Join(blocks));
        string[] options = ["-r", "sbf", "-v", "3.04", "-f", "6", "-od", "-os"];
        ExternalProgram.Run("convbin", [.. options, output, folder.File("out"), folder.File("log.sbf")]);
        return GnssReader.Read(folder.File("out"));
    }
}
