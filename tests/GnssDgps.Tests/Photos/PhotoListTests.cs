using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Photos;
using static GnssDgps.Tests.Photos.Fixtures;

namespace GnssDgps.Tests.Photos;

public class PhotoListTests
{
    private static readonly DateTime Noon = new(2024, 3, 10, 12, 0, 0);

    [Theory]
    [InlineData(-78.1, -90, 0, 281.9, 0, 0)]
    [InlineData(30, -45, 0, 30, 45, 0)]
    [InlineData(82.4, 0, 0, 82.4, 90, 0)]
    [InlineData(30, -90, 180, 210, 0, 0)]
    [InlineData(30, -90, 10, 40, 0, 0)]
    public void A_gimbals_angles_are_counted_from_straight_down(
        double yaw, double pitch, double roll, double wantedYaw, double wantedPitch, double wantedRoll)
    {
        double[] expected = [wantedYaw, wantedPitch, wantedRoll];
        CameraAttitude attitude = CameraAttitude.FromGimbal(yaw, pitch, roll);

        new[] { attitude.YawDeg, attitude.PitchDeg, attitude.RollDeg }.Should().Equal(expected, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    /// <summary>ExifTool gives the gimbal's yaw, pitch and roll as -78.1, -6.9, 0 and 82.4, 0, 0.</summary>
    [FactNeeding(Needs.SharedData)]
    public void Real_images_carry_their_attitude_into_the_lists()
    {
        string[] expected = [",281.90,83.10,0.00", ",82.40,90.00,0.00"];
        foreach ((Photo photo, string angles) in PhotoFolder.Read(Repository.Shared("files/dji")).Photos.Zip(expected))
        {
            var survey = PhotoSurvey.Locate(AtRest(), Marks(3), [photo]);

            Text(survey, PhotoFormat.Csv).Should().Contain(",z_m,yaw_deg,pitch_deg,roll_deg\n").And.EndWith(angles + "\n");
            Text(survey, PhotoFormat.Pix4D).Should().Contain($",500.0000{angles},0.0100,");
            Text(survey, PhotoFormat.OpenDroneMap).Should().Contain(" 500.0000 nan nan nan ");
        }
    }

    [Fact]
    public void An_ambiguous_image_labels_no_position_in_any_format()
    {
        var survey = PhotoSurvey.Locate(AtRest(), Marks(2, 4, 6, 8), [new Photo("a.jpg", Noon), new Photo("b.jpg", Noon.AddSeconds(2))]);

        string[] csv = Text(survey, PhotoFormat.Csv).Split('\n')[1..^1];
        csv.Should().OnlyContain(line => line.StartsWith("event_"))
            .And.Contain(line => line.Contains(",ambiguous,") && line.EndsWith(",a.jpg"));
        Text(survey, PhotoFormat.Pix4D).Should().NotContain(".jpg");
        Text(survey, PhotoFormat.OpenDroneMap).Should().Contain("\n# ambiguous: a.jpg ").And.NotContain("\na.jpg");
        Text(survey, PhotoFormat.GeoJson).Should().Contain("\"likely_image\":\"a.jpg\"").And.NotContain("\"label\":\"a.jpg\"");
        Text(survey, PhotoFormat.Kml).Should().Contain("ambiguous").And.NotContain("<name>a.jpg");
    }

    [Fact]
    public void GeoJson_and_Kml_hold_every_row_and_names_stay_text()
    {
        const string Name = "<b>\"é\"&.jpg";
        int[] seconds = [3, 7, 19, 40];
        var survey = PhotoSurvey.Locate(AtRest(), Marks(3, 7, 19, 40), seconds.Select(s => new Photo(s + Name, Noon.AddSeconds(s))));

        using var json = JsonDocument.Parse(Text(survey, PhotoFormat.GeoJson));
        JsonElement features = json.RootElement.GetProperty("features");
        features[0].GetProperty("properties").GetProperty("label").GetString().Should().Be(3 + Name);
        features[0].GetProperty("geometry").GetProperty("coordinates").EnumerateArray().Select(each => each.GetDouble())
            .Should().Equal(8, 47, 500);
        features[3].GetProperty("geometry").ValueKind.Should().Be(JsonValueKind.Null);

        XNamespace kml = "http://www.opengis.net/kml/2.2";
        XElement[] marks = [.. XDocument.Parse(Text(survey, PhotoFormat.Kml)).Descendants(kml + "Placemark")];
        marks.Should().HaveCount(4);
        marks[0].Elements(kml + "name").Single().Value.Should().Be(3 + Name);
        marks[0].Descendants(kml + "coordinates").Single().Value.Should().Be("8.000000000,47.000000000");
    }

    /// <summary>The easting and northing are from PROJ's cs2cs, EPSG:4269 to EPSG:2263.</summary>
    [Fact]
    public void In_a_grid_in_feet_only_Pix4D_takes_the_height_in_feet()
    {
        Ecef place = new Geodetic(40.75, -73.9, 120).ToEcef();
        DgpsResult track = Track(Enumerable.Range(0, 9).Select(second => Epoch(second, place.RelativeTo(Origin))));
        var survey = PhotoSurvey.Locate(track, Marks(3), [new Photo("a.jpg", Noon)]);
        var options = new ExportOptions { Grid = MapGrid.FromEpsg(2263) };

        string[] csv = Text(survey, PhotoFormat.Csv, options).Split('\n');
        string[] geo = Text(survey, PhotoFormat.OpenDroneMap, options).Split('\n');
        string[] pix4D = Text(survey, PhotoFormat.Pix4D, options).Split('\n');

        csv[0].Should().EndWith(",z_m,easting,northing,crs");
        ShouldBeNear(csv[1].Split(',')[^3..^1], 1011957.281, 212537.702);
        geo[0].Should().Be("EPSG:2263");
        geo[2].Should().Contain("datum is taken to be the grid's");
        ShouldBeNear(geo[3].Split(' ')[1..4], 1011957.281, 212537.702, 120);
        ShouldBeNear(pix4D[1].Split(',')[1..4], 1011957.281, 212537.702, 393.7);
        pix4D[1].Should().EndWith(",0.0100,0.0100");
    }

    private static void ShouldBeNear(string[] fields, params double[] expected) =>
        fields.Select(field => double.Parse(field, CultureInfo.InvariantCulture))
            .Should().Equal(expected, (a, b) => Math.Abs(a - b) < 0.002);

    private static string Text(PhotoSurvey survey, PhotoFormat format, ExportOptions? options = null)
    {
        using var stream = new MemoryStream();
        PhotoWriter.Write(survey, options ?? new(), stream, format);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
