using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>
/// Tells what kind of BeiDou satellite an ephemeris describes. Its number does not: in April 2026 most numbers of BeiDou-2 passed to
/// satellites of BeiDou-3 (IGSMAIL-8681).
/// </summary>
internal static class BeiDouFleet
{
    private const int LastNumberOfSecondGeneration = 18;

    /// <summary>Between the medium orbits, at 5283 √m, and the geosynchronous ones, at 6493 √m.</summary>
    private const double LeastGeosynchronousRootAxis = 6000;

    /// <summary>Geostationary orbits are given with under 10° (0.17), and the inclined ones have about 55° (0.82).</summary>
    private const double MostGeostationarySinInclination = 0.4;

    public static bool IsGeostationary(Ephemeris ephemeris) =>
        ephemeris is KeplerEphemeris { Satellite.System: GnssSystem.BeiDou, RootSemiMajorAxis: > LeastGeosynchronousRootAxis } kepler
        && Math.Abs(Math.Sin(kepler.InclinationRad)) < MostGeostationarySinInclination;

    /// <summary>Whether it is of a BeiDou-2 satellite.</summary>
    public static bool IsSecondGeneration(Ephemeris ephemeris)
    {
        if (ephemeris is not KeplerEphemeris { Satellite: { System: GnssSystem.BeiDou, Number: <= LastNumberOfSecondGeneration } } kepler)
        {
            return false;
        }

        // BeiDou-3 has no B2I signal, and in real messages mostly repeats TGD1 in the place of that signal's TGD2.
        bool repeatsGroupDelay = kepler.GroupDelayS != 0 && kepler.GroupDelayS == kepler.SecondGroupDelayS;
        return !repeatsGroupDelay && IsSecondGeneration(kepler.Satellite, kepler.ReferenceTime);
    }

    /// <summary>The same by number and date alone.</summary>
    public static bool IsSecondGeneration(SatelliteId satellite, GpsTime time) =>
        satellite is { System: GnssSystem.BeiDou, Number: <= LastNumberOfSecondGeneration } && !(time >= Reassignment(satellite.Number));

    /// <summary>The day by which a number had passed to BeiDou-3; the last changes were announced for 21 April.</summary>
    private static GpsTime? Reassignment(int number) => number switch
    {
        6 => InApril2026(10),
        2 or 7 or 8 => InApril2026(17),
        1 or 3 or 4 or (>= 11 and <= 14) => InApril2026(21),
        _ => null,
    };

    private static GpsTime InApril2026(int day) => GpsTime.FromCalendar(new DateTime(2026, 4, day, 12, 0, 0));
}
