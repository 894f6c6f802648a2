using GnssDgps.Atmosphere;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>How an epoch's rows are weighted.</summary>
internal enum FitWeights
{
    /// <summary>By their variances alone, for when the biases are first guesses and residuals say little about outliers.</summary>
    Plain,

    /// <summary>With gross errors excluded, and the rest weighted by Student's distribution.</summary>
    Robust,
}

/// <summary>
/// Fits the position and clocks of a block's epochs one by one, with the <see cref="Unknowns"/> held at their present values.
/// This is where the observation equations of code and carrier stand. A workspace for one thread.
/// </summary>
internal sealed class EpochFitter(SignalCatalog catalog, CodeErrors firstErrors, Unknowns unknowns)
{
    /// <summary>Keeps the weight of a row that no other can check from being 0 / 0.</summary>
    private const double LeastRedundancy = 1e-3;

    /// <summary>Per signal pair: the index of its code among the arcs of the loaded block.</summary>
    private readonly int[] codeIndexByPair = new int[catalog.Capacity];

    /// <summary>The same for its carrier.</summary>
    private readonly int[] carrierIndexByPair = new int[catalog.Capacity];

    /// <summary>Per signal pair: the share of its carrier's variance at the epoch in hand that is the receivers' noise.</summary>
    private readonly double[] noiseShareByPair = new double[catalog.Capacity];

    /// <summary>A row's source is its index among the block's arcs.</summary>
    private readonly FitRows rows = new();

    private readonly FittedCarriers carriers = new();
    private CodeErrors codeErrors = firstErrors;
    private double[] modelWeights = [];
    private Block? loaded;

    /// <summary>After a fit: the carriers in it.</summary>
    public FittedCarriers Carriers => carriers;

    /// <summary>After a fit: its rows, in the order of the signals. A row's source is its index among the block's arcs.</summary>
    public ReadOnlySpan<FitRow> Rows => rows.All;

    /// <summary>After <see cref="TryFit"/>: the rows' weights before they were made robust.</summary>
    public ReadOnlySpan<double> ModelWeights => modelWeights;

    /// <summary>After a fit: how many clocks it had.</summary>
    public int ClockCount => rows.ClockCount;

    /// <summary>After a fit: its <see cref="RoverEpoch.ResidualFactor"/>.</summary>
    public double ResidualFactor { get; private set; } = 1;

    /// <summary>
    /// Each group of codes has a clock of its own. Carriers share one across systems, since their ambiguities hold the constant
    /// differences.
    /// </summary>
    public static int ClockKey(in SignalPair pair, bool isCarrier) => isCarrier ? pair.CarrierClock : SignalCatalog.Bands + pair.Group;

    /// <summary>
    /// Whether a robustly fitted row's residual is more than so many of the sigmas that it had before Student's weighting.
    /// </summary>
    public static bool IsBeyond(in FitRow row, double sigmas)
    {
        const double Freedom = CarrierNoise.StudentFreedom;
        return row.Weight * row.Residual * row.Residual > row.Redundancy * (Freedom + 1) * sigmas * sigmas / (Freedom + (sigmas * sigmas));
    }

    /// <summary>Takes the codes' errors as they have been learnt since.</summary>
    public void Use(CodeErrors errors) => codeErrors = errors;

    /// <summary>Fits the block's epochs and leaves the sums in its arcs.</summary>
    public void Sum(Block block, FitWeights weights)
    {
        block.ClearSums();
        Ecef markerSum = default;
        int fittedCount = 0;
        foreach (RoverEpoch epoch in block.Epochs.AsSpan())
        {
            WriteEquations(block, epoch);
            if (!TrySolve(weights, out Fit fit))
            {
                continue;
            }

            markerSum += epoch.Marker(fit.Offset);
            fittedCount++;
            AddToSums(block);
        }

        block.MeanMarker = markerSum * (1.0 / Math.Max(fittedCount, 1));
    }

    /// <summary>Fits one epoch of a block robustly, and fills <see cref="Carriers"/>.</summary>
    public bool TryFit(Block block, RoverEpoch epoch, out Fit fit)
    {
        WriteEquations(block, epoch);
        if (modelWeights.Length < rows.All.Length)
        {
            modelWeights = new double[2 * rows.All.Length];
        }

        for (int i = 0; i < rows.All.Length; i++)
        {
            modelWeights[i] = rows.All[i].Weight;
        }

        bool solved = TrySolve(FitWeights.Robust, out fit);
        carriers.Fill(block, epoch, rows.All);
        ResidualFactor = solved ? FindResidualFactor(block) : 1;
        return solved;
    }

    /// <summary>After a fit: adds its rows to the sums in the block's arcs.</summary>
    public void AddToSums(Block block)
    {
        Span<BlockArc> arcs = block.Arcs;
        foreach (ref readonly FitRow row in rows.All)
        {
            ref BlockArc part = ref arcs[row.Source];
            if (catalog.IsPrecise && part.Arc.IsCarrier)
            {
                part.Sums.Add(row, noiseShareByPair[part.Arc.Pair]);
            }
            else
            {
                part.Sums.Add(row);
            }
        }
    }

    /// <summary>
    /// Robust weights hide any misfit, so the residuals are taken against the model's own. The fit can meet four carriers and one more
    /// per further band whatever their errors; of the others the median counts, which a few outliers do not move.
    /// </summary>
    private double FindResidualFactor(Block block)
    {
        Span<FitRow> all = rows.All;
        Span<double> squares = stackalloc double[all.Length];
        Span<bool> hasClock = stackalloc bool[rows.ClockCount];
        int count = 0;
        for (int i = 0; i < all.Length; i++)
        {
            if (block.Arcs[all[i].Source].Arc.IsCarrier)
            {
                squares[count++] = modelWeights[i] * all[i].Residual * all[i].Residual;
                hasClock[all[i].Clock] = true;
            }
        }

        int met = 3 + hasClock.Count(true);
        if (count <= met)
        {
            return 1;
        }

        double median = Quantiles.Of(squares[..count], share: (met + ((count - met) / 2.0)) / count);
        return Math.Max(1, median / CarrierNoise.UsualMedianSquare);
    }

    private bool TrySolve(FitWeights weights, out Fit fit)
    {
        bool solved = rows.TrySolve(out fit);
        if (!solved || weights == FitWeights.Plain)
        {
            return solved;
        }

        // A gross error drags the others' residuals with it, so it goes before they are judged.
        bool hasGrossError = LeastSquares.TryFindOutlier(rows.All, CarrierNoise.GrossErrorSigmas, out _);
        if (hasGrossError && !rows.TrySolveExcluding(CarrierNoise.GrossErrorSigmas, out fit))
        {
            return false;
        }

        ApplyStudentWeights();
        return rows.TrySolve(out fit);
    }

    /// <summary>One step of iteratively reweighted least squares: w = (ν + 1) / (ν + z²), with z the standardised residual.</summary>
    private void ApplyStudentWeights()
    {
        const double Freedom = CarrierNoise.StudentFreedom;
        foreach (ref FitRow row in rows.All)
        {
            double redundancy = row.Redundancy + LeastRedundancy;
            row.Weight *= (Freedom + 1) * redundancy / ((Freedom * redundancy) + (row.Weight * row.Residual * row.Residual));
        }
    }

    private void Load(Block block)
    {
        if (block == loaded)
        {
            return;
        }

        loaded = block;
        for (int i = 0; i < block.Arcs.Length; i++)
        {
            Arc arc = block.Arcs[i].Arc;
            int[] indexByPair = arc.IsCarrier ? carrierIndexByPair : codeIndexByPair;
            indexByPair[arc.Pair] = i;
        }
    }

    /// <summary>
    /// code    = partial · position + code clock    + code bias + troposphere + phase centre + ionosphere;
    /// carrier = partial · position + carrier clock + ambiguity + troposphere + phase centre - ionosphere + receiver delay.
    /// On long baselines and with precise products both also hold a slant error.
    /// An error in the time tags adds itself times the range rate to both.
    /// </summary>
    private void WriteEquations(Block block, RoverEpoch epoch)
    {
        Load(block);
        ReadOnlySpan<SatelliteResult> satellites = epoch.Satellites;
        ReadOnlySpan<SignalPair> pairs = catalog.Pairs;
        ReadOnlySpan<BlockArc> arcs = block.Arcs;
        double ionosphereShare = block.ShareBetweenKnots(epoch.ElapsedS, DelayPriors.Ionosphere.KnotSpacingS);
        double gradualShare = block.ShareBetweenKnots(epoch.ElapsedS, DelayPriors.Gradual.KnotSpacingS);
        double zenithWetM = unknowns.InterpolateM(block.Troposphere, gradualShare);
        Enu gradientM = block.Gradient is { } knots
            ? new Enu(unknowns.InterpolateM(knots.East, gradualShare), unknowns.InterpolateM(knots.North, gradualShare), 0)
            : default;
        double tagErrorS = unknowns.InterpolateM(block.TagError, ionosphereShare) / DelayPriors.TagErrorUnitMps;
        rows.Clear();
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            ref readonly SatelliteResult satellite = ref satellites[signal.SatelliteIndex];
            ref readonly SignalPair pair = ref pairs[signal.Pair];
            Enu partial = satellite.Partial;
            int codeIndex = codeIndexByPair[signal.Pair];
            ref readonly BlockArc code = ref arcs[codeIndex];

            double shape = CarrierNoise.Shape(signal, satellite.SinElevation);
            double ionosphereM = pair.IonosphereRatio * unknowns.InterpolateM(code.Ionosphere, ionosphereShare);
            double troposphereM = zenithWetM == 0 ? 0 : zenithWetM * Troposphere.WetMapping(satellite.SinElevation);
            if (block.Gradient is not null)
            {
                troposphereM += gradientM.Dot(DelayPriors.GradientPartial(satellite.Direction));
            }

            double phaseCentreM = unknowns.ValueM(code.PhaseCentre) * partial.Up;
            double slantErrorM = unknowns.InterpolateM(code.SlantError, gradualShare);
            double nonDispersiveM = troposphereM + phaseCentreM + slantErrorM + (tagErrorS * satellite.RangeRateMps);
            if (!signal.HasFaultyCode)
            {
                double codeShape = codeErrors.Weighting == Weighting.Adaptive ? shape : codeErrors.Shape(signal, satellite.SinElevation);

                // With precise products, the correction's error is the ionosphere, which is among the unknowns.
                double transferM2 = catalog.IsPrecise ? 0 : codeErrors.TransferVariance(signal, pair, satellite.SinElevation, 0);
                double varianceM2 = (code.Arc.NoiseM2 * codeShape) + transferM2;
                double valueM = signal.RawCodeM - unknowns[code.Arc.Unknown].ValueM - nonDispersiveM - ionosphereM;
                rows.Add(partial, valueM, 1 / varianceM2, ClockKey(pair, isCarrier: false), codeIndex);
            }

            if (signal.HasCarrier)
            {
                int carrierIndex = carrierIndexByPair[signal.Pair];
                ref readonly BlockArc carrier = ref arcs[carrierIndex];
                double ambiguityM = carrier.Arc.OffsetM + unknowns[carrier.Arc.Unknown].ValueM;
                double biasM = ambiguityM + unknowns.InterpolateM(carrier.ReceiverDelay, gradualShare);
                double staleM2 = CarrierNoise.ClockWalkM2PerS(pair) * signal.CarrierStalenessS;
                double varianceM2 = (carrier.Arc.NoiseM2 * shape) + staleM2;
                noiseShareByPair[signal.Pair] = 1 - (staleM2 / varianceM2);
                double valueM = signal.CarrierM - biasM - nonDispersiveM + ionosphereM;
                rows.Add(partial, valueM, 1 / varianceM2, ClockKey(pair, isCarrier: true), carrierIndex);
            }
        }
    }
}
