using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Positioning.Linearising;
using GnssDgps.Positioning.Live;
using GnssDgps.Positioning.Moving;
using GnssDgps.Timing;

namespace GnssDgps.Positioning;

/// <summary>
/// The rover's side, epoch by epoch: takes corrections as they arrive and solves each epoch from past data alone, in bounded
/// memory. It starts again when the base changes. Get one from <c>DgpsOptions.CreateRtkRover</c>, or from <c>CreateRover</c> for the
/// code mode. Not thread-safe.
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
    private readonly SignalCatalog catalog = new() { IsGrowing = true };
    private readonly CodeSolver solver;
    private readonly CodeErrorLearner learner;
    private readonly List<EpochCorrections> corrections = [];
    private readonly List<RoverEpoch> sample = [];
    private readonly bool usesCarriers;
    private readonly bool fixes;
    private BroadcastOrbits orbits;
    private RoverObserver observer;
    private CodeErrors errors;
    private CarrierRover? carriers;

    /// <summary>The last epoch of the base that <see cref="carriers"/> has followed.</summary>
    private EpochCorrections? followed;

    private GpsTime? firstTag;
    private GpsTime? lastTag;
    private int newInSample;

    internal LiveRover(BroadcastOrbits orbits, RoverSettings settings, bool usesCarriers = false, bool fixes = false)
    {
        this.orbits = orbits;
        this.settings = settings;
        this.usesCarriers = usesCarriers;
        this.fixes = fixes;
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

    /// <summary>The distance to a moving base, if it is known and constant.</summary>
    internal double? KnownLengthM { get; init; }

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
        firstTag ??= epoch.Time;
        RoverEpoch linear = observer.Observe(epoch, CollectionsMarshal.AsSpan(corrections));
        linear.ElapsedS = epoch.Time - firstTag.Value;
        GpsTime time = linear.Solution.Time;
        EpochCorrections? near = CorrectionSeries.Around(CollectionsMarshal.AsSpan(corrections), time, settings.MaxAgeS).Near;
        if (usesCarriers && near is not null)
        {
            FollowBase(near);
        }

        catalog.Register(linear);
        Learn(linear);
        solver.Solve(linear, errors);
        carriers?.Solve(linear, errors);
        BaseUncertainty.Apply(linear);
        if (usesCarriers)
        {
            LargeSigmas.Mark(linear);
        }

        if (!Baselines.Attach(linear.Solution, near, KnownLengthM))
        {
            carriers?.StartAgain();
        }

        ForgetCorrectionsBefore(linear.Solution.Time);
        return linear.Solution;
    }

    /// <summary>Another base, or the same one elsewhere, has other ambiguities and other biases.</summary>
    private void FollowBase(EpochCorrections near)
    {
        if (followed is null || !near.IsOfSameBase(followed))
        {
            carriers = new CarrierRover(catalog, fixes);
            sample.Clear();
            errors = CodeErrors.Usual(settings.Weighting);
        }

        followed = near;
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
            errors = learner.Learn(sample, Work.OnThisThread);
            newInSample = 0;
        }
    }

    /// <summary>The step grows as the sample fills, so that learning starts at once.</summary>
    private bool IsSampleDue(GpsTime time) =>
        sample.Count == 0 || time - sample[^1].Solution.Time >= SampleStepS * sample.Count / SampleSize;
}
