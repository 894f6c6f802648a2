using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>What a file of precise products, or of other auxiliary data, says of itself and covers. Immutable.</summary>
public sealed record ProductFile
{
    internal ProductFile(string name, ProductKind kind, string format)
    {
        Name = name;
        Kind = kind;
        Format = format;
    }

    /// <summary>The file's path or the name given to the stream, followed by the member's name in an archive.</summary>
    public string Name { get; }

    /// <summary>What it holds.</summary>
    public ProductKind Kind { get; }

    /// <summary>The format's name, such as SP3.</summary>
    public string Format { get; }

    /// <summary>The format's version, such as d or 3.04; null if the file states none.</summary>
    public string? Version { get; internal init; }

    /// <summary>Who made it, such as IGS; null if the file does not say.</summary>
    public string? Agency { get; internal init; }

    /// <summary>The time of the earliest record that was read; null where records have no time.</summary>
    public GpsTime? First { get; internal init; }

    /// <summary>The time of the latest record that was read, or the end of its validity; null where there is none.</summary>
    public GpsTime? Last { get; internal init; }

    /// <summary>The nominal interval between epochs, in seconds; null where there is none.</summary>
    public double? IntervalS { get; internal init; }

    /// <summary>How many records were read: positions, satellite clocks, biases, sites, epochs, ephemerides or messages.</summary>
    public int RecordCount { get; internal init; }

    /// <summary>The satellites that have a record, by system and number.</summary>
    public IReadOnlyList<SatelliteId> Satellites { get; internal init; } = [];

    /// <summary>The stations that the weather or the ocean loading is for.</summary>
    public IReadOnlyList<string> Stations { get; internal init; } = [];

    /// <summary>The reference frame as the header names it, such as IGS14 or IGb08; null if it names none.</summary>
    public string? Frame { get; internal init; }

    /// <summary>The ANTEX model that it was made with, in capitals, such as IGS14_2178; null if it names none.</summary>
    public string? AntennaModel { get; internal init; }

    /// <summary>The first epoch whose orbits or clocks are predicted; null if all come from measurements.</summary>
    public GpsTime? PredictedFrom { get; internal init; }

    /// <summary>Whether its positions are those of the antenna's phase centre, and not of the centre of mass.</summary>
    public bool IsAntennaPhaseCentre { get; internal init; }

    /// <summary>What was left out or is in doubt.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];

    /// <summary>Whether any of it is predicted.</summary>
    internal bool IsPredicted => PredictedFrom is not null;

    /// <summary>Null for a stream that is no file.</summary>
    internal string? FullPath { get; init; }
}
