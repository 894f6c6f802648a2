using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>
/// How far a stream's epochs are ahead of the computer's clock. A receiver is never far ahead, and must not be kept waiting.
/// A recording in a pipe is, and loses nothing by waiting.
/// </summary>
internal sealed class Pace(LinkContext context)
{
    /// <summary>A longer step between time tags is a gap or a wrong tag, and counts as this much.</summary>
    private const double LongestStepS = 60;

    private GpsTime? lastTag;

    /// <summary>When the last epoch would have come in real time.</summary>
    private double dueS;

    public double AheadS => Math.Max(0, dueS - context.NowS);

    public void Note(GpsTime tag)
    {
        double stepS = Math.Clamp((tag - lastTag) ?? 0, 0, LongestStepS);
        dueS = Math.Max(dueS + stepS, context.NowS);
        lastTag = tag;
    }
}
