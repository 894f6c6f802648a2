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
        string[] arguments = args;
        try
        {
            arguments = OptionFiles.Expand(args.Length == 0 ? ["--help"] : args);
            ParseResult parsed = Parse(root, arguments, terminal);
            if (parsed.Errors.Count > 0 && parsed.Action is not System.CommandLine.Help.HelpAction)
            {
                string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
                string errors = string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct());
                throw new UsageException($"{errors} See 'gnss-dgps {command}--help'.");
            }

            int code = parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
            if (parsed.Action is System.CommandLine.Help.HelpAction)
            {
                HelpExamples.Write(parsed.CommandResult.Command.Name, terminal.Out);
            }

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
                _ => (Failed, DescribeOwnFault(exception)),
            };
            terminal.Say("error", Passwords.Hide(message, arguments));
            return code;
        }
    }

    private static string DescribeOwnFault(Exception exception) =>
        $"A fault in gnss-dgps itself ({exception.GetType().Name}: {exception.Message}). Please report it, with the input files.";

    private static ParseResult Parse(RootCommand root, string[] arguments, Terminal terminal)
    {
        foreach (Command each in Commands(terminal, arguments.FirstOrDefault()))
        {
            root.Subcommands.Add(each);
        }

        if (root.Subcommands.FirstOrDefault(each => each.Name == arguments.FirstOrDefault()) is { } command)
        {
            arguments = SplitValues.Join(arguments, command.Options);
            new InputPaths(terminal).Attach(command);
        }

        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    /// <summary>Only the command that is named is built, so that none starts more slowly for the others.</summary>
    private static IEnumerable<Command> Commands(Terminal terminal, string? named)
    {
        (string Name, Func<Terminal, Command> Create)[] all =
        [
            ("process", ProcessCommand.Create),
            ("survey", SurveyCommand.Create),
            ("locate", LocateCommand.Create),
            ("live", LiveCommand.Create),
            ("plan", PlanCommand.Create),
            ("corrections", CorrectionsCommand.Create),
            ("inspect", InspectCommand.Create),
            ("convert", ConvertCommand.Create),
        ];
        bool isKnown = Array.Exists(all, each => each.Name == named);
        foreach ((string name, Func<Terminal, Command> create) in all)
        {
            if (!isKnown || name == named)
            {
                yield return create(terminal);
            }
        }
    }
}
