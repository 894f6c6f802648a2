using GnssDgps.Geodesy;

namespace GnssDgps.Corrections;

/// <summary>Where the base stood. Any error in it moves every rover position by as much.</summary>
public sealed record BaseSite
{
    internal BaseSite(Ecef marker, Enu antennaOffset, BasePositionSource source)
    {
        Marker = marker;
        AntennaOffset = antennaOffset;
        Source = source;
    }

    /// <summary>The ground marker.</summary>
    public Ecef Marker { get; internal init; }

    /// <summary>From the marker to the antenna at the start, in metres.</summary>
    public Enu AntennaOffset { get; }

    /// <summary>Where <see cref="Marker"/> came from.</summary>
    public BasePositionSource Source { get; }

    /// <summary>The frame and epoch of <see cref="Marker"/>; null unless the base was located.</summary>
    public CoordinateFrame? Frame { get; internal init; }

    /// <summary>
    /// The covariance of <see cref="Marker"/> in square metres; null unless the base was located. The rover's covariances leave it out.
    /// </summary>
    public EnuCovariance? Covariance { get; internal init; }

    /// <summary>The marker by the base's own uncorrected ranges, good to some metres; null where it was not computed.</summary>
    public Ecef? OwnSolution { get; internal init; }

    /// <summary>The name of the base's recording, usually its path; empty where only its corrections were given.</summary>
    public string RecordingName { get; internal init; } = "";

    /// <summary>The antenna's model as the base's file names it; empty if unknown.</summary>
    public string AntennaType { get; internal init; } = "";

    /// <summary>The marker and where it came from.</summary>
    public override string ToString() => $"{Marker.ToGeodetic()} ({Source}), antenna offset {AntennaOffset} m";
}

/// <summary>Where a base position came from.</summary>
public enum BasePositionSource
{
    /// <summary>The caller gave it.</summary>
    Given = 0,

    /// <summary>The base's file states it; it may or may not have been surveyed.</summary>
    File = 1,

    /// <summary>It is the average of the base's own positions, and so metres off.</summary>
    Averaged = 2,

    /// <summary>It came with the corrections.</summary>
    Corrections = 3,

    /// <summary>It was located from its own recording, with precise products.</summary>
    PreciseProducts = 4,

    /// <summary>It was located from its own recording, with SBAS.</summary>
    Sbas = 5,

    /// <summary>The base moves. This is its own standalone position at the start.</summary>
    Moving = 6,
}
