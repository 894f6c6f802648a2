using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>
/// The float solution from past data alone. It has the whole-track solve's unknowns and equations, with each epoch as a
/// <see cref="Smoothing.Block"/> of its own, and a Kalman filter in place of the elimination. Like that solve it has no model of the
/// motion: position and clocks are new at every epoch.
/// </summary>
internal sealed class FloatFilter
{
    /// <summary>Far above the error of any first guess of an ambiguity, a position or a clock.</summary>
    private const double UnknownVarianceM2 = 30 * 30;

    /// <summary>A new carrier has this noise while it is compared with the others, so that it does not pull them.</summary>
    private const double IgnoredNoiseM2 = 1e4;

    /// <summary>Corrections whose epochs are closer than this are of the same base epoch.</summary>
    private const double SameBaseEpochS = 0.03;

    private readonly SignalCatalog catalog;
    private readonly FilterStates states;
    private readonly LiveArcs arcs;
    private readonly Unknowns unknowns = new(codeNoiseM: 1);
    private readonly FilterEquations equations;
    private readonly CovariancePropagation propagation;
    private readonly IonosphereLevel ionosphere;
    private readonly RoverEpoch[] current = new RoverEpoch[1];
    private EpochFitter? fitter;
    private Block? block;

    /// <summary>The time of the base epoch whose corrections the last update had.</summary>
    private double baseS = double.NegativeInfinity;

    public FloatFilter(SignalCatalog catalog)
    {
        this.catalog = catalog;
        states = new FilterStates(Filter, catalog);
        arcs = new LiveArcs(Filter, catalog, UnknownVarianceM2);
        equations = new FilterEquations(Filter, states, catalog, unknowns, UnknownVarianceM2);
        propagation = new CovariancePropagation(Filter, catalog);
        ionosphere = new IonosphereLevel(catalog, LiveTuning.MemoryS);
    }

    public KalmanFilter Filter { get; } = new();

    public LiveArcs Arcs => arcs;

    /// <summary>The epoch in hand.</summary>
    public Block Block => block ?? throw NoEpoch();

    public EpochFitter Fitter => fitter ?? throw NoEpoch();

    /// <inheritdoc cref="IonosphereLevel.PerMetre"/>
    public double IonospherePerM => ionosphere.PerMetre;

    /// <summary>The time of the last epoch that the filter took.</summary>
    public double UpdatedS { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether an epoch's corrections are of another base epoch than those of the last update.</summary>
    public bool HasNewCorrections(RoverEpoch epoch) => Math.Abs(BaseTimeS(epoch) - baseS) > SameBaseEpochS;

    /// <summary>Makes an epoch the one in hand, if it has the same signals and arcs as the last. Then no update is needed.</summary>
    public bool TryContinue(RoverEpoch epoch, ReadOnlySpan<Arc?> detected)
    {
        if (block is null || !arcs.TryContinue(current[0], epoch, detected))
        {
            return false;
        }

        current[0] = epoch;
        return true;
    }

    /// <summary>Takes an epoch into the filter. False where it cannot be fitted.</summary>
    /// <param name="epoch">The epoch, with its code solution.</param>
    /// <param name="detected">Per signal: its carrier's arc, or null.</param>
    /// <param name="errors">The codes' noise.</param>
    public bool Update(RoverEpoch epoch, ReadOnlySpan<Arc?> detected, CodeErrors errors)
    {
        Filter.Discard();
        double stepS = Math.Min(epoch.ElapsedS - UpdatedS, LiveTuning.LongestAbsenceS);
        UpdatedS = epoch.ElapsedS;
        states.Advance(epoch.ElapsedS, HasNewCorrections(epoch));
        baseS = BaseTimeS(epoch);
        Filter.Predict();
        fitter ??= new EpochFitter(catalog, errors, unknowns);
        fitter.Use(errors);
        current[0] = epoch;
        block = equations.BuildBlock(current, arcs.Follow(epoch, detected), errors, ionosphere.PerMetre);
        ionosphere.Add(block);
        LoadUnknowns();
        if (!TryFitBefore(epoch, stepS))
        {
            block = null;
            return false;
        }

        equations.Observe(epoch, block, Fitter);
        arcs.NoteFit(epoch, block, Fitter.Rows);
        return true;
    }

    /// <summary>Copies the filter's estimates, given whatever is pending, to where the fits read them.</summary>
    public void LoadUnknowns()
    {
        while (unknowns.Count < Filter.Size)
        {
            unknowns.AddAmbiguity();
        }

        for (int slot = 0; slot < Filter.Size; slot++)
        {
            unknowns[new UnknownId(slot)].ValueM = Filter.Mean(slot);
        }
    }

    /// <summary>After a fit: what the states' uncertainty means for its position.</summary>
    public EnuCovariance ParameterCovariance(in Fit fit) => propagation.OfPosition(fit, Block, Fitter);

    private static double BaseTimeS(RoverEpoch epoch) => epoch.ElapsedS - (epoch.Solution.CorrectionAgeS ?? 0);

    private static InvalidOperationException NoEpoch() => new("The filter has no epoch in hand.");

    /// <summary>
    /// Fits the epoch to the predicted states, which finds its outliers. New carriers first get the ambiguities that agree with the
    /// others, and all are allowed what the ionosphere may have done since the last update.
    /// </summary>
    private bool TryFitBefore(RoverEpoch epoch, double stepS)
    {
        double zenithM = ionosphere.PerMetre * epoch.BaselineM;
        double driftM2 = zenithM * zenithM * stepS / DelayPriors.Ionosphere.CorrelationS;
        LiveCarrier[] present = [.. arcs.Present.OfType<LiveCarrier>()];
        double[] levelsM2 = Array.ConvertAll(present, carrier => carrier.Arc.NoiseM2);
        void SetNoise(Func<int, double> noiseM2)
        {
            for (int i = 0; i < present.Length; i++)
            {
                present[i].Arc.NoiseM2 = noiseM2(i);
            }
        }

        double Predicted(int i) => levelsM2[i] + (driftM2 * Math.Pow(catalog.Pairs[present[i].Arc.Pair].IonosphereRatio, 2));
        if (Array.Exists(present, carrier => carrier.IsNew))
        {
            SetNoise(i => present[i].IsNew ? IgnoredNoiseM2 : Predicted(i));
            foreach (ref readonly FitRow row in Fitter.TryFit(Block, epoch, out _) ? Fitter.Rows : [])
            {
                if (row.Source < present.Length && present[row.Source] is { IsNew: true } carrier)
                {
                    carrier.OffsetM += row.Residual;
                    carrier.ShowFloat();
                }
            }
        }

        SetNoise(Predicted);
        bool isFitted = Fitter.TryFit(Block, epoch, out _);
        SetNoise(i => levelsM2[i]);
        return isFitted;
    }
}
