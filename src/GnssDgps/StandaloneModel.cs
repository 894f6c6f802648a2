using GnssDgps.Navigation;
using GnssDgps.Positioning;

namespace GnssDgps;

/// <summary>What it takes, beside the corrections, to find the base's standalone position after the run.</summary>
/// <param name="Ephemerides">The run's, for the directions to the satellites.</param>
/// <param name="Weighting">How the rover's standalone ranges were weighted.</param>
/// <param name="ModelsAtmosphere">Whether they had the atmosphere's models applied.</param>
/// <param name="MaxAgeS">The most seconds that the nearest base epoch may be away.</param>
internal sealed record StandaloneModel(IReadOnlyList<Ephemeris> Ephemerides, Weighting Weighting, bool ModelsAtmosphere, double MaxAgeS);
