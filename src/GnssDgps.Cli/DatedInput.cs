using System.CommandLine;
using GnssDgps.Input;

namespace GnssDgps.Cli;

/// <summary>The one file that <c>inspect</c> and <c>convert</c> read, with its <c>--date</c>.</summary>
internal sealed class DatedInput(string description)
{
    public Argument<string> File { get; } = new("FILE") { Description = description };

    public Option<string> Date { get; } =
        new("--date") { HelpName = "YYYY-MM-DD", Description = "The day on which the log starts, for RTCM 3 that does not state it." };

    public InputSource Source(ParseResult parsed)
    {
        InputSource source = InputSource.FromFile(parsed.GetRequiredValue(File));
        return parsed.GetValue(Date) is { } text ? source.WithDate(TypedValues.Date(Date.Name, text)) : source;
    }
}
