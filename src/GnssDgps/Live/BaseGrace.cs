using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>
/// Says how long a rover epoch waits for the base epoch of its own time. A base that arrives with the rover is worth a moment. One that is
/// always late, as over a mobile network, is waited for ever more seldom.
/// </summary>
internal sealed class BaseGrace(LinkContext context, StreamFeed baseFeed, Feed rover)
{
    private double pauseS = LinkTuning.FirstPauseS;
    private double pausedUntilS;

    /// <summary>The time on the link's clock until which the rover epoch that has just come may wait.</summary>
    /// <remarks>A recording is in no hurry, and would otherwise end before the base had begun.</remarks>
    public double DeadlineS => context.NowS + (rover is RecordedFeed ? LinkTuning.SilenceS : LinkTuning.GraceS);

    /// <summary>Whether a rover epoch should wait on, when all that has arrived of the base has been read.</summary>
    public bool ShouldWait(GpsTime tag, double deadlineS)
    {
        double? lagS = tag - baseFeed.Latest;
        if (lagS <= LinkTuning.TagSlackS)
        {
            pauseS = LinkTuning.FirstPauseS;
            pausedUntilS = 0;
            return false;
        }

        bool isDue = rover is RecordedFeed || lagS is null || lagS + LinkTuning.TagSlackS >= baseFeed.IntervalS;
        if (!isDue || baseFeed.HasEnded || context.NowS < pausedUntilS)
        {
            return false;
        }

        if (context.NowS < deadlineS)
        {
            return true;
        }

        pausedUntilS = context.NowS + pauseS;
        pauseS = Math.Min(2 * pauseS, LinkTuning.LongestPauseS);
        return false;
    }
}
