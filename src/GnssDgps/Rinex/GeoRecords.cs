using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Rinex;

/// <summary>A tally of the ephemerides of SBAS satellites in a navigation file. They are described, and not used for positions.</summary>
internal sealed class GeoRecords
{
    private readonly HashSet<SatelliteId> satellites = [];

    public int Count { get; private set; }

    public GpsTime? First { get; private set; }

    public GpsTime? Last { get; private set; }

    public IEnumerable<SatelliteId> Satellites => satellites.OrderBy(satellite => satellite.Number);

    public void Add(SatelliteId satellite, GpsTime time)
    {
        satellites.Add(satellite);
        First = First < time ? First : time;
        Last = Last > time ? Last : time;
        Count++;
    }
}
