using System.Globalization;

namespace GnssDgps.Diagnostics;

/// <summary>Something that did not stop the work but that the user should know. There is one per cause and file.</summary>
/// <param name="Code">The cause.</param>
/// <param name="Message">What happened and what to do about it, in English.</param>
public sealed record Diagnostic(DiagnosticCode Code, string Message)
{
    /// <summary>The file concerned, if any.</summary>
    public string? File { get; init; }

    /// <summary>The line of the first occurrence, counted from 1 in the unpacked text; null where there is none.</summary>
    public long? Line { get; init; }

    /// <summary>How often it occurred.</summary>
    public int Count { get; init; } = 1;

    /// <summary>The file, line and message.</summary>
    public override string ToString() => Locate(File, Line, Message);

    internal static string Locate(string? file, long? line, string message) =>
        file is null ? message
            : line is null ? $"{file}: {message}"
            : string.Create(CultureInfo.InvariantCulture, $"{file}, line {line}: {message}");
}
