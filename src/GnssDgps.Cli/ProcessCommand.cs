using System.CommandLine;
using GnssDgps.Analysis;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps process</c>: files in, track out.</summary>
internal sealed class ProcessCommand
{
    private readonly Command command = new("process", "Find the rover's track.");
    private readonly Terminal terminal;
    private readonly OptionSet set;
    private readonly Option<string[]> baseFiles;
    private readonly Option<string[]> roverFiles;
    private readonly Option<string[]> navigationFiles;
    private readonly Option<string> correctionFile;
    private readonly Option[] baseOnly;
    private readonly TrackOptions track;

    private ProcessCommand(Terminal terminal)
    {
        this.terminal = terminal;
        set = new OptionSet(command);
        baseFiles = set.Files("--base", "The base's observations: files, wildcards or a folder.");
        roverFiles = set.Files("--rover", "The rover's observations: files, wildcards or a folder.");
        navigationFiles = set.Navigation();
        correctionFile = set.Text("--corrections", "FILE", "RTCM 2 corrections, in place of --base.");
        track = new TrackOptions(set, terminal, hasBase: true);
        set.AddMovingBase();
        baseOnly = [.. command.Options.Where(option => option.Name.StartsWith(baseFiles.Name, StringComparison.Ordinal)), track.Compare];
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new ProcessCommand(terminal).command;

    private static string[] Required(ParseResult parsed, Option<string[]> option) =>
        parsed.GetValue(option) is [_, ..] paths
            ? paths
            : throw new UsageException($"{option.Name} FILE is needed. See 'gnss-dgps process --help'.");

    private int Run(ParseResult parsed)
    {
        DgpsOptions options = set.Build(parsed, terminal);
        string? corrections = parsed.GetValue(correctionFile);
        if (corrections is not null && Array.Find(baseOnly, option => parsed.GetResult(option) is { Implicit: false }) is { } clash)
        {
            throw new UsageException($"{correctionFile.Name} takes the place of the base, so {clash.Name} cannot be given with it.");
        }

        string[] bases = corrections is null ? Required(parsed, baseFiles) : [corrections];
        string[] rovers = Required(parsed, roverFiles);
        string[] navigation = parsed.GetValue(navigationFiles) ?? [];
        CancellationToken cancellation = terminal.Cancellation;
        return track.Run(
            parsed,
            [.. bases, .. rovers, .. navigation],
            () => corrections is null
                ? options.Process(bases, rovers, navigation, cancellation)
                : options.ProcessWithCorrections(corrections, rovers, navigation, cancellation),
            (known, result) => ConstellationComparison.Of(options, bases, rovers, navigation, known, result, cancellation));
    }
}
