using System.Globalization;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Timing;

namespace GnssDgps.Analysis;

/// <summary>What navigation data holds of one constellation, and when it can be used. Immutable.</summary>
public sealed class EphemerisCoverage
{
    private const int SatellitesForPosition = 4;
    private const long StepNanoseconds = 60 * GpsTime.NanosecondsPerSecond;

    private EphemerisCoverage(GnssSystem system, Ephemeris[] records)
    {
        IGrouping<SatelliteId, Ephemeris>[] bySatellite =
            [.. records.GroupBy(record => record.Satellite).OrderBy(group => group.Key.Number)];
        System = system;
        RecordCount = records.Length;
        Satellites = [.. bySatellite.Select(group => group.Key)];
        Unhealthy = [.. bySatellite.Where(group => group.Any(record => !new SatelliteOrbit(record).IsHealthy)).Select(group => group.Key)];
        ReferenceTimes = new TimeRange(records[0].ReferenceTime, records[^1].ReferenceTime);

        // How the number of usable satellites changes, by minute.
        var changes = new SortedDictionary<long, int>();
        int usable = bySatellite.Count(group => AddChanges([.. group], changes));
        var spans = new List<TimeRange>();
        long? start = null;
        int count = 0;
        foreach ((long minute, int change) in changes)
        {
            count += change;
            if (count >= Math.Min(SatellitesForPosition, usable))
            {
                start ??= minute;
            }
            else if (start is long first)
            {
                spans.Add(new TimeRange(At(first), At(minute - 1)));
                start = null;
            }
        }

        Covered = spans.AsReadOnly();
    }

    /// <summary>The constellation.</summary>
    public GnssSystem System { get; }

    /// <summary>The number of ephemerides read, duplicates included.</summary>
    public int RecordCount { get; }

    /// <summary>The satellites that have an ephemeris, in order.</summary>
    public IReadOnlyList<SatelliteId> Satellites { get; }

    /// <summary>The satellites that at least one record marks as unhealthy.</summary>
    public IReadOnlyList<SatelliteId> Unhealthy { get; }

    /// <summary>The earliest and latest reference times.</summary>
    public TimeRange ReferenceTimes { get; }

    /// <summary>
    /// When four satellites, or all the usable ones if they are fewer, have a healthy ephemeris that processing would accept, to the
    /// minute. It does not say whether they were above a receiver's horizon.
    /// </summary>
    public IReadOnlyList<TimeRange> Covered { get; }

    /// <summary>The coverage of each constellation that has ephemerides.</summary>
    public static IReadOnlyList<EphemerisCoverage> Of(NavigationData navigation)
    {
        ArgumentNullException.ThrowIfNull(navigation);
        return [.. navigation.Ephemerides.GroupBy(record => record.Satellite.System).OrderBy(group => group.Key)
            .Select(group => new EphemerisCoverage(group.Key, [.. group.OrderBy(record => record.ReferenceTime)]))];
    }

    /// <summary>The system, and how many records and satellites it has.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{System}: {RecordCount} ephemerides of {Satellites.Count} satellites");

    private static GpsTime At(long minute) => new(minute * StepNanoseconds);

    /// <summary>
    /// Walks outwards from each record for as long as processing would choose one. False if the satellite is never usable.
    /// </summary>
    private static bool AddChanges(List<Ephemeris> records, SortedDictionary<long, int> changes)
    {
        var history = new OrbitHistory(records[0].Satellite.System, records);
        bool ever = false;
        long walked = long.MinValue;
        IEnumerable<long> references = records.Select(record => record.ReferenceTime.Nanoseconds / StepNanoseconds);
        foreach (long reference in references.Where(reference => reference > walked))
        {
            long minute = reference;
            while (minute - 1 > walked && history.Select(At(minute - 1), issue: null) is not null)
            {
                minute--;
            }

            for (bool before = false, valid = true; valid; walked = minute++)
            {
                SatelliteOrbit? orbit = history.Select(At(minute), issue: null);
                bool usable = orbit is { IsHealthy: true };
                if (usable != before)
                {
                    changes[minute] = changes.GetValueOrDefault(minute) + (usable ? 1 : -1);
                }

                before = usable;
                valid = orbit is not null;
                ever = ever || usable;
            }
        }

        return ever;
    }
}
