using GnssDgps.Computing;
using GnssDgps.Positioning.Code;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Finds steps in one receiver's time tags, or in the instant at which it reads its phase, and takes them out of the rows. Such a step
/// moves each carrier by its range rate times the step. Satellites of one orbital plane then agree on a displacement that did not
/// happen, so it must not be left to the search for cycle slips. The numbers are this project's own working values.
/// </summary>
internal sealed class TagSteps(SignalCatalog catalog)
{
    /// <summary>Time-differenced carriers fit if their mean square is under this.</summary>
    private const double LargestMeanSquare = 4;

    private const double OutlierSigmas = 4.5;

    /// <summary>A step must be this many of its own sigmas.</summary>
    private const double StepSigmas = 10;

    /// <summary>With less to spare, cycle slips could pass for a step. Each excluded carrier asks for one more degree of freedom.</summary>
    private const int LeastFreedom = 6;

    /// <inheritdoc cref="LeastFreedom"/>
    private const int FewestSatellites = 7;

    /// <summary>The usual three sigma.</summary>
    private const double ClearSigmas = 3;

    /// <summary>A reference point that is 100 m off feigns about this much of a step per second, as the lines of sight turn.</summary>
    private const double FeignedSPerS = 2e-5;

    /// <summary>The variance factor follows the last ten epochs or so, up to a limit.</summary>
    private const double AdaptationPerEpoch = 0.1;
    private const double LargestVarianceFactor = 16;

    private readonly FitRows rows = new();
    private readonly CarrierDifferences differences = new(catalog);
    private readonly FitRows codeRows = new();

    /// <summary>The sums of the steps so far.</summary>
    private double carrierS;
    private double codeS;
    private double varianceS2;

    /// <summary>Recent fits' variance over the usual.</summary>
    private double varianceFactor = 1;

    /// <summary>Makes all epochs agree with the first. Gives the size of the largest step in seconds; null where there is none.</summary>
    public double? Mend(RoverEpoch[] track, Work work)
    {
        RoverEpoch?[] previous = FindPredecessors(track);
        double?[] beforeAnyStep = new double?[track.Length];
        work.ForEach(track.Length, () => new TagSteps(catalog), (own, i) => beforeAnyStep[i] = own.MisfitOf(previous[i], track[i]));

        double? largestS = null;
        for (int i = 0; i < track.Length; i++)
        {
            // The misfits hold until a step is taken out, which changes the rows of all later epochs.
            Shift(track[i], carrierS, codeS);
            double? misfit = largestS is null ? beforeAnyStep[i] : MisfitOf(previous[i], track[i]);
            if (previous[i] is { } earlier && misfit is { } plain && FindStep(earlier, track[i], plain) is { } step)
            {
                TakeOut(step, earlier, track[i]);
                largestS = Math.Max(largestS ?? 0, Math.Abs(step.Value));
            }
        }

        return largestS;
    }

    /// <summary>For each epoch that has enough carriers, the last one before it that has too.</summary>
    private static RoverEpoch?[] FindPredecessors(RoverEpoch[] track)
    {
        var predecessors = new RoverEpoch?[track.Length];
        RoverEpoch? latest = null;
        for (int i = 0; i < track.Length; i++)
        {
            if (track[i].CountCarriers() >= FewestSatellites)
            {
                predecessors[i] = latest;
                latest = track[i];
            }
        }

        return predecessors;
    }

    private static void Shift(RoverEpoch epoch, double carrierS, double codeS)
    {
        if (carrierS != 0 || codeS != 0)
        {
            TagOffset.Apply(epoch, codeS, carrierS);
        }
    }

    private void TakeOut(ExtraUnknown step, RoverEpoch previous, RoverEpoch epoch)
    {
        // A step back ends the fault, and the errors of the estimates must not outlast it.
        varianceS2 += step.Variance;
        bool isBack = Math.Abs(carrierS + step.Value) < ClearSigmas * Math.Sqrt(varianceS2);
        double carrierStepS = isBack ? -carrierS : step.Value;
        double codeStepS = isBack ? -codeS : CodesStayed(previous, epoch, step.Value) ? 0 : step.Value;
        Shift(epoch, carrierStepS, codeStepS);
        carrierS += carrierStepS;
        codeS += codeStepS;
        varianceS2 = isBack ? 0 : varianceS2;
    }

    /// <summary>Whether the codes clearly did not take a step that the carriers took.</summary>
    private bool CodesStayed(RoverEpoch previous, RoverEpoch epoch, double stepS)
    {
        if (TagOffset.Estimate(previous, catalog, codeRows) is not { } before
            || TagOffset.Estimate(epoch, catalog, codeRows) is not { } after)
        {
            return false;
        }

        double changeS = after.Value - before.Value;
        double missedS = Math.Abs(changeS - stepS);
        return missedS > Math.Abs(changeS) && missedS > ClearSigmas * Math.Sqrt(before.Variance + after.Variance);
    }

    /// <summary>
    /// The mean square that a fit with no step leaves of two epochs' differenced carriers, against their usual variances.
    /// Null where too few carriers join the two.
    /// </summary>
    private double? MisfitOf(RoverEpoch? previous, RoverEpoch epoch)
    {
        if (previous is null)
        {
            return null;
        }

        differences.Write(previous, epoch, varianceFactor: 1, rows);
        return rows.TrySolve(out Fit fit) && fit.Freedom > LeastFreedom ? fit.SumOfSquares / fit.Freedom : null;
    }

    private ExtraUnknown? FindStep(RoverEpoch previous, RoverEpoch epoch, double misfit)
    {
        double formerFactor = varianceFactor;
        double meanSquare = misfit / formerFactor;
        double change = AdaptationPerEpoch * (Math.Min(meanSquare, LargestMeanSquare) - 1);
        varianceFactor = Math.Clamp(formerFactor * (1 + change), 1, LargestVarianceFactor);
        if (meanSquare <= LargestMeanSquare)
        {
            return null;
        }

        differences.Write(previous, epoch, formerFactor, rows);
        ExtraUnknown? step = FitStep(epoch);
        return step is { } found && Math.Abs(found.Value) > FeignedSPerS * (epoch.ElapsedS - previous.ElapsedS) ? step : null;
    }

    private ExtraUnknown? FitStep(RoverEpoch epoch)
    {
        Span<FitRow> all = rows.All;
        Span<double> ratesMps = stackalloc double[all.Length];
        Span<FitRow> kept = stackalloc FitRow[all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            ratesMps[i] = epoch.Satellites[all[i].Source].RangeRateMps;
        }

        // Data snooping with the step among the unknowns. It stops at a quarter of the rows, since a step moves nearly all.
        for (int excluded = 0; 4 * excluded <= all.Length; excluded++)
        {
            all.CopyTo(kept);
            if (ExtraUnknown.Solve(kept, rows.ClockCount, ratesMps) is not { } step
                || step.Freedom < LeastFreedom + excluded
                || step.Explained < StepSigmas * StepSigmas * Math.Max(1, step.SumOfSquares / step.Freedom))
            {
                return null;
            }

            for (int i = 0; i < all.Length; i++)
            {
                kept[i].Value = all[i].Value - (step.Value * ratesMps[i]);
            }

            if (!LeastSquares.TrySolve(kept, rows.ClockCount, out Fit fit))
            {
                return null;
            }

            if (!LeastSquares.TryFindOutlier(kept, OutlierSigmas, out int worst))
            {
                bool fits = !fit.MeanSquareExceeds(LargestMeanSquare) && CountSatellites(all) >= FewestSatellites;
                return fits && !IsOneSatellitesFault() ? step : null;
            }

            all[worst].Weight = 0;
        }

        return null;
    }

    private static int CountSatellites(ReadOnlySpan<FitRow> rows)
    {
        int count = 0;
        int? lastCounted = null;
        foreach (ref readonly FitRow row in rows)
        {
            if (row.Weight > 0 && row.Source != lastCounted)
            {
                count++;
                lastCounted = row.Source;
            }
        }

        return count;
    }

    /// <summary>Whether the rows fit with no step once the worst satellite is left out.</summary>
    private bool IsOneSatellitesFault()
    {
        if (!rows.TrySolve(out _) || !LeastSquares.TryFindOutlier(rows.All, OutlierSigmas, out int worst))
        {
            return true;
        }

        foreach (ref FitRow row in rows.All)
        {
            row.Weight = row.Source == rows.All[worst].Source ? 0 : row.Weight;
        }

        return !rows.TrySolve(out _) || !LeastSquares.TryFindOutlier(rows.All, OutlierSigmas, out _);
    }
}
