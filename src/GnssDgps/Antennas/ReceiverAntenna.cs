using System.Collections.Concurrent;
using GnssDgps.Observations;

namespace GnssDgps.Antennas;

/// <summary>An antenna as the user names it. Without a serial number, that in the recording holds.</summary>
internal sealed record GivenAntenna(string Type, string? SerialNumber);

/// <summary>Follows one receiver's antenna from epoch to epoch. Safe to share between threads.</summary>
/// <param name="calibrations">Where to look.</param>
/// <param name="given">The name that overrides any other.</param>
/// <param name="usual">The set-up at epochs that name no antenna of their own.</param>
internal sealed class ReceiverAntenna(AntennaCalibrations calibrations, GivenAntenna? given, Station usual)
{
    private readonly ConcurrentDictionary<(string Type, string SerialNumber), AntennaMatch> matches = new();

    /// <summary>The antenna of an epoch with this set-up. Equal names give the same object.</summary>
    public AntennaMatch Of(Station? own)
    {
        Station station = own is { AntennaType.Length: > 0 } ? own : usual;
        return matches.GetOrAdd(
            (given?.Type ?? station.AntennaType, given?.SerialNumber ?? station.AntennaNumber),
            static (name, all) => all.Find(name.Type, name.SerialNumber),
            calibrations);
    }
}
