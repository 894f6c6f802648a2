using System.Text.Json;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Rtcm;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Rtcm;

public sealed class Rtcm2StreamTests
{
    private static readonly GpsTime Noon = GpsTime.FromCalendar(new DateTime(2024, 6, 24, 12, 0, 0));
    private static readonly Ecef Antenna = new(-3978241.958, 3382840.234, 3649900.853);

    [FactNeeding("gpsdecode")]
    public void Gpsdecode_reads_our_values()
    {
        var encoder = new Rtcm2Encoder(77);
        byte[] bytes = encoder.Encode(Epoch(
            100, Factor("G05", 9, 0, code: 'W'), Factor("G05", -12.34, 0.1, 200), Factor("G07", 1000, 0, 3) with { StrengthDbHz = 28 }, Factor("G09", 20_000, 0), Factor("G32", 5, -0.32),
            Factor("R11", -7.5, 0.004, 61), Factor("E01", 1, 0)));
        JsonElement[] messages = Gpsdecode([.. bytes, .. encoder.Encode(Epoch(101, Factor("G05", 0, 0)))]);

        messages.Take(3).Select(each => (Number(each, "type"), Number(each, "station_id"), Number(each, "zcount"), Number(each, "seqnum")))
            .Should().Equal((3, 77, 100.2, 0), (1, 77, 100.2, 1), (31, 77, 82.2, 2));
        (Number(messages[0], "x"), Number(messages[0], "y"), Number(messages[0], "z")).Should().Be((-3978241.96, 3382840.23, 3649900.85));
        Satellites(messages[1], "iod").Should().Equal((5, 0, 200, -12.32, 0.1), (7, 1, 3, 1000, 0), (9, 0, 1, -655.36, -0.256), (32, 0, 1, 4.8, -0.32));
        Satellites(messages[2], "tod").Should().Equal((11, 0, 61, -7.5, 0.004));
        encoder.Diagnostics.Should().ContainSingle(each => each.Code == DiagnosticCode.CorrectionsLeftOut).Which.Message.Should().Contain("Galileo").And.Contain("1 corrections");
    }

    [TheoryNeeding(Needs.SharedData, "gpsdecode")]
    [InlineData("sample.rtcm2", 300)]
    [InlineData("rtcm2.bend.log", 150)]
    [InlineData("testglo.rtcm2", 1500)]
    public void Real_logs_give_the_values_that_gpsdecode_gives(string file, int least)
    {
        byte[] bytes = File.ReadAllBytes(Repository.Shared($"files/raw/{file}"));
        Dictionary<int, EpochCorrections> ours = new Rtcm2Decoder().Decode(bytes, Noon).ToDictionary(epoch => (int)Math.Round(epoch.Time.SecondsOfWeek % 3600 * 10));

        // gpsdecode 3.22 prints nothing for station 0, which testglo.rtcm2 has.
        JsonElement[] messages = Gpsdecode(file == "testglo.rtcm2" ? AsStationOne(bytes) : bytes);
        int compared = 0;
        foreach (JsonElement message in messages.Where(each => Number(each, "type") is 1 or 9))
        {
            foreach ((int number, _, int issue, double code, double rate) in Satellites(message, "iod"))
            {
                CorrectionFactor[] found = ours[(int)Math.Round(10 * Number(message, "zcount"))].Of(new SatelliteId(GnssSystem.Gps, number)).ToArray();
                found.Select(each => (each.IssueOfData, Math.Round(each.CodeM, 3), Math.Round(each.RateMps, 3))).Should().Equal((issue, code, rate));
                compared++;
            }
        }

        compared.Should().BeGreaterThan(least);
        foreach (JsonElement message in messages.Where(each => Number(each, "type") == 3))
        {
            (ours.Values.Last().BaseAntenna!.Value - new Ecef(Number(message, "x"), Number(message, "y"), Number(message, "z"))).Length.Should().BeLessThan(0.001);
        }
    }

    [Fact]
    public void Corrections_made_with_models_are_refused() => FluentActions.Invoking(() => new Rtcm2Encoder().Encode(new EpochCorrections(Noon, new[] { Factor("G01", 1, 0) })))
        .Should().Throw<ArgumentException>().WithMessage("*WithAtmosphereModels(false)*");

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(5000)]
    public void Any_chunking_gives_the_same_epochs_across_the_hour(int size)
    {
        var decoder = new Rtcm2Decoder();
        EpochCorrections[] epochs = [.. Stream().SelectMany(each => each).Chunk(size).SelectMany(chunk => decoder.Decode(chunk, Noon)).GroupBy(epoch => epoch.Time).Select(same => same.Last())];
        epochs.Select(epoch => (epoch.Time - Noon, epoch.Factors.Count)).Should().Equal(Enumerable.Range(-5, 10).Select(i => (3.0 * i, 21)));
        (decoder.DamagedMessages, decoder.UnusedMessages).Should().Be((0, 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(12)]
    public void Lost_bytes_cost_only_their_message(int lost)
    {
        byte[][] parts = Stream();
        for (int at = 0; at < 120; at++)
        {
            var decoder = new Rtcm2Decoder();
            byte[] bytes = [.. "garbage\r\n"u8, .. parts[0], .. parts[1][..at], .. parts[1][(at + lost)..], .. parts[2..].SelectMany(each => each)];
            IReadOnlyList<EpochCorrections> epochs = decoder.Decode(bytes, Noon);
            decoder.DamagedMessages.Should().Be(1);
            epochs.Should().HaveCount(10);
            epochs.SelectMany(epoch => epoch.Factors).Should().OnlyContain(factor => Math.Abs(factor.CodeM - factor.Satellite.Number) < 0.011);
        }
    }

    [Fact]
    public void Data_that_looks_like_a_header_is_still_data()
    {
        // The third satellite's last word is 0x660001: the preamble, type 0 and station 1.
        CorrectionFactor[] factors = [Factor("G01", 1, 0), Factor("G02", 2, 0), Factor("G03", 0x66 * 0.02, 0, issue: 1)];
        Pass(Epoch(0, factors), Epoch(3, Factor("G04", 4, 0))).Select(epoch => epoch.Factors.Count).Should().Equal(3, 4);
    }

    [Fact]
    public void A_missing_satellite_is_carried_forward_within_the_age_limits()
    {
        EpochCorrections[] epochs = Pass(Epoch(0, Factor("G01", 10, 0.1)), Epoch(30, Factor("G02", 5, 0)), Epoch(63, Factor("G02", 5, 0)));
        epochs[1].Factors.Select(factor => Math.Round(factor.CodeM, 3)).Should().Equal(13, 5);
        epochs[2].Factors.Should().ContainSingle();
        new CorrectionSeries(epochs).At(Noon.AddSeconds(31), maxAgeS: 20)!.Factors.Should().ContainSingle().Which.Satellite.Number.Should().Be(2);
        CorrectionWindow window = CorrectionSeries.Around(epochs, epochs[1].Time, 60);
        epochs[1].Factors.Select(factor => window.Bring(epochs[1], factor).CodeStalenessS).Should().Equal(120, 0);
    }

    [Fact]
    public void Do_not_use_withdraws_a_satellite() =>
        Pass(Epoch(0, Factor("G01", 10, 0), Factor("G02", 5, 0)), Epoch(3, Factor("G01", 10, 5)))[1].Factors.Should().ContainSingle().Which.Satellite.Number.Should().Be(2);

    [Fact]
    public void A_station_that_is_not_working_withdraws_all_and_another_station_is_skipped()
    {
        var decoder = new Rtcm2Decoder();
        decoder.Decode(new Rtcm2Encoder(1).Encode(Epoch(0, Factor("G01", 10, 0))), Noon).Should().ContainSingle();
        decoder.Decode(new Rtcm2Encoder(2).Encode(Epoch(3, Factor("G02", 10, 0))), Noon).Should().BeEmpty();
        List<EpochCorrections> epochs = [];
        decoder.Take(new Rtcm2Message(1, 1, 10, 2, Health: 7, [1, 0, 5, 0, 1, 0xAA]), Noon.AddSeconds(6), epochs);
        epochs.Should().ContainSingle().Which.Factors.Should().BeEmpty();
        decoder.UnusedMessages.Should().Be(3);
    }

    private static CorrectionFactor Factor(string satellite, double codeM, double rateMps, int issue = 1, char code = 'C') =>
        new(SatelliteId.Parse(satellite), new SignalId(1, code), issue, codeM, rateMps);

    private static EpochCorrections Epoch(double seconds, params CorrectionFactor[] factors) => new(Noon.AddSeconds(seconds), factors) { IncludesAtmosphere = true, BaseAntenna = Antenna };

    private static EpochCorrections[] Pass(params EpochCorrections[] epochs) => [.. new Rtcm2Decoder().Decode([.. epochs.SelectMany(new Rtcm2Encoder().Encode)], Noon)];

    /// <summary>Ten epochs of 20 GPS satellites, which take two messages, and one of GLONASS.</summary>
    private static byte[][] Stream() =>
        [.. Enumerable.Range(-5, 10).Select(i => Epoch(3 * i, [.. Enumerable.Range(1, 20).Select(n => Factor($"G{n}", n, 0)), Factor("R03", 3, 0)])).Select(new Rtcm2Encoder().Encode)];

    /// <summary>The same messages with another station number; their data is untouched.</summary>
    private static byte[] AsStationOne(byte[] bytes)
    {
        List<Rtcm2Message> messages = [];
        new Rtcm2Framer().Add(bytes, messages);
        uint word = 0;
        return
        [
            .. messages.SelectMany(message => message.Data.Chunk(3).Select(data => (uint)((data[0] << 16) | (data[1] << 8) | data[2])).Prepend(message.SecondWord).Prepend(message.FirstWord | 1))
                .Select(data => word = Rtcm2Word.Seal(data, word))
                .SelectMany(sent => Enumerable.Range(0, 30).Select(bit => (int)(sent >> (29 - bit)) & 1))
                .Chunk(6).Select(bits => (byte)(0x40 + bits.Select((bit, place) => bit << place).Sum())),
        ];
    }

    private static double Number(JsonElement element, string name) => element.GetProperty(name).GetDouble();

    private static IEnumerable<(int Satellite, int Udre, int Issue, double CodeM, double RateMps)> Satellites(JsonElement message, string issue) =>
        message.GetProperty("satellites").EnumerateArray().Select(each =>
            (Number(each, "ident") is > 0 and var number ? (int)number : 32, (int)Number(each, "udre"), (int)Number(each, issue), Number(each, "prc"), Number(each, "rrc")));

    private static JsonElement[] Gpsdecode(byte[] bytes)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("log"), bytes);
        return [.. ExternalProgram.Run("gpsdecode", [], folder.File("log")).Output.Split('\n').Where(line => line.Contains("RTCM2", StringComparison.Ordinal)).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];
    }
}
