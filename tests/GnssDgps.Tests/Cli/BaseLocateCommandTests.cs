using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace GnssDgps.Tests.Cli;

public class BaseLocateCommandTests
{
    private static readonly string[] Products = ["--products", CommandRun.Sample("orbits.sp3")];

    private static readonly string[] Locating = ["process", .. CommandRun.SampleFiles, .. Products, "--base-locate", "--max-epochs", "20"];

    [Fact]
    public void Summary_report_and_camera_list_give_the_frame_and_both_accuracies()
    {
        using var folder = new TempFolder();

        CommandRun run = CommandRun.Of([.. Locating, "-o", folder.File("report.html"), "--photo-output", folder.File("geo.txt")]);

        run.ExitCode.Should().Be(0, run.Error);
        run.Output.Should().ContainAll("located with precise products", "IGS20 at epoch 2024.197", "0.9 m from ETRS89", "absolute");
        Text(folder.File("report.html")).Should().ContainAll(
            "with precise products", "IGS20 at epoch 2024.197", "0.9 m from ETRS89", "relative vertical", "absolute vertical");
        File.ReadAllText(folder.File("geo.txt")).Should().Contain("\n# frame: IGS20 at epoch 2024.197.");
    }

    [Fact]
    public void The_json_has_the_bases_source_frame_and_sigma()
    {
        JsonNode json = JsonNode.Parse(CommandRun.Of([.. Locating, "--json", "--frame", "nad83-2011"]).Output)!;

        JsonNode site = json["base"]!;
        JsonNode share = json["qualities"]![0]!;
        ((string?)site["source"]).Should().Be("precise");
        ((string?)site["frame"]!["name"]).Should().Be("NAD83(2011)");
        ((string?)json["frame"]!["note"]).Should().ContainAll("IGS20", "within the plate is not modelled");
        ((double)share["absolute_sd_up_m"]!)
            .Should().BeApproximately(double.Hypot((double)share["sd_up_m"]!, (double)site["sd_up_m"]!), 2e-4);
    }

    [Fact]
    public void A_precise_track_has_no_word_of_a_base()
    {
        using var folder = new TempFolder();

        CommandRun run = CommandRun.Of(
            ["locate", CommandRun.Sample("rover.obs"), .. Products, "--max-epochs=20", "--compare-systems", "-o", folder.File("r.html")]);

        run.Output.Should().MatchRegex(@"precise +20 +100\.0%").And.Contain("IGS20");
        (run.Output + run.Error).Replace(Repository.Root, "", StringComparison.Ordinal).Should().NotMatchRegex(@"\b[Bb]ase\b");
        Text(folder.File("r.html")).Should().Contain("of epochs are precise").And.NotMatchRegex(@"[Bb]ase\b");
    }

    [Theory]
    [InlineData("process", "--base-locate --base-llh=34.9,134.6,120", 2, "Give the base position or --base-locate")]
    [InlineData("process", "--base-locate --base-average", 2, "--base-average or --base-locate")]
    [InlineData("process", "--frame ETRF2000 --base-llh=34.9,134.6,120", 2, "--frame needs --base-locate")]
    [InlineData("process", "--base-locate --frame OSGB36", 2, "NAD83(CSRS) or GDA2020")]
    [InlineData("process", "--sbas messages.ems", 2, "needs --base-locate")]
    [InlineData("process", "--base-locate", 1, "cannot be located")]
    [InlineData("corrections", "--products orbits.sp3", 2, "needs --base-locate")]
    public void A_failure_names_its_cause(string command, string options, int exitCode, string message)
    {
        using var folder = new TempFolder();
        string[] files = command == "process" ? CommandRun.SampleFiles : ["--base", CommandRun.Sample("base.obs")];

        CommandRun run = CommandRun.Of([command, .. files, .. options.Split(' '), "-o", folder.File("out.csv")]);

        run.ExitCode.Should().Be(exitCode);
        run.Error.Should().Contain(message);
    }

    [Fact]
    public void Corrections_say_where_the_base_was_located()
    {
        using var folder = new TempFolder();
        string[] files = ["--base", CommandRun.Sample("base.obs"), "--nav", CommandRun.Sample("brdc.nav"), .. Products];

        CommandRun run = CommandRun.Of(["corrections", .. files, "--base-locate", "-o", folder.File("base.rtcm2")]);

        string position = CommandRun.Of(Locating).Output.Split('\n')
            .Single(line => line.StartsWith("Base position", StringComparison.Ordinal));
        run.Output.Should().ContainAll(position, "IGS20");
        CommandRun.Of(["corrections", .. files[..2], .. Products, "--base-locate", "-o", folder.File("base.rtcm2")])
            .Error.Should().Contain("do not take the place of a navigation file");
    }

    [Fact]
    public void No_output_replaces_a_product()
    {
        using var folder = new TempFolder();
        string text = File.ReadAllText(CommandRun.Sample("orbits.sp3"));
        string product = folder.Write("orbits.csv", text);

        CommandRun run = CommandRun.Of("locate", CommandRun.Sample("base.obs"), "--products", product, "-o", product);

        run.Error.Should().Contain("input");
        File.ReadAllText(product).Should().Be(text);
        DgpsOptions options = DgpsProcessor.Configure().WithProducts(GnssDgps.Input.PreciseProducts.Load([product])).WithMaxEpochs(3);
        options.Locate(CommandRun.Sample("base.obs")).InputFiles.Should().Contain(product);
        options.WithLocatedBasePosition().ComputeCorrections([CommandRun.Sample("base.obs")], [CommandRun.Sample("brdc.nav")])
            .InputFiles.Should().Contain(product);
    }

    private static string Text(string report) => XDocument.Load(report).Descendants("body").Single().Value;
}
