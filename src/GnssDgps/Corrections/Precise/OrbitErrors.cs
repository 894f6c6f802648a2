using GnssDgps.Antennas;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Precise;

/// <summary>
/// The slow error that a precise orbit leaves along the line of sight. Its radial error goes into the clock that was solved with it,
/// so about a seventh of the rest is left. The values are judgements from the systems' published orbit accuracies.
/// </summary>
internal static class OrbitErrors
{
    /// <summary>GPS and Galileo, whose orbits are good to 2 cm.</summary>
    private const double BestM = 0.003;

    private const double GlonassM = 0.006;
    private const double BeiDouM = 0.01;
    private const double QzssM = 0.02;

    /// <summary>
    /// Without its calibration, an antenna's offset of up to 2.7 m projects by up to 8 cm, and one across the body by as much.
    /// </summary>
    private const double NoAntennaM = 0.05;

    /// <summary>The share of an orbit's stated accuracy that shows in a range.</summary>
    private const double ShareInRange = 1.0 / 7;

    /// <summary>Predicted clocks are a nanosecond or two off after some hours.</summary>
    private const double PredictedM = 0.3;

    public static double SigmaM(PreciseOrbits orbits, SatelliteId satellite, SatelliteAntenna? antenna, GpsTime first, GpsTime last)
    {
        double usualM = satellite.System switch
        {
            GnssSystem.Gps or GnssSystem.Galileo => BestM,
            GnssSystem.Glonass => GlonassM,
            GnssSystem.BeiDou => BeiDouM,
            _ => QzssM,
        };
        double statedM = ShareInRange * orbits.Products.OrbitAccuracyM(satellite);
        double orbitM = statedM > usualM ? statedM : usualM;
        IReadOnlyList<ProductFile> files = orbits.Products.Files;
        bool isPredicted = files.Any(file => file.PredictedFrom <= last && file.Last >= first);
        bool lacksAntenna = antenna is null && !files.Any(file => file.IsAntennaPhaseCentre);
        return isPredicted ? PredictedM : double.Hypot(orbitM, lacksAntenna ? NoAntennaM : 0);
    }
}
