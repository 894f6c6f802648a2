using System.Runtime.InteropServices;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>A few successive epochs of the base, with room for their residuals. One thread uses it at a time.</summary>
internal sealed class ResidualBatch(BaseObserver observer)
{
    private readonly List<Entry> entries = [];
    private BaseResidual[] residuals = [];
    private int room;

    public int Count => entries.Count;

    /// <summary>Where <see cref="ObserveAll"/> takes the antenna to be.</summary>
    public Ecef ExpectedAntenna { get; set; }

    public ObservationEpoch Epoch(int index) => entries[index].Epoch;

    public void Clear()
    {
        entries.Clear();
        room = 0;
    }

    /// <summary>Add all epochs before any is observed.</summary>
    public void Add(ObservationEpoch epoch, GpsTime previousTag)
    {
        entries.Add(new Entry { Epoch = epoch, PreviousTag = previousTag, Start = room });
        room += epoch.Observations.Length;
    }

    public void ObserveAll()
    {
        for (int i = 0; i < Count; i++)
        {
            ResidualsFrom(ExpectedAntenna, i);
        }
    }

    /// <summary>An epoch's residuals. They are computed unless they already were from the same point.</summary>
    public Span<BaseResidual> ResidualsFrom(Ecef antenna, int index)
    {
        if (residuals.Length < room)
        {
            // A quarter to spare, so that a rising satellite seldom costs a new array.
            residuals = new BaseResidual[room + (room / 4)];
        }

        ref Entry entry = ref CollectionsMarshal.AsSpan(entries)[index];
        if (entry.Antenna != antenna)
        {
            entry.Antenna = antenna;
            entry.Count = observer.Observe(entry.Epoch, entry.PreviousTag, antenna, residuals.AsSpan(entry.Start));
        }

        return residuals.AsSpan(entry.Start, entry.Count);
    }

    private struct Entry
    {
        public ObservationEpoch Epoch;
        public GpsTime PreviousTag;
        public Ecef? Antenna;
        public int Start;
        public int Count;
    }
}
