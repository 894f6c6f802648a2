using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing.Mending;

/// <summary>Mends the faults that one receiver's own measurements show. A sound recording comes back as it is.</summary>
internal static class RecordingRepair
{
    public static MendedRecording OfRover(Job job, Recording rover, BroadcastOrbits orbits) =>
        Mend(job, rover, TimeCheck.SelectSpan(rover, job.Settings), orbits, "rover");

    /// <summary>Only its epochs in the time wanted are judged, since a log may hold other sessions.</summary>
    public static MendedRecording OfBase(Job job, Recording recording, Period wanted, BroadcastOrbits orbits) =>
        Mend(job, recording, TimeCheck.Between(recording, wanted.First, wanted.Last, job.Settings.MaxAgeS), orbits, "base");

    private static MendedRecording Mend(Job job, Recording recording, ObservationEpoch[] relevant, BroadcastOrbits orbits, string role)
    {
        Recording signed = SignRepair.Mend(job, recording, relevant, role);
        return TimeTagRepair.Mend(job, signed, relevant, orbits, role);
    }
}
