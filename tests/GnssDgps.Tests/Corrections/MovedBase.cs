using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;

namespace GnssDgps.Tests.Corrections;

/// <summary>Rewrites a base's recording as if things had happened to it.</summary>
internal static class MovedBase
{
    /// <summary>The ranges as from a marker that is displaced at each epoch.</summary>
    public static Recording Displaced(this Recording recording, NavigationData navigation, Ecef marker, Func<int, Enu> displacement)
    {
        var orbits = new BroadcastOrbits(navigation);
        return Simulated.Changed(recording, (index, each) =>
        {
            if (orbits.Select(each.Satellite, recording.Epochs[index].Time) is not { } orbit)
            {
                return null;
            }

            Ecef satellite = orbit.StateAt(recording.Epochs[index].Time - orbit.ReferenceTime - 0.075).Position;
            double longerM = (satellite - marker.Offset(displacement(index))).Length - (satellite - marker).Length;
            double cycles = longerM * Carriers.FrequencyHz(each.Satellite.System, each.Signal.Band, orbit.Channel) / 299_792_458;
            return each with { PseudorangeM = each.PseudorangeM + longerM, CarrierPhaseCycles = each.CarrierPhaseCycles + cycles };
        });
    }

    /// <summary>Every carrier is flagged at an epoch, and goes on from another whole number of cycles.</summary>
    public static Recording LosingLock(this Recording recording, int at) => Simulated.Changed(recording, (index, each) => each with
    {
        CarrierPhaseCycles = each.CarrierPhaseCycles + (index < at ? 0 : new Random(each.Satellite.Index).Next(-900, 900)),
        LockIndicators = index == at ? LockIndicators.LossOfLock : each.LockIndicators,
    });

    /// <summary>The records state one marker at first, and another from an epoch on.</summary>
    public static Recording Stating(this Recording recording, Ecef first, int at, Ecef second, bool isNewSite = true)
    {
        Station before = recording.Station with { MarkerPosition = first };
        Station after = before with { MarkerPosition = second, MarkerName = isNewSite ? "SECOND" : before.MarkerName };
        return new Recording(
            recording.Name,
            before,
            recording.Epochs.Select((epoch, index) =>
                new ObservationEpoch(epoch.Time, epoch.Memory) { Station = index < at ? null : after }));
    }

    public static Recording Keeping(this Recording recording, Func<int, bool> isKept) =>
        new(recording.Name, recording.Station, recording.Epochs.Where((_, index) => isKept(index)));
}
