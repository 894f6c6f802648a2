using System.Text.Json;
using System.Xml.Linq;
using GnssDgps.Cli;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Reports;
using GnssDgps.Simulation;
using GnssDgps.Tests.Reports;

namespace GnssDgps.Tests.Export;

/// <summary>Every output of a simulated drive on which the receiver has two satellites for two epochs, then none for two.</summary>
public class BridgedEpochTests
{
    private const int FirstBridged = 30;
    private const int BridgedCount = 4;

    private static readonly Simulated Drive = Simulated.From(
        new Scenario { Motion = Motion.Car, DurationSeconds = 60, EventSeconds = [29.5, 31.5, 32.5] });

    [Theory]
    [InlineData(true, "code", "4")]
    [InlineData(false, "standalone", "5")]
    public void Every_track_format_keeps_them(bool hasBase, string quality, string posFlag)
    {
        DgpsResult result = Solve(hasBase);
        int total = result.Epochs.Count;
        const int Empty = FirstBridged + 2;

        string[] csv = result.Text(TrackFormat.Csv).Lines();
        var row = csv[0].Split(',').Zip(csv[1 + Empty].Split(',')).ToDictionary();
        row.Should().Contain("quality", quality).And.Contain("reason", "bridged").And.Contain("satellites_used", "0");
        row.Should().Contain("hdop", "").And.Contain("standalone_x_m", "");
        row["sd_up_m"].Should().NotBeEmpty();

        string[] pos = [.. result.Text(TrackFormat.Pos).Lines().Where(line => line[0] != '%')];
        pos.Should().HaveCount(total);
        pos[Empty].Split(' ', StringSplitOptions.RemoveEmptyEntries)[5..7].Should().Equal(posFlag, "0");

        string[] nmea = result.Text(TrackFormat.Nmea).Lines();
        nmea[4 * Empty].Split(',')[12].Should().Be("E");
        nmea[(4 * Empty) + 1].Split(',')[6..9].Should().Equal("6", "00", "");
        nmea.Count(line => line.StartsWith("$GNGGA", StringComparison.Ordinal) && line.Split(',')[6] == "6").Should().Be(BridgedCount);

        XElement[] points = [.. XDocument.Parse(result.Text(TrackFormat.Gpx)).Descendants().Where(each => each.Name.LocalName == "trkpt")];
        points.Should().HaveCount(total);
        points[Empty].Elements().Select(each => each.Name.LocalName).Should().Contain("sat").And.NotContain(["fix", "hdop"]);

        XDocument.Parse(result.Text(TrackFormat.Kml)).Descendants().Count(each => each is { Name.LocalName: "value", Value: "bridged" })
            .Should().Be(BridgedCount);
        using var map = JsonDocument.Parse(result.Text(TrackFormat.GeoJson));
        map.RootElement.GetProperty("features").EnumerateArray()
            .Where(feature => feature.GetProperty("properties").ToString().Contains("\"reason\":\"bridged\"", StringComparison.Ordinal))
            .Select(feature => feature.GetProperty("geometry").GetProperty("type").GetString())
            .Should().Equal(Enumerable.Repeat("Point", BridgedCount));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_summary_and_the_report_show_them(bool hasBase)
    {
        DgpsResult result = Solve(hasBase);
        Ecef? start = result.Epochs[0].Position;

        Summary.Of(result, "", start, null).Should().Contain($"{BridgedCount} x bridged").And.NotContain("NaN");
        SummaryJson.Of(result, null, start, null, new ExportOptions()).Should().Contain("\"reason\": \"bridged\"");
        new ReportPage(result).Strokes("Ground track", "bridged").Should().HaveCount(BridgedCount);
        new ReportPage(result, new ReportOptions { KnownPosition = start }).Section("verdict").Should().Contain("4 epochs, bridged");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Photos_beside_and_among_them_lie_within_their_sigmas(bool hasBase)
    {
        IReadOnlyList<CameraPosition> cameras = PhotoSurvey.Locate(Solve(hasBase)).Cameras;

        cameras.Should().HaveCount(3);
        foreach ((CameraPosition camera, var truth) in cameras.Zip(Drive.Truth.Events))
        {
            double errorM = (camera.Position!.Value - Simulated.ToEcef(truth.Position)).Length;
            errorM.Should().BeLessThan(3 * camera.Covariance!.Value.StandardDeviation.Length).And.BeLessThan(10);
        }
    }

    private static DgpsResult Solve(bool hasBase)
    {
        static int Kept(int index) => (index - FirstBridged) switch
        {
            0 or 1 => 2,
            2 or 3 => 0,
            _ => int.MaxValue,
        };

        var rover = new Recording(
            Drive.Rover.Name,
            Drive.Rover.Station,
            Drive.Rover.Epochs.Select((epoch, index) => new ObservationEpoch(epoch.Time, epoch.Observations.Take(Kept(index)))))
        {
            Events = Drive.Rover.Events,
        };
        return hasBase ? Drive.Options.Process(Drive.Base, rover, Drive.Navigation) : Drive.Options.Locate(rover, Drive.Navigation);
    }
}
