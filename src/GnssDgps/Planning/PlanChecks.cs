using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Planning;

/// <summary>What can make a plan mislead: old orbits, and missing ones. The limits are this project's own choice.</summary>
internal static class PlanChecks
{
    /// <summary>Directions outlast this, but outages and manoeuvres come every few weeks.</summary>
    private const double OldDays = 14;

    private const double UselessDays = 180;

    /// <summary>Each global system has had more for years.</summary>
    private const int FewestOfWholeSystem = 20;

    /// <summary>One warning per file whose records are old at the plan's start or end.</summary>
    public static IEnumerable<Diagnostic> Ages(PlannedOrbit[][] satellites, GpsTime start, GpsTime end)
    {
        GpsTime[] ends = [start, end];
        var old = satellites
            .Select(records => PlannedOrbit.NearestTo(ends, records)
                .Zip(ends, (orbit, time) => (Orbit: orbit, Days: orbit.AgeDays(time)))
                .MaxBy(use => use.Days))
            .Where(use => use.Days > OldDays && use.Orbit.Broadcast.IsHealthy);
        foreach (var file in old.GroupBy(use => use.Orbit.File))
        {
            (PlannedOrbit orbit, double days) = file.MaxBy(use => use.Days);
            string effect = days > UselessDays ? "Their directions may be quite wrong" : "Some may since have been moved or switched off";
            string message = Invariant($"The orbits of {file.Count()} of the satellites are up to {days:F0} days from the time planned ")
                + Invariant($"(dated {orbit.Elements.ReferenceTime.ToCalendar():yyyy-MM-dd}). {effect}. Use a file of that week.");
            yield return new Diagnostic(DiagnosticCode.OldOrbits, message) { File = file.Key };
        }
    }

    /// <summary>A warning if a system that was asked for is missing, or a global one is there in part.</summary>
    public static IEnumerable<Diagnostic> Gaps(PlannedOrbit[][] satellites, IEnumerable<GnssSystem>? asked)
    {
        GnssSystem[] present = [.. satellites.Select(records => records[0].Elements.Satellite.System)];
        string[] partial =
        [
            .. (asked ?? present).Distinct()
                .Select(system => (System: system, Count: present.Count(each => each == system)))
                .Where(each => each.Count < (each.System == GnssSystem.Qzss ? 1 : FewestOfWholeSystem))
                .Select(each => Invariant($"{each.Count} of {each.System.Name()}")),
        ];
        if (partial.Length > 0)
        {
            yield return new Diagnostic(
                DiagnosticCode.PartialConstellation,
                $"Satellites are missing from the plan: the files have {string.Join(", ", partial)}. "
                    + "A receiver records only those that it saw. Use an almanac, or a whole day's merged navigation file.");
        }
    }
}
