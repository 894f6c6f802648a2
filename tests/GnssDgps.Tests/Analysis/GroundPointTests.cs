using System.Globalization;
using System.Text;
using GnssDgps.Analysis;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Timing;
using static GnssDgps.Tests.Photos.Fixtures;

namespace GnssDgps.Tests.Analysis;

public class GroundPointTests
{
    private const string Times = "2024-06-24 08:20:00,2024-06-24 08:21:00";

    [Fact]
    public void Fixed_epochs_outrank_float_ones_and_their_number_does_not_shrink_the_sigma()
    {
        GroundPoint point = Point(i => i < 40 ? Epoch(i, new Enu(0.3, 0, 0), null, SolutionQuality.Smoothed, 0.2) : Epoch(i, default(Enu)));

        point.Should().BeEquivalentTo(new { Quality = SolutionQuality.Fixed, Status = PointStatus.Steady, EpochCount = 20 });
        Offset(point).Length.Should().BeLessThan(1e-6);
        point.Covariance!.Value.StandardDeviation.Up.Should().BeApproximately(0.01, 1e-9);
    }

    [Theory]
    [InlineData(SolutionQuality.Fixed, 0.01)]
    [InlineData(SolutionQuality.Smoothed, 0.3)]
    public void Walking_away_at_the_end_is_trimmed(SolutionQuality quality, double sigmaM)
    {
        GroundPoint point = Point(i => Epoch(i, new Enu(Math.Max(0, i - 49) * 0.4, 0, 0), null, quality, sigmaM));

        point.Should().BeEquivalentTo(new { Status = PointStatus.Trimmed, EpochCount = 50, End = Start.AddSeconds(49) });
        Offset(point).Length.Should().BeLessThan(1e-6);
    }

    [Theory]
    [InlineData(30, SolutionQuality.Fixed)]
    [InlineData(55, SolutionQuality.Smoothed)]
    public void Two_places_in_one_occupation_are_flagged_with_a_sigma_that_spans_them(int count, SolutionQuality quality)
    {
        GroundPoint point = Point(i => i < count ? Epoch(i, default(Enu), null, quality, 0.05) : Epoch(i, new Enu(2, 0, 0)));

        point.Status.Should().Be(PointStatus.Moved);
        point.Covariance!.Value.StandardDeviation.East.Should().BeGreaterThan(1);
    }

    [Theory]
    [InlineData(1.51, PointStatus.Steady, 0.01)]
    [InlineData(1.70, PointStatus.Disagrees, 0.10)]
    public void Repeated_occupations_are_compared(double secondPoleM, PointStatus status, double sigmaM)
    {
        var survey = PointSurvey.Locate(AtRest(), [Visit("A", 0, 9, 1.5), Visit("B", 100, 109), Visit("A", 20, 29, secondPoleM)]);

        survey.Points.Select(each => each.Status).Should().Equal(status, PointStatus.NoPosition);
        GroundPoint point = survey.Points[0];
        point.RepeatVerticalM.Should().BeApproximately(secondPoleM - 1.5, 1e-6);
        Offset(point).Up.Should().BeApproximately(-(1.5 + secondPoleM) / 2, 1e-6);
        point.Covariance!.Value.StandardDeviation.Up.Should().BeApproximately(sigmaM, 1e-6);
        survey.Warnings.Any(each => each.Code == DiagnosticCode.OccupationsDisagree).Should().Be(status == PointStatus.Disagrees);
    }

    [Fact]
    public void No_records_and_a_list_of_another_day_are_errors()
    {
        FluentActions.Invoking(() => PointSurvey.Locate(AtRest())).Should().Throw<DgpsException>().WithMessage("*no new-site records*");
        FluentActions.Invoking(() => PointSurvey.Locate(AtRest(), [Visit("A", 86_400, 86_460)])).Should()
            .Throw<DgpsException>().WithMessage("*from 2024-03-11*runs from 2024-03-10*");
    }

    [Fact]
    public void The_file_names_its_heights_and_keeps_a_name_as_text()
    {
        var survey = PointSurvey.Locate(AtRest(), [Visit("=A", 0, 9, 2), Visit("B", 100, 109)]);
        using var stream = new MemoryStream();

        PointWriter.Write(survey, stream, new ExportOptions { Geoid = Gtx.Level(48), Grid = MapGrid.FromEpsg(32632) });

        string[][] rows = [.. Encoding.UTF8.GetString(stream.ToArray()).TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        rows.Should().HaveCount(3).And.OnlyContain(row => row.Length == rows[0].Length);
        Dictionary<string, string> first = rows[0].Zip(rows[1]).ToDictionary();
        first.Should().Contain("ellipsoidal_height_m", "498.0000").And.Contain("sea_level_height_m", "450.0000")
            .And.Contain("epochs", "10");
        first["name"].Should().Contain("'=A");

        // From PROJ: echo 47 8 | cs2cs -d 4 EPSG:4326 EPSG:32632
        double.Parse(first["easting"], CultureInfo.InvariantCulture).Should().BeApproximately(423974.6879, 0.001);
        double.Parse(first["northing"], CultureInfo.InvariantCulture).Should().BeApproximately(5205649.3477, 0.001);
    }

    /// <summary>A real antenna at rest, whose file is given site records that claim poles of two heights.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData(null, 0)]
    [InlineData(0.7, 0)]
    [InlineData(0.7, 12)]
    public void Each_site_is_under_its_own_pole_whatever_the_track_has(double? givenM, int skipped)
    {
        var real = new RealCase("gsi-0759-3040");
        using var folder = new TempFolder();
        List<string> lines = [.. File.ReadAllLines(real.RoverPath)];
        int[] epochs =
            [.. lines.Index().Where(line => line.Item.StartsWith(" 05  4  2", StringComparison.Ordinal)).Select(line => line.Index)];
        string moving = $"{2,29}  0";
        string[] Site(string name, string height) =>
            [$"{3,29}  2", $"{name,-60}MARKER NAME", $"{height,14}{"0.0000",14}{"0.0000",14}{"",18}ANTENNA: DELTA H/E/N"];
        lines.InsertRange(epochs[70], [moving]);
        lines.InsertRange(epochs[50], Site("B", "2.2500"));
        lines.InsertRange(epochs[40], [moving]);
        lines.InsertRange(epochs[10], Site("A", "1.5000"));
        File.WriteAllLines(folder.File("rover.05o"), lines);
        DgpsOptions options = DgpsProcessor.Configure().WithBasePosition(real.BasePosition).WithBaseAntennaHeight(0)
            .WithMode(ProcessingMode.Fixed);
        options = givenM is { } heightM ? options.WithRoverAntennaHeight(heightM) : options;
        GpsTime midnight = GpsTime.FromCalendar(new DateTime(2005, 4, 2));
        options = skipped > 0 ? options.WithSpan(midnight.AddSeconds((skipped * 30) - 1), null) : options;
        DgpsResult result = options.Process(real.BasePath, folder.File("rover.05o"), real.NavigationPaths[0]);

        IReadOnlyList<GroundPoint> points = PointSurvey.Locate(result).Points;
        GroundPoint listed = PointSurvey.Locate(result, [new("C", midnight.AddSeconds(900), midnight.AddSeconds(1800), 1)]).Points[0];

        points.Select(each => (each.Name, each.EpochCount, each.PoleHeightM)).Should()
            .Equal(("A", 40 - Math.Max(10, skipped), 1.5), ("B", 20, 2.25));
        foreach (GroundPoint point in points.Append(listed))
        {
            point.Status.Should().Be(PointStatus.Steady);
            (point.Position!.Value.RelativeTo(real.Truth) + new Enu(0, 0, point.PoleHeightM!.Value)).Length.Should().BeLessThan(0.03);
        }
    }

    [Theory]
    [InlineData($"P 1,{Times},1.8")]
    [InlineData($"\uFEFFField book\r\n\r\nPoint,Start time,End time,Note,Pole height (m)\r\n\"P 1\", {Times},\"a, b\",1.800 m\r\n,,,\r\n")]
    [InlineData("sep=;\nP 1;24.06.2024 08:20:00;2024/06/24 8:21;1,8;")]
    [InlineData("# a note\n\"P 1\"  2024-06-24 08:19:42 UTC  2024-06-24T10:20:42+02:00 1.8")]
    [InlineData("hi\tend_utc\tstart_utc\tname\n1.8\t2024-06-24 08:20:42\t2024-06-24 08:19:42.000\tP 1")]
    public void Lists_are_read_as_people_write_them(string text)
    {
        GpsTime start = GpsTime.FromWeek(2320, 86_400 + 30_000);

        Read(text).Should().Equal(new Occupation("P 1", start, start.AddSeconds(60), 1.8));
    }

    [Theory]
    [InlineData($"A,{Times},180", 1, "not a pole height in metres")]
    [InlineData($"A,{Times},1.8\nB,2024-06-24 09:00,2024-06-24 09:01,", 2, "no pole height")]
    [InlineData($"A,{Times},NaN", 1, "not a pole height in metres")]
    [InlineData($"A,{Times},1,8", 1, "needs quotes")]
    [InlineData($"name,start,end,height_ft\nA,{Times},6", 1, "pole_height_m")]
    [InlineData("\nA,06/07/2024 08:20:00,06/07/2024 08:21:00", 2, "year first")]
    [InlineData("A,2024-06-24 08:21:00,2024-06-24 08:20:00", 1, "before the start")]
    [InlineData($"A,{Times}\nB,{Times}", 2, "overlaps that of line 1")]
    public void A_doubtful_line_is_refused(string text, int line, string cause) =>
        FluentActions.Invoking(() => Read(text)).Should().Throw<InputFileException>().WithMessage($"*line {line}: *{cause}*");

    [Fact]
    public void Damaged_lists_are_read_or_refused()
    {
        var random = new Random(15);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            char[] text = $"name,start,end,height\n\"A\",{Times},1.8\nB 2024-06-24 09:00:00Z 2024-06-24 09:01:00Z 2 m".ToCharArray();
            random.GetItems("\",;\t\n #:-+Z09", text.AsSpan(random.Next(text.Length - 1), random.Next(1, 3)));
            try
            {
                Read(new string(text)).Should().OnlyContain(each => each.End >= each.Start && each.Name.Length > 0);
            }
            catch (InputFileException)
            {
                refused++;
            }
        }

        refused.Should().BeInRange(100, 299);
    }

    private static IReadOnlyList<Occupation> Read(string text) =>
        OccupationFile.Read(InputSource.FromStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), "points.csv"));

    private static Occupation Visit(string name, double startS, double endS, double? poleM = null) =>
        new(name, Start.AddSeconds(startS), Start.AddSeconds(endS), poleM);

    private static GroundPoint Point(Func<int, EpochSolution> epoch) =>
        PointSurvey.Locate(Track(Enumerable.Range(0, 60).Select(epoch)), [Visit("A", 0, 59)]).Points[0];

    private static Enu Offset(GroundPoint point) => point.Position!.Value.RelativeTo(Origin);
}
