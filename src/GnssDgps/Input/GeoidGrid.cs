using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Products.Geoids;

namespace GnssDgps.Input;

/// <summary>
/// The height of sea level above the ellipsoid, from a GeoTIFF or <c>.gtx</c> grid. A height above sea level is the ellipsoidal
/// height less the undulation. Immutable and safe to share between threads.
/// </summary>
public sealed class GeoidGrid
{
    /// <summary>What is set aside at first for a stream of unknown length.</summary>
    private const int FirstBytes = 1 << 18;

    private readonly UndulationGrid[] grids;

    private GeoidGrid(UndulationGrid[] grids, string name)
    {
        this.grids = grids;
        Name = name;
    }

    /// <summary>The file's path, or the name given to the stream.</summary>
    public string Name { get; }

    /// <summary>The full path of the file that was read; null for a stream that is no file.</summary>
    internal string? FullPath { get; private init; }

    /// <summary>Reads a GeoTIFF or .gtx file, recognised by content.</summary>
    /// <exception cref="InputFileException">The file is missing or unreadable, or is no usable grid.</exception>
    public static GeoidGrid Load(string path, CancellationToken cancellationToken = default) =>
        Load(InputSource.FromFile(path), cancellationToken);

    /// <summary>Reads a grid from a stream's position to its end. The stream need not seek, and is left open.</summary>
    /// <param name="stream">The content.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputFileException">The stream is unreadable or is no usable grid.</exception>
    public static GeoidGrid Load(Stream stream, string name, CancellationToken cancellationToken = default) =>
        Load(InputSource.FromStream(stream, name), cancellationToken);

    /// <summary>Reads a grid from a stream, asynchronously. The stream is left open.</summary>
    /// <inheritdoc cref="Load(Stream, string, CancellationToken)"/>
    public static Task<GeoidGrid> LoadAsync(Stream stream, string name, CancellationToken cancellationToken = default)
    {
        InputSource source = InputSource.Asynchronous(InputSource.FromStream(stream, name), cancellationToken);
        return StreamBridge.RunAsync(() => source.Read(bridge => Load(bridge, name, cancellationToken)), cancellationToken);
    }

    /// <summary>The geoid's height above the ellipsoid in metres, interpolated bilinearly.</summary>
    /// <param name="latitudeDeg">Degrees north.</param>
    /// <param name="longitudeDeg">Degrees east, in any range.</param>
    /// <returns>Null outside the grid, or in a cell with no value: one that lacks any node in .gtx, or all in GeoTIFF.</returns>
    /// <exception cref="InputFileException">That tile of a GeoTIFF grid is damaged. Tiles are decoded when first used.</exception>
    public double? UndulationM(double latitudeDeg, double longitudeDeg) =>
        GridAt(latitudeDeg, longitudeDeg)?.InterpolateM(latitudeDeg, longitudeDeg);

    /// <summary>Like <see cref="UndulationM"/>, for a place that must have a value.</summary>
    /// <exception cref="InputFileException">The grid has none there.</exception>
    internal double RequireUndulationM(Geodetic place)
    {
        if (UndulationM(place.LatitudeDeg, place.LongitudeDeg) is double known)
        {
            return known;
        }

        string where = string.Create(CultureInfo.InvariantCulture, $"latitude {place.LatitudeDeg:F5}, longitude {place.LongitudeDeg:F5}");
        string others = grids.Length > 1 ? ", in the first of its grids" : "";
        string cause = GridAt(place.LatitudeDeg, place.LongitudeDeg) is not null
            ? $"The geoid grid has no value at {where}, where the track passes."
            : $"The geoid grid does not cover the track at {where}: it spans {grids[0].Layout}{others}.";
        throw new InputFileException(ErrorCode.GeoidUnusable, Name, null, $"{cause} Use a grid of this region, or a global one.");
    }

    private static GeoidGrid Load(InputSource source, CancellationToken cancellationToken) =>
        new(source.Until(cancellationToken).Read(stream => Read(stream, source.Name, cancellationToken)), source.Name)
        {
            FullPath = source.FullPath,
        };

    private static UndulationGrid[] Read(Stream source, string name, CancellationToken cancellationToken)
    {
        long expectedBytes = source.CanSeek ? source.Length : FirstBytes;
        using var input = new InputBuffer(source, cancellationToken);
        return TiffFile.Recognises(input.Peek(4))
            ? GeoTiffFile.Read(input, expectedBytes, name)
            : [GtxFile.Read(input, expectedBytes, name)];
    }

    /// <summary>The first grid that covers a place, or the innermost of its sub-grids that does.</summary>
    private UndulationGrid? GridAt(double latitudeDeg, double longitudeDeg)
    {
        UndulationGrid? chosen = null;
        foreach (UndulationGrid grid in grids)
        {
            if (grid.Layout.Covers(latitudeDeg, longitudeDeg) && (chosen is null || chosen.Layout.Contains(grid.Layout)))
            {
                chosen = grid;
            }
        }

        return chosen;
    }
}
