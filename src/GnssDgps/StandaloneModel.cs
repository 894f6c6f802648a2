using GnssDgps.Navigation;
using GnssDgps.Positioning;

namespace GnssDgps;

/// <summary>What it takes, beside the corrections, to find the base's standalone position after the run.</summary>
/// <param name="Orbits">One ephemeris per satellite, which is enough for directions.</param>
/// <param name="Weighting">How the rover's standalone ranges were weighted.</param>
/// <param name="ModelsAtmosphere">Whether they had the atmosphere's models applied.</param>
/// <param name="MaxAgeS">The most seconds that the nearest base epoch may be away.</param>
internal sealed record StandaloneModel(Ephemeris[] Orbits, Weighting Weighting, bool ModelsAtmosphere, double MaxAgeS);
