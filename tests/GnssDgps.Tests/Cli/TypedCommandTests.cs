using System.Text;
using System.Text.Json;
using GnssDgps.Cli;
using GnssDgps.Export;
using GnssDgps.Input;
using static GnssDgps.Tests.Support.CommandRun;

namespace GnssDgps.Tests.Cli;

public sealed class TypedCommandTests : IDisposable
{
    private static readonly string[] Brief = ["--mode", "code", "--max-epochs", "3"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void What_is_printed_can_be_pasted_without_quotes()
    {
        string[] line = Words(Process(), "Base position");
        string[] locate = ["locate", Sample("base.obs"), "--nav", Sample("brdc.nav"), "--static", .. Brief];

        Words(Process(["--base-llh", .. line]), "Base position")[..9].Should().Equal(line[..9]);
        line[6..9].Should().Equal("above", "the", "ellipsoid");
        Words(Of([.. locate, "--truth-ecef", .. Words(Of(locate), "  ECEF")]), "  error")
            .Should().Match(words => words.Count(word => word.Contains("0.000", StringComparison.Ordinal)) == 3);
        Words(Process(["--start", "2024-03-13", "02:10:20.000", "GPST", "--systems", "GPS,", "Galileo"]), "Span")[2]
            .Should().Be("02:10:20.000");
    }

    [Fact]
    public void A_file_after_a_split_position_stays_a_file()
    {
        string[] position = ["--truth-llh", "34°", "54'", "N,", "134°", "36'", "E,", "120", "m"];
        string[] rest = [Sample("base.obs"), "--nav", Sample("brdc.nav"), .. Brief];

        Of(["locate", .. position, .. rest]).Output.Should().Contain("Error")
            .And.Be(Of(["locate", "--truth-llh=34.9,134.6,120", .. rest]).Output);
    }

    [Theory]
    [InlineData("base")]
    [InlineData("rover")]
    public void An_antenna_height_of_180_is_questioned_and_used(string role)
    {
        CommandRun run = Process($"--{role}-antenna-height", "180");

        run.Output.Should().Contain($"{role} 180.000 m");
        run.Error.Should().Contain($"give --{role}-antenna-height 1.8.");
        Process($"--{role}-antenna-height", "180", "cm").Should()
            .Match<CommandRun>(sound => sound.Output.Contains($"{role} 1.800 m") && !sound.Error.Contains("centimetres"));
    }

    [Fact]
    public void A_located_base_is_questioned_once() => Of(
        [
            "process", .. SampleFiles, .. Brief, "--base-locate", "--products", Sample("*.sp3"), "--base-antenna-height", "180",
        ]).Error.Split('\n').Where(line => line.Contains("If that is centimetres", StringComparison.Ordinal))
        .Should().ContainSingle().Which.Should().Contain("--base-antenna-height");

    [Fact]
    public void Folders_and_wildcards_give_their_files()
    {
        string site = Directory.CreateDirectory(folder.File("site")).FullName;
        File.Copy(Sample("base.obs"), Path.Combine(site, "one"));
        File.Copy(Sample("brdc.nav"), Path.Combine(site, "two"));
        File.Copy(Sample("orbits.sp3"), Path.Combine(site, "three"));
        File.WriteAllText(Path.Combine(site, "notes.txt"), "Sunny.");

        CommandRun run = Of(["process", "--base", site, "--nav", folder.File("s?te"), "--rover", Sample("rov*.obs"), .. Brief]);

        run.Output.Should().Be(Process().Output);
        run.Error.Should().ContainAll(
            "--base takes one. Skipped what is no file of observations: notes.txt, three, two.", "--nav takes two.");
        Of("locate", site, "--products", site, "--sbas", site).Error
            .Should().ContainAll("--products takes three.", "no file of SBAS messages for --sbas");
        Of(["locate", site, "--nav", site, .. Brief]).Error.Should().Contain("locate takes one.");
        Of("locate", site, "--marks", Path.Combine(site, "*.MRK")).Error.Should().Contain("No file matches");
        using var described = JsonDocument.Parse(Of("inspect", site, "--json").Output);
        described.RootElement.EnumerateArray().Select(file => Path.GetFileName(file.GetProperty("file").GetString()))
            .Should().Equal("one", "three", "two");
        Of("convert", Path.Combine(site, "t*"), "-o", folder.File("a.rnx")).Error.Should().Contain("takes one file");
    }

    [Fact]
    public void An_output_is_never_expanded()
    {
        string existing = folder.Write("track.csv", "mine");

        Process("-o", folder.File("*.csv"));

        File.ReadAllText(existing).Should().Be("mine");
        OptionFiles.Expand(["-o", "@a.csv"]).Should().Equal("-o", "@a.csv");
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void Options_come_from_a_file(string encoding)
    {
        string inner = folder.Write("more options", "--static");
        string text =
            $"# Site\r\n--base \"C:\\Vol d'été\\\" D:\\a#1.obs \\\r\n\r\n--base-llh=53°16'57\"N '' # pillar\r\n--x='a b' @“{inner}”";
        File.WriteAllText(folder.File("options"), text, Encoding.GetEncoding(encoding));

        OptionFiles.Expand(["process", "@" + folder.File("options"), "--json"]).Should().Equal(
            "process", "--base", "C:\\Vol d'été\\", "D:\\a#1.obs", "--base-llh=53°16'57\"N", "", "--x=a b", "--static", "--json");
    }

    [Theory]
    [InlineData(null, "does not exist")]
    [InlineData("--static\n--base \"a b", "line 2: A quote")]
    [InlineData("--base-llh 53°", "not UTF-8")]
    [InlineData("@\"SELF\"", "names itself")]
    public void A_bad_file_of_options_gets_its_cause(string? text, string cause)
    {
        string path = folder.File("options");
        if (text is not null)
        {
            File.WriteAllText(path, text.Replace("SELF", path, StringComparison.Ordinal), Encoding.Latin1);
        }

        Of("process", "@" + path)
            .Should().Match<CommandRun>(run => run.ExitCode == 2 && run.Error.Contains(cause) && run.Error.Contains(path));
    }

    [Fact]
    public void With_a_geoid_the_summary_gives_both_heights()
    {
        DgpsOptions options = DgpsProcessor.Configure().WithMaxEpochs(3);
        DgpsResult result = options.WithStaticRover().Locate(Sample("base.obs"), Sample("brdc.nav"));
        DgpsResult withBase = options.Process(Sample("base.obs"), Sample("rover.obs"), Sample("brdc.nav"));
        var geoid = GeoidGrid.Load(new MemoryStream(new GeoTiff { Value = (_, _) => 36.5 }.Bytes()), "flat.tif");

        foreach ((DgpsResult each, string key) in new[] { (result, "static"), (withBase, "base") })
        {
            using var json = JsonDocument.Parse(SummaryJson.Of(each, null, null, null, new ExportOptions { Geoid = geoid }));
            JsonElement place = json.RootElement.GetProperty(key);
            place.GetProperty("height_msl_m").GetDouble().Should().BeApproximately(place.GetProperty("height_m").GetDouble() - 36.5, 2e-4);
        }

        Summary.Of(result, "", null, null, geoid).Should()
            .Contain(FormattableString.Invariant($"{result.Static!.Position.ToGeodetic().HeightM - 36.5:F3} m above sea level (flat.tif)"));
    }

    private static CommandRun Process(params string[] more) => Of(["process", .. SampleFiles, .. Brief, .. more]);

    private static string[] Words(CommandRun run, string label)
    {
        run.ExitCode.Should().Be(0, run.Error);
        return run.Output.Split('\n').First(line => line.StartsWith(label, StringComparison.Ordinal))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
