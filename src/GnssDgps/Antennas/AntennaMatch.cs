using GnssDgps.Diagnostics;

namespace GnssDgps.Antennas;

/// <summary>Which calibration an antenna got.</summary>
public enum AntennaMatchKind
{
    /// <summary>None: neither the recording nor the options name the antenna.</summary>
    NotNamed = 0,

    /// <summary>None: there is no sound entry for it.</summary>
    NotFound = 1,

    /// <summary>That of its model with radome NONE, since there is none with its own radome.</summary>
    WithoutRadome = 2,

    /// <summary>The mean for its model and radome.</summary>
    Type = 3,

    /// <summary>Its own, by serial number.</summary>
    Individual = 4,
}

/// <summary>An antenna, and the calibration that was found for it.</summary>
public sealed record AntennaMatch
{
    internal AntennaMatch(string type, string serialNumber, AntennaMatchKind kind)
    {
        Type = type;
        SerialNumber = serialNumber;
        Kind = kind;
    }

    /// <summary>The model and radome that were looked for, with one space between them; empty if unknown.</summary>
    public string Type { get; }

    /// <summary>The serial number that was looked for; empty if unknown.</summary>
    public string SerialNumber { get; }

    /// <summary>What was found.</summary>
    public AntennaMatchKind Kind { get; }

    /// <summary>Whether a calibration is applied.</summary>
    public bool IsCalibrated => Kind >= AntennaMatchKind.WithoutRadome;

    /// <summary>The damaged entries that would have been preferred, with file and line.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];

    internal AntennaModel? Model { get; init; }

    /// <inheritdoc cref="AntexEntry.ModelFrame"/>
    internal string ModelFrame { get; init; } = "";

    /// <summary>The name and the outcome, in English.</summary>
    public override string ToString() => Kind switch
    {
        AntennaMatchKind.NotNamed => "not named; no calibration",
        AntennaMatchKind.NotFound => $"{Type}: not found; no calibration",
        AntennaMatchKind.WithoutRadome => $"{Type}: calibration for radome NONE",
        AntennaMatchKind.Type => $"{Type}: type calibration",
        _ => $"{Type}: individual calibration of number {SerialNumber}",
    };
}
