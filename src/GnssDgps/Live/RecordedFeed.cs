using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>A recording that is replayed. All its epochs are there from the start.</summary>
internal sealed class RecordedFeed : Feed
{
    public RecordedFeed(Recording recording)
        : base(recording.Name)
    {
        Usual = recording.Station;
        LeapSeconds = recording.LeapSeconds;
        HasEnded = true;
        foreach (ObservationEpoch epoch in recording.Epochs)
        {
            Epochs.Enqueue(epoch);
            Latest = epoch.Time;
        }
    }

    public override LeapSeconds LeapSeconds { get; }

    public override double AheadS => double.PositiveInfinity;

    public override bool TryRead() => false;
}
