using System.Globalization;
using GnssDgps.Analysis;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Photos;

namespace GnssDgps.Reports;

/// <summary>What a report shows besides the result itself.</summary>
public sealed record ReportOptions
{
    /// <summary>Where the rover's marker truly stood. Without it, the standalone positions are compared with the corrected ones.</summary>
    public Ecef? KnownPosition { get; init; }

    /// <summary>Where photos were taken, to mark on the ground track.</summary>
    public IReadOnlyList<Ecef> PhotoMarks { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(value))]; } = [];

    /// <summary>The camera positions, for a section on the photos; without them, or with no events, it is left out.</summary>
    public PhotoSurvey? Photos { get; init; }

    /// <summary>What was amiss in reading the marks and images, to show beside the warnings of <see cref="Photos"/>.</summary>
    public IReadOnlyList<Diagnostic> PhotoWarnings
    {
        get;
        init => field = [.. value ?? throw new ArgumentNullException(nameof(value))];
    } = [];

    /// <summary>The geoid and the grid of the files that go with the report, which it names.</summary>
    public ExportOptions? Export { get; init; }

    /// <summary>The accuracy per constellation; without it that section is left out.</summary>
    public ConstellationComparison? Constellations { get; init; }

    /// <summary>The page's heading. Default: one made from the rover's file name.</summary>
    public string? Title { get; init; }

    /// <summary>The title, the known position and the number of photo marks.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Title ?? "Default title"}, known position {KnownPosition?.ToString() ?? "none"}, {PhotoMarks.Count} photo marks");
}
