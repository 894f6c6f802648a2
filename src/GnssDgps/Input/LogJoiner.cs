using GnssDgps.Observations;

namespace GnssDgps.Input;

/// <summary>
/// Reads the files into which a logger has cut one log as that log. A cut falls anywhere: in a frame, in an epoch or between the subframes
/// of an ephemeris, and a carrier's lock can be followed only across it. So the pieces are put in order and their bytes decoded again.
/// </summary>
internal static class LogJoiner
{
    /// <summary>Half of the longest break over which GLONASS's time of day can be followed in RTCM 3.</summary>
    private const double LongestBreakS = 6 * 3600;

    /// <summary>The files, with the pieces of each log replaced by the whole in the place of the first that was given.</summary>
    /// <param name="files">The files of one receiver, in any order.</param>
    /// <param name="facts">What all the files of the call know.</param>
    /// <param name="areObservations">Whether a log without epochs can only be a piece of another, as it cannot be navigation data.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static List<FinishedFile> Join(
        IReadOnlyList<FinishedFile> files, SharedFacts facts, bool areObservations, CancellationToken cancellationToken)
    {
        List<FinishedFile> joined = [.. files.Distinct()];
        List<Part> parts = [];
        foreach (FinishedFile file in joined)
        {
            if (file.Piece is { } piece)
            {
                parts.Add(new Part(file, piece));
            }
        }

        // Of numbered names, a shorter one has the smaller number.
        parts = [.. parts.OrderBy(part => part.Piece.Name.Length).ThenBy(part => part.Piece.Name, StringComparer.Ordinal)];
        List<List<Part>> logs = ChainByTime(parts);
        if (areObservations && logs.Count > 0)
        {
            PlaceByName(parts, logs);
        }

        foreach (List<Part> log in logs.Where(log => log.Count > 1))
        {
            HashSet<FinishedFile> members = [.. log.Select(part => part.File)];
            int place = joined.FindIndex(members.Contains);
            joined.RemoveAll(members.Contains);
            joined.Insert(place, ReadAsOne(log, facts, cancellationToken));
        }

        return joined;
    }

    /// <summary>Logs that overlap in time are copies or hold different systems, and are left to be merged epoch by epoch.</summary>
    private static List<List<Part>> ChainByTime(List<Part> parts)
    {
        List<List<Part>> logs = [];
        IEnumerable<Part> timed = parts.Where(part => part.Epochs.Count > 0);
        foreach (Part next in timed.OrderBy(part => part.Epochs[0].Time).ThenBy(part => part.Epochs[^1].Time))
        {
            if (logs.FindLast(log => next.Continues(log[^1])) is { } continued)
            {
                continued.Add(next);
            }
            else
            {
                logs.Add([next]);
            }
        }

        return logs;
    }

    /// <summary>A piece too short to hold an epoch goes after the one whose name comes before its own.</summary>
    private static void PlaceByName(List<Part> byName, List<List<Part>> logs)
    {
        foreach ((int index, Part part) in byName.Index().Where(each => each.Item.Epochs.Count == 0))
        {
            if (index == 0)
            {
                logs[0].Insert(0, part);
                continue;
            }

            Part before = byName[index - 1];
            List<Part> log = logs.First(each => each.Contains(before));
            log.Insert(log.IndexOf(before) + 1, part);
        }
    }

    private static FinishedFile ReadAsOne(List<Part> log, SharedFacts facts, CancellationToken cancellationToken)
    {
        string name = string.Join(", ", log.Select(part => part.Piece.Name).Distinct());
        string[] paths = [.. log.Select(part => part.Piece.Path).OfType<string>()];
        ScannedFile whole = LogReader.Scan(log.SelectMany(part => part.Piece.Blocks), name, cancellationToken);
        IReadOnlyList<string> layers = log.Select(part => part.File.Content).OfType<GnssFile>().First().Layers;
        return new FinishedFile(
            whole with { Finish = all => whole.Finish(all).WithPaths(paths) with { Layers = layers } },
            facts with { Stated = log[0].Piece.Stated ?? facts.Stated });
    }

    private sealed record Part(FinishedFile File, LogPiece Piece)
    {
        public IReadOnlyList<ObservationEpoch> Epochs => File.Content?.Observations?.Epochs ?? [];

        public bool Continues(Part earlier) =>
            File.Content?.Format == earlier.File.Content?.Format && Epochs[0].Time - earlier.Epochs[^1].Time is >= 0 and <= LongestBreakS;
    }
}
