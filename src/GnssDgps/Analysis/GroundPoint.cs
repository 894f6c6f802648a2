using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Analysis;

/// <summary>How far a ground point can be trusted, from best to worst.</summary>
public enum PointStatus
{
    /// <summary>The rover stood still, and repeated occupations agree.</summary>
    Steady = 0,

    /// <summary>Epochs or whole occupations in which the rover was off the point were left out.</summary>
    Trimmed = 1,

    /// <summary>The rover was off the point for much of the time. The covariance spans where it was.</summary>
    Moved = 2,

    /// <summary>Occupations differ by more than their sigmas allow. The covariance spans them.</summary>
    Disagrees = 3,

    /// <summary>No epoch of the track in that time has a position.</summary>
    NoPosition = 4,
}

/// <summary>The marker under the pole at a point where the rover stopped, or at one occupation of it.</summary>
public sealed record GroundPoint
{
    internal GroundPoint(string name) => Name = name;

    /// <summary>From the list or the new-site record; a record with none gives a name such as <c>site_0003</c>.</summary>
    public string Name { get; }

    /// <summary>The marker; null for <see cref="PointStatus.NoPosition"/>.</summary>
    public Ecef? Position { get; internal init; }

    /// <summary>In square metres: that of a typical epoch, since errors last for minutes, or the scatter where that is larger.</summary>
    /// <remarks>It includes that of a located base.</remarks>
    public EnuCovariance? Covariance { get; internal init; }

    /// <summary>The quality of the epochs used, which are those of the best quality on the point.</summary>
    public SolutionQuality Quality { get; internal init; }

    /// <summary>Where the corrections in the position came from.</summary>
    public CorrectionSource CorrectionSource { get; internal init; }

    /// <summary>Whether the rover stood still and the occupations agree.</summary>
    public PointStatus Status { get; internal init; } = PointStatus.NoPosition;

    /// <summary>How many epochs the position rests on.</summary>
    public int EpochCount { get; internal init; }

    /// <summary>The height of the antenna above the marker; null with no position, or where the occupations used differ in it.</summary>
    public double? PoleHeightM { get; internal init; }

    /// <summary>The first epoch used.</summary>
    public GpsTime? Start { get; internal init; }

    /// <summary>The last epoch used.</summary>
    public GpsTime? End { get; internal init; }

    /// <summary>The largest horizontal distance between two occupations; null unless two have a steady or trimmed position.</summary>
    public double? RepeatHorizontalM { get; internal init; }

    /// <summary>The same in height.</summary>
    public double? RepeatVerticalM { get; internal init; }

    /// <summary>Each occupation on its own, in the order given. Their own lists are empty.</summary>
    public IReadOnlyList<GroundPoint> Occupations { get; internal init; } = [];

    /// <summary>The name, the status and the position.</summary>
    public override string ToString() =>
        Position is { } position ? $"{Name}: {Quality}, {Status}, {position.ToGeodetic()}" : $"{Name}: no position";
}
