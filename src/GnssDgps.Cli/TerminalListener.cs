using GnssDgps.Processing;
using Microsoft.Extensions.Logging;

namespace GnssDgps.Cli;

/// <summary>Shows the library's warnings as they arise, and its progress.</summary>
internal sealed class TerminalListener(Terminal terminal) : ILogger, IProgress<ProcessingProgress>
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            terminal.Say(logLevel == LogLevel.Information ? "note" : "warning", formatter(state, exception));
        }
    }

    public void Report(ProcessingProgress value)
    {
        if (value.Stage == ProcessingStage.Done)
        {
            terminal.ClearProgress();
        }
        else
        {
            terminal.ShowProgress(value.Stage.ToString().ToLowerInvariant(), value.Fraction);
        }
    }
}
