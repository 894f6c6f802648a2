using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Products;

namespace GnssDgps.Input;

/// <summary>
/// The height of sea level above the ellipsoid, from a <c>.gtx</c> grid. A height above sea level is the ellipsoidal height less
/// the undulation. Immutable and safe to share between threads.
/// </summary>
public sealed class GeoidGrid
{
    /// <summary>What a .gtx file holds at a node that has no value.</summary>
    private const float NoData = -88.8888f;

    /// <summary>The geoid is nowhere more than 110 m from the ellipsoid, so larger values are other programs' marks for no data.</summary>
    private const float LargestUndulationM = 200;

    /// <summary>The share of a cell by which a point may lie outside, since headers hold rounded steps.</summary>
    private const double EdgeCells = 0.01;

    private readonly GtxFile grid;

    private GeoidGrid(GtxFile grid, string name) => (this.grid, Name) = (grid, name);

    /// <summary>The file's path, or the name given to the stream.</summary>
    public string Name { get; }

    /// <summary>The full path of the file that was read; null for a stream that is no file.</summary>
    internal string? FullPath { get; private init; }

    /// <summary>Reads a .gtx file.</summary>
    /// <exception cref="InputFileException">The file is missing or unreadable, or is no usable grid.</exception>
    public static GeoidGrid Load(string path, CancellationToken cancellationToken = default) => Load(InputSource.FromFile(path), cancellationToken);

    /// <summary>Reads a .gtx grid from a stream's position to its end. The stream need not seek, and is left open.</summary>
    /// <param name="stream">The content.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputFileException">The stream is unreadable or is no usable grid.</exception>
    public static GeoidGrid Load(Stream stream, string name, CancellationToken cancellationToken = default) => Load(InputSource.FromStream(stream, name), cancellationToken);

    /// <summary>The geoid's height above the ellipsoid in metres, interpolated bilinearly.</summary>
    /// <param name="latitudeDeg">Degrees north.</param>
    /// <param name="longitudeDeg">Degrees east, in any range.</param>
    /// <returns>Null outside the grid, or where a node that is needed has no value.</returns>
    public double? UndulationM(double latitudeDeg, double longitudeDeg)
    {
        if (!TryLocate(latitudeDeg, longitudeDeg, out double row, out double column))
        {
            return null;
        }

        int south = Math.Min((int)row, grid.Rows - 2), west = Math.Min((int)column, grid.Columns - 1), east = (west + 1) % grid.Columns;
        double up = row - south, right = column - west;
        double sum = Share(south, west, (1 - up) * (1 - right)) + Share(south, east, (1 - up) * right)
            + Share(south + 1, west, up * (1 - right)) + Share(south + 1, east, up * right);
        return double.IsNaN(sum) ? null : sum;
    }

    /// <summary>Like <see cref="UndulationM"/>, for a place that must have a value.</summary>
    /// <exception cref="InputFileException">The grid has none there.</exception>
    internal double RequireUndulationM(Geodetic place)
    {
        if (UndulationM(place.LatitudeDeg, place.LongitudeDeg) is double known)
        {
            return known;
        }

        string where = string.Create(CultureInfo.InvariantCulture, $"latitude {place.LatitudeDeg:F5}, longitude {place.LongitudeDeg:F5}");
        string cause = TryLocate(place.LatitudeDeg, place.LongitudeDeg, out _, out _)
            ? $"The geoid grid has no value at {where}, where the track passes."
            : string.Create(CultureInfo.InvariantCulture, $"The geoid grid does not cover the track at {where}: it spans latitudes {grid.SouthDeg:0.###} to {grid.NorthDeg:0.###} and longitudes {grid.WestDeg:0.###} to {grid.EastDeg:0.###}.");
        throw new InputFileException(ErrorCode.GeoidUnusable, Name, null, $"{cause} Use a grid of this region, or a global one.");
    }

    private static GeoidGrid Load(InputSource source, CancellationToken cancellationToken) =>
        new(source.Until(cancellationToken).Read(stream => GtxFile.Read(stream, source.Name, cancellationToken)), source.Name)
        {
            FullPath = source.FullPath,
        };

    /// <summary>A place in rows and columns. In a grid that circles the Earth, the cell after the last column ends at the first.</summary>
    private bool TryLocate(double latitudeDeg, double longitudeDeg, out double row, out double column)
    {
        double circle = 360 / grid.LongitudeStepDeg;
        bool circles = grid.Columns >= circle - EdgeCells;
        row = (latitudeDeg - grid.SouthDeg) / grid.LatitudeStepDeg;
        column = (((longitudeDeg - grid.WestDeg) % 360) + 360) % 360 / grid.LongitudeStepDeg;
        column -= !circles && column > circle - EdgeCells ? circle : 0;
        int lastColumn = circles ? grid.Columns : grid.Columns - 1;
        bool inside = Math.Abs(latitudeDeg) <= 90 && row >= -EdgeCells && row <= grid.Rows - 1 + EdgeCells && column <= lastColumn + EdgeCells;
        (row, column) = (Math.Clamp(row, 0, grid.Rows - 1), Math.Clamp(column, 0, lastColumn));
        return inside;
    }

    /// <summary>A node's part in an interpolation; NaN if it has a part and no value.</summary>
    private double Share(int row, int column, double weight)
    {
        float value = grid.ValuesM[(row * grid.Columns) + column];
        return weight == 0 ? 0 : value != NoData && Math.Abs(value) <= LargestUndulationM ? weight * value : double.NaN;
    }
}
