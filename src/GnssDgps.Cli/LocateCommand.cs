using System.CommandLine;
using GnssDgps.Analysis;
using GnssDgps.Input;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps locate</c>: one receiver's track, with no base.</summary>
internal sealed class LocateCommand
{
    private const string SeeHelp = "See 'gnss-dgps locate --help'.";

    private readonly Command command =
        new("locate", "Find one receiver's track with no base: to metres, or to centimetres with precise products.");
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "The receiver's observations or logs: files, wildcards or a folder.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Terminal terminal;
    private readonly OptionSet set;
    private readonly Option<string[]> navigationFiles;
    private readonly TrackOptions track;

    private LocateCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Arguments.Add(files);
        set = new OptionSet(command);
        navigationFiles = set.Navigation();
        track = new TrackOptions(set, terminal, hasBase: false);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new LocateCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        string[] paths = Paths(parsed);
        string[] navigationPaths = parsed.GetValue(navigationFiles) ?? [];
        DgpsOptions options = set.Build(parsed, terminal);
        IEnumerable<InputSource> observations = paths.Select(InputSource.FromFile);
        IEnumerable<InputSource> navigation = navigationPaths.Select(InputSource.FromFile);
        return track.Run(
            parsed,
            [.. paths, .. navigationPaths],
            () => options.Locate(observations, navigation, terminal.Cancellation),
            (known, result) => ConstellationComparison.WithNoBase(options, observations, navigation, known, result, terminal.Cancellation));
    }

    private string[] Paths(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(files) ?? [];

        // The parser takes any option that it does not know for a file.
        if (Array.Find(paths, path => path.StartsWith('-') && !File.Exists(path)) is { } unknown)
        {
            string hint = unknown.StartsWith("--base", StringComparison.Ordinal) ? "With a base, use 'gnss-dgps process'." : SeeHelp;
            throw new UsageException($"'{unknown}' is not an option of locate. {hint}");
        }

        if (paths.Length == 0)
        {
            throw new UsageException(
                $"The receiver's FILE is needed. Give it before {navigationFiles.Name}, --products and --sbas, "
                + $"which take all the files that follow. {SeeHelp}");
        }

        return paths;
    }
}
