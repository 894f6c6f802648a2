using System.Runtime.InteropServices;
using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Linearising;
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

    /// <summary>They are learnt afresh whenever one in this many epochs of the sample is new.</summary>
    private const int RelearnOneIn = 10;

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
    private int newInSample;

    internal LiveRover(BroadcastOrbits orbits, RoverSettings settings, bool usesCarriers = false, bool fixes = false)
    {
        this.orbits = orbits;
        this.settings = settings;
        observer = new RoverObserver(orbits, settings);
        solver = new CodeSolver(catalog);
        learner = new CodeErrorLearner(catalog, settings.Weighting);
        errors = CodeErrors.Usual(settings.Weighting);
    }

    /// <summary>
    /// The ephemerides in use. Replace them as new ones arrive, keeping the previous issues, which the base may still use.
    /// </summary>
    public BroadcastOrbits Orbits
    {
        get => orbits;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            orbits = value;
            observer = new RoverObserver(value, settings);
        }
    }

    /// <summary>
    /// Takes a base epoch's corrections. They may come late or out of order; a second set for the same time replaces the first.
    /// </summary>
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
        BaseUncertainty.Apply(linear);
        ForgetCorrectionsBefore(linear.Solution.Time);
        return linear.Solution;
    }

    /// <summary>Later epochs can need only the last base epoch before this time, and those after it.</summary>
    private void ForgetCorrectionsBefore(GpsTime time)
    {
        int passed = 0;
        while (passed + 1 < corrections.Count && corrections[passed + 1].Time <= time)
        {
            passed++;
        }

        corrections.RemoveRange(0, passed);
    }

    private void Learn(RoverEpoch epoch)
    {
        if (!CodeErrorLearner.CanLearnFrom(epoch) || !IsSampleDue(epoch.Solution.Time))
        {
            return;
        }

        sample.Add(epoch);
        sample.RemoveRange(0, Math.Max(0, sample.Count - SampleSize));
        newInSample++;
        if (RelearnOneIn * newInSample >= sample.Count)
        {
            errors = learner.Learn(sample);
            newInSample = 0;
        }
    }

    /// <summary>The step grows as the sample fills, so that learning starts at once.</summary>
    private bool IsSampleDue(GpsTime time) =>
        sample.Count == 0 || time - sample[^1].Solution.Time >= SampleStepS * sample.Count / SampleSize;
}
