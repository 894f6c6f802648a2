using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>One file's positions or clocks, by satellite. After <see cref="Complete"/> each satellite's rise in time.</summary>
internal sealed class SampleTable<T>(ReadingLog log)
    where T : struct, IEquatable<T>
{
    private readonly List<Sample<T>>?[] bySatellite = new List<Sample<T>>?[SatelliteId.IndexCount];
    private readonly bool[] hasPendingBreak = new bool[SatelliteId.IndexCount];
    private readonly List<SatelliteId> satellites = [];
    private bool isDisordered;

    /// <summary>Those that have a sample.</summary>
    public IReadOnlyList<SatelliteId> Satellites => satellites;

    public int Count { get; private set; }

    public List<Sample<T>> Of(SatelliteId satellite) => bySatellite[satellite.Index] ?? [];

    /// <summary>Notes a manoeuvre or clock event before the satellite's next sample.</summary>
    public void Break(SatelliteId satellite) => hasPendingBreak[satellite.Index] = true;

    public void Add(SatelliteId satellite, Sample<T> sample, long line)
    {
        if (bySatellite[satellite.Index] is not { } samples)
        {
            samples = [];
            bySatellite[satellite.Index] = samples;
            satellites.Add(satellite);
        }
        else if (sample.Time <= samples[^1].Time && !isDisordered)
        {
            isDisordered = true;
            log.Add(
                sample.Time == samples[^1].Time ? DiagnosticCode.RepeatedEpochs : DiagnosticCode.EpochsOutOfOrder,
                line,
                $"This record of {satellite} is no later than the one before it. The records were sorted by time, "
                    + "and where two for one instant differ, both were left out.");
        }

        samples.Add(sample with { FollowsBreak = hasPendingBreak[satellite.Index] });
        hasPendingBreak[satellite.Index] = false;
        Count++;
    }

    /// <summary>Puts the satellites and their samples in order.</summary>
    public void Complete()
    {
        if (isDisordered)
        {
            foreach (SatelliteId satellite in satellites)
            {
                bySatellite[satellite.Index] = Sorted(Of(satellite));
            }

            satellites.RemoveAll(satellite => Of(satellite).Count == 0);
            Count = satellites.Sum(satellite => Of(satellite).Count);
        }

        satellites.Sort((left, right) => left.Index.CompareTo(right.Index));
    }

    /// <summary>The instants, rising, at which any of the chosen satellites has a chosen sample.</summary>
    public GpsTime[] Epochs(GnssSystem? system = null, bool? arePredicted = null)
    {
        HashSet<long> seen = [];
        List<Sample<T>> before = [];
        foreach (SatelliteId satellite in satellites.Where(each => system is null || each.System == system))
        {
            List<Sample<T>> samples = Of(satellite);
            for (int i = 0; i < samples.Count; i++)
            {
                // Most satellites have the epochs of the one before, and those need not be looked up again.
                Sample<T> sample = samples[i];
                bool isSeen = i < before.Count && before[i].Time == sample.Time && before[i].IsPredicted == sample.IsPredicted;
                if (!isSeen && (arePredicted is null || sample.IsPredicted == arePredicted))
                {
                    seen.Add(sample.Time.Nanoseconds);
                }
            }

            before = samples;
        }

        long[] nanoseconds = [.. seen];
        Array.Sort(nanoseconds);
        return Array.ConvertAll(nanoseconds, each => new GpsTime(each));
    }

    /// <summary>Two values for one instant mean a lost or damaged time, and nothing tells which is right.</summary>
    private static List<Sample<T>> Sorted(List<Sample<T>> samples) =>
    [
        .. samples.GroupBy(sample => sample.Time)
            .Where(same => same.All(sample => sample.Value.Equals(same.First().Value)))
            .Select(same => same.First())
            .OrderBy(sample => sample.Time),
    ];
}
