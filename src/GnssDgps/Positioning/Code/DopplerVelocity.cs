using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// A receiver's velocity and clock drift from its Doppler shifts. It needs no corrections, which change by millimetres per second.
/// The numbers are this project's own choice.
/// </summary>
internal static class DopplerVelocity
{
    /// <summary>The noise of a high, strong satellite's range rate.</summary>
    private const double SigmaMps = 0.03;

    /// <summary>That noise counts as this many degrees of freedom against the epoch's own residuals.</summary>
    private const double PriorFreedom = 1;

    /// <summary>The w-test's limit, in sigmas.</summary>
    private const double OutlierLimit = 6;

    /// <summary>
    /// Receivers' Doppler noise differs tenfold, so an outlier must also be this many sigmas out by the other residuals.
    /// </summary>
    private const double StudentisedLimit = 4;

    /// <summary>With residuals of 50 sigmas, in root mean square, the shifts are no range rates: some files reverse the sign.</summary>
    private const double LargestMeanSquare = 2500;

    /// <summary>A larger value is no measurement, and neither is 0.</summary>
    private const double LargestShiftHz = 1e6;

    /// <summary>Solves one epoch.</summary>
    /// <param name="satellites">Its satellites.</param>
    /// <param name="rows">A workspace.</param>
    /// <param name="velocity">In metres per second.</param>
    /// <param name="variance">Summed over the axes and scaled to the residuals, in (m/s)².</param>
    public static bool TrySolve(ReadOnlySpan<SatelliteResult> satellites, FitRows rows, out Enu velocity, out double variance)
    {
        FillRows(satellites, rows);
        bool solved = rows.TrySolveExcluding(OutlierLimit, out Fit fit, StudentisedLimit);
        if (!solved || fit.MeanSquareExceeds(LargestMeanSquare))
        {
            velocity = default;
            variance = double.PositiveInfinity;
            return false;
        }

        velocity = fit.Offset;
        variance = fit.Covariance.Trace * (PriorFreedom + fit.SumOfSquares) / (PriorFreedom + fit.Freedom);
        return true;
    }

    /// <summary>A satellite's range rate by its preferred signal's Doppler shift; NaN if it has none or is not in use.</summary>
    public static double RangeRateMps(Sky sky, in SatelliteView view)
    {
        if (view.Status != SatelliteStatus.Used)
        {
            return double.NaN;
        }

        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        ref readonly Observation observation = ref all[view.Primary];
        return Math.Abs(observation.DopplerHz) is > 0 and < LargestShiftHz
            ? -observation.DopplerHz * view.Expected(observation.Signal.Band).WavelengthM
            : double.NaN;
    }

    private static void FillRows(ReadOnlySpan<SatelliteResult> satellites, FitRows rows)
    {
        rows.Clear();
        foreach (ref readonly SatelliteResult satellite in satellites)
        {
            if (!float.IsNaN(satellite.DopplerMps))
            {
                // One oscillator drives every system and band, so all rows share one clock drift.
                double variance = SigmaMps * SigmaMps * NoiseShape.Of(satellite.SinElevation, satellite.Strength);
                rows.Add(satellite.Direction * -1, satellite.DopplerMps, 1 / variance, 0, 0);
            }
        }
    }
}
