using GnssDgps.Corrections;
using GnssDgps.Observations;

namespace GnssDgps.Processing.Checks;

/// <summary>The bands of each system in which a receiver has any pseudorange.</summary>
internal sealed class TrackedBands
{
    /// <summary>RINEX numbers the bands from 1 to 9.</summary>
    private const int LastBand = 9;

    private readonly bool[] tracked = new bool[GnssSystems.Count * LastBand];

    public static TrackedBands Of(IReadOnlyList<ObservationEpoch> epochs)
    {
        var bands = new TrackedBands();
        foreach (ObservationEpoch epoch in epochs)
        {
            foreach (ref readonly Observation observation in epoch.Observations)
            {
                if (!double.IsNaN(observation.PseudorangeM))
                {
                    bands.tracked[Index(observation.Satellite.System, observation.Signal.Band)] = true;
                }
            }
        }

        return bands;
    }

    public static TrackedBands Of(CorrectionSeries corrections)
    {
        var bands = new TrackedBands();
        foreach (EpochCorrections epoch in corrections.Epochs)
        {
            foreach (ref readonly CorrectionFactor factor in epoch.Rows)
            {
                bands.tracked[Index(factor.Satellite.System, factor.Signal.Band)] = true;
            }
        }

        return bands;
    }

    public bool Has(GnssSystem system, int band) => tracked[Index(system, band)];

    /// <summary>A system's tracked bands, in rising order.</summary>
    public IEnumerable<int> In(GnssSystem system) => Enumerable.Range(1, LastBand).Where(band => Has(system, band));

    /// <summary>Such as "GPS band 1/2, Galileo band 1".</summary>
    public override string ToString()
    {
        GnssSystem[] systems = SystemList.All(system => In(system).Any());
        IEnumerable<string> parts = systems.Select(system => $"{system.Name()} band {string.Join('/', In(system))}");
        return systems.Length == 0 ? "nothing" : string.Join(", ", parts);
    }

    private static int Index(GnssSystem system, int band) => ((int)system * LastBand) + band - 1;
}
