using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;

namespace GnssDgps.Analysis;

/// <summary>An occupation as a range of a track's epochs.</summary>
/// <param name="Name">The point's name.</param>
/// <param name="First">The index of its first epoch.</param>
/// <param name="End">The index after its last.</param>
/// <param name="PoleAt">The point's own antenna offset at an epoch; null for the one that the track has.</param>
internal sealed record Stay(string Name, int First, int End, Func<int, Enu?> PoleAt)
{
    /// <summary>A receiver's clock may put an epoch this far from the round time that a user writes down.</summary>
    private const double ClockOffsetS = 0.02;

    public static Stay Of(Occupation listed, DgpsResult result)
    {
        int first = SiteLog.CountWhile(result.Epochs, epoch => epoch.Time - listed.Start < -ClockOffsetS);
        int end = SiteLog.CountWhile(result.Epochs, epoch => epoch.Time - listed.End <= ClockOffsetS);
        return new Stay(listed.Name, first, end, _ => listed.PoleHeightM is { } heightM ? new Enu(0, 0, heightM) : null);
    }

    /// <summary>Each new-site record (RINEX flag 3) begins a stay, which the next, or a start-moving record (flag 2), ends.</summary>
    public static List<Stay> Recorded(DgpsResult result)
    {
        SiteLog sites = result.Sites;
        SiteChange[] flags = [.. sites.Changes.Where(change => change.Flag is not null)];

        // A height given for the whole rover replaces the header's, but not heights that the file gives point by point.
        bool hasOwnHeights = result.Events.Any(each => Stated(each, "ANTENNA: DELTA H/E/N") is not null);
        Enu? PoleAt(int epoch) => hasOwnHeights ? sites.StationOf(epoch).AntennaOffset : null;
        List<Stay> stays = [];
        string NameOr(string stated) => stated.Length > 0 ? stated : FormattableString.Invariant($"site_{stays.Count + 1:D4}");

        // The header names a site too, unless the file is one that marks its departures and has none from there.
        if (flags is [{ Epoch: > 0 } opening, ..] && (IsDeparture(opening) || !Array.Exists(flags, IsDeparture)))
        {
            stays.Add(new Stay(NameOr(sites.StationOf(0).MarkerName), 0, opening.Epoch, PoleAt));
        }

        foreach ((int index, SiteChange change) in flags.Index().Where(each => !IsDeparture(each.Item)))
        {
            int end = index + 1 < flags.Length ? flags[index + 1].Epoch : result.Epochs.Count;
            stays.Add(new Stay(NameOr(Stated(change.Flag, "MARKER NAME") ?? ""), change.Epoch, end, PoleAt));
        }

        return stays;
    }

    /// <summary>The epochs that have a position, moved from under the track's antenna offset to under the point's own.</summary>
    public IEnumerable<PointEpoch> Epochs(DgpsResult result)
    {
        for (int i = First; i < End; i++)
        {
            EpochSolution epoch = result.Epochs[i];
            if (epoch is { Position: { } position, Covariance: not null })
            {
                Enu applied = result.Sites.GivenOffset ?? result.Sites.StationOf(i).AntennaOffset;
                Enu own = PoleAt(i) ?? applied;
                yield return new PointEpoch(epoch, position.Offset(applied - own), own.Up);
            }
        }
    }

    private static bool IsDeparture(SiteChange change) => change.Flag?.Kind == RecordingEventKind.StartMoving;

    /// <summary>The content of a record's header line with a label; null if it has none.</summary>
    private static string? Stated(RecordingEvent? record, string label) =>
        record?.Lines.LastOrDefault(line => line.EndsWith(label, StringComparison.OrdinalIgnoreCase))?[..^label.Length].Trim();
}
