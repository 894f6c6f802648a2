using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Ranging;

namespace GnssDgps.Processing.Checks;

/// <summary>Checks on a sample of epochs, before the long work, that there are ephemerides and common signals for what was tracked.</summary>
internal static class CoverageCheck
{
    private const int SampleSize = 150;

    /// <summary>Up to <paramref name="count"/> items, evenly spread, with the first and last among them.</summary>
    public static T[] Sample<T>(IReadOnlyList<T> all, int count = SampleSize)
    {
        var sample = new T[Math.Min(count, all.Count)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = all[(int)((long)i * (all.Count - 1) / Math.Max(sample.Length - 1, 1))];
        }

        return sample;
    }

    /// <summary>Per system, one bit for each band digit in which the epochs have a pseudorange.</summary>
    public static int[] Bands(IReadOnlyList<ObservationEpoch> epochs)
    {
        int[] bands = new int[GnssSystems.Count];
        foreach (ObservationEpoch epoch in epochs)
        {
            foreach (ref readonly Observation observation in epoch.Observations)
            {
                bands[(int)observation.Satellite.System] |= double.IsNaN(observation.PseudorangeM) ? 0 : 1 << observation.Signal.Band;
            }
        }

        return bands;
    }

    /// <inheritdoc cref="Bands(IReadOnlyList{ObservationEpoch})"/>
    public static int[] Bands(CorrectionSeries corrections)
    {
        int[] bands = new int[GnssSystems.Count];
        foreach (EpochCorrections epoch in corrections.Epochs)
        {
            foreach (ref readonly CorrectionFactor factor in epoch.Rows)
            {
                bands[(int)factor.Satellite.System] |= 1 << factor.Signal.Band;
            }
        }

        return bands;
    }

    /// <summary>Gives one bit per system that both ends track in a common, selected band.</summary>
    public static int CheckSignals(Job job, int[] baseBands, int[] roverBands)
    {
        RangingSettings ranging = job.Settings.Ranging;
        int shared = 0, lonely = 0;
        for (int system = 0; system < GnssSystems.SolvedCount; system++)
        {
            int selected = 0;
            for (int band = 1; band <= 9; band++)
            {
                selected |= ranging.Uses((GnssSystem)system, band) ? 1 << band : 0;
            }

            shared |= (selected & roverBands[system] & baseBands[system]) != 0 ? 1 << system : 0;
            lonely |= (selected & roverBands[system]) != 0 ? 1 << system : 0;
        }

        if (shared == 0)
        {
            throw new DgpsException(
                ErrorCode.NoCommonSignals,
                $"Base and rover have no common signals among those selected ({Names(ranging.Systems)}{(ranging.FirstBandOnly ? ", first band only" : "")}). "
                + $"The base has pseudoranges on {Describe(baseBands)}; the rover on {Describe(roverBands)}. Select other systems, or use a base that tracks the rover's.");
        }

        if ((lonely &= ~shared) != 0)
        {
            job.Warn(DiagnosticCode.SystemNotShared, $"The rover's {Names(lonely)} cannot be corrected: the base has no signal in a common band. A base that tracks them would add satellites.");
        }

        return shared;
    }

    /// <summary>A system counts as covered at an epoch when more than a third of its tracked satellites have an ephemeris.</summary>
    public static void CheckEphemerides(Job job, BroadcastOrbits orbits, IReadOnlyList<ObservationEpoch> epochs, int systems)
    {
        var gaps = new List<Period>[GnssSystems.SolvedCount];
        bool[] inGap = new bool[gaps.Length];
        int anyPlaced = 0, anyTracked = 0;
        Span<int> tracked = stackalloc int[GnssSystems.Count], placed = stackalloc int[GnssSystems.Count];
        foreach (ObservationEpoch epoch in Sample(epochs))
        {
            tracked.Clear();
            placed.Clear();
            SatelliteId previous = default;
            foreach (ref readonly Observation observation in epoch.Observations)
            {
                if (observation.Satellite != previous && (systems & (1 << (int)(previous = observation.Satellite).System)) != 0)
                {
                    tracked[(int)previous.System]++;
                    placed[(int)previous.System] += orbits.Select(previous, epoch.Time) is null ? 0 : 1;
                }
            }

            for (int system = 0; system < gaps.Length; system++)
            {
                (anyPlaced, anyTracked) = (anyPlaced | (placed[system] > 0 ? 1 << system : 0), anyTracked + tracked[system]);
                bool missing = tracked[system] > 0 && 3 * placed[system] <= tracked[system];
                if (missing && inGap[system])
                {
                    gaps[system][^1] = gaps[system][^1] with { Last = epoch.Time };
                }
                else if (missing)
                {
                    (gaps[system] ??= []).Add(new Period(epoch.Time, epoch.Time));
                }

                inGap[system] = missing;
            }
        }

        if (anyPlaced == 0 && anyTracked > 0)
        {
            throw NoEphemerides(orbits.Navigation, Period.Of(epochs), systems);
        }

        WarnOfGaps(job, gaps, anyPlaced);
    }

    private static void WarnOfGaps(Job job, List<Period>?[] gaps, int anyPlaced)
    {
        var parts = new List<string>();
        for (int system = 0; system < gaps.Length; system++)
        {
            if (gaps[system] is { } periods)
            {
                string name = ((GnssSystem)system).Name();
                parts.Add((anyPlaced & (1 << system)) == 0 ? $"no {name} ephemerides" : $"few or no {name} ephemerides from {string.Join(" and from ", periods.Take(3))}{(periods.Count > 3 ? " and later" : "")}");
            }
        }

        if (parts.Count > 0)
        {
            job.Warn(DiagnosticCode.MissingEphemerides, $"The navigation data has {string.Join("; ", parts)}, so those satellites are left out. Add a navigation file that has them, such as the day's merged broadcast file.");
        }
    }

    private static DgpsException NoEphemerides(NavigationData navigation, Period wanted, int systems)
    {
        string has = "has no ephemerides at all.";
        if (navigation.Ephemerides.Count > 0)
        {
            var covered = new Period(navigation.Ephemerides.Min(each => each.ReferenceTime), navigation.Ephemerides.Max(each => each.ReferenceTime));
            var reach = new Period(covered.First.AddSeconds(-2 * 3600), covered.Last.AddSeconds(2 * 3600));
            int present = navigation.Ephemerides.Aggregate(0, (bits, each) => bits | (1 << (int)each.Satellite.System));
            has = $"has {Names(present)} from {covered}.{(reach.Overlaps(wanted, 0) ? "" : TimeCheck.WeekHint(reach, wanted))}";
        }

        return new DgpsException(
            ErrorCode.NoEphemerides,
            $"There are no ephemerides for the {Names(systems)} satellites tracked from {wanted}: '{navigation.Name}' {has} Give a navigation file of the recording's day and systems.");
    }

    private static string Names(int systems) =>
        string.Join(", ", Enumerable.Range(0, GnssSystems.Count).Where(system => (systems & (1 << system)) != 0).Select(system => ((GnssSystem)system).Name()));

    private static string Describe(int[] bands)
    {
        string[] parts = [.. Enumerable.Range(0, bands.Length).Where(system => bands[system] != 0)
            .Select(system => $"{((GnssSystem)system).Name()} band {string.Join('/', Enumerable.Range(1, 9).Where(band => (bands[system] & (1 << band)) != 0))}")];
        return parts.Length == 0 ? "nothing" : string.Join(", ", parts);
    }
}
