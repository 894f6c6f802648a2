using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using GnssDgps.Diagnostics;
using GnssDgps.Positioning;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Live;

/// <summary>
/// The solutions on their way to the consumer. A slow consumer loses solutions and never measurements, so the rover misses no cycle slip.
/// </summary>
internal sealed class SolutionQueue(LinkContext context)
{
    private readonly Channel<Entry> entries = Channel.CreateBounded<Entry>(LinkTuning.MostWaitingEpochs);
    private ExceptionDispatchInfo? failure;
    private long dropped;
    private long droppedReported;
    private double nextReportS;

    /// <summary>Runs the producer. If it fails, the consumer gets the exception after the last solution.</summary>
    public async Task FillAsync(Func<Task> produce)
    {
        try
        {
            await produce().ConfigureAwait(false);
            ReportDropped();
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        entries.Writer.Complete();
    }

    /// <summary>Adds a solution. Where there is no room, it waits as long as the rover can, and then drops the oldest.</summary>
    public async ValueTask AddAsync(Entry entry, Feed rover)
    {
        while (!entries.Writer.TryWrite(entry))
        {
            if (rover.AheadS > 0)
            {
                await WaitForRoomAsync(Math.Min(rover.AheadS, LinkTuning.TickS)).ConfigureAwait(false);
            }
            else if (entries.Reader.TryRead(out _))
            {
                dropped++;
            }
        }

        if (context.NowS >= nextReportS)
        {
            ReportDropped();
        }
    }

    /// <summary>The next solution; null after the last.</summary>
    public async ValueTask<Entry?> TakeAsync(CancellationToken cancellation)
    {
        while (await entries.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false))
        {
            if (entries.Reader.TryRead(out Entry? entry))
            {
                return entry;
            }
        }

        failure?.Throw();
        return null;
    }

    private async Task WaitForRoomAsync(double longestS)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        patience.CancelAfter(TimeSpan.FromSeconds(longestS));
        Task room = entries.Writer.WaitToWriteAsync(patience.Token).AsTask();
        await room.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        context.Cancellation.ThrowIfCancellationRequested();
    }

    private void ReportDropped()
    {
        if (dropped > droppedReported)
        {
            droppedReported = dropped;
            nextReportS = context.NowS + LinkTuning.ReminderS;
            context.Warn(
                DiagnosticCode.SolutionsDropped,
                Invariant($"Solutions are taken more slowly than the rover measures, so the oldest are dropped: {dropped} so far. ")
                + "Do less for each epoch, or lower the receiver's rate.");
        }
    }

    /// <summary>A solution, and the leap seconds that were known when it was made.</summary>
    internal sealed record Entry(EpochSolution Solution, LeapSeconds LeapSeconds);
}
