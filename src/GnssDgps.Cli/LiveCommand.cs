using System.CommandLine;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Live;
using GnssDgps.Positioning;
using GnssDgps.Processing;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps live</c>: two streams in, a position for each epoch out.</summary>
internal sealed class LiveCommand
{
    private const string Sources =
        "files, - for standard input, a serial port such as /dev/ttyACM0:115200 or COM3, tcp://HOST:PORT, or ntrip://USER@HOST:PORT/MOUNT";

    /// <summary>The options of <c>process</c> that need a whole recording.</summary>
    private static readonly string[] WithHindsight = ["--base-locate", "--frame", "--products", "--sbas", "--threads"];

    private readonly Command command = new("live", "Find the rover's position epoch by epoch, from past data only (RTK).");
    private readonly Terminal terminal;
    private readonly OptionSet set;
    private readonly Option<string[]> baseSource;
    private readonly Option<string[]> roverSource;
    private readonly Option<string[]> navigationFiles;
    private readonly SolvingOptions solving;
    private readonly SystemOptions systems;
    private readonly LiveOutputOptions outputOptions;
    private readonly Option<bool> json;

    private LiveCommand(Terminal terminal)
    {
        this.terminal = terminal;
        set = new OptionSet(command);
        baseSource = set.Values("--base", "SOURCE", $"The base: {Sources}. A caster's password is taken from {Passwords.Variable}.");
        roverSource = set.Values("--rover", "SOURCE", "The rover's raw measurements, from any such source.");
        navigationFiles = set.Files("--nav", "Broadcast ephemerides to start with. Not needed where a receiver sends them.");
        solving = new SolvingOptions(set, terminal, hasBase: true, ProcessingMode.Fixed);
        set.AddMovingBase();
        systems = new SystemOptions(set, terminal);
        outputOptions = new LiveOutputOptions(set);
        json = set.Flag("--json", "Print the summary as one JSON object.");
        foreach (Option option in command.Options.Where(option => WithHindsight.Contains(option.Name)).ToArray())
        {
            command.Options.Remove(option);
        }

        command.SetAction(parsed => RunAsync(parsed).GetAwaiter().GetResult());
    }

    public static Command Create(Terminal terminal) => new LiveCommand(terminal).command;

    private static UsageException Missing(Option option) => new($"{option.Name} SOURCE is needed. See 'gnss-dgps live --help'.");

    private async Task<int> RunAsync(ParseResult parsed)
    {
        DgpsOptions options = set.Build(parsed, terminal).WithProgress(null);
        string[] bases = parsed.GetValue(baseSource) is [_, ..] typed ? typed : throw Missing(baseSource);
        string[] rovers = parsed.GetValue(roverSource) ?? [];
        if (rovers.Length == 0 && !outputOptions.IsOfBaseAlone(parsed))
        {
            throw Missing(roverSource);
        }

        using var fromBase = LiveSource.Parse(baseSource.Name, bases, terminal);
        using var fromRover = LiveSource.Parse(roverSource.Name, rovers, terminal);
        if (fromBase.Device is not null && fromBase.Device == fromRover.Device)
        {
            throw new UsageException($"{baseSource.Name} and {roverSource.Name} cannot both read '{bases[0]}'.");
        }

        string[] navigation = parsed.GetValue(navigationFiles) ?? [];
        string[] inputs = [.. fromBase.Paths, .. fromRover.Paths, .. navigation, .. solving.Inputs(parsed), .. systems.Inputs(parsed)];
        ExportOptions export = systems.ReadForLive(parsed, options.BasePosition);
        var summary = new LiveSummary(fromBase.Name, fromRover.Name, export.Geoid);
        await using LiveOutputs outputs = new(terminal, export, options.HasMovingBase);
        outputOptions.Open(parsed, outputs, inputs, fromBase, fromRover);
        if (rovers.Length == 0)
        {
            return await RelayAsync(fromBase, outputs);
        }

        var link = new RtkLink(options)
        {
            NavigationFiles = [.. navigation.Select(InputSource.FromFile)],
            OnBaseBytes = outputs.WriteBase,
            OnRoverBytes = outputs.WriteRover,
        };
        await FollowAsync(link, Solutions(link, fromBase, fromRover), outputs, summary);
        (outputs.UsesStandardOutput ? terminal.Error : terminal.Out).Write(parsed.GetValue(json) ? summary.ToJson() : summary.ToText());
        if (summary.Failure is not { } failure)
        {
            return 0;
        }

        terminal.Say("error", failure);
        return CommandLineApp.Failed;
    }

    private IAsyncEnumerable<EpochSolution> Solutions(RtkLink link, LiveSource fromBase, LiveSource fromRover)
    {
        CancellationToken cancellation = terminal.Cancellation;
        return (fromBase.Open(), fromRover.Open()) switch
        {
            ({ } baseStream, { } roverStream) => link.SolveAsync(baseStream, roverStream, cancellation),
            ({ } baseStream, null) => link.SolveAsync(baseStream, fromRover.Files, cancellation),
            (null, { } roverStream) => link.SolveAsync(fromBase.Files, roverStream, cancellation),
            (null, null) => link.SolveAsync(fromBase.Files, fromRover.Files, cancellation),
        };
    }

    private async Task FollowAsync(RtkLink link, IAsyncEnumerable<EpochSolution> solutions, LiveOutputs outputs, LiveSummary summary)
    {
        var status = new StatusLine(terminal, sharesScreen: outputs.UsesStandardOutput && !Console.IsOutputRedirected);
        try
        {
            await foreach (EpochSolution solution in solutions)
            {
                if (!outputs.TryWrite(solution, link.LeapSeconds))
                {
                    break;
                }

                summary.Add(solution);
                status.Show(solution);
            }
        }
        catch (OperationCanceledException) when (terminal.Cancellation.IsCancellationRequested)
        {
            // Ctrl-C is the usual end of a live run.
        }

        terminal.ClearProgress();
    }

    /// <summary>With no rover, the base's stream is only served or recorded.</summary>
    private async Task<int> RelayAsync(LiveSource source, LiveOutputs outputs)
    {
        CancellationToken cancellation = terminal.Cancellation;
        Stream stream = source.Open() ?? Stream.Null;
        byte[] buffer = new byte[4096];
        long total = 0;
        try
        {
            // Standard input and serial ports do not heed the token while they wait.
            while (await stream.ReadAsync(buffer, cancellation).AsTask().WaitAsync(cancellation) is > 0 and int count)
            {
                outputs.WriteBase(buffer.AsMemory(0, count));
                total += count;
                terminal.ShowStatus(FormattableString.Invariant($"{total} bytes from the base"));
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // As with a rover.
        }

        terminal.ClearProgress();
        terminal.Out.WriteLine(Terminal.Printable(FormattableString.Invariant($"Passed on {total} bytes from {source.Name}.")));
        return total > 0 ? 0 : CommandLineApp.Failed;
    }
}
