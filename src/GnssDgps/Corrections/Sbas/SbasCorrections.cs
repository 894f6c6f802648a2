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
/// The carriers serve for the steps between epochs. They get all but the fast corrections, whose own steps are mostly rounding.
/// </remarks>
/// <param name="archive">The messages.</param>
/// <param name="modelsAtmosphere">Whether the rover applies its own models, which the corrections then replace by those of SBAS.</param>
/// <param name="firstBandOnly">Whether to correct one band of each satellite, for a solver that takes bands to be independent.</param>
/// <param name="broadcastM2">The variance of a satellite's range without corrections.</param>
internal sealed class SbasCorrections(
    SbasArchive archive, bool modelsAtmosphere, bool firstBandOnly, Func<SatelliteView, double> broadcastM2) : ICorrectionSource
{
    /// <summary>A GEO is as good as the best within this factor in variance. Two of one provider then do not take turns.</summary>
    private const double EqualWithin = 1.25;

    private readonly ModelsAlone models = new(modelsAtmosphere);

    public CorrectionSource Kind => CorrectionSource.Sbas;

    public SbasArchive Archive => archive;

    public SbasTally Tally { get; } = new();

    public EpochCorrections For(Sky sky, GpsTime time)
    {
        CorrectedSky? chosen = Choose(Array.ConvertAll(archive.At(time), geo => new CorrectedSky(geo, sky, time, broadcastM2)));
        Tally.Add(chosen);
        return chosen is { Gap: SbasGap.None } ? Factors(sky, time, chosen) : models.For(sky, time);
    }

    /// <summary>Of the GEOs that serve, one in operation before one under test, then the surest position, then the lowest PRN.</summary>
    private static CorrectedSky? Choose(CorrectedSky[] geos)
    {
        CorrectedSky? best = geos.OrderByDescending(geo => geo.Gap)
            .ThenBy(geo => geo.IsUnderTest)
            .ThenBy(geo => geo.PositionVarianceM2)
            .FirstOrDefault();
        if (best is not { Gap: SbasGap.None })
        {
            return best;
        }

        return geos.Where(geo => geo.Gap == SbasGap.None && geo.IsUnderTest == best.IsUnderTest)
            .First(geo => geo.PositionVarianceM2 <= EqualWithin * best.PositionVarianceM2);
    }

    private EpochCorrections Factors(Sky sky, GpsTime time, CorrectedSky geo)
    {
        // Each system keeps a time of its own. With their mean removed, the ranges stay on GPS time as the GEO changes.
        double commonM = geo.Ranges.Average(range => range.RangeM) ?? 0;
        double zenithM = new SbasTroposphere(sky.Frame, time).ZenithM;
        Troposphere modelled = modelsAtmosphere ? new Troposphere(sky.Frame) : default;
        List<CorrectionFactor> factors = [];
        foreach (CorrectedRange range in geo.Ranges)
        {
            ref readonly SatelliteView view = ref sky.Views[range.View];
            double satelliteM = (range.RangeM ?? commonM) - commonM;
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

                double frequencyHz = Carriers.FrequencyHz(view.Satellite.System, band, range.Orbit.Channel);
                double ionosphereRatio = Math.Pow(Carriers.L1Hz / frequencyHz, 2);
                double codeM = satelliteM - troposphereM - (ionosphereRatio * ionosphereL1M);
                factors.Add(new CorrectionFactor(view.Satellite, observation.Signal, range.Orbit.Issue, codeM, rateMps: 0)
                {
                    CarrierM = range.LongTermM - troposphereM + (ionosphereRatio * ionosphereL1M),
                    NoiseShare = 0,

                    // The messages are for L1. On a lower band the grid's error grows, and the group delay's with it.
                    SigmaM = Math.Sqrt(range.VarianceM2) * ionosphereRatio,

                    // Another ephemeris or GEO, or the change from the models alone, is a step in the range, as a slip at a base is.
                    Arc = (byte)(range.Orbit.Issue + geo.Prn + 1),
                });
            }
        }

        return new EpochCorrections(time, factors.ToArray()) { IncludesAtmosphere = !modelsAtmosphere };
    }
}
