using System.CommandLine;
using System.CommandLine.Parsing;

namespace GnssDgps.Cli;

/// <summary>Turns the wildcards and folders among a command's inputs into files, as they are parsed.</summary>
internal sealed class InputPaths(Terminal terminal)
{
    private const int NamesShown = 6;

    public static bool IsOutput(string option) => option == "-o" || option.EndsWith("-output", StringComparison.Ordinal);

    /// <summary>Covers the command's arguments, and each option but an output whose value is called FILE.</summary>
    public void Attach(Command command)
    {
        foreach (Option option in command.Options.Where(TakesInputFiles))
        {
            if (option is Option<string[]> several)
            {
                several.CustomParser = typed => Files(typed, option.Name);
            }
            else if (option is Option<string> one)
            {
                one.CustomParser = typed => OneFile(typed, option.Name);
            }
        }

        foreach (Argument argument in command.Arguments)
        {
            if (argument is Argument<string[]> several)
            {
                several.CustomParser = typed => Files(typed, command.Name);
            }
            else if (argument is Argument<string> one)
            {
                one.CustomParser = typed => OneFile(typed, command.Name);
            }
        }
    }

    /// <summary>The files that the values of an option, or of a command, stand for.</summary>
    public string[] Files(IEnumerable<string> values, string name) =>
    [
        .. values
            .SelectMany(Wildcards.Expand)
            .SelectMany(path => Directory.Exists(path) && FileRole.Of(name) is { } role ? InFolder(path, name, role) : [path]),
    ];

    private static bool TakesInputFiles(Option option) =>
        option.HelpName?.Contains("FILE", StringComparison.Ordinal) == true && !IsOutput(option.Name);

    private static string OneFile(ArgumentResult typed, string name) => Wildcards.Expand(typed.Tokens[0].Value) switch
    {
        [var only] => only,
        var paths => throw new UsageException($"{name} takes one file, but '{typed.Tokens[0].Value}' matches {Names(paths)}."),
    };

    private static string Names(string[] paths) => string.Join(", ", paths.Take(NamesShown).Select(Path.GetFileName))
        + (paths.Length > NamesShown ? FormattableString.Invariant($" and {paths.Length - NamesShown} more") : "");

    private string[] Files(ArgumentResult typed, string name) => Files(typed.Tokens.Select(token => token.Value), name);

    private string[] InFolder(string folder, string name, FileRole role)
    {
        string[] entries = Wildcards.Matches(folder, "*");
        string[] taken = Array.FindAll(entries, path => role.Fits(path, terminal.Cancellation));
        if (taken.Length == 0)
        {
            string others = entries.Length == 0 ? "" : $", only {Names(entries)}";
            throw new FileNotFoundException($"{folder}: The folder has no file of {role.Wanted} for {name}{others}.");
        }

        string[] skipped = [.. entries.Except(taken)];
        string rest = skipped.Length == 0 ? "" : $" Skipped what is no file of {role.Wanted}: {Names(skipped)}.";
        terminal.Say("note", $"{folder}: {name} takes {Names(taken)}.{rest}");
        return taken;
    }
}
