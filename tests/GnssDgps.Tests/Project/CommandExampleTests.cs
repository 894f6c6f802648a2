using System.CommandLine;
using System.Text.RegularExpressions;
using GnssDgps.Cli;

namespace GnssDgps.Tests.Project;

/// <summary>Parses each command line in the help and the manual, and runs those that need only the files of samples/data.</summary>
public class CommandExampleTests
{
    public static TheoryData<string> Subcommands => [.. Root().Subcommands.Select(command => command.Name)];

    public static TheoryData<string> Pages => [.. Manual.Pages.Where(page => Examples(ShellBlocks(page)).Length > 0)];

    [Theory]
    [MemberData(nameof(Subcommands))]
    public void A_subcommands_help_has_examples_of_its_own_that_work(string command)
    {
        string[][] examples = HelpExamplesOf(command, "--help");

        ParseAndRun(examples).Should().Contain(examples[0], "the first example runs in samples/data");
        examples[0][0].Should().Be(command);
    }

    [Fact]
    public void The_roots_help_has_examples_that_work() => ParseAndRun(HelpExamplesOf("--help")).Should().HaveCountGreaterThan(1);

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_commands_of_a_page_work(string page) => ParseAndRun(Examples(ShellBlocks(page)));

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/drone-flight.md")]
    [InlineData("docs/unknown-point.md")]
    [InlineData("docs/live.md")]
    [InlineData("docs/paper.md")]
    public void A_task_can_be_tried_on_the_sample(string page)
    {
        using TempFolder folder = CopyOfTheSample();

        Examples(ShellBlocks(page)).Should().Contain(example => RunsIn(folder, example));
    }

    [Fact]
    public void Every_option_that_the_manual_names_exists()
    {
        string[] known = [.. Root().Subcommands.SelectMany(command => command.Options).Select(option => option.Name), "--help", "--version"];
        string[] aboutOtherPrograms = ["docs/architecture.md", "docs/install.md", "docs/simulator.md", "docs/speed.md"];
        string text = string.Concat(Manual.Docs.Except(aboutOtherPrograms).Select(Manual.Read));
        string[] named = [.. Regex.Matches(text, "(?<=`)--[a-z][a-z-]+").Select(match => match.Value).Distinct()];

        named.Should().HaveCountGreaterThan(30).And.BeSubsetOf(known);
    }

    private static RootCommand Root()
    {
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null);
        return
        [
            ProcessCommand.Create(terminal),
            SurveyCommand.Create(terminal),
            LocateCommand.Create(terminal),
            LiveCommand.Create(terminal),
            PlanCommand.Create(terminal),
            CorrectionsCommand.Create(terminal),
            InspectCommand.Create(terminal),
            ConvertCommand.Create(terminal),
        ];
    }

    private static string[][] HelpExamplesOf(params string[] arguments) => Examples(CommandRun.Of(arguments).Output.Split("Examples:")[1]);

    private static string ShellBlocks(string page) =>
        string.Concat(Regex.Matches(Manual.Read(page), "^```sh\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(block => block.Groups[1].Value));

    /// <summary>The arguments of each line that calls the command, as a shell would pass them.</summary>
    private static string[][] Examples(string text) =>
    [
        .. Regex.Matches(text.Replace("\\\n", " ", StringComparison.Ordinal), "^ *gnss-dgps ([^#\r\n]*)", RegexOptions.Multiline)
            .Select(line => Regex.Matches(line.Groups[1].Value, "\"[^\"]*\"|\\S+").Select(word => word.Value.Trim('"')).ToArray()),
    ];

    /// <summary>Takes the examples in order, since one may read what another wrote. Gives those that were run.</summary>
    private static List<string[]> ParseAndRun(string[][] examples)
    {
        using TempFolder folder = CopyOfTheSample();
        List<string[]> ran = [];
        foreach (string[] example in examples)
        {
            string line = string.Join(' ', example);
            Root().Parse(example).Errors.Select(error => error.Message).Should().BeEmpty(line);
            if (RunsIn(folder, example))
            {
                string[] arguments = [.. example.Select((word, at) => IsInput(example, at) || IsOutput(example, at) ? folder.File(word) : word)];
                CommandRun run = CommandRun.Of(arguments);
                run.ExitCode.Should().Be(0, $"{line} should work, but said {run.Error}");
                example.Where((word, at) => IsOutput(example, at) && !Path.Exists(folder.File(word))).Should().BeEmpty(line);
                ran.Add(example);
            }
        }

        return ran;
    }

    /// <summary>An example that names a port, an address or a file that the folder lacks is never run.</summary>
    private static bool RunsIn(TempFolder folder, string[] example)
    {
        string[] inputs = [.. example.Where((_, at) => IsInput(example, at))];
        bool leavesTheFolder = example.Any(word => word is "--serve" or "-" || Regex.IsMatch(word, @"/|^COM\d"));
        return !leavesTheFolder && inputs.Length > 0 && inputs.All(name => Path.Exists(folder.File(name)));
    }

    /// <summary>A folder, a pattern, or a name whose extension has a letter.</summary>
    private static bool IsInput(string[] example, int at) =>
        !IsOutput(example, at) && Regex.IsMatch(example[at], @"^\.$|[ *]|\.\d*[A-Za-z]\w*$");

    private static bool IsOutput(string[] example, int at) => at > 0 && InputPaths.IsOutput(example[at - 1]);

    private static TempFolder CopyOfTheSample()
    {
        var folder = new TempFolder();
        foreach (string path in Directory.GetFiles(Path.Combine(Repository.Root, "samples", "data")))
        {
            File.Copy(path, folder.File(Path.GetFileName(path)));
        }

        return folder;
    }
}
