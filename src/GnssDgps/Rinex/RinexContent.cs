using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps.Rinex;

/// <summary>What a RINEX file holds: observations, navigation data or both.</summary>
/// <param name="Version">The version of its first header, such as 3.04.</param>
/// <param name="ImpossibleEphemerides">By system, the records left out because no satellite can have such an orbit or clock.</param>
internal sealed record RinexContent(string? Version, IReadOnlyList<int> ImpossibleEphemerides)
{
    public required GeoRecords Geos { get; init; }

    public Recording? Observations { get; init; }

    public NavigationData? Navigation { get; init; }
}
