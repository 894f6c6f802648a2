using System.Globalization;
using GnssDgps.Analysis;
using GnssDgps.Geodesy;

namespace GnssDgps.Reports;

/// <summary>What a report shows besides the result itself.</summary>
public sealed record ReportOptions
{
    /// <summary>Where the rover's marker truly stood. Without it, the standalone positions are compared with the corrected ones.</summary>
    public Ecef? KnownPosition { get; init; }

    /// <summary>Where photos were taken, to mark on the ground track.</summary>
    public IReadOnlyList<Ecef> PhotoMarks { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(value))]; } = [];

    /// <summary>The accuracy per constellation; without it that section is left out.</summary>
    public ConstellationComparison? Constellations { get; init; }

    /// <summary>The page's heading. Default: one made from the rover's file name.</summary>
    public string? Title { get; init; }

    /// <summary>The title, the known position and the number of photo marks.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Title ?? "Default title"}, known position {KnownPosition?.ToString() ?? "none"}, {PhotoMarks.Count} photo marks");
}
