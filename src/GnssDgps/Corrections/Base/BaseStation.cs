using GnssDgps.Computing;
using GnssDgps.Corrections.Base;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections;

/// <summary>
/// The base's side, epoch by epoch: turns measurements at a known point into corrections, in bounded memory.
/// Get one from <c>DgpsOptions.CreateBaseStation</c>. Not thread-safe.
/// </summary>
public sealed class BaseStation
{
    /// <summary>Epochs whose residuals are computed in parallel before the filter takes them in order.</summary>
    private const int BatchSize = 512;

    private readonly Ecef marker;
    private readonly Enu? givenOffset;
    private readonly Enu usualOffset;
    private readonly RangingSettings settings;
    private readonly CorrectionFilter filter;
    private BroadcastOrbits orbits;
    private BaseObserver observer;
    private BaseResidual[] residuals = [];
    private GpsTime? lastTag;

    /// <param name="marker">The ground marker.</param>
    /// <param name="givenOffset">The antenna offset that overrides any other.</param>
    /// <param name="usualOffset">The offset at epochs that state none of their own.</param>
    /// <param name="orbits">The ephemerides.</param>
    /// <param name="settings">The selection and models.</param>
    /// <param name="smoothCode">Whether to smooth code corrections by the carrier.</param>
    internal BaseStation(Ecef marker, Enu? givenOffset, Enu usualOffset, BroadcastOrbits orbits, RangingSettings settings, bool smoothCode)
    {
        this.marker = marker;
        this.givenOffset = givenOffset;
        this.usualOffset = usualOffset;
        this.orbits = orbits;
        this.settings = settings;
        observer = new BaseObserver(orbits, settings);
        filter = new CorrectionFilter(smoothCode, includesAtmosphere: !settings.ModelsAtmosphere);
    }

    /// <summary>The ephemerides in use. Replace them as new ones arrive.</summary>
    public BroadcastOrbits Orbits
    {
        get => orbits;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            orbits = value;
            observer = new BaseObserver(value, settings);
        }
    }

    /// <summary>The corrections of the next epoch.</summary>
    /// <returns>Null where no satellite has a usable pseudorange and ephemeris.</returns>
    /// <exception cref="ArgumentException">The epoch is not later than the previous one.</exception>
    public EpochCorrections? Correct(ObservationEpoch epoch)
    {
        ArgumentNullException.ThrowIfNull(epoch);
        if (epoch.Time <= lastTag)
        {
            throw new ArgumentException($"The epoch at {epoch.Time} is not later than the previous one, at {lastTag}.", nameof(epoch));
        }

        Reserve(epoch.Observations.Length);
        Ecef antenna = AntennaAt(epoch);
        int count = observer.Observe(epoch, lastTag ?? epoch.Time, antenna, residuals);
        lastTag = epoch.Time;
        return filter.Next(epoch.Time, antenna, residuals.AsSpan(0, count));
    }

    /// <summary>
    /// The same as <see cref="Correct"/> on each epoch in turn, with the geometry spread over threads.
    /// It empties the queue as it goes, so that measurements can be freed once they are corrections.
    /// </summary>
    internal List<EpochCorrections> CorrectAll(Queue<ObservationEpoch> epochs, Work work)
    {
        int total = epochs.Count;
        var all = new List<EpochCorrections>(total);
        var batch = new BatchEntry[Math.Min(BatchSize, total)];
        for (int done = 0; done < total; done += BatchSize)
        {
            int size = Math.Min(BatchSize, total - done);
            Fill(batch.AsSpan(0, size), epochs);

            Work part = work.Part((double)done / total, (double)(done + size) / total);
            part.ForEach(size, () => new BaseObserver(orbits, settings), (threadObserver, i) => Observe(threadObserver, ref batch[i]));
            foreach (ref readonly BatchEntry entry in batch.AsSpan(0, size))
            {
                if (filter.Next(entry.Epoch.Time, entry.Antenna, residuals.AsSpan(entry.Start, entry.Count)) is { } corrections)
                {
                    all.Add(corrections);
                }
            }
        }

        return all;
    }

    /// <summary>Takes the next epochs from the queue, and gives each its own part of the residuals.</summary>
    private void Fill(Span<BatchEntry> batch, Queue<ObservationEpoch> epochs)
    {
        int room = 0;
        foreach (ref BatchEntry entry in batch)
        {
            ObservationEpoch epoch = epochs.Dequeue();
            entry = new BatchEntry { Epoch = epoch, PreviousTag = lastTag ?? epoch.Time, Start = room };
            lastTag = epoch.Time;
            room += epoch.Observations.Length;
        }

        Reserve(room);
    }

    private void Observe(BaseObserver threadObserver, ref BatchEntry entry)
    {
        entry.Antenna = AntennaAt(entry.Epoch);
        entry.Count = threadObserver.Observe(entry.Epoch, entry.PreviousTag, entry.Antenna, residuals.AsSpan(entry.Start));
    }

    private Ecef AntennaAt(ObservationEpoch epoch) => marker.Offset(givenOffset ?? epoch.Station?.AntennaOffset ?? usualOffset);

    private void Reserve(int count)
    {
        if (residuals.Length < count)
        {
            // A quarter to spare, so that a rising satellite seldom costs a new array.
            residuals = new BaseResidual[count + (count / 4)];
        }
    }

    /// <summary>An epoch of a batch, and where its residuals are.</summary>
    private struct BatchEntry
    {
        public ObservationEpoch Epoch;
        public GpsTime PreviousTag;
        public Ecef Antenna;
        public int Start;
        public int Count;
    }
}
