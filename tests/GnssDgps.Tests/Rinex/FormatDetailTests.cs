using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Rinex;

public class FormatDetailTests
{
    [Fact]
    public void A_list_of_types_that_is_longer_than_its_count_is_used()
    {
        string version2 = Header2().Replace("     2    C1", "     1    C1") + Epochs2(0);
        foreach (Recording read in new[] { Observe(Header3(types: "G    1 C1C L1C") + Epochs3(0)), Observe(version2) })
        {
            read.Signals().Should().Equal("G01 1C 21000000 110000000", "G02 1C 22000000 115000000");
            read.Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("announces 1 observation types but lists 2");
        }
    }

    [Theory]
    [InlineData(0, 25)]
    [InlineData(10, 25)]
    [InlineData(15, 25)]
    public void The_epochs_of_a_damaged_stretch_are_counted_wherever_it_lies(int first, int count)
    {
        string Body(Func<int[], string> epochs) => string.Concat(Enumerable.Range(0, 40)
            .Select(second => second >= first && second < first + count ? "?" + epochs([second])[1..] : epochs([second])));

        foreach (string text in new[] { Header3() + Body(Epochs3), Header2() + Body(Epochs2) })
        {
            Observe(text).Diagnostics.Single(each => each.Code == DiagnosticCode.DamagedRecord).Message.Should().EndWith("damaged: 25.");
        }
    }

    [Fact]
    public void Epochs_that_are_overwritten_past_recognition_are_counted_by_their_time() =>
        Observe(Header3() + Epochs3(0, 2, 4) + new string('#', 500) + "\n" + Epochs3(30, 32))
            .Diagnostics.Should().ContainSingle().Which.Message.Should().EndWith("damaged: 12.");

    [Theory]
    [InlineData("                      12345", null, 12)]
    [InlineData("      -0.000123456789 98765", -0.000123456789, 99)]
    [InlineData("       0.000123456789", 0.000123456789, 0)]
    public void The_further_digits_of_rinex_402_belong_to_the_time_tag(string rest, double? offsetS, int nanoseconds)
    {
        ObservationEpoch read = Observe(Header3(version: "4.02") + Tag3(0, 1).TrimEnd() + rest + "\nG01" + Values(21e6)).Epochs[0];

        read.ReceiverClockOffsetS.Should().Be(offsetS);
        (read.Time.Nanoseconds - Start.Nanoseconds).Should().Be(nanoseconds);
    }

    [Theory]
    [InlineData("     0")]
    [InlineData("     1")]
    public void Converting_keeps_whether_the_clock_offset_is_applied(string flag)
    {
        string line = Line(flag, "RCV CLOCK OFFS APPL");
        Recording read = Observe(Header3(line) + Tag3(0, 1).TrimEnd() + "       0.000123456789\nG01" + Values(21e6));

        Written(stream => RinexWriter.Write(read, stream)).Should().Contain(line);
    }

    [Fact]
    public void A_time_mark_that_convbin_calls_not_valid_stays_so_after_converting()
    {
        string comment = Line(" Time mark is not valid", "COMMENT");
        string version3 = Header3() + Epochs3(0) + Tag3(1, 1, 5) + comment + Tag3(2, 0, 5) + Epochs3(3);
        string version2 = Header2() + Epochs2(0) + Tag2(1, "", 5).Replace("5  0\n", "5  1") + comment + Tag2(2, "", 5) + Epochs2(3);
        foreach (Recording read in new[] { Observe(version3), Observe(version2) })
        {
            Observe(Written(stream => RinexWriter.Write(read, stream))).Events
                .Select(each => each.HasInvalidTime).Should().Equal(true, false);
            read.Diagnostics.Should().BeEmpty();
        }
    }

    [Theory]
    [InlineData("-2.793967723846E-09", -2.793967723846E-09)]
    [InlineData(" 0.000000000000E+00", 0.0)]
    [InlineData("  .999999999999E+09", null)]
    [InlineData("                   ", null)]
    public void The_group_delay_of_glonass_is_kept_and_an_unknown_one_is_left_blank(string field, double? delayS)
    {
        NavigationData read = Navigate(NavigationHeader(version: "3.05") + Glonass() + $"{"",23}{field} 2.000000000000E+00\n");

        read.Ephemerides.Cast<GlonassEphemeris>().Single().GroupDelayS.Should().Be(delayS);
        Written(stream => RinexWriter.Write(read, stream)).Split('\n')[^2][23..42]
            .Should().Be(delayS is null ? new string(' ', 19) : field);
    }

    private static string Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
