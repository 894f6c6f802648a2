using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Ranging;
using Microsoft.Extensions.Logging;

namespace GnssDgps.Processing.Jobs;

/// <summary>One call's settings, cancellation and progress, and the warnings it has given. Used from the calling thread only.</summary>
internal sealed partial class Job(ProcessingSettings settings, CancellationToken cancellation)
{
    /// <summary>Progress is reported in steps of at least this share, so that a listener is not flooded.</summary>
    private const double SmallestProgress = 0.005;

    private readonly List<Diagnostic> warnings = [];
    private ProcessingProgress reported = new(ProcessingStage.Reading, -1);

    public ProcessingSettings Settings => settings;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The call's threads, for a step too short to have progress of its own.</summary>
    public Work Work => new(settings.Threads, Progress: null, cancellation);

    public IReadOnlyList<Diagnostic> Warnings => warnings;

    /// <summary>The base's faulty ranges. Any thread may add to them.</summary>
    public RangeFaults BaseFaults { get; } = new();

    /// <summary>The rest of this call, with other settings. It keeps the warnings and the progress so far.</summary>
    public Job ContinuedWith(ProcessingSettings changed)
    {
        var rest = new Job(changed, cancellation) { reported = reported };
        rest.warnings.AddRange(warnings);
        return rest;
    }

    /// <summary>Keeps a warning for the result, and logs it at once.</summary>
    public void Warn(Diagnostic warning)
    {
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
            if (settings.Logger is { } logger)
            {
                // Most sound files hold records that are of no use here.
                LogLevel level = warning.Code == DiagnosticCode.UnusedRecords ? LogLevel.Information : LogLevel.Warning;
                LogWarning(logger, level, warning, warning.Code);
            }
        }
    }

    public void Warn(DiagnosticCode code, string message) => Warn(new Diagnostic(code, message));

    public void Warn(IEnumerable<Diagnostic> all)
    {
        foreach (Diagnostic warning in all)
        {
            Warn(warning);
        }
    }

    /// <summary>Starts a stage.</summary>
    public Work Begin(ProgressSpan span)
    {
        cancellation.ThrowIfCancellationRequested();
        if (settings.Logger is { } logger)
        {
            LogStage(logger, span.Stage);
        }

        Report(span.Stage, span.From);
        Action<double>? progress = settings.Progress is null ? null : fraction => Report(span.Stage, fraction);
        return (Work with { Progress = progress }).Part(span.From, span.To);
    }

    public void Finish(int solved, int epochs)
    {
        Report(ProcessingStage.Done, 1);
        if (settings.Logger is { } logger)
        {
            LogDone(logger, solved, epochs);
        }
    }

    public void FinishWithNoBase(int positions, int epochs)
    {
        Report(ProcessingStage.Done, 1);
        if (Settings.Logger is { } logger)
        {
            LogLocated(logger, positions, epochs);
        }
    }

    [LoggerMessage(4, LogLevel.Debug, "{Positions} of {Epochs} epochs have a position.")]
    private static partial void LogLocated(ILogger logger, int positions, int epochs);

    [LoggerMessage(EventId = 1, Message = "{Warning} [{Code}]")]
    private static partial void LogWarning(ILogger logger, LogLevel level, Diagnostic warning, DiagnosticCode code);

    [LoggerMessage(2, LogLevel.Debug, "Stage: {Stage}")]
    private static partial void LogStage(ILogger logger, ProcessingStage stage);

    [LoggerMessage(3, LogLevel.Debug, "{Solved} of {Epochs} epochs have a differential position.")]
    private static partial void LogDone(ILogger logger, int solved, int epochs);

    private void Report(ProcessingStage stage, double fraction)
    {
        if (stage != reported.Stage || fraction >= reported.Fraction + SmallestProgress)
        {
            reported = new ProcessingProgress(stage, Math.Max(fraction, reported.Fraction));
            settings.Progress?.Report(reported);
        }
    }
}
