using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Cli;

/// <summary>Where a command writes: results to <paramref name="Out"/>; warnings, errors and progress to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    private const int BarWidth = 30;

    /// <summary>A live link warns from threads of its own.</summary>
    private readonly Lock gate = new();
    private string bar = "";

    /// <summary>Whether a person is watching <see cref="Error"/>, so that a progress bar makes sense.</summary>
    public bool IsInteractive { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Opens standard input as bytes.</summary>
    public Func<Stream> OpenInput { get; init; } = Console.OpenStandardInput;

    /// <summary>Opens what <see cref="Out"/> writes to, as bytes.</summary>
    public Func<Stream> OpenOutput { get; init; } = StandardOutput.Open;

    /// <summary>Text from a file, with control characters replaced so that it cannot drive the terminal.</summary>
    public static string Printable(string text) => string.Create(text.Length, text, static (target, source) =>
    {
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = char.IsControl(source[i]) && source[i] != '\n' ? '?' : source[i];
        }
    });

    /// <summary>Writes a diagnostic as the library logs its own: with the code by which the manual lists it.</summary>
    public void Warn(Diagnostic diagnostic) =>
        Say(diagnostic.Code == DiagnosticCode.UnusedRecords ? "note" : "warning", $"{diagnostic} [{diagnostic.Code}]");

    public void Warn(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            Warn(diagnostic);
        }
    }

    /// <summary>Writes a line such as <c>error: ...</c> to standard error.</summary>
    public void Say(string kind, string message)
    {
        lock (gate)
        {
            ClearProgress();
            Error.WriteLine($"{kind}: {Printable(message)}");
        }
    }

    public void ShowProgress(string stage, double fraction) => ShowStatus(string.Create(
        CultureInfo.InvariantCulture, $"[{new string('#', (int)(fraction * BarWidth)),-BarWidth}] {100 * fraction,3:F0}% {stage,-12}"));

    /// <summary>Shows a line that the next one replaces, if a person is watching.</summary>
    public void ShowStatus(string line)
    {
        lock (gate)
        {
            string next = line.PadRight(bar.Length);
            if (IsInteractive && next != bar)
            {
                bar = next;
                Error.Write("\r" + bar);
            }
        }
    }

    public void ClearProgress()
    {
        lock (gate)
        {
            if (bar.Length > 0)
            {
                Error.Write($"\r{new string(' ', bar.Length)}\r");
                bar = "";
            }
        }
    }
}
