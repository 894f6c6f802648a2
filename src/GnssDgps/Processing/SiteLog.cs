using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Processing;

/// <summary>A change in what a rover's recording says of its site.</summary>
/// <param name="Epoch">The index of the first epoch after it.</param>
/// <param name="Tag">That epoch's tag in the recording; null after the last epoch.</param>
/// <param name="Station">The set-up of that epoch.</param>
/// <param name="Flag">The new-site or start-moving record; null where only the set-up changes.</param>
internal sealed record SiteChange(int Epoch, GpsTime? Tag, Station Station, RecordingEvent? Flag);

/// <summary>Where a rover's set-up and site changed, which ground points need after the recording is gone.</summary>
/// <param name="Changes">In order of epoch.</param>
/// <param name="EpochCount">How many epochs the indices refer to.</param>
internal sealed record SiteLog(IReadOnlyList<SiteChange> Changes, int EpochCount)
{
    /// <summary>The set-up before the first change.</summary>
    public Station First { get; init; } = new();

    /// <summary>The offset that the track has in place of the recording's, if one was given.</summary>
    public Enu? GivenOffset { get; init; }

    /// <summary>False if the changes could not be placed on the track.</summary>
    public bool IsPlaced { get; init; } = true;

    /// <summary>The log of the rover among the inputs. It holds none of the measurements.</summary>
    public static SiteLog Of(InputSet inputs) => Of(inputs.Rover);

    public static SiteLog Of(Recording rover)
    {
        IReadOnlyList<ObservationEpoch> epochs = rover.Epochs;
        List<SiteChange> changes = [];
        static bool IsFlag(RecordingEvent each) => each.Kind is RecordingEventKind.NewSite or RecordingEventKind.StartMoving;
        foreach (RecordingEvent flag in rover.Events.Where(IsFlag))
        {
            // The record's place in the file counts first, since its time is optional.
            int next = flag.AfterEpoch is { } before ? CountWhile(epochs, epoch => epoch.Time <= before)
                : flag.Time is { } time ? CountWhile(epochs, epoch => epoch.Time < time)
                : 0;
            changes.Add(new SiteChange(next, next < epochs.Count ? epochs[next].Time : null, StationAt(next), flag));
        }

        for (int i = 0; i < epochs.Count; i++)
        {
            if (StationAt(i) != (i == 0 ? rover.Station : StationAt(i - 1)))
            {
                changes.Add(new SiteChange(i, epochs[i].Time, StationAt(i), null));
            }
        }

        return new SiteLog([.. changes.OrderBy(change => change.Epoch)], epochs.Count) { First = rover.Station };

        Station StationAt(int index) => epochs.ElementAtOrDefault(Math.Min(index, epochs.Count - 1))?.Station ?? rover.Station;
    }

    /// <summary>How many items of a sorted list come before the first that fails a test.</summary>
    public static int CountWhile<T>(IReadOnlyList<T> items, Func<T, bool> isBefore)
    {
        int low = 0;
        for (int high = items.Count; low < high;)
        {
            int middle = (low + high) / 2;
            if (isBefore(items[middle]))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>The same with the indices of a track, which may be a part of the recording.</summary>
    /// <param name="track">The solutions.</param>
    /// <param name="tagsWereMended">Whether their tags differ from the recording's, so that only their count ties the two.</param>
    public SiteLog On(IReadOnlyList<EpochSolution> track, bool tagsWereMended)
    {
        if (tagsWereMended)
        {
            return this with { IsPlaced = track.Count == EpochCount || Changes.Count == 0 };
        }

        int IndexOf(SiteChange change) => change.Tag is { } tag ? CountWhile(track, epoch => epoch.TimeTag < tag) : track.Count;
        return this with { Changes = [.. Changes.Select(change => change with { Epoch = IndexOf(change) })], EpochCount = track.Count };
    }

    /// <summary>The set-up that the recording states for an epoch.</summary>
    public Station StationOf(int epoch) =>
        CountWhile(Changes, change => change.Epoch <= epoch) is int count and > 0 ? Changes[count - 1].Station : First;
}
