using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// One epoch's position from corrected pseudoranges, with a clock per group of signals: weighted least squares, Baarda's data snooping,
/// then one step of Huber's weights. The limits are this project's own choice. It allocates nothing. A workspace for one thread.
/// </summary>
internal sealed class CodeSolver(SignalCatalog catalog)
{
    /// <summary>The w-test's limit, in sigmas. With normal errors, a sound range passes it once in 150,000.</summary>
    private const double OutlierLimit = 4.5;

    /// <summary>Beyond this many sigmas, a range's pull on the position stops growing.</summary>
    private const double HuberLimit = 1.5;

    /// <summary>The learnt noise level counts as this many degrees of freedom against the epoch's own residuals.</summary>
    private const double PriorFreedom = 10;

    /// <summary>Residuals of ten sigmas, in root mean square, that no exclusion cures leave no trust in the position.</summary>
    private const double LargestMeanSquare = 100;

    /// <summary>A geometric dilution of precision above this gives no position.</summary>
    private const double LargestGdop = 30;

    /// <summary>For three coordinates and a clock.</summary>
    private const int LeastSatellites = 4;

    private readonly FitRows allRanges = new();

    /// <summary>After a fit: the equations, whose sources are indexes into the epoch's signals.</summary>
    public FitRows Rows { get; } = new();

    /// <summary>Makes the epoch a <see cref="SolutionQuality.Code"/> one, or leaves it as it is with the reason.</summary>
    public void Solve(RoverEpoch epoch, CodeErrors errors)
    {
        if (epoch.Solution.Quality != SolutionQuality.None && TryFit(epoch, errors, OutlierLimit, out Fit fit))
        {
            epoch.Solution.Reason = fit.MeanSquareExceeds(LargestMeanSquare) ? EpochReason.InconsistentRanges : Adopt(epoch, errors, fit);
        }

        if (epoch.Solution.Quality == SolutionQuality.Standalone)
        {
            epoch.CountUsed();
        }
    }

    /// <summary>Fits the epoch and changes nothing in it.</summary>
    public bool TryFit(RoverEpoch epoch, CodeErrors errors, double outlierLimit, out Fit fit)
    {
        FillRows(Rows, epoch, errors);
        if (!Rows.TrySolveExcluding(outlierLimit, out fit))
        {
            return false;
        }

        if (errors.Weighting == Weighting.Adaptive && fit.CanIdentifyOutlier && ApplyHuberWeights())
        {
            return Rows.TrySolve(out fit);
        }

        return true;
    }

    private void FillRows(FitRows rows, RoverEpoch epoch, CodeErrors errors)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        ReadOnlySpan<SatelliteResult> satellites = epoch.Satellites;
        ReadOnlySpan<SignalPair> pairs = catalog.Pairs;
        rows.Clear();
        for (int i = 0; i < signals.Length; i++)
        {
            ref readonly SignalRow signal = ref signals[i];
            ref readonly SatelliteResult satellite = ref satellites[signal.SatelliteIndex];
            ref readonly SignalPair pair = ref pairs[signal.Pair];
            double variance = errors.Variance(signal, pair, satellite.SinElevation, epoch.BaselineM);
            rows.Add(satellite.Partial, signal.CodeM - errors.Bias(signal.Pair), 1 / variance, pair.Group, i);
        }
    }

    /// <summary>
    /// Scales the weight of each standardised residual w above the limit by <c>limit / |w|</c> (Huber, "Robust estimation of a location
    /// parameter", 1964). False if there is none.
    /// </summary>
    private bool ApplyHuberWeights()
    {
        bool any = false;
        foreach (ref FitRow row in Rows.All)
        {
            double square = row.Weight * row.Residual * row.Residual;
            double allowed = HuberLimit * HuberLimit * (row.Redundancy + LeastSquares.LeastRedundancy);
            if (square > allowed)
            {
                row.Weight *= Math.Sqrt(allowed / square);
                any = true;
            }
        }

        return any;
    }

    /// <summary>Makes the fit the epoch's solution, unless the satellites that are left are too few or too poorly placed.</summary>
    private EpochReason Adopt(RoverEpoch epoch, CodeErrors errors, in Fit fit)
    {
        // On a copy, since an epoch that stays standalone keeps that solution's statuses and residuals.
        Span<SatelliteResult> judged = stackalloc SatelliteResult[epoch.Satellites.Length];
        epoch.Satellites.CopyTo(judged);
        MarkUncorrected(judged);
        MarkFitted(epoch.Signals, judged);
        if (DilutionOfPrecision.OfUsed(judged, out int used) is not { Geometric: <= LargestGdop } dop)
        {
            return used < LeastSatellites ? EpochReason.TooFewCorrections : EpochReason.PoorGeometry;
        }

        EnuCovariance covariance = fit.Covariance.Times(fit.VarianceFactor(PriorFreedom));
        if (!ExclusionCheck.IsConvincing(used, CountOutliers(judged), fit))
        {
            FillRows(allRanges, epoch, errors);
            if (!allRanges.TrySolve(out Fit ofAllRanges) || ofAllRanges.MeanSquareExceeds(LargestMeanSquare))
            {
                return EpochReason.InconsistentRanges;
            }

            covariance = ExclusionCheck.Widen(fit, ofAllRanges);
        }

        judged.CopyTo(epoch.Satellites);
        epoch.Solution.Dop = dop;
        epoch.Solution.SatellitesUsed = used;
        epoch.Accept(SolutionQuality.Code, fit.Offset, covariance);
        return EpochReason.None;
    }

    private static int CountOutliers(ReadOnlySpan<SatelliteResult> satellites)
    {
        int count = 0;
        foreach (ref readonly SatelliteResult satellite in satellites)
        {
            count += satellite.Status == SatelliteStatus.Outlier ? 1 : 0;
        }

        return count;
    }

    private static void MarkUncorrected(Span<SatelliteResult> satellites)
    {
        foreach (ref SatelliteResult satellite in satellites)
        {
            if (satellite.Uncorrected != SatelliteStatus.Used)
            {
                satellite = satellite with { Status = satellite.Uncorrected, ResidualM = double.NaN };
            }
        }
    }

    /// <summary>Flags the excluded ranges. A satellite gets the residual of its first band that was kept, or else is an outlier.</summary>
    private void MarkFitted(Span<SignalRow> signals, Span<SatelliteResult> satellites)
    {
        int? previousSatellite = null;
        foreach (ref readonly FitRow row in Rows.All)
        {
            ref SignalRow signal = ref signals[row.Source];
            bool isKept = row.Weight > 0;
            if (!isKept)
            {
                signal.Flags |= SignalFlags.FaultyCode;
            }

            ref SatelliteResult satellite = ref satellites[signal.SatelliteIndex];
            bool isFirstBand = signal.SatelliteIndex != previousSatellite;
            if (isFirstBand || (isKept && satellite.Status == SatelliteStatus.Outlier))
            {
                satellite = satellite with { ResidualM = row.Residual, Status = isKept ? SatelliteStatus.Used : SatelliteStatus.Outlier };
            }

            previousSatellite = signal.SatelliteIndex;
        }
    }
}
