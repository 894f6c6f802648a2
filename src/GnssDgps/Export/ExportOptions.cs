using GnssDgps.Grids;
using GnssDgps.Input;

namespace GnssDgps.Export;

/// <summary>The heights and coordinates that a file gets beside latitude, longitude and ellipsoidal height.</summary>
public sealed record ExportOptions
{
    /// <summary>Gives heights above sea level. Default: none.</summary>
    public GeoidGrid? Geoid { get; init; }

    /// <summary>Gives easting and northing, in the formats that have room for them. Default: none.</summary>
    public MapGrid? Grid { get; init; }

    /// <summary>The files that these were read from, which no output may replace.</summary>
    internal IEnumerable<string> InputFiles => new[] { Geoid?.FullPath, Grid?.FullPath }.OfType<string>();
}
