using GnssDgps.Computing;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>One epoch's position from corrected pseudoranges, with a clock per group of signals. It allocates nothing. A workspace for one thread.</summary>
internal sealed class CodeSolver(SignalCatalog catalog)
{
    /// <summary>A standardised residual beyond this is a fault; a sound range passes it once in 150,000.</summary>
    private const double OutlierLimit = 4.5;

    /// <summary>Beyond this a range's pull on the position stops growing (Huber's loss).</summary>
    private const double HuberLimit = 1.5;

    /// <summary>The learnt noise level counts as this many degrees of freedom against the epoch's own residuals.</summary>
    private const double PriorFreedom = 10;

    /// <summary>Residuals this many times too large, in mean square, that no exclusion cures leave no trust in the position.</summary>
    private const double Hopeless = 100;

    private const double LargestGdop = 30;

    /// <summary>After a fit: the equations, whose sources are indexes into the epoch's signals.</summary>
    public FitRows Rows { get; } = new();

    /// <summary>Makes the epoch a <see cref="SolutionQuality.Code"/> one, or leaves it as it is with the reason.</summary>
    public void Solve(RoverEpoch epoch, CodeErrors errors)
    {
        if (TryFit(epoch, errors, OutlierLimit, out Fit fit))
        {
            epoch.Solution.Reason = fit.SumOfSquares > Hopeless * Math.Max(fit.Freedom, 1) ? EpochReason.InconsistentRanges : Adopt(epoch, fit);
        }

        if (epoch.Solution.Quality == SolutionQuality.Standalone)
        {
            epoch.CountUsed();
        }
    }

    /// <summary>Fits the epoch and changes nothing in it.</summary>
    public bool TryFit(RoverEpoch epoch, CodeErrors errors, double outlierLimit, out Fit fit)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        ReadOnlySpan<SatelliteResult> satellites = epoch.Satellites;
        ReadOnlySpan<Track> tracks = catalog.Tracks;
        Rows.Clear();
        for (int i = 0; i < signals.Length; i++)
        {
            ref readonly SignalRow row = ref signals[i];
            ref readonly SatelliteResult satellite = ref satellites[row.View];
            ref readonly Track track = ref tracks[row.Track];
            double variance = (errors.Scale(track.Group) * errors.Shape(row, satellite.SinElevation)) + errors.BiasVariance(track)
                + errors.TransferVariance(row, track, satellite.SinElevation, epoch.BaselineM);
            Rows.Add(satellite.Partial, row.CodeM - errors.Bias(row.Track), 1 / variance, track.Group, i);
        }

        return Rows.TrySolveExcluding(outlierLimit, out fit) && (errors.Weighting != Weighting.Adaptive || !Soften(fit) || Rows.TrySolve(out fit));
    }

    /// <summary>Lowers the weights of large residuals; false if there are none.</summary>
    private bool Soften(in Fit fit)
    {
        bool any = false;
        foreach (ref FitRow row in fit.Freedom >= 2 ? Rows.All : default)
        {
            double square = row.Weight * row.Residual * row.Residual, allowed = HuberLimit * HuberLimit * (row.Redundancy + 1e-4);
            if (square > allowed)
            {
                row.Weight *= Math.Sqrt(allowed / square);
                any = true;
            }
        }

        return any;
    }

    private EpochReason Adopt(RoverEpoch epoch, in Fit fit)
    {
        Span<SignalRow> signals = epoch.Signals;
        Span<SatelliteResult> satellites = epoch.Satellites, judged = stackalloc SatelliteResult[satellites.Length];
        for (int i = 0; i < satellites.Length; i++)
        {
            judged[i] = satellites[i].Uncorrected == SatelliteStatus.Used ? satellites[i] : satellites[i] with { Status = satellites[i].Uncorrected, ResidualM = double.NaN };
        }

        int previous = -1;
        foreach (ref readonly FitRow row in Rows.All)
        {
            int view = signals[row.Source].View;
            signals[row.Source].Flags |= row.Weight > 0 ? 0 : SignalFlags.FaultyCode;
            if (view != previous || (row.Weight > 0 && judged[view].Status == SatelliteStatus.Outlier))
            {
                judged[view] = judged[view] with { ResidualM = row.Residual, Status = row.Weight > 0 ? SatelliteStatus.Used : SatelliteStatus.Outlier };
            }

            previous = view;
        }

        if (DilutionOfPrecision.OfUsed(judged, out int used) is not { Geometric: <= LargestGdop } dop)
        {
            return used < 4 ? EpochReason.TooFewCorrections : EpochReason.PoorGeometry;
        }

        judged.CopyTo(satellites);
        (epoch.Solution.Dop, epoch.Solution.SatellitesUsed) = (dop, used);
        epoch.Accept(SolutionQuality.Code, fit.Offset, fit.Covariance.Times((PriorFreedom + fit.SumOfSquares) / (PriorFreedom + fit.Freedom)));
        return EpochReason.None;
    }
}
