using GnssDgps.Atmosphere;
using GnssDgps.Corrections.Models;
using GnssDgps.Observations;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>
/// The source of corrections from SBAS messages. An epoch that they do not serve gets those of <see cref="ModelsAlone"/>,
/// which have no <see cref="CorrectionFactor.SigmaM"/>.
/// </summary>
/// <remarks>
/// Only the codes are corrected. The carriers serve for the steps between epochs, where the messages' own steps would do harm.
/// </remarks>
/// <param name="archive">The messages.</param>
/// <param name="modelsAtmosphere">Whether the rover applies its own models, which the corrections then replace by those of SBAS.</param>
/// <param name="firstBandOnly">Whether to correct one band of each satellite, for a solver that takes bands to be independent.</param>
/// <param name="broadcastM2">The variance of a satellite's range without corrections.</param>
internal sealed class SbasCorrections(
    SbasArchive archive, bool modelsAtmosphere, bool firstBandOnly, Func<SatelliteView, double> broadcastM2) : ICorrectionSource
{
    private readonly ModelsAlone models = new(modelsAtmosphere);

    public CorrectionSource Kind => CorrectionSource.Sbas;

    public SbasArchive Archive => archive;

    public SbasTally Tally { get; } = new();

    /// <summary>Of the GEOs that serve, one in operation comes before one under test, and then the one with the surest position.</summary>
    public EpochCorrections For(Sky sky, GpsTime time)
    {
        CorrectedSky? best = archive.At(time)
            .Select(geo => new CorrectedSky(geo, sky, time, broadcastM2))
            .OrderByDescending(geo => geo.Gap)
            .ThenBy(geo => geo.IsUnderTest)
            .ThenBy(geo => geo.PositionVarianceM2)
            .FirstOrDefault();
        Tally.Add(best);
        return best is { Gap: SbasGap.None } ? Factors(sky, time, best.Ranges) : models.For(sky, time);
    }

    private EpochCorrections Factors(Sky sky, GpsTime time, IReadOnlyList<CorrectedRange> ranges)
    {
        // Each system keeps a time of its own. With their mean removed, the ranges stay on GPS time as the GEO changes.
        double commonM = ranges.Average(range => range.RangeM) ?? 0;
        double zenithM = new SbasTroposphere(sky.Frame, time).ZenithM;
        Troposphere modelled = modelsAtmosphere ? new Troposphere(sky.Frame) : default;
        List<CorrectionFactor> factors = [];
        foreach (CorrectedRange range in ranges)
        {
            ref readonly SatelliteView view = ref sky.Views[range.View];
            double satelliteM = range.RangeM - commonM ?? 0;
            double troposphereM = (zenithM * SbasTroposphere.Mapping(view.Direction.Up)) - modelled.DelayM(view.Direction.Up);
            double ionosphereL1M = range.IonosphereL1M - view.IonosphereL1M;
            int firstBand = sky.Epoch.Observations[view.Primary].Signal.Band;
            foreach (ref readonly Observation observation in sky.Epoch.Observations.Slice(view.First, view.Count))
            {
                int band = observation.Signal.Band;
                if (!sky.IsUsable(observation) || (firstBandOnly && band != firstBand))
                {
                    continue;
                }

                double ionosphereRatio = Math.Pow(Carriers.L1Hz / Carriers.FrequencyHz(view.Satellite.System, band, range.Orbit.Channel), 2);
                double codeM = satelliteM - troposphereM - (ionosphereRatio * ionosphereL1M);
                factors.Add(new CorrectionFactor(view.Satellite, observation.Signal, range.Orbit.Issue, codeM, rateMps: 0)
                {
                    CarrierM = 0,
                    NoiseShare = 0,

                    // The messages are for L1. On a lower band the grid's error grows, and the group delay's with it.
                    SigmaM = Math.Sqrt(range.VarianceM2) * ionosphereRatio,

                    // Another ephemeris is a step in the range, as a slip at a base is.
                    Arc = (byte)range.Orbit.Issue,
                });
            }
        }

        return new EpochCorrections(time, factors.ToArray()) { IncludesAtmosphere = !modelsAtmosphere };
    }
}
