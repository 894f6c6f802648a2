using GnssDgps.Diagnostics;
using GnssDgps.Timing;

namespace GnssDgps.Antennas;

/// <summary>The antennas of all vehicles that have had one satellite number.</summary>
internal sealed class SatelliteHistory
{
    private readonly SatelliteAntenna[] antennas;

    public SatelliteHistory(IEnumerable<AntexEntry> entries)
    {
        List<Diagnostic> damage = [];
        antennas = [.. entries.Select(entry => AntexEntryParser.ParseSatellite(entry, damage)).OfType<SatelliteAntenna>()];
        Damage = damage;
    }

    /// <summary>The entries that were left out.</summary>
    public IReadOnlyList<Diagnostic> Damage { get; }

    public SatelliteAntenna? At(GpsTime time)
    {
        foreach (SatelliteAntenna antenna in antennas)
        {
            if (antenna.IsValidAt(time))
            {
                return antenna;
            }
        }

        return null;
    }
}
