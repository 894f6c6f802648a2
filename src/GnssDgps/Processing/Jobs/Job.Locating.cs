using Microsoft.Extensions.Logging;

namespace GnssDgps.Processing.Jobs;

// The end of a call that has no base, and so no differential positions to count.
internal sealed partial class Job
{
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
}
