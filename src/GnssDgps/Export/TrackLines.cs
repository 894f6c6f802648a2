using GnssDgps.Computing;
using GnssDgps.Positioning;

namespace GnssDgps.Export;

/// <summary>Decides which epochs a line may join.</summary>
internal sealed class TrackLines
{
    /// <summary>A step of more than this many usual intervals has an epoch missing.</summary>
    private const double GapIntervals = 1.5;

    private readonly ExportedTrack track;
    private readonly double longestStepS;

    public TrackLines(ExportedTrack track)
    {
        this.track = track;
        double[] steps = new double[Math.Max(track.Count - 1, 0)];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = StepS(i + 1);
        }

        longestStepS = steps.Length == 0 ? 0 : GapIntervals * Quantiles.Of(steps, 0.5);
    }

    /// <summary>Whether an epoch and the one before it both have a position, with no gap between them.</summary>
    public bool Continues(int index) =>
        index > 0 && track.Place(index - 1) is not null && track.Place(index) is not null && StepS(index) <= longestStepS;

    /// <summary>
    /// The track as lines of one quality and at least two places, cut at the antimeridian (RFC 7946, 3.1.9). A step has the
    /// lower quality of its two ends. A line's list of places is used again for the next.
    /// </summary>
    public IEnumerable<(SolutionQuality Quality, List<TrackPlace> Places)> ByQuality()
    {
        var line = new List<TrackPlace>();
        SolutionQuality quality = SolutionQuality.None;
        for (int i = 1; i <= track.Count; i++)
        {
            SolutionQuality step = i < track.Count && Continues(i)
                ? (SolutionQuality)Math.Min((int)track.Epoch(i - 1).Quality, (int)track.Epoch(i).Quality)
                : SolutionQuality.None;
            if (step != quality && line.Count > 0)
            {
                yield return (quality, line);
                line.Clear();
            }

            if ((quality = step) == SolutionQuality.None)
            {
                continue;
            }

            TrackPlace from = track.Place(i - 1)!.Value;
            TrackPlace to = track.Place(i)!.Value;
            if (line.Count == 0)
            {
                line.Add(from);
            }

            if (to.IsAcrossAntimeridianFrom(from))
            {
                TrackPlace edge = from.AntimeridianTowards(to);
                line.Add(edge);
                yield return (quality, line);
                line.Clear();
                line.Add(edge with { LongitudeDeg = -edge.LongitudeDeg });
            }

            line.Add(to);
        }
    }

    private double StepS(int index) => track.Epoch(index).Time - track.Epoch(index - 1).Time;
}
