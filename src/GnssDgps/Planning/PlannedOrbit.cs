using GnssDgps.Navigation;
using GnssDgps.Orbits;
using GnssDgps.Timing;

namespace GnssDgps.Planning;

/// <summary>One record of an almanac or a navigation file, ready to be carried to any time.</summary>
internal sealed class PlannedOrbit(Ephemeris ephemeris, string file)
{
    public string File => file;

    /// <summary>The record as the solver sees it, with its health.</summary>
    public SatelliteOrbit Broadcast { get; } = new(ephemeris);

    public KeplerEphemeris Elements { get; } = CoarseOrbits.ElementsOf(ephemeris);

    /// <summary>The nearest record to each of some times, of one satellite's records. Both are in time order.</summary>
    public static IEnumerable<PlannedOrbit> NearestTo(IEnumerable<GpsTime> times, PlannedOrbit[] records)
    {
        int index = 0;
        foreach (GpsTime time in times)
        {
            while (index + 1 < records.Length && records[index + 1].AgeDays(time) <= records[index].AgeDays(time))
            {
                index++;
            }

            yield return records[index];
        }
    }

    /// <summary>The days between its reference time and another, before or after.</summary>
    public double AgeDays(GpsTime time) => Math.Abs(time - Elements.ReferenceTime) / GpsTime.SecondsPerDay;
}
