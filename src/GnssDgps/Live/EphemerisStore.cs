using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>The ephemerides known so far: all of the navigation files, and each satellite's latest from the two receivers.</summary>
/// <param name="given">What the navigation files hold.</param>
/// <param name="logged">What the replayed logs hold. Each becomes known at the time at which it was sent, if the log says that.</param>
internal sealed class EphemerisStore(NavigationData given, IEnumerable<Ephemeris> logged)
{
    /// <summary>Galileo sends two kinds every ten minutes, and corrections may still name the previous issue. A working value.</summary>
    private const int MostPerSatellite = 8;

    private readonly Dictionary<SatelliteId, List<Ephemeris>> received = [];
    private readonly Ephemeris[] timeless = [.. logged.Where(ephemeris => ephemeris.TransmissionTime is null)];
    private readonly Queue<Ephemeris> unsent =
        new(logged.Where(ephemeris => ephemeris.TransmissionTime is not null).OrderBy(ephemeris => ephemeris.TransmissionTime));

    private BroadcastOrbits? orbits;

    /// <summary>The same object until an ephemeris is added.</summary>
    /// <remarks>The ionosphere model is the navigation files' alone: one that came midway would put a step into every carrier.</remarks>
    public BroadcastOrbits Orbits => orbits ??= new BroadcastOrbits(
        new NavigationData(given.Name, [.. given.Ephemerides, .. timeless, .. received.Values.SelectMany(list => list)])
        {
            Klobuchar = given.Klobuchar,
            LeapSeconds = given.LeapSeconds,
        });

    public bool IsEmpty => given.Ephemerides.Count + timeless.Length + received.Count == 0;

    public void Add(IEnumerable<Ephemeris> ephemerides)
    {
        foreach (Ephemeris ephemeris in ephemerides)
        {
            Add(ephemeris);
        }
    }

    /// <summary>Adds the logs' ephemerides that had been sent by a time.</summary>
    public void AdvanceTo(GpsTime time)
    {
        while (unsent.TryPeek(out Ephemeris? next) && next.TransmissionTime <= time)
        {
            Add(unsent.Dequeue());
        }
    }

    private void Add(Ephemeris ephemeris)
    {
        if (!received.TryGetValue(ephemeris.Satellite, out List<Ephemeris>? latest))
        {
            latest = [];
            received.Add(ephemeris.Satellite, latest);
        }

        if (!latest.Exists(known => known with { TransmissionTime = ephemeris.TransmissionTime } == ephemeris))
        {
            latest.Add(ephemeris);
            latest.RemoveRange(0, Math.Max(0, latest.Count - MostPerSatellite));
            orbits = null;
        }
    }
}
