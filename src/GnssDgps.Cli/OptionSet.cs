using System.CommandLine;
using GnssDgps.Geodesy;

namespace GnssDgps.Cli;

/// <summary>
/// Declares a command's options, each with the change that it makes to the library's options. Changes apply in the order declared.
/// </summary>
internal sealed class OptionSet(Command command)
{
    private readonly List<Func<ParseResult, DgpsOptions, DgpsOptions>> changes = [];

    /// <summary>An option with one value, kept as text so that <see cref="TypedValues"/> can explain a wrong one.</summary>
    public Option<string> Text(string name, string valueName, string description) =>
        Add(new Option<string>(name) { HelpName = valueName, Description = description });

    /// <summary>An option with several files. Unless it is an output, <see cref="InputPaths"/> expands its wildcards and folders.</summary>
    public Option<string[]> Files(string name, string description, params string[] aliases) =>
        Add(new Option<string[]>(name, aliases)
        {
            HelpName = "FILE",
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = aliases.Length == 0,
        });

    /// <summary>An option with several values that need not be files, and so are left as typed.</summary>
    public Option<string[]> Values(string name, string valueName, string description, params string[] aliases)
    {
        Option<string[]> option = Files(name, description, aliases);
        option.HelpName = valueName;
        return option;
    }

    public Option<string[]> Navigation() =>
        Files("--nav", "Broadcast ephemerides; repeat for several files. Not needed where the logs hold them, or with --products.");

    public Option<bool> Flag(string name, string description) =>
        Add(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    /// <summary>An option whose value changes the library's options; the change gets the option's name and the text.</summary>
    public Option<string> Setting(string name, string valueName, string description, Func<DgpsOptions, string, string, DgpsOptions> change)
    {
        Option<string> option = Text(name, valueName, description);
        Then((parsed, options) => parsed.GetValue(option) is { } text ? change(options, name, text) : options);
        return option;
    }

    /// <summary>The pair <c>--NAME-ecef</c> and <c>--NAME-llh</c>; gives the way to read it.</summary>
    public Func<ParseResult, Ecef?> Position(string name, string what)
    {
        Option<string> ecef = Text($"--{name}-ecef", "X,Y,Z", $"{what}, in Earth-centred metres.");
        Option<string> llh = Text($"--{name}-llh", "LAT,LON,H", "The same in degrees (or D M S), and metres above the ellipsoid.");
        return parsed => (parsed.GetValue(ecef), parsed.GetValue(llh)) switch
        {
            (null, null) => null,
            ({ } text, null) => TypedValues.EarthFixed(ecef.Name, text),
            (null, { } text) => TypedValues.LatitudeLongitudeHeight(llh.Name, text, IsSet(parsed, $"--{name}-height-msl")),
            _ => throw new UsageException($"Give {ecef.Name} or {llh.Name}, not both."),
        };
    }

    public void Then(Func<ParseResult, DgpsOptions, DgpsOptions> change) => changes.Add(change);

    public DgpsOptions Build(ParseResult parsed, Terminal terminal)
    {
        var listener = new TerminalListener(terminal);
        return changes.Aggregate(
            DgpsProcessor.Configure().WithLogger(listener).WithProgress(terminal.IsInteractive ? listener : null),
            (options, change) => change(parsed, options));
    }

    private bool IsSet(ParseResult parsed, string flag) =>
        command.Options.OfType<Option<bool>>().Any(option => option.Name == flag && parsed.GetValue(option));

    private T Add<T>(T option)
        where T : Option
    {
        command.Options.Add(option);
        return option;
    }
}
