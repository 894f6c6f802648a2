using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Products;
using GnssDgps.Tests.Planning;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Input;

/// <summary>Files that are recognised, though they give no positions.</summary>
public class OtherKindsTests
{
    [Theory]
    [InlineData("YUMA")]
    [InlineData("SEM")]
    public void An_almanac_is_described_without_a_guess_at_its_rollover(string format)
    {
        GnssFile file = GnssReader.Read(Source(format == "SEM" ? Almanacs.Sem() : Almanacs.Yuma()));

        ProductFile almanac = file.Products.Single();
        (file.Format, almanac.Kind, almanac.RecordCount).Should().Be((format, ProductKind.Almanac, 24));
        almanac.Satellites.Select(satellite => satellite.Number).Should().Equal(Enumerable.Range(1, 24));
        almanac.First.Should().BeNull();
        file.Navigation.Should().BeNull();
    }

    [Fact]
    public void An_almanac_with_a_whole_week_is_dated() =>
        GnssReader.Read(Source(Almanacs.Yuma(week: 2148))).Products.Single().First.Should().Be(GpsTime.FromWeek(2148, 0));

    [Fact]
    public void An_almanac_given_for_ephemerides_is_sent_to_plan()
    {
        InputFileException refusal = Assert.Throws<InputFileException>(() => GnssReader.ReadNavigation(Source(Almanacs.Yuma())));

        refusal.Code.Should().Be(ErrorCode.WrongKindOfFile);
        refusal.Message.Should().Contain("YUMA or SEM almanac").And.Contain("give it to plan");
    }

    [Fact]
    public void The_advice_for_an_NMEA_log_names_every_maker()
    {
        const string Sentence = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";

        string message = Assert.Throws<InputFileException>(() => GnssReader.Read(Source(Sentence))).Message;

        message.Should().ContainAll("NMEA log", "RXM-RAWX", "MeasEpoch", "RANGEB", "SkyTraq", "RTCM 3");
    }

    private static InputSource Source(string text) => InputSource.FromStream(new MemoryStream(Encoding.ASCII.GetBytes(text)), "test");
}
