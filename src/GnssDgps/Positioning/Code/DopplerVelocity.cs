using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>A receiver's velocity from its Doppler shifts. It needs no corrections, which change by millimetres per second.</summary>
internal static class DopplerVelocity
{
    /// <summary>Of a high, strong satellite's range rate, in (m/s)².</summary>
    private const double Variance = 0.03 * 0.03;

    private const double OutlierLimit = 6;

    /// <summary>Beyond this mean square the shifts are no range rates at all: some files have the sign reversed.</summary>
    private const double Nonsense = 2500;

    /// <summary>Solves for the point that the sky last looked from. The covariance is scaled to the residuals.</summary>
    public static bool TrySolve(Sky sky, FitRows rows, out Enu velocity, out double variance)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        LocalFrame frame = sky.Frame;
        rows.Clear();
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            if (view.Status != SatelliteStatus.Used || Math.Abs(all[view.Primary].DopplerHz) is not (> 0 and < 1e6))
            {
                continue;
            }

            ref readonly Observation observation = ref all[view.Primary];
            Ecef motion = view.State.Velocity;
            double rotation = Wgs84.RotationRadPerS / Wgs84.SpeedOfLightMps * ((motion.X * frame.Origin.Y) - (motion.Y * frame.Origin.X));
            double expected = frame.ToEnu(motion).Dot(view.Direction) + rotation - (Wgs84.SpeedOfLightMps * view.State.ClockDrift);
            double measured = -observation.DopplerHz * view.Expected(observation.Signal.Band).WavelengthM;
            rows.Add(view.Direction * -1, measured - expected, 1 / (Variance * NoiseShape.Of((float)view.Direction.Up, SignalRow.Quarters(sky.StrengthDbHz(observation)))), 0, 0);
        }

        (velocity, variance) = (default, double.PositiveInfinity);
        if (rows.All.Length < 4 || !TryFit(rows, out Fit fit) || fit.SumOfSquares > Nonsense * Math.Max(fit.Freedom, 1))
        {
            return false;
        }

        (velocity, variance) = (fit.Offset, fit.Covariance.Trace * (1 + fit.SumOfSquares) / (1 + fit.Freedom));
        return true;
    }

    /// <summary>Receivers' Doppler noise differs tenfold, so an outlier must also stand four sigma clear of the epoch's other residuals.</summary>
    private static bool TryFit(FitRows rows, out Fit fit)
    {
        bool solved = rows.TrySolve(out fit);
        for (int worst; solved && fit.Freedom >= 2 && (worst = LeastSquares.Worst(rows.All, OutlierLimit)) >= 0;)
        {
            // Without the suspect, the others show the noise.
            (double weight, double before) = (rows.All[worst].Weight, fit.SumOfSquares);
            rows.All[worst].Weight = 0;
            if (!rows.TrySolve(out fit) || before - fit.SumOfSquares < 16 * fit.SumOfSquares / fit.Freedom)
            {
                rows.All[worst].Weight = weight;
                return rows.TrySolve(out fit);
            }
        }

        return solved;
    }
}
