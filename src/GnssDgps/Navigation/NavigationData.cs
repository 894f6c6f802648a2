using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>Broadcast ephemerides and model coefficients, from one file or several. Immutable and safe to share between threads.</summary>
public sealed class NavigationData
{
    private IReadOnlyList<SbasMessage> sbasMessages = [];

    internal NavigationData(string name, IEnumerable<Ephemeris> ephemerides)
    {
        Name = name;
        Ephemerides = [.. ephemerides];
    }

    /// <summary>What messages call the data, usually the files' paths.</summary>
    public string Name { get; }

    /// <summary>The leap seconds that a file states, if any.</summary>
    public LeapSeconds LeapSeconds { get; internal init; }

    /// <summary>What was damaged or skipped in reading.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];

    /// <summary>The full paths of the files that it was read from; empty if it came from memory or a stream that is no file.</summary>
    public IReadOnlyList<string> Paths { get; private set; } = [];

    /// <summary>Every record, in the order read, duplicates included.</summary>
    public IReadOnlyList<Ephemeris> Ephemerides { get; }

    /// <summary>The coefficients of the GPS ionosphere model; null if there are none.</summary>
    public KlobucharParameters? Klobuchar { get; internal init; }

    /// <summary>The SBAS messages of a receiver's log, in the order read, duplicates included.</summary>
    internal IReadOnlyList<SbasMessage> SbasMessages { get => sbasMessages; init => sbasMessages = value; }

    /// <summary>Makes navigation data of ephemerides from your own decoder or store.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="ephemerides">The records, in any order. They may repeat.</param>
    /// <param name="klobuchar">The coefficients of the GPS ionosphere model, if known.</param>
    /// <param name="leapSeconds">The leap seconds; by default, those of the built-in table.</param>
    /// <exception cref="ArgumentException">No satellite can send one of the values. The message names it and its record.</exception>
    public static NavigationData FromEphemerides(
        string name, IEnumerable<Ephemeris> ephemerides, KlobucharParameters? klobuchar = null, LeapSeconds leapSeconds = default)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(ephemerides);
        var navigation = new NavigationData(name, ephemerides) { Klobuchar = klobuchar, LeapSeconds = leapSeconds };
        for (int i = 0; i < navigation.Ephemerides.Count; i++)
        {
            Ephemeris ephemeris = navigation.Ephemerides[i]
                ?? throw new ArgumentException($"The ephemeris at index {i} is null.", nameof(ephemerides));
            if (BroadcastBounds.FaultOf(ephemeris) is { } fault)
            {
                throw new ArgumentException(
                    $"The ephemeris at index {i} ({ephemeris.Satellite}, {ephemeris.ReferenceTime}) cannot be used: {fault}.",
                    nameof(ephemerides));
            }
        }

        if (klobuchar is not null && BroadcastBounds.FaultOf(klobuchar) is { } modelFault)
        {
            throw new ArgumentException($"The ionosphere coefficients cannot be used: {modelFault}.", nameof(klobuchar));
        }

        return navigation;
    }

    /// <summary>Pools sets of data. Where they differ on the leap seconds or the ionosphere, the first that has them is used.</summary>
    public static NavigationData Merge(params IEnumerable<NavigationData> parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        NavigationData[] all = [.. parts];
        if (all.Length == 1)
        {
            return all[0];
        }

        return new NavigationData(string.Join(", ", all.Select(part => part.Name)), all.SelectMany(part => part.Ephemerides))
        {
            Paths = [.. all.SelectMany(part => part.Paths).Distinct()],
            LeapSeconds = all.Select(part => part.LeapSeconds).FirstOrDefault(leap => leap.StatedSeconds is not null),
            Klobuchar = all.Select(part => part.Klobuchar).FirstOrDefault(model => model is not null),
            Diagnostics = [.. all.SelectMany(part => part.Diagnostics)],
            SbasMessages = [.. all.SelectMany(part => part.SbasMessages)],
        };
    }

    /// <summary>How many ephemerides of a system were read, duplicates included.</summary>
    public int Count(GnssSystem system) => Ephemerides.Count(ephemeris => ephemeris.Satellite.System == system);

    /// <summary>The name, and how many ephemerides and satellites there are.</summary>
    public override string ToString()
    {
        int satellites = Ephemerides.DistinctBy(ephemeris => ephemeris.Satellite).Count();
        return string.Create(CultureInfo.InvariantCulture, $"{Name}: {Ephemerides.Count} ephemerides of {satellites} satellites");
    }

    /// <summary>The same data with more <see cref="SbasMessages"/>.</summary>
    internal NavigationData WithMore(IReadOnlyList<SbasMessage> messages)
    {
        var copy = (NavigationData)MemberwiseClone();
        copy.sbasMessages = [.. sbasMessages, .. messages];
        return copy;
    }

    /// <summary>The same data with other <see cref="Paths"/>.</summary>
    internal NavigationData WithPaths(IEnumerable<string> paths)
    {
        var copy = (NavigationData)MemberwiseClone();
        copy.Paths = [.. paths.Distinct()];
        return copy;
    }
}
