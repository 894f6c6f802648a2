using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;

namespace GnssDgps.Processing.Checks;

/// <summary>Checks that there are ephemerides for what was tracked. The counts here are this project's own working values.</summary>
internal static class EphemerisCheck
{
    /// <summary>Over a day, about one epoch in ten minutes.</summary>
    private const int SampledEpochs = 150;

    /// <summary>A system is covered at an epoch when more than one in so many of its tracked satellites have an ephemeris.</summary>
    private const int CoveredOneIn = 3;

    private const int MostGapsNamed = 3;

    /// <summary>Half the four-hour fit interval of a GPS ephemeris (IS-GPS-200).</summary>
    private const double EphemerisReachS = 2 * 3600;

    /// <summary>On a sample of the epochs: refuses where no satellite has an ephemeris, and warns of systems that lack them.</summary>
    public static void CheckCoverage(Job job, BroadcastOrbits orbits, IReadOnlyList<ObservationEpoch> epochs, GnssSystem[] systems)
    {
        SystemCoverage[] coverages = [.. systems.Select(system => new SystemCoverage(system))];
        foreach (ObservationEpoch epoch in Sampling.Evenly(epochs, SampledEpochs))
        {
            foreach (SystemCoverage coverage in coverages)
            {
                coverage.Add(epoch, orbits);
            }
        }

        if (coverages.Any(coverage => coverage.AnyTracked) && !coverages.Any(coverage => coverage.AnyEphemeris))
        {
            Period wanted = Period.Of(epochs);
            throw new DgpsException(
                ErrorCode.NoEphemerides,
                $"There are no ephemerides for the {SystemList.Names(systems)} satellites tracked from {wanted}: "
                + $"'{orbits.Navigation.Name}' {Contents(orbits.Navigation, wanted)} "
                + "Give a navigation file of the recording's day and systems.");
        }

        string[] lacks = [.. coverages.Where(coverage => coverage.HasGaps).Select(coverage => coverage.DescribeGaps())];
        if (lacks.Length > 0)
        {
            job.Warn(
                DiagnosticCode.MissingEphemerides,
                $"The navigation data has {string.Join("; ", lacks)}, so those satellites are left out. "
                + "Add a navigation file that has them, such as the day's merged broadcast file.");
        }
    }

    /// <summary>After the work: tells of the records that the orbits passed over.</summary>
    public static void WarnOfRejected(Job job, BroadcastOrbits orbits)
    {
        SatelliteOrbit[] rejected = [.. orbits.Rejected];
        if (rejected is [var first, ..])
        {
            string message = $"The ephemeris of {first.Ephemeris.Satellite} for {first.ReferenceTime} is kilometres from those "
                + "before and after it, and was not used. No action is needed.";
            job.Warn(new Diagnostic(DiagnosticCode.BogusEphemeris, message) { File = orbits.Navigation.Name, Count = rejected.Length });
        }
    }

    private static string Contents(NavigationData navigation, Period wanted)
    {
        IReadOnlyList<Ephemeris> all = navigation.Ephemerides;
        if (all.Count == 0)
        {
            return "has no ephemerides at all.";
        }

        var covered = new Period(all.Min(each => each.ReferenceTime), all.Max(each => each.ReferenceTime));
        Period reach = covered.Widened(EphemerisReachS);
        string hint = reach.Overlaps(wanted, 0) ? "" : TimeCheck.WeekHint(reach, wanted);
        return $"has {SystemList.Names(SystemList.All(system => navigation.Count(system) > 0))} from {covered}.{hint}";
    }

    /// <summary>The periods in which one system is tracked but not covered, from epochs in time order.</summary>
    private sealed class SystemCoverage(GnssSystem system)
    {
        private readonly List<Period> gaps = [];
        private bool isInGap;

        public bool AnyTracked { get; private set; }

        public bool AnyEphemeris { get; private set; }

        public bool HasGaps => gaps.Count > 0;

        public void Add(ObservationEpoch epoch, BroadcastOrbits orbits)
        {
            int tracked = 0;
            int withEphemeris = 0;
            SatelliteId previous = default;
            foreach (ref readonly Observation observation in epoch.Observations)
            {
                SatelliteId satellite = observation.Satellite;
                if (satellite.System == system && satellite != previous)
                {
                    tracked++;
                    withEphemeris += orbits.Select(satellite, epoch.Time) is null ? 0 : 1;
                }

                previous = satellite;
            }

            AnyTracked |= tracked > 0;
            AnyEphemeris |= withEphemeris > 0;
            bool isUncovered = tracked > 0 && CoveredOneIn * withEphemeris <= tracked;
            if (isUncovered)
            {
                ExtendGap(epoch.Time);
            }

            isInGap = isUncovered;
        }

        public string DescribeGaps()
        {
            if (!AnyEphemeris)
            {
                return $"no {system.Name()} ephemerides";
            }

            string periods = string.Join(" and from ", gaps.Take(MostGapsNamed));
            return $"few or no {system.Name()} ephemerides from {periods}{(gaps.Count > MostGapsNamed ? " and later" : "")}";
        }

        private void ExtendGap(GpsTime time)
        {
            if (isInGap)
            {
                gaps[^1] = gaps[^1] with { Last = time };
            }
            else
            {
                gaps.Add(new Period(time, time));
            }
        }
    }
}
