using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Models;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning.Linearising;
using GnssDgps.Timing;

namespace GnssDgps.Positioning.Moving;

/// <summary>
/// Finds where a moving base is, epoch by epoch. Its position follows its time-differenced carriers and is slowly pulled to its
/// standalone solutions. The error is then metres but smooth, so its corrections can be smoothed and carried in time like any base's.
/// The numbers are this project's own working values.
/// </summary>
/// <param name="settings">The base's selection and models, as for a rover.</param>
internal sealed class BaseFollower(RoverSettings settings)
{
    /// <summary>A pull of some metres over this time moves the corrections by millimetres a second.</summary>
    private const double SteeringTimeS = 600;

    /// <summary>A carrier's step between epochs is off by this, plus the next per second, with no base to correct it.</summary>
    private const double StepSigmaM = 0.01;

    private const double StepSigmaMps = 0.002;

    /// <summary>Beyond this many sigma a step is a slip, or a change of ephemeris.</summary>
    private const double SlipSigmas = 4.5;

    /// <summary>A position that has drifted this far from the standalone one starts again from there.</summary>
    private const double FurthestM = 30;

    /// <summary>With no Doppler shifts and no earlier epoch, the base may be as fast as a car.</summary>
    private const double UnknownSpeedMps = 20;

    private readonly FitRows rows = new();
    private readonly RoverSettings alone = settings with { Source = new ModelsAlone(settings.Ranging.ModelsAtmosphere) };

    /// <summary>Each carrier at the last epoch, less what the position then explained.</summary>
    private readonly Dictionary<(SatelliteId, SignalId), double> levelsM = [];

    private (BroadcastOrbits Orbits, RoverObserver Observer)? observing;
    private (GpsTime Time, Ecef Antenna)? last;
    private int jumps;

    /// <summary>Null where the epoch has no position.</summary>
    public BaseMotion? Next(ObservationEpoch measured, BroadcastOrbits orbits)
    {
        RoverObserver observer = observing is { } known && known.Orbits == orbits ? known.Observer : new RoverObserver(orbits, alone);
        observing = (orbits, observer);
        RoverEpoch epoch = observer.Observe(measured, []);
        if (epoch.Solution.Position is null)
        {
            return null;
        }

        double elapsedS = epoch.Solution.Time - last?.Time ?? 0;
        Enu? followed = FollowCarriers(epoch, elapsedS);
        Enu offset = followed is { } byCarriers
            ? byCarriers + ((epoch.Offset - byCarriers) * Math.Min(1, elapsedS / SteeringTimeS))
            : epoch.Offset;
        jumps += followed is null ? 1 : 0;
        Ecef antenna = epoch.Frame.Origin + epoch.Frame.ToEcef(offset);
        (Ecef velocityMps, double sigmaMps) = VelocityOf(epoch, followed is null ? null : antenna - last?.Antenna, elapsedS);
        Remember(epoch, offset);
        last = (epoch.Solution.Time, antenna);
        EnuCovariance covariance = epoch.Covariance.Plus(EnuCovariance.Outer(offset - epoch.Offset, 1));
        return new BaseMotion(antenna, epoch.AntennaOffset, covariance, velocityMps, sigmaMps, jumps);
    }

    /// <summary>By Doppler; or else by the last step, which is half an interval old.</summary>
    private static (Ecef VelocityMps, double SigmaMps) VelocityOf(RoverEpoch epoch, Ecef? stepM, double elapsedS)
    {
        if (epoch.Solution.Velocity is { } byDoppler)
        {
            return (epoch.Frame.ToEcef(byDoppler), Math.Sqrt(epoch.VelocityVariance));
        }

        return stepM is { } step ? (step * (1 / elapsedS), Baselines.AccelerationMps2 * elapsedS / 2) : (default, UnknownSpeedMps);
    }

    /// <summary>The offset from the epoch's reference point at which the carriers run on; null where too few do.</summary>
    private Enu? FollowCarriers(RoverEpoch epoch, double elapsedS)
    {
        double weight = 1 / Math.Pow(StepSigmaM + (StepSigmaMps * elapsedS), 2);
        rows.Clear();
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            ref readonly SatelliteResult satellite = ref epoch.Satellites[signal.SatelliteIndex];
            if (signal is { HasCarrier: true, RoverLostLock: false }
                && levelsM.TryGetValue((satellite.Satellite, signal.Signal), out double levelM))
            {
                rows.Add(satellite.Partial, signal.CarrierM - levelM, weight, clockKey: 0, signal.SatelliteIndex);
            }
        }

        bool runsOn = rows.TrySolveExcluding(SlipSigmas, out Fit fit)
            && fit.Freedom > 0
            && !fit.MeanSquareExceeds(SlipSigmas * SlipSigmas)
            && (fit.Offset - epoch.Offset).Length < FurthestM;
        return runsOn ? fit.Offset : null;
    }

    private void Remember(RoverEpoch epoch, Enu offset)
    {
        levelsM.Clear();
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            ref readonly SatelliteResult satellite = ref epoch.Satellites[signal.SatelliteIndex];
            if (signal.HasCarrier)
            {
                levelsM[(satellite.Satellite, signal.Signal)] = signal.CarrierM - satellite.Partial.Dot(offset);
            }
        }
    }
}
