using GnssDgps.Computing;
using MathNet.Numerics.Distributions;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// Finds a constant error of milliseconds in the rover's time tags against the base's. It leaves each corrected range off by its
/// rate times the error.
/// </summary>
internal static class TagOffset
{
    private const int SampleEpochs = 16;

    /// <summary>Lasting code biases of some decimetres feign this much.</summary>
    private const double LeastS = 0.002;

    /// <summary>The level of the F-test, in which each satellite counts once, since its bands share their errors.</summary>
    private const double FalseAlarmRate = 1e-3;

    /// <summary>Takes the error out of every row, and gives what was added to the tags; null where the codes show none.</summary>
    public static double? Mend(RoverEpoch[] track, SignalCatalog catalog)
    {
        var rows = new FitRows();
        var estimatesS = new List<double>();
        var significantS = new List<double>();
        for (int i = 0; i < track.Length; i += 1 + (track.Length / SampleEpochs))
        {
            if (Estimate(track[i], catalog, rows) is { } estimate)
            {
                estimatesS.Add(estimate.Value);
                if (Math.Abs(estimate.Value) > LeastS && IsSignificant(estimate))
                {
                    significantS.Add(estimate.Value);
                }
            }
        }

        if (2 * significantS.Count <= estimatesS.Count)
        {
            return null;
        }

        double seconds = Quantiles.Median([.. estimatesS]);
        if (2 * significantS.Count(each => Math.Abs((each / seconds) - 1) < 0.5) <= estimatesS.Count)
        {
            return null;
        }

        Array.ForEach(track, epoch => Apply(epoch, seconds, seconds));
        return seconds;
    }

    private static bool IsSignificant(ExtraUnknown estimate)
    {
        double ratio = estimate.Explained * estimate.Freedom / estimate.SumOfSquares;
        return double.IsPositiveInfinity(ratio) || FisherSnedecor.CDF(1, estimate.Freedom, ratio) > 1 - FalseAlarmRate;
    }

    /// <summary>One epoch's error in seconds, from the code of each satellite's first band.</summary>
    public static ExtraUnknown? Estimate(RoverEpoch epoch, SignalCatalog catalog, FitRows rows)
    {
        var errors = CodeErrors.Usual(Weighting.Adaptive);
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        Span<double> ratesMps = stackalloc double[signals.Length];
        rows.Clear();
        for (int i = 0; i < signals.Length; i++)
        {
            ref readonly SignalRow signal = ref signals[i];
            if (i == 0 || signal.SatelliteIndex != signals[i - 1].SatelliteIndex)
            {
                ref readonly SatelliteResult satellite = ref epoch.Satellites[signal.SatelliteIndex];
                ref readonly SignalPair pair = ref catalog.Pairs[signal.Pair];
                ratesMps[rows.All.Length] = satellite.RangeRateMps;
                double varianceM2 = errors.Variance(signal, pair, satellite.SinElevation, epoch.BaselineM);
                rows.Add(satellite.Partial, signal.CodeM, 1 / varianceM2, pair.Group, i);
            }
        }

        return ExtraUnknown.Solve(rows.All, rows.ClockCount, ratesMps);
    }

    /// <summary>Takes an error in time out of an epoch's codes, and another out of its carriers.</summary>
    public static void Apply(RoverEpoch epoch, double codeS, double carrierS)
    {
        foreach (ref SignalRow signal in epoch.Signals.AsSpan())
        {
            double rateMps = epoch.Satellites[signal.SatelliteIndex].RangeRateMps;
            signal.CodeM -= (float)(rateMps * codeS);
            signal.RawCodeM -= (float)(rateMps * codeS);
            signal.CarrierM -= rateMps * carrierS;
        }
    }
}
