using System.CommandLine;
using GnssDgps.Diagnostics;

namespace GnssDgps.Cli;

/// <summary>Parses the command line, runs the command, and turns each failure into a message and an exit code.</summary>
internal static class CommandLineApp
{
    public const int Failed = 1;
    public const int BadUsage = 2;
    public const int Cancelled = 130;

    private const string OutOfMemory =
        "There is not enough memory. Files are read whole, whatever --start and --end say, so give fewer or shorter files.";

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand(
            "Differential GNSS: where a rover was, from its measurements and a base station's. @FILE reads options from a file.");
        foreach (Command command in Commands(terminal))
        {
            root.Subcommands.Add(command);
        }

        try
        {
            ParseResult parsed = Parse(root, args.Length == 0 ? ["--help"] : args, terminal);
            if (parsed.Errors.Count > 0 && parsed.Action is not System.CommandLine.Help.HelpAction)
            {
                string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
                throw new UsageException($"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See 'gnss-dgps {command}--help'.");
            }

            int code = parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            return args.Length == 0 ? BadUsage : code;
        }
        catch (Exception exception)
        {
            (int code, string message) = exception switch
            {
                UsageException => (BadUsage, exception.Message),
                DgpsException or IOException => (Failed, exception.Message),
                CancelledPartWayException => (Cancelled, exception.Message),
                OperationCanceledException => (Cancelled, "Cancelled; nothing was written."),
                OutOfMemoryException => (Failed, OutOfMemory),
                _ => (Failed, $"A fault in gnss-dgps itself ({exception.GetType().Name}: {exception.Message}). Please report it, with the input files."),
            };
            terminal.Say("error", message);
            return code;
        }
    }

    private static ParseResult Parse(RootCommand root, string[] args, Terminal terminal)
    {
        string[] arguments = OptionFiles.Expand(args);
        if (root.Subcommands.FirstOrDefault(each => each.Name == arguments.FirstOrDefault()) is { } command)
        {
            arguments = SplitValues.Join(arguments, command.Options);
            new InputPaths(terminal).Attach(command);
        }

        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    private static Command[] Commands(Terminal terminal) =>
    [
        ProcessCommand.Create(terminal),
        SurveyCommand.Create(terminal),
        LocateCommand.Create(terminal),
        CorrectionsCommand.Create(terminal),
        InspectCommand.Create(terminal),
        ConvertCommand.Create(terminal),
    ];
}
