using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Products;

namespace GnssDgps.Input;

/// <summary>What one file turned out to be and to hold. Immutable.</summary>
public sealed record GnssFile
{
    internal GnssFile(string name, string format, string? version)
    {
        Name = name;
        Format = format;
        Version = version;
    }

    /// <summary>The file's path, or the name given to the stream.</summary>
    public string Name { get; }

    /// <summary>The format's name, such as RINEX.</summary>
    public string Format { get; }

    /// <summary>The format's version, such as 3.04; null for a format that states none.</summary>
    public string? Version { get; }

    /// <summary>The packing that was undone, outermost first; empty for a plain file.</summary>
    public IReadOnlyList<string> Layers { get; internal init; } = [];

    /// <summary>The observations; null if the file has none.</summary>
    public Recording? Observations { get; internal init; }

    /// <summary>The navigation data; null if the file has none.</summary>
    public NavigationData? Navigation { get; internal init; }

    /// <summary>What else it holds: precise products, weather, and the ephemerides and messages of SBAS satellites.</summary>
    public IReadOnlyList<ProductFile> Products { get; internal init; } = [];

    /// <summary>The SBAS messages of a log that has no ephemerides, and so no <see cref="Navigation"/> to hold them.</summary>
    internal IReadOnlyList<SbasMessage> LooseSbasMessages { get; init; } = [];

    /// <summary>By system, the well-formed ephemerides that were left out because no satellite can have such an orbit or clock.</summary>
    internal IReadOnlyList<int> ImpossibleEphemerides { get; init; } = new int[GnssSystems.Count];

    /// <summary>
    /// How many ephemeris records of a system the file holds: those in <see cref="Navigation"/>, and those left out for impossible values.
    /// </summary>
    public int CountEphemerisRecords(GnssSystem system) => (Navigation?.Count(system) ?? 0) + ImpossibleEphemerides[(int)system];

    /// <summary>The same file, with the full paths that its content came from.</summary>
    internal GnssFile WithPaths(string[] paths) => paths.Length == 0 ? this : this with
    {
        Observations = Observations?.WithPaths(paths),
        Navigation = Navigation?.WithPaths(paths),
    };
}
