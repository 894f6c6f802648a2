using GnssDgps.Observations;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Models;

/// <summary>The source of corrections for a receiver with no base: all are 0, so the rover rests on the broadcast models.</summary>
internal sealed class ModelsAlone(bool modelsAtmosphere) : ICorrectionSource
{
    public CorrectionSource Kind => CorrectionSource.None;

    /// <summary>A correction for each signal of each satellite in use.</summary>
    public EpochCorrections For(Sky sky, GpsTime time)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        var factors = new CorrectionFactor[all.Length];
        int count = 0;
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            if (view.Status != SatelliteStatus.Used || view.Orbit is not { } orbit)
            {
                continue;
            }

            foreach (ref readonly Observation observation in all.Slice(view.First, view.Count))
            {
                factors[count++] = new CorrectionFactor(view.Satellite, observation.Signal, orbit.Issue, codeM: 0, rateMps: 0)
                {
                    CarrierM = 0,
                    NoiseShare = 0,

                    // Another ephemeris is a step in the range, as a slip at a base is.
                    Arc = (byte)orbit.Issue,
                };
            }
        }

        return new EpochCorrections(time, new ArraySegment<CorrectionFactor>(factors, 0, count)) { IncludesAtmosphere = !modelsAtmosphere };
    }
}
