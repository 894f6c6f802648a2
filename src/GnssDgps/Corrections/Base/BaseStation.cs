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
    /// <summary>Other threads compute the residuals of so many batches of so many epochs ahead of the filter.</summary>
    private const int BatchesAhead = 6;
    private const int EpochsPerBatch = 8;

    private readonly BaseStart start;
    private readonly EphemerisSteps ephemerisSteps = new();
    private readonly RangingSettings settings;
    private readonly CorrectionFilter filter;
    private BroadcastOrbits orbits;
    private ResidualBatch single;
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
        single = NewBatch();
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
            single = NewBatch();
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

        single.Clear();
        Take(epoch, single);
        if (Follower is not null)
        {
            return Follower(epoch, orbits) is { } motion ? CorrectInMotion(epoch, motion) : null;
        }

        locator ??= new BaseLocator(start, epoch);
        return Finish(locator, single, 0);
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

        BaseLocator place = locator ??= new BaseLocator(start, epochs.Peek());
        List<BaseSetup> setups = [place.Setup];
        int batchCount = (total + EpochsPerBatch - 1) / EpochsPerBatch;
        ResidualBatch[] batches = [.. Enumerable.Range(0, Math.Min(BatchesAhead, batchCount)).Select(_ => NewBatch())];
        Array.ForEach(batches, Refill);
        work.InOrder(batchCount, batches, (batch, _) => batch.ObserveAll(), Filter);
        place.Conclude();
        return (all, setups);

        void Refill(ResidualBatch batch)
        {
            batch.Clear();
            batch.ExpectedAntenna = place.Setup.Antenna;
            while (batch.Count < EpochsPerBatch && epochs.TryDequeue(out ObservationEpoch? epoch))
            {
                Take(epoch, batch);
            }
        }

        void Filter(ResidualBatch batch, int number)
        {
            for (int i = 0; i < batch.Count; i++)
            {
                work.Step((number * EpochsPerBatch) + i, total);
                if (Finish(place, batch, i) is { } corrections)
                {
                    all.Add(corrections);
                }

                if (place.Setup != setups[^1])
                {
                    setups.Add(place.Setup);
                }
            }

            Refill(batch);
        }
    }

    private ResidualBatch NewBatch() => new(new BaseObserver(orbits, settings));

    private void Take(ObservationEpoch epoch, ResidualBatch batch)
    {
        batch.Add(epoch, previousTag: lastTag ?? epoch.Time);
        lastTag = epoch.Time;
    }

    /// <summary>Corrects an epoch from where a moving antenna is at that epoch.</summary>
    private EpochCorrections? CorrectInMotion(ObservationEpoch epoch, BaseMotion motion)
    {
        var setup = new BaseSetup(motion.Jumps, epoch.Time) { Antenna = motion.Antenna, Kind = MoveKind.ByCodes, Motion = motion };
        return filter.Next(epoch.Time, setup, Residuals(single, 0, motion.Antenna));
    }

    /// <summary>Corrects an epoch of a batch from where the antenna turns out to be.</summary>
    private EpochCorrections? Finish(BaseLocator place, ResidualBatch batch, int index)
    {
        Ecef assumed = place.Setup.Antenna;
        Span<BaseResidual> found = Residuals(batch, index, assumed);
        if (found.IsEmpty)
        {
            return null;
        }

        ObservationEpoch epoch = batch.Epoch(index);
        place.Locate(epoch, found);
        if (place.Setup.Antenna != assumed)
        {
            found = Residuals(batch, index, place.Setup.Antenna);
        }

        EpochCorrections? corrections = filter.Next(epoch.Time, place.Setup, found);
        place.Remember(found);
        return corrections;
    }

    private Span<BaseResidual> Residuals(ResidualBatch batch, int index, Ecef antenna)
    {
        Span<BaseResidual> found = batch.ResidualsFrom(antenna, index);
        ephemerisSteps.Apply(found, batch.Epoch(index).Time, antenna, orbits);
        return found;
    }
}
