using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using static System.FormattableString;

namespace GnssDgps.Grids;

/// <summary>
/// A projected coordinate system: a transverse Mercator or Lambert conformal conic on a modern datum. It shifts no datum, so
/// positions are taken to be on its own. Immutable and safe to share between threads.
/// </summary>
public sealed class MapGrid
{
    private readonly Projection projection;

    private MapGrid(GridDefinition definition)
    {
        Definition = definition;
        projection = Projection.Of(definition.Parameters);
    }

    /// <summary>Such as <c>WGS 84 / UTM zone 54N</c>. That of a .prj file may be the user's text.</summary>
    public string Name => Definition.Name;

    /// <summary>What PROJ takes for it: <c>EPSG:32654</c>, or a PROJ string where it has no code.</summary>
    public string ProjName =>
        Definition.EpsgCode is { } code ? Invariant($"EPSG:{code}") : Definition.Parameters.ToProjString(MetresPerUnit);

    /// <summary>The name of its datum, such as <c>ETRS89</c>.</summary>
    public string DatumName => Definition.Datum.Name;

    /// <summary>The unit of easting and northing, such as <c>metre</c>, <c>foot</c> or <c>US survey foot</c>.</summary>
    public string UnitName => Definition.UnitName;

    /// <summary>The length of that unit.</summary>
    public double MetresPerUnit => Definition.MetresPerUnit;

    internal GridDefinition Definition { get; }

    /// <summary>The full path of the file that was read, if any.</summary>
    internal string? FullPath { get; private init; }

    /// <summary>The grid with an EPSG code. A compound system gives its horizontal part.</summary>
    /// <exception cref="DgpsException">The code is of no grid, its datum needs a shift, or its projection is another.</exception>
    public static MapGrid FromEpsg(int code) => new(EpsgTable.Grid(code));

    /// <summary>Reads a .prj file: ESRI's well-known text, OGC's WKT 1, or WKT 2. A compound system gives its horizontal part.</summary>
    /// <param name="source">The file's path, or a stream.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputFileException">It is missing or damaged, its datum needs a shift, or its projection is another.</exception>
    public static MapGrid Load(InputSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new MapGrid(source.Until(cancellationToken).Read(new PrjFile(source.Name).Read)) { FullPath = source.FullPath };
    }

    /// <summary>The UTM zone of a place, on WGS 84.</summary>
    public static MapGrid Utm(Geodetic place) => new(UtmZones.At(place, GridDatum.Wgs84));

    /// <summary>The UTM zone of a track's first position, else of its base: on WGS 84, or on the frame that it was converted to.</summary>
    /// <returns>Null if there is no position at all.</returns>
    public static MapGrid? UtmOf(DgpsResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Ecef? first = result.Epochs.FirstOrDefault(epoch => epoch.Position is not null)?.Position ?? result.Base?.Marker;
        GridDatum datum = result.Frame is { ConvertedFrom: not null } frame ? new GridDatum(null, frame.Name) : GridDatum.Wgs84;
        return first is { } position ? new MapGrid(UtmZones.At(position.ToGeodetic(), datum)) : null;
    }

    /// <summary>A place in the grid's unit, easting first whatever the official order of the axes.</summary>
    /// <remarks>In the south-orientated grids of southern Africa these are the grid's own westing and southing.</remarks>
    public (double Easting, double Northing) Project(Geodetic place)
    {
        (double eastingM, double northingM) = projection.Project(place.LatitudeDeg, place.LongitudeDeg);
        return (eastingM / MetresPerUnit, northingM / MetresPerUnit);
    }

    /// <summary>The place that has these coordinates.</summary>
    /// <param name="easting">In the grid's unit.</param>
    /// <param name="northing">In the grid's unit.</param>
    /// <param name="heightM">Metres, whatever the grid's unit. It is passed on as it is.</param>
    public Geodetic Unproject(double easting, double northing, double heightM = 0)
    {
        (double latitudeDeg, double longitudeDeg) = projection.Unproject(easting * MetresPerUnit, northing * MetresPerUnit);
        return new Geodetic(latitudeDeg, longitudeDeg, heightM);
    }

    /// <summary>Whether a place is within the bounds of the grid's area of use, or 0.1° from them.</summary>
    public bool Covers(Geodetic place) => Definition.Area.Contains(place);

    /// <summary>What <see cref="DgpsOptions.WithFrame"/> needs to put a located base, or a track with none, on this datum.</summary>
    /// <param name="chosen">The user's own choice, which is kept if it is a realisation of that datum.</param>
    /// <returns>Null for a grid on WGS 84, which needs no conversion.</returns>
    /// <exception cref="DgpsException">No transformation to the datum is known, or the choice is of another datum.</exception>
    public RegionalFrame? FrameToConvertTo(RegionalFrame? chosen = null) => GridChecks.FrameToConvertTo(this, chosen);

    /// <summary>What the user must know of a track in this grid, such as that it lies outside the grid's area.</summary>
    /// <exception cref="DgpsException">The track is precise, or has a located base, and is in a frame of another datum.</exception>
    public IReadOnlyList<Diagnostic> Check(DgpsResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        GridChecks.RequireDatum(this, result);
        return [.. GridChecks.Warnings(this, result)];
    }

    /// <summary>A sentence that says how a track's positions come to be on the grid's datum.</summary>
    public string DatumNote(DgpsResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.Frame is { } frame
            ? $"Positions in {frame.Name} are taken to be on the grid's datum, {DatumName}."
            : $"The base's datum is taken to be the grid's, {DatumName}.";
    }

    /// <summary>The name, and the code if it has one.</summary>
    public override string ToString() => Definition.EpsgCode is null ? Name : $"{Name} ({ProjName})";
}
