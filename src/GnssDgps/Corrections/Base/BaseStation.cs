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
/// It follows the antenna where its records or its own measurements show that it moved.
/// Get one from <c>DgpsOptions.CreateBaseStation</c>. Not thread-safe.
/// </summary>
public sealed class BaseStation
{
    /// <summary>Epochs whose residuals are computed in parallel before the filter takes them in order.</summary>
    private const int BatchSize = 512;

    private readonly BaseStart start;
    private readonly EphemerisSteps ephemerisSteps = new();
    private readonly RangingSettings settings;
    private readonly CorrectionFilter filter;
    private BroadcastOrbits orbits;
    private BaseObserver observer;
    private BaseResidual[] residuals = [];
    private GpsTime? lastTag;
    private BaseLocator? locator;

    /// <param name="start">Where the base stands at first.</param>
    /// <param name="orbits">The ephemerides.</param>
    /// <param name="settings">The selection and models.</param>
    /// <param name="smoothCode">Whether to smooth code corrections by the carrier.</param>
    internal BaseStation(BaseStart start, BroadcastOrbits orbits, RangingSettings settings, bool smoothCode)
    {
        this.start = start;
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

    /// <summary>Gives a moving base's position at each epoch; null for a base that stands still.</summary>
    internal Func<ObservationEpoch, BroadcastOrbits, BaseMotion?>? Follower { get; init; }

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
        if (Follower is not null)
        {
            return CorrectInMotion(epoch, Follower(epoch, orbits));
        }

        locator ??= new BaseLocator(start, epoch);
        var entry = new BatchEntry { Epoch = epoch, PreviousTag = lastTag ?? epoch.Time };
        Observe(observer, locator.Setup.Antenna, ref entry);
        lastTag = epoch.Time;
        return Finish(locator, entry);
    }

    /// <summary>
    /// The same as <see cref="Correct"/> on each epoch in turn, with the geometry spread over threads.
    /// It empties the queue as it goes, so that measurements can be freed once they are corrections.
    /// It gives the base's set-ups too, in order.
    /// </summary>
    internal (List<EpochCorrections> Epochs, List<BaseSetup> Setups) CorrectAll(Queue<ObservationEpoch> epochs, Work work)
    {
        int total = epochs.Count;
        var all = new List<EpochCorrections>(total);
        if (Follower is not null)
        {
            while (epochs.TryDequeue(out ObservationEpoch? epoch))
            {
                work.Step(total - epochs.Count - 1, total);
                all.AddRange(Correct(epoch) is { } corrections ? [corrections] : []);
            }

            return (all, []);
        }

        locator ??= new BaseLocator(start, epochs.Peek());
        List<BaseSetup> setups = [locator.Setup];
        var batch = new BatchEntry[Math.Min(BatchSize, total)];
        for (int done = 0; done < total; done += BatchSize)
        {
            int size = Math.Min(BatchSize, total - done);
            Fill(batch.AsSpan(0, size), epochs);

            Work part = work.Part((double)done / total, (double)(done + size) / total);
            Ecef antenna = locator.Setup.Antenna;
            part.ForEach(size, () => new BaseObserver(orbits, settings), (each, i) => Observe(each, antenna, ref batch[i]));
            foreach (ref readonly BatchEntry entry in batch.AsSpan(0, size))
            {
                if (Finish(locator, entry) is { } corrections)
                {
                    all.Add(corrections);
                }

                if (locator.Setup != setups[^1])
                {
                    setups.Add(locator.Setup);
                }
            }
        }

        locator.Conclude();
        return (all, setups);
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

    /// <summary>Corrects an epoch from where a moving antenna is at that epoch.</summary>
    private EpochCorrections? CorrectInMotion(ObservationEpoch epoch, BaseMotion? motion)
    {
        var entry = new BatchEntry { Epoch = epoch, PreviousTag = lastTag ?? epoch.Time };
        lastTag = epoch.Time;
        if (motion is null)
        {
            return null;
        }

        Observe(observer, motion.Antenna, ref entry);
        Span<BaseResidual> found = residuals.AsSpan(0, entry.Count);
        ephemerisSteps.Apply(found, epoch.Time, motion.Antenna, orbits);
        var setup = new BaseSetup(motion.Jumps, epoch.Time) { Antenna = motion.Antenna, Kind = MoveKind.ByCodes, Motion = motion };
        return filter.Next(epoch.Time, setup, found);
    }

    /// <summary>Corrects an epoch whose residuals have been computed, from where the antenna turns out to be.</summary>
    private EpochCorrections? Finish(BaseLocator place, BatchEntry entry)
    {
        Span<BaseResidual> found = FromPresentPlace(place, ref entry);
        if (found.IsEmpty)
        {
            return null;
        }

        place.Locate(entry.Epoch, found);
        found = FromPresentPlace(place, ref entry);
        EpochCorrections? corrections = filter.Next(entry.Epoch.Time, place.Setup, found);
        place.Remember(found);
        return corrections;
    }

    /// <summary>An epoch's residuals, computed again if the antenna is no longer taken to be where it was.</summary>
    private Span<BaseResidual> FromPresentPlace(BaseLocator place, ref BatchEntry entry)
    {
        if (entry.Antenna != place.Setup.Antenna)
        {
            Observe(observer, place.Setup.Antenna, ref entry);
        }

        Span<BaseResidual> found = residuals.AsSpan(entry.Start, entry.Count);
        ephemerisSteps.Apply(found, entry.Epoch.Time, entry.Antenna, orbits);
        return found;
    }

    private void Observe(BaseObserver threadObserver, Ecef antenna, ref BatchEntry entry)
    {
        entry.Antenna = antenna;
        entry.Count = threadObserver.Observe(entry.Epoch, entry.PreviousTag, antenna, residuals.AsSpan(entry.Start));
    }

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
