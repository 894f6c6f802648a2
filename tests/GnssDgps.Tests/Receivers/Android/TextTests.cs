using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Tests.Hardening;
using GnssDgps.Tests.Input.Unpacking;
using static GnssDgps.Tests.Receivers.Android.RawLine;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Receivers.Android;

public class TextTests
{
    private static readonly RawLine First = new() { Frequency = "1.17645005E9", CodeType = "X" };
    private static readonly string Records = $"{First}Fix,gps,1,2\nNMEA,$GPTXT,a*02,5\n\n{First.After(1)}{First.After(2)}";
    private static readonly string Log = Header + Records;

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-8", "\r\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    public void Encodings_line_ends_and_packing_change_nothing(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);

        GnssFile file = GnssReader.Read(Source(Packing.Gzip([.. encoding.Preamble, .. encoding.GetBytes(Log.Replace("\n", lineEnd))])));

        file.Format.Should().Be("Android GnssLogger");
        All(file.Observations!.Epochs).Should().HaveCount(3).And.Equal(All(Observe(Log).Epochs));
        file.Observations.Diagnostics.Outline().Should().Be("UnusedRecords line 5 x2");
        file.Observations.Diagnostics[0].Message.Should().EndWith("Fix (1), NMEA (1).");
    }

    [Fact]
    public void Columns_are_found_by_name()
    {
        IEnumerable<string> reversed = Log.Split('\n').Select(line => line.Split(',') is [("Raw" or "# Raw") and var type, .. var rest]
            ? $"{type},{string.Join(", ", rest.AsEnumerable().Reverse())}"
            : line);

        All(Observe(string.Join('\n', reversed)).Epochs).Should().Equal(All(Observe(Log).Epochs));
    }

    [Fact]
    public void Without_a_header_the_usual_order_is_taken_and_stated()
    {
        Recording recording = Observe(Records);

        All(recording.Epochs).Should().Equal(All(Observe(Log).Epochs));
        recording.Diagnostics.Outline().Should().Be("ColumnsAssumed line 1 x1; UnusedRecords line 2 x2");
    }

    [Fact]
    public void A_header_that_lacks_a_column_is_refused_by_its_name() =>
        FluentActions.Invoking(() => Observe(Log.Replace(",Svid,", ",Sv,")))
            .Should().Throw<InputFileException>().WithMessage("*Line 4: *names no column Svid*");

    [Theory]
    [InlineData(",35.5,", ",35.5,,", "38 columns where the header names 37")]
    [InlineData(",35.5,", ",3x.5,", "its Cn0DbHz is")]
    [InlineData("-1330660000000000000", "-1.33066E+18", "its FullBiasNanos is")]
    [InlineData("Raw,", "Fix,1Raw,", "not one GnssLogger record")]
    [InlineData("Raw,", "\0\0", "not one GnssLogger record")]
    public void A_damaged_line_gives_its_cause_and_place(string sound, string damaged, string cause)
    {
        Recording recording = Observe($"{Header}{First}{First.After(1).ToString().Replace(sound, damaged)}{First.After(2)}");

        recording.Epochs.Should().HaveCount(2);
        recording.Diagnostics.Outline().Should().Be("DamagedRecord line 5 x1");
        recording.Diagnostics[0].Should().Match<Diagnostic>(each => each.File == "test.rnx" && each.Message.Contains(cause));
    }

    [Fact]
    public void A_cut_record_is_left_out()
    {
        Observe($"{Header}{First}{First.After(1)}"[..^20]).Diagnostics.Outline().Should().Be("TruncatedFile line 5 x1");
        Observe($"{Header}{First}{First.After(1)}"[..^1]).Epochs.Should().HaveCount(2);
    }

    [Fact]
    public void Lines_columns_and_epochs_have_limits()
    {
        Recording longLine = Observe($"{Header}Raw,{new string('1', 100_000)}\n{First}");
        Recording crowded = Observe(Header + string.Concat(Enumerable.Repeat(First, 1001)));

        longLine.Diagnostics.Outline().Should().Be("DamagedRecord line 4 x1");
        longLine.Epochs.Should().ContainSingle();
        crowded.Diagnostics.Single(each => each.Code == DiagnosticCode.DamagedRecord).Count.Should().Be(2);
        FluentActions.Invoking(() => Observe(Header.TrimEnd() + new string(',', 300) + "\n" + First))
            .Should().Throw<InputFileException>().WithMessage("*more than 256 columns*");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(77)]
    public void A_stream_gives_each_epoch_when_the_next_begins(int portion)
    {
        var decoder = new GnssDecoder("phone");

        DecodedData[] parts = [.. Encoding.ASCII.GetBytes(Log.Replace("\n", "\r\n")).Chunk(portion).Select(bytes => decoder.Decode(bytes))];

        parts.SelectMany(part => part.Epochs).Should().HaveCount(2);
        parts.SelectMany(part => part.Stations).Single().ReceiverType.Should().Be("Maker Phone 1");
        All([.. parts.SelectMany(part => part.Epochs), .. decoder.Flush().Epochs]).Should().Equal(All(Observe(Log).Epochs));
        decoder.GetDiagnostics().Outline().Should().Be("UnusedRecords line 5 x2");
    }

    [Fact]
    public void Pieces_of_a_log_are_read_as_the_whole()
    {
        int cut = Log.LastIndexOf("Raw,", StringComparison.Ordinal) - 30;

        Recording joined = GnssReader.ReadObservations([Source(Log[cut..], "b"), Source(Log[..cut], "a")]);

        All(joined.Epochs).Should().Equal(All(Observe(Log).Epochs));
    }

    /// <summary>The log holds the simulated rover's GPS and Galileo signals, with codes rounded to a nanosecond.</summary>
    [Fact]
    public void A_log_is_processed_as_a_rover()
    {
        DgpsResult whole = DgpsProcessor.Configure().Process(Originals.Base, Originals.Rover, Originals.Ephemerides);

        DgpsResult phone = DgpsProcessor.Configure().Process(Originals.Base, Observe(LogOf(Originals.Rover)), Originals.Ephemerides);

        phone.Epochs.Zip(whole.Epochs, (one, other) => (one.Position!.Value - other.Position!.Value).Length)
            .Should().HaveCount(whole.Epochs.Count).And.OnlyContain(distanceM => distanceM < 3);
    }

    private static (long Time, Observation Observation)[] All(IEnumerable<ObservationEpoch> epochs) =>
        [.. epochs.SelectMany(epoch => epoch.Observations.Select(each => (epoch.Time.Nanoseconds, each)))];
}
