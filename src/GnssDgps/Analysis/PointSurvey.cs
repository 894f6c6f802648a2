using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Analysis;

/// <summary>One position for each point on which a rover stopped. Immutable and safe to share between threads.</summary>
public sealed class PointSurvey
{
    private const int MostNamesShown = 50;

    private PointSurvey(GroundPoint[] points, DgpsResult result)
    {
        Points = points.AsReadOnly();
        Frame = result.Frame;
        LeapSeconds = result.LeapSeconds;
        InputFiles = result.InputFiles;
        Warnings =
        [
            .. Warn(DiagnosticCode.DoubtfulPoints, "Points have no position, since no solved epoch lies in their time", IsLost, NameOf),
            .. Warn(DiagnosticCode.DoubtfulPoints, "Points have an occupation that was left out, as moved or unsolved", LostOne, NameOf),
            .. Warn(DiagnosticCode.DoubtfulPoints, "The rover did not stand still on these points; check their times", HasMoved, NameOf),
            .. Warn(DiagnosticCode.OccupationsDisagree, "Occupations disagree; check the names and pole heights", Disagrees, GapOf),
        ];
    }

    /// <summary>One entry per name, with a position or not, in the order of their first occupations.</summary>
    public IReadOnlyList<GroundPoint> Points { get; }

    /// <summary>The points to check, one warning per cause.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    internal CoordinateFrame? Frame { get; }

    internal LeapSeconds LeapSeconds { get; }

    internal IReadOnlyList<string> InputFiles { get; }

    /// <summary>Finds the marker of each point.</summary>
    /// <param name="result">The track of a rover that was not said to be static.</param>
    /// <param name="occupations">As from <see cref="OccupationFile"/>; null for the new-site records of the rover's recording.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="DgpsException">There are no occupations, or none lies on the track.</exception>
    /// <exception cref="ArgumentException">An occupation has no name, ends before it starts, or has no finite pole height.</exception>
    public static PointSurvey Locate(
        DgpsResult result, IEnumerable<Occupation>? occupations = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        Occupation[]? listed = occupations?.ToArray();
        if (listed?.Any(each => each?.Name is null || each.End < each.Start || !double.IsFinite(each.PoleHeightM ?? 0)) == true)
        {
            throw new ArgumentException("Each occupation needs a name, an end after its start, and a finite height.", nameof(occupations));
        }

        List<Stay> stays = listed is null ? Stay.Recorded(result) : [.. listed.Select(each => Stay.Of(each, result))];
        if (Refusal(result, listed, stays) is { } refusal)
        {
            throw new DgpsException(ErrorCode.NoPoints, refusal);
        }

        return new PointSurvey([.. stays.GroupBy(stay => stay.Name).Select(PointOf)], result);

        GroundPoint PointOf(IEnumerable<Stay> visits)
        {
            cancellationToken.ThrowIfCancellationRequested();
            GroundPoint[] each = [.. visits.Select(stay => PointAverage.OfEpochs(stay.Name, [.. stay.Epochs(result)]))];
            return Absolute(PointAverage.OfOccupations(each)) with { Occupations = [.. each.Select(Absolute)] };
        }

        // A located base's error is common to all occupations, so it is added after they are compared.
        GroundPoint Absolute(GroundPoint point) =>
            point.Covariance is { } own ? point with { Covariance = result.AbsoluteCovariance(own) ?? own } : point;
    }

    /// <summary>How many points have a position.</summary>
    public override string ToString() => Invariant($"{Points.Count(point => !IsLost(point))} of {Points.Count} points with a position");

    private static string? Refusal(DgpsResult result, Occupation[]? listed, List<Stay> stays)
    {
        if (!result.Sites.IsPlaced)
        {
            return "The rover's time tags were mended, so its site records cannot be placed on a part of it. Process the whole recording.";
        }

        if (stays.Count == 0)
        {
            return listed is null
                ? $"{result.RoverName} has no new-site records (RINEX flag 3). Give a list of the points' names and times (--points)."
                : "The list of points is empty.";
        }

        if (stays.Exists(stay => stay.End > stay.First))
        {
            return null;
        }

        string track = result.Epochs is [var first, ..] ? $"runs from {first.Time} to {result.Epochs[^1].Time}" : "is empty";
        return listed is null
            ? $"No new-site record has an epoch in the track, which {track}."
            : $"No point has an epoch. The points are from {listed.Min(each => each.Start)} to {listed.Max(each => each.End)}, "
                + $"and the track {track}. Times in the list are GPS time unless they end in Z or an offset such as +02:00.";
    }

    private static bool IsLost(GroundPoint point) => point.Position is null;

    private static bool HasMoved(GroundPoint point) => point.Status == PointStatus.Moved;

    private static bool Disagrees(GroundPoint point) => point.Status == PointStatus.Disagrees;

    private static bool LostOne(GroundPoint point) =>
        !IsLost(point) && point.Occupations.Any(each => IsLost(each) || (HasMoved(each) && !HasMoved(point)));

    private static string NameOf(GroundPoint point) => point.Name;

    private static string GapOf(GroundPoint point) =>
        Invariant($"{point.Name} ({point.RepeatHorizontalM:F3} m horizontally, {point.RepeatVerticalM:F3} m in height)");

    private Diagnostic[] Warn(DiagnosticCode code, string cause, Func<GroundPoint, bool> applies, Func<GroundPoint, string> describe)
    {
        string[] items = [.. Points.Where(applies).Select(describe)];
        string rest = items.Length > MostNamesShown ? Invariant($" and {items.Length - MostNamesShown} more") : "";
        string message = $"{cause}: {string.Join(", ", items.Take(MostNamesShown))}{rest}.";
        return items.Length == 0 ? [] : [new Diagnostic(code, message) { Count = items.Length }];
    }
}
