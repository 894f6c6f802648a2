using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>Satellite positions and clocks from broadcast ephemerides. Safe to share between threads.</summary>
public sealed class BroadcastOrbits
{
    private readonly OrbitHistory?[] histories = new OrbitHistory?[SatelliteId.IndexCount];

    /// <summary>Indexes the ephemerides by satellite and time, dropping duplicates.</summary>
    public BroadcastOrbits(NavigationData navigation)
    {
        ArgumentNullException.ThrowIfNull(navigation);
        Navigation = navigation;
        var records = new List<Ephemeris>?[SatelliteId.IndexCount];
        foreach (Ephemeris ephemeris in navigation.Ephemerides)
        {
            (records[ephemeris.Satellite.Index] ??= []).Add(ephemeris);
        }

        for (int index = 0; index < records.Length; index++)
        {
            histories[index] = records[index] is { } list ? new OrbitHistory(list[0].Satellite.System, list) : null;
        }
    }

    /// <summary>The same ephemerides, behind precise orbits that take their place wherever they reach.</summary>
    internal BroadcastOrbits(BroadcastOrbits broadcast, PreciseOrbits precise)
    {
        Navigation = broadcast.Navigation;
        histories = broadcast.histories;
        Precise = precise;
    }

    internal NavigationData Navigation { get; }

    /// <summary>Null without precise products.</summary>
    internal PreciseOrbits? Precise { get; }

    /// <summary>The ephemerides passed over so far because their neighbours contradict them.</summary>
    internal IEnumerable<SatelliteOrbit> Rejected => histories.SelectMany(history => history?.Rejected ?? []);

    /// <summary>A satellite's state at an instant of GPS time, from the ephemeris nearest in time.</summary>
    /// <returns>False where no ephemeris is valid at that time or the satellite is marked unhealthy.</returns>
    public bool TryGetState(SatelliteId satellite, GpsTime time, out SatelliteState state)
    {
        SatelliteOrbit? orbit = Select(satellite, time);
        state = orbit is { IsHealthy: true } ? orbit.StateAt(time - orbit.ReferenceTime) : default;
        return orbit is { IsHealthy: true };
    }

    /// <inheritdoc cref="OrbitHistory.Select"/>
    internal SatelliteOrbit? Select(SatelliteId satellite, GpsTime time, int? issue = null)
    {
        if (issue is null or PreciseEphemeris.Issue && Precise?.Select(satellite, time) is { } precise)
        {
            return precise;
        }

        return histories[satellite.Index]?.Select(time, issue is int named && NamesEphemeris(satellite, named) ? issue : null);
    }

    /// <summary>
    /// False for GLONASS's tb of 0, which stations send in RTCM 2 type 31 whatever their ephemeris. They use the one being broadcast,
    /// which is the nearest in time.
    /// </summary>
    internal static bool NamesEphemeris(SatelliteId satellite, int issue) => satellite.System != GnssSystem.Glonass || issue != 0;
}
