using System.Globalization;
using System.Text.Json;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Tests.Photos;

namespace GnssDgps.Tests.Cli;

/// <summary>The simulated flight of samples/data, laid out as a drone's card would be.</summary>
public sealed class SurveyCommandTests : IDisposable
{
    private static readonly Recording Flight = GnssReader.ReadObservations(CommandRun.Sample("rover.obs"));

    private readonly TempFolder temp = new();

    public SurveyCommandTests()
    {
        Directory.CreateDirectory(In("DCIM"));
        File.Copy(CommandRun.Sample("brdc.nav"), In("ephemerides.dat"));
        for (int i = 0; i < Flight.Events.Count; i++)
        {
            File.WriteAllBytes(In($"DCIM/IMG_{i + 101:0000}.JPG"), Fixtures.Jpeg(Flight.Events[i].Time!.Value.ToCalendar().AddHours(9)));
        }
    }

    private string Results => In("results");

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Files_are_found_by_content_and_every_image_is_placed_as_process_places_it()
    {
        File.Copy(CommandRun.Sample("rover.obs"), In("log.txt"));
        File.WriteAllText(In("notes.obs"), "Wind from the west.");

        CommandRun run = Survey("--geotag");
        CommandRun.Of(["process", .. CommandRun.SampleFiles, "--mode", "fixed", "--photos", In("DCIM"), "--photo-output", temp.File("c.csv")]);

        run.ExitCode.Should().Be(0, run.Error);
        run.Output.Should().MatchRegex(@"logs +log\.txt").And.MatchRegex(@"images +43").And.MatchRegex(@"not used +notes\.obs");
        Cameras().Should().HaveCount(43).And.OnlyContain(row => row.StartsWith("IMG_") && row.Contains(",fixed,"));
        Cameras().Should().Equal(File.ReadAllLines(temp.File("c.csv"))[1..]);
        Directory.GetFiles(Results).Select(Path.GetFileName).Should().BeEquivalentTo(
            "cameras.csv", "geo.txt", "pix4d.csv", "cameras.geojson", "cameras.kml", "track.csv", "report.html");
        Directory.GetFiles(Path.Combine(Results, "images")).Should().HaveCount(43);
    }

    [Fact]
    public void The_copies_of_an_earlier_survey_are_not_taken_for_another_flight()
    {
        File.Copy(CommandRun.Sample("rover.obs"), In("rover.obs"));
        Survey("--geotag");
        Directory.Move(Results, In("first try"));

        CommandRun run = Survey("--json");

        JsonDocument.Parse(run.Output).RootElement.GetProperty("survey").GetProperty("images").GetInt32().Should().Be(43);
    }

    [Fact]
    public void Two_flights_are_joined_and_repeats_of_a_flight_or_of_the_base_are_left_out()
    {
        Write("first.obs", Part(0, 80));
        Write("second.obs", Part(100, 80));
        Write("second again.obs", Part(110, 40));
        File.Copy(CommandRun.Sample("base.obs"), In("from the tripod.obs"));

        CommandRun run = Survey();

        run.ExitCode.Should().Be(0, run.Error);
        run.Output.Should().MatchRegex(@"logs +first\.obs, second\.obs\n");
        run.Error.Should().MatchRegex(@"second again\.obs: .*same measurements as '.*second\.obs'").And.MatchRegex(@"tripod\.obs: .*base\.obs");
        File.ReadAllLines(Path.Combine(Results, "track.csv")).Should().HaveCount(161);
    }

    [Fact]
    public void Logs_of_two_receivers_at_one_time_are_refused()
    {
        File.Copy(CommandRun.Sample("rover.obs"), In("a.obs"));
        var noise = new Random(1);
        Write("b.obs", Simulated.Changed(Flight, (_, each) => each with { PseudorangeM = each.PseudorangeM + noise.NextDouble() }));

        CommandRun run = Survey();

        run.ExitCode.Should().Be(1);
        run.Error.Should().Contain("a.obs").And.Contain("b.obs").And.Contain("two receivers");
        Directory.Exists(Results).Should().BeFalse();
    }

    [Fact]
    public void A_folder_with_no_log_says_what_to_look_for()
    {
        CommandRun run = Survey();

        run.ExitCode.Should().Be(1);
        run.Error.Should().Contain("no log").And.Contain("PPKRAW.bin");
    }

    [Fact]
    public void The_report_names_the_base_the_systems_and_the_photos_to_check_as_text()
    {
        File.Copy(CommandRun.Sample("rover.obs"), In("rover.obs"));
        File.WriteAllBytes(In("DCIM/R&D.JPG"), Fixtures.Jpeg(Flight.Epochs[0].Time.ToCalendar().AddHours(8)));

        Survey("--crs", "utm").ExitCode.Should().Be(0);

        string page = File.ReadAllText(Path.Combine(Results, "report.html"));
        page.Should().Contain("43 of 44 photos are placed.").And.Contain("97.7%</b><small>of photos are fixed");
        page.Should().Contain("R&amp;D.JPG</th><td>fits no event").And.Contain("PhotosWithoutEvent");
        page.Should().Contain("<dt>Base</dt><dd>base.obs").And.Contain("UTM zone 53N").And.Contain("<dt>Heights</dt><dd>Above the ellipsoid");
        double.Parse(File.ReadAllLines(Path.Combine(Results, "geo.txt"))[^1].Split(' ')[1], CultureInfo.InvariantCulture)
            .Should().BeInRange(160_000, 840_000);
    }

    [Theory]
    [InlineData("FOLDER is needed", "--base", "b.obs", "-o", "out")]
    [InlineData("--base FILE is needed", ".", "-o", "out")]
    [InlineData("-o FOLDER is needed", ".", "--base", "b.obs")]
    public void What_is_missing_is_named(string message, params string[] arguments)
    {
        CommandRun run = CommandRun.Of(["survey", .. arguments]);

        run.ExitCode.Should().Be(2);
        run.Error.Should().Contain(message);
    }

    private static Recording Part(int first, int count)
    {
        ObservationEpoch[] epochs = [.. Flight.Epochs.Skip(first).Take(count)];
        return new Recording("part", Flight.Station, epochs)
        {
            Events = [.. Flight.Events.Where(each => each.Time > epochs[0].Time && each.Time < epochs[^1].Time)],
        };
    }

    private string In(string name) => Path.Combine(temp.Path, "card", name);

    private void Write(string name, Recording recording) => RinexWriter.Write(recording, In(name));

    private CommandRun Survey(params string[] more) =>
        CommandRun.Of(["survey", In(""), "--base", CommandRun.Sample("base.obs"), "-o", Results, .. more]);

    private string[] Cameras() => File.ReadAllLines(Path.Combine(Results, "cameras.csv"))[1..];
}
