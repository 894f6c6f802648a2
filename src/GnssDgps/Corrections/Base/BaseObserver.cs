using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// Compares what the base measured with the ranges from its known position: the correction factor of Ali and Montenegro
/// (2014, DOI 10.12716/1001.08.03.03), with the base's clock still in it. It needs no history, so epochs can go to any thread;
/// one observer serves one thread.
/// </summary>
internal sealed class BaseObserver(BroadcastOrbits orbits, RangingSettings settings)
{
    private readonly Sky sky = new(orbits, settings);

    /// <summary>Fills <paramref name="residuals"/>, which has room for every observation, in satellite order. Gives the count.</summary>
    public int Observe(ObservationEpoch epoch, GpsTime previousTag, Ecef antenna, Span<BaseResidual> residuals)
    {
        Look(epoch, antenna);
        if (MillisecondRepair.Mend(sky) is { } mended)
        {
            Look(mended, antenna);
        }

        int count = 0;
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            if (view.Status == SatelliteStatus.Used && view.Orbit is { } orbit)
            {
                EphemerisHandover handover = Handover(view, orbit, previousTag, antenna);
                count += ObserveSatellite(sky.Epoch, view, handover, residuals[count..]);
            }
        }

        return count;
    }

    private void Look(ObservationEpoch epoch, Ecef antenna)
    {
        sky.Load(epoch);
        foreach (ref SatelliteView view in sky.Views)
        {
            sky.Place(ref view, view.Status == SatelliteStatus.Used ? orbits.Select(view.Satellite, epoch.Time) : null);
        }

        sky.LookFrom(antenna, settings.ModelsAtmosphere);
    }

    private EphemerisHandover Handover(in SatelliteView view, SatelliteOrbit orbit, GpsTime previousTag, Ecef antenna)
    {
        SatelliteOrbit former = orbits.Select(view.Satellite, previousTag) ?? orbit;
        if (former == orbit)
        {
            return new EphemerisHandover(orbit.Issue, orbit.Issue, 0);
        }

        double rangeM = Sky.RangeM(view.State, antenna, out _);
        double formerRangeM = Sky.RangeM(sky.Transmitted(view, former), antenna, out _);
        return new EphemerisHandover(orbit.Issue, former.Issue, rangeM - formerRangeM);
    }

    private int ObserveSatellite(ObservationEpoch epoch, in SatelliteView view, EphemerisHandover handover, Span<BaseResidual> residuals)
    {
        ReadOnlySpan<Observation> observations = epoch.Observations;
        int count = 0;
        for (int i = view.First; i < view.First + view.Count; i++)
        {
            ref readonly Observation observation = ref observations[i];
            if (!sky.IsUsable(observation))
            {
                continue;
            }

            (double expectedCodeM, double expectedCarrierM, double wavelengthM) = sky.Expected(view, observation.Signal.Band);
            residuals[count++] = new BaseResidual
            {
                Satellite = view.Satellite,
                Signal = observation.Signal,
                CodeM = expectedCodeM - observation.PseudorangeM,
                CarrierM = expectedCarrierM - Sky.CarrierRangeM(observation, wavelengthM),
                WavelengthM = wavelengthM,
                StrengthDbHz = sky.StrengthDbHz(observation),
                Direction = view.Direction,
                Issue = (ushort)handover.Issue,
                FormerIssue = (ushort)handover.FormerIssue,
                IssueStepM = (float)handover.StepM,
                IsPrimary = i == view.Primary,
                LostLock = epoch.FollowsPowerFailure || (observation.LockIndicators & LockIndicators.LossOfLock) != 0,
                HalfCycle = (observation.LockIndicators & LockIndicators.HalfCycle) != 0,
            };
        }

        return count;
    }

    /// <summary>A satellite's issues of data at this epoch and the previous one, and how much the change adds to its range.</summary>
    private readonly record struct EphemerisHandover(int Issue, int FormerIssue, double StepM);
}
