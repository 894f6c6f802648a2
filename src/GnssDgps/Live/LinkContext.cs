using GnssDgps.Diagnostics;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Live;

/// <summary>What the parts of one run share: the settings, the clock, the way to warn, and the signal that bytes have come.</summary>
internal sealed class LinkContext(RtkLink link, CancellationToken cancellation) : IDisposable
{
    private readonly long started = link.Clock.GetTimestamp();
    private readonly SemaphoreSlim arrivals = new(0);

    public RtkLink Link => link;

    /// <summary>Without the logger, so that all warnings go through <see cref="Warn(Diagnostic)"/>.</summary>
    public ProcessingSettings Settings { get; } = link.Options.Settings with { Logger = null, Progress = null };

    public CancellationToken Cancellation => cancellation;

    /// <summary>Seconds on the computer's clock since the run began.</summary>
    public double NowS => link.Clock.GetElapsedTime(started).TotalSeconds;

    public void Warn(DiagnosticCode code, string message) => Warn(new Diagnostic(code, message));

    public void Warn(Diagnostic warning)
    {
        // A job keeps its warnings, so none may last as long as the link.
        new Job(link.Options.Settings, cancellation).Warn(warning);
        link.OnWarning?.Invoke(warning);
    }

    public void Warn(IEnumerable<Diagnostic> warnings)
    {
        foreach (Diagnostic warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>Ends <see cref="WaitForBytesAsync"/>. Any thread may call it.</summary>
    public void SignalBytes()
    {
        if (arrivals.CurrentCount == 0)
        {
            arrivals.Release();
        }
    }

    /// <summary>Waits until a stream has had bytes since the last call, or for so long at most.</summary>
    public Task WaitForBytesAsync(double longestS) => arrivals.WaitAsync(TimeSpan.FromSeconds(longestS), cancellation);

    public void Dispose() => arrivals.Dispose();
}
