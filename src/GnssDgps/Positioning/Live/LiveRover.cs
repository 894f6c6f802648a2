using System.Runtime.InteropServices;
using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning.Code;
using GnssDgps.Timing;

namespace GnssDgps.Positioning;

/// <summary>
/// The rover's side, epoch by epoch: takes corrections as they arrive and solves each epoch as the code mode does, in bounded memory.
/// Get one from <c>DgpsOptions.CreateRover</c>. Not thread-safe.
/// </summary>
public sealed class LiveRover
{
    /// <summary>Corrections that run ahead of the rover are kept up to this many epochs.</summary>
    private const int MostCorrections = 4096;

    /// <summary>Noise levels and biases are learnt from this many past epochs, which are this far apart once there are enough.</summary>
    private const int SampleSize = 120;

    /// <inheritdoc cref="SampleSize"/>
    private const double SampleStepS = 5;

    private readonly RoverSettings settings;
    private readonly SignalCatalog catalog = new();
    private readonly CodeSolver solver;
    private readonly CodeErrorLearner learner;
    private readonly List<EpochCorrections> corrections = [];
    private readonly List<RoverEpoch> sample = [];
    private BroadcastOrbits orbits;
    private RoverObserver observer;
    private CodeErrors errors;
    private GpsTime? lastTag;
    private int unlearnt;

    internal LiveRover(BroadcastOrbits orbits, RoverSettings settings)
    {
        (this.orbits, this.settings, observer) = (orbits, settings, new RoverObserver(orbits, settings));
        (solver, learner, errors) = (new CodeSolver(catalog), new CodeErrorLearner(catalog, settings.Weighting), CodeErrors.Usual(settings.Weighting));
    }

    /// <summary>The ephemerides in use. Replace them as new ones arrive, keeping the previous issues, which the base may still use.</summary>
    public BroadcastOrbits Orbits
    {
        get => orbits;
        set => (orbits, observer) = (value ?? throw new ArgumentNullException(nameof(value)), new RoverObserver(value, settings));
    }

    /// <summary>Takes a base epoch's corrections. They may come late or out of order; a second set for the same time replaces the first.</summary>
    public void Receive(EpochCorrections received)
    {
        ArgumentNullException.ThrowIfNull(received);
        int at = corrections.Count;
        while (at > 0 && corrections[at - 1].Time > received.Time)
        {
            at--;
        }

        if (at > 0 && corrections[at - 1].Time == received.Time)
        {
            corrections[at - 1] = received;
            return;
        }

        corrections.Insert(at, received);
        corrections.RemoveRange(0, Math.Max(0, corrections.Count - MostCorrections));
    }

    /// <summary>Solves the next epoch with the corrections received so far, extrapolating them by their rate.</summary>
    /// <exception cref="ArgumentException">The epoch is not later than the previous one.</exception>
    public EpochSolution Solve(ObservationEpoch epoch)
    {
        ArgumentNullException.ThrowIfNull(epoch);
        if (epoch.Time <= lastTag)
        {
            throw new ArgumentException($"The epoch at {epoch.Time} is not later than the previous one, at {lastTag}.", nameof(epoch));
        }

        lastTag = epoch.Time;
        RoverEpoch linear = observer.Observe(epoch, CollectionsMarshal.AsSpan(corrections));
        catalog.Register(linear);
        Learn(linear);
        solver.Solve(linear, errors);

        // Later epochs can need only the last base epoch before this one, and those after it.
        int passed = 0;
        while (passed + 1 < corrections.Count && corrections[passed + 1].Time <= linear.Solution.Time)
        {
            passed++;
        }

        corrections.RemoveRange(0, passed);
        return linear.Solution;
    }

    /// <summary>Learns afresh whenever a tenth of the sample is new.</summary>
    private void Learn(RoverEpoch epoch)
    {
        if (epoch.Signals.Count <= 4 || (sample.Count > 0 && epoch.Solution.Time - sample[^1].Solution.Time < SampleStepS * sample.Count / SampleSize))
        {
            return;
        }

        sample.Add(epoch);
        sample.RemoveRange(0, Math.Max(0, sample.Count - SampleSize));
        if (10 * ++unlearnt >= sample.Count)
        {
            (errors, unlearnt) = (learner.Learn(sample), 0);
        }
    }
}
