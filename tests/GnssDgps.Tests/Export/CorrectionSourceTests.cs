using System.Text.Json.Nodes;
using System.Xml.Linq;
using GnssDgps.Corrections;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Tests.Export;

/// <summary>How the formats name a track with no base, and its frame.</summary>
public class CorrectionSourceTests
{
    [Theory]
    [InlineData(CorrectionSource.Sbas, "sbas", "3", ",W,2,", ",D,V*", "dgps")]
    [InlineData(CorrectionSource.PreciseProducts, "precise", "6", ",W,3,", ",P,V*", "3d")]
    public void Every_format_names_the_source(CorrectionSource source, string key, string flag, string gga, string rmc, string fix)
    {
        DgpsResult result = Of(source, "WGS84");

        result.Text(TrackFormat.Csv).Lines().Skip(1).Select(row => row.Split(',')[3]).Should().Equal(key, key, "standalone");
        result.Text(TrackFormat.Pos).Lines().Where(line => line[0] != '%')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[5]).Should().Equal(flag, flag, "5");
        string[] sentences = result.Text(TrackFormat.Nmea).Lines();
        sentences.Where(each => each.Contains(gga, StringComparison.Ordinal)).Should().HaveCount(2).And.AllSatisfy(
            each => each.Should().Contain(",M,,*", "no base gives an age"));
        sentences.Count(each => each.Contains(rmc, StringComparison.Ordinal)).Should().Be(2);
        result.Text(TrackFormat.Gpx).Should().Contain($"<type>{key}</type><fix>{fix}</fix>").And.NotContain("ageofdgpsdata");
        result.Text(TrackFormat.Kml).Should().Contain($"<name>{key}</name>").And.NotContainAny(">code<", ">smoothed<");
        result.Text(TrackFormat.GeoJson).Should().Contain($"\"track\",\"quality\":\"{key}\"").And.NotContainAny("code", "smoothed");
    }

    [Fact]
    public void Every_format_states_a_frame_that_is_not_wgs84()
    {
        DgpsResult result = Of(CorrectionSource.PreciseProducts, "IGS20");
        string Element(TrackFormat format, string name) =>
            XElement.Parse(result.Text(format)).Descendants().Single(each => each.Name.LocalName == name).Value;

        string[] rows = result.Text(TrackFormat.Csv).Lines();
        rows.Select(row => row.Split(',')[^1]).Should().Equal("frame", "IGS20@2024.164", "IGS20@2024.164", "IGS20@2024.164");
        result.Text(TrackFormat.Nmea).Should().StartWith("$GNTXT,01,01,02,frame IGS20@2024.164*");
        string?[] headers =
        [
            result.Text(TrackFormat.Pos),
            Element(TrackFormat.Gpx, "desc"),
            Element(TrackFormat.Kml, "description"),
            (string?)JsonNode.Parse(result.Text(TrackFormat.GeoJson))!["description"],
        ];
        headers.Should().AllSatisfy(text => text.Should().Contain("IGS20 at epoch 2024.164").And.Contain("0.9 m from ETRS89"));
    }

    [Theory]
    [InlineData(TrackFormat.Csv)]
    [InlineData(TrackFormat.Nmea)]
    [InlineData(TrackFormat.Pos)]
    [InlineData(TrackFormat.GeoJson)]
    [InlineData(TrackFormat.Kml)]
    public void A_products_name_for_its_frame_stays_text(TrackFormat format) =>
        Of(CorrectionSource.PreciseProducts, "=<\",$").Text(format).Should().Contain("_____").And.NotContain("=<");

    private static DgpsResult Of(CorrectionSource source, string frame)
    {
        EpochSolution[] epochs =
            [Tracks.Epoch(0, SolutionQuality.Smoothed), Tracks.Epoch(1, SolutionQuality.Code), Tracks.Epoch(2, SolutionQuality.Standalone)];
        Array.ForEach(epochs, epoch => epoch.SourceOffered = source);
        return new DgpsResult(epochs, [], new CorrectionSeries([]))
        {
            HasBase = false,
            CorrectionSource = source,
            Frame = new CoordinateFrame(frame, 2024.164),
        };
    }
}
