using System.Runtime.CompilerServices;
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

    /// <summary>Solves for the point that the sky last looked from.</summary>
    /// <param name="sky">The epoch.</param>
    /// <param name="rows">A workspace.</param>
    /// <param name="velocity">In metres per second.</param>
    /// <param name="variance">Summed over the axes and scaled to the residuals, in (m/s)².</param>
    public static bool TrySolve(Sky sky, FitRows rows, out Enu velocity, out double variance)
    {
        FillRows(sky, rows);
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

    private static void FillRows(Sky sky, FitRows rows)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        rows.Clear();
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            if (view.Status != SatelliteStatus.Used || Math.Abs(all[view.Primary].DopplerHz) is not (> 0 and < LargestShiftHz))
            {
                continue;
            }

            ref readonly Observation observation = ref all[view.Primary];
            double measuredMps = -observation.DopplerHz * view.Expected(observation.Signal.Band).WavelengthM;
            float shape = NoiseShape.Of((float)view.Direction.Up, SignalRow.Quarters(sky.StrengthDbHz(observation)));
            double variance = SigmaMps * SigmaMps * shape;

            // One oscillator drives every system and band, so all rows share one clock drift.
            rows.Add(view.Direction * -1, measuredMps - sky.RangeRateAtRestMps(view), 1 / variance, 0, 0);
        }
    }
}
