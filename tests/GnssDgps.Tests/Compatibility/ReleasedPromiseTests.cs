using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GnssDgps.Tests.Compatibility;

/// <summary>The members, options, columns and keys of release 0.1.0 are all still there.</summary>
public class ReleasedPromiseTests
{
    /// <summary>The build holds the code to these lists, so a member cannot change or go unless they do.</summary>
    [Theory]
    [InlineData("GnssDgps")]
    [InlineData("GnssDgps.Reports")]
    public void Its_surface_is_within_the_present_one(string library)
    {
        string project = Path.Combine(Repository.Root, "src", library);
        string[] shipped = File.ReadAllLines(Path.Combine(project, "PublicAPI.Shipped.txt"));
        string[] unshipped = File.ReadAllLines(Path.Combine(project, "PublicAPI.Unshipped.txt"));

        Released.Lines($"{library}.surface.txt").Should().NotBeEmpty().And.BeSubsetOf(shipped);
        shipped.Concat(unshipped).Should().NotContain(line => line.StartsWith("*REMOVED*", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("process")]
    [InlineData("corrections")]
    [InlineData("convert")]
    [InlineData("inspect")]
    public void Its_options_and_their_choices_are_still_offered(string command)
    {
        IEnumerable<string> released = Released.Lines("options.txt")
            .Where(line => line.StartsWith($"{command}: ", StringComparison.Ordinal))
            .Select(line => line[$"{command}: ".Length..]);
        IEnumerable<string> present = Regex.Matches(CommandRun.Of(command, "--help").Output, "^  (-.*?)  ", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value);

        released.SelectMany(Spellings).Should().NotBeEmpty().And.BeSubsetOf(present.SelectMany(Spellings));
    }

    [Theory]
    [InlineData("--preset classic --truth-llh=34.9,134.6,120 --base-llh=34.9,134.6,120 --base-antenna-height 1.8 --static")]
    [InlineData("--mode fixed --base-ecef=-3677091.6749,3728795.36,3628842.3737 --rover-antenna-height 0.1 --threads 1 --max-age 30")]
    [InlineData("--mode code --base-average --systems GE --elevation-mask 15 --snr-mask 30 --weighting equal --compare-systems")]
    [InlineData("--start 2024-03-13T02:10:02 --end 2024-03-13T02:09:50Z --max-epochs 5 --date 2024-03-13")]
    [InlineData("--mode smoothed --truth-ecef=-3677141,3728675,3628917")]
    public void Its_command_lines_still_run(string options)
    {
        CommandRun run = CommandRun.Of([.. Process, .. options.Split(' ')]);

        run.ExitCode.Should().Be(0, run.Error);
    }

    [Theory]
    [InlineData("track.csv", "-o")]
    [InlineData("cameras.csv", "--photo-output")]
    [InlineData("pix4d.csv", "--photo-output")]
    public void Its_columns_come_first(string name, string option) => ShouldBeginWithReleasedColumns(name, [.. Process, option]);

    [Fact]
    public void Its_columns_of_corrections_come_first() => ShouldBeginWithReleasedColumns(
        "corrections.csv",
        ["corrections", "--base", CommandRun.Sample("base.obs"), "--nav", CommandRun.Sample("brdc.nav"), "--max-epochs", "1", "-o"]);

    [Fact]
    public void Inspect_gives_its_keys_with_the_same_values()
    {
        JsonNode? released = JsonNode.Parse(File.ReadAllText(Released.PathOf("inspect.json")));
        JsonNode? present = JsonNode.Parse(CommandRun.Of("inspect", "--json", Released.PathOf("rover.rnx")).Output);

        Leaves(released).Where(leaf => !leaf.StartsWith("$.file=", StringComparison.Ordinal)).Should().HaveCountGreaterThan(20)
            .And.BeSubsetOf(Leaves(present));
    }

    private static string[] Process =>
        ["process", "--base", CommandRun.Sample("base.obs"), "--rover", Released.PathOf("rover.rnx"), "--nav", Released.PathOf("brdc.rnx")];

    private static void ShouldBeginWithReleasedColumns(string name, string[] argumentsBeforeThePath)
    {
        using var folder = new TempFolder();
        string[] released = Released.Lines(name);

        CommandRun.Of([.. argumentsBeforeThePath, folder.File(name)]).ExitCode.Should().Be(0);

        string[] present = File.ReadAllLines(folder.File(name));
        present.Should().HaveSameCount(released);
        present[0].Split(',').Should().StartWith(released[0].Split(','));
    }

    /// <summary>Each name of an option in the help, with whether it takes a value, and each word that it takes.</summary>
    private static IEnumerable<string> Spellings(string usage)
    {
        string[] parts = usage.Split(" <");
        string[] names = parts[0].Split(", ");
        if (parts.Length == 1)
        {
            return names;
        }

        string[] words = [.. parts[1].Split('>')[0].Split('|').Where(word => word.All(char.IsAsciiLetterLower))];
        return names.SelectMany(name => words.Prepend("VALUE").Select(word => $"{name} {word}"));
    }

    private static IEnumerable<string> Leaves(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Leaves(member.Value)),
        null => [],
        _ => [$"{node.GetPath()}={node.ToJsonString()}"],
    };
}
