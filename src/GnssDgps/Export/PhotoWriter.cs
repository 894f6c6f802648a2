using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Grids;
using GnssDgps.Input;
using GnssDgps.Photos;

namespace GnssDgps.Export;

/// <summary>
/// Writes camera positions for photogrammetry programs, in UTF-8.
/// Heights are above the ellipsoid, or above sea level if a geoid is given; each file says which.
/// </summary>
public static class PhotoWriter
{
    private static readonly (string Ending, PhotoFormat? Format)[] Endings =
    [
        ("pix4d.csv", PhotoFormat.Pix4D),
        (".csv", PhotoFormat.Csv),
        (".txt", PhotoFormat.OpenDroneMap),
        (".geojson", PhotoFormat.GeoJson),
        (".kml", PhotoFormat.Kml),
    ];

    /// <summary>The format that the end of a path names, in upper or lower case; null if it names none.</summary>
    public static PhotoFormat? FormatOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Array.Find(Endings, each => path.EndsWith(each.Ending, StringComparison.OrdinalIgnoreCase)).Format;
    }

    /// <summary>
    /// Writes a file in the format of its name, whole or not at all, and never over one of <see cref="DgpsResult.InputFiles"/> or the
    /// geoid.
    /// </summary>
    /// <returns>
    /// The rows that the format cannot hold. Pix4D's and OpenDroneMap's have none without a position or with an ambiguous match,
    /// and OpenDroneMap's none whose name has a space or starts with #.
    /// </returns>
    /// <exception cref="DgpsException">The name is of no format, or the file cannot be written or is an input.</exception>
    public static IReadOnlyList<CameraPosition> Write(PhotoSurvey survey, string path, GeoidGrid? geoid = null) =>
        Write(survey, new ExportOptions { Geoid = geoid }, path);

    /// <summary>Writes a file in the format of its name, whole or not at all, and never over an input.</summary>
    /// <inheritdoc cref="Write(PhotoSurvey, string, GeoidGrid)" path="/returns"/>
    /// <exception cref="DgpsException">
    /// The name is of no format, the file cannot be written, or the track is not on the grid's datum.
    /// </exception>
    public static IReadOnlyList<CameraPosition> Write(
        PhotoSurvey survey, ExportOptions options, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentNullException.ThrowIfNull(options);
        PhotoFormat format = FormatOf(path) ?? throw OutputFile.UnknownFormat(path, ".csv, pix4d.csv, .txt, .geojson or .kml");
        IReadOnlyList<CameraPosition> leftOut = [];
        IReadOnlyList<string> inputs = [.. survey.InputFiles, .. options.InputFiles];
        OutputFile.Write(path, inputs, stream => leftOut = Write(survey, options, stream, format, cancellationToken));
        return leftOut;
    }

    /// <summary>Writes to a stream, which is left open.</summary>
    /// <inheritdoc cref="Write(PhotoSurvey, string, GeoidGrid)" path="/returns"/>
    public static IReadOnlyList<CameraPosition> Write(PhotoSurvey survey, Stream stream, PhotoFormat format, GeoidGrid? geoid = null) =>
        Write(survey, new ExportOptions { Geoid = geoid }, stream, format);

    /// <summary>Writes to a stream, which is left open. Pix4D's and OpenDroneMap's lists are in the grid, and the others add it.</summary>
    /// <inheritdoc cref="Write(PhotoSurvey, string, GeoidGrid)" path="/returns"/>
    /// <exception cref="DgpsException">The track is not on the grid's datum. Nothing is then written.</exception>
    public static IReadOnlyList<CameraPosition> Write(
        PhotoSurvey survey, ExportOptions options, Stream stream, PhotoFormat format, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(stream);
        cancellationToken.ThrowIfCancellationRequested();
        Func<PhotoList, Utf8Writer, List<CameraPosition>> write = format switch
        {
            PhotoFormat.Csv => PhotoTables.WriteCsv,
            PhotoFormat.Pix4D => PhotoTables.WritePix4D,
            PhotoFormat.OpenDroneMap => PhotoTables.WriteOpenDroneMap,
            PhotoFormat.GeoJson => PhotoMaps.WriteGeoJson,
            PhotoFormat.Kml => PhotoMaps.WriteKml,
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "Not a format for camera positions."),
        };
        if (options.Grid is { } grid)
        {
            GridChecks.RequireDatum(grid, survey.Track);
        }

        var writer = new Utf8Writer(stream);
        List<CameraPosition> leftOut = write(new PhotoList(survey, options, cancellationToken), writer);
        writer.Flush();
        return leftOut;
    }

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(PhotoSurvey, Stream, PhotoFormat, GeoidGrid)"/>
    public static Task<IReadOnlyList<CameraPosition>> WriteAsync(
        PhotoSurvey survey, Stream stream, PhotoFormat format, GeoidGrid? geoid = null, CancellationToken cancellationToken = default) =>
        WriteAsync(survey, new ExportOptions { Geoid = geoid }, stream, format, cancellationToken);

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(PhotoSurvey, ExportOptions, Stream, PhotoFormat, CancellationToken)"/>
    public static Task<IReadOnlyList<CameraPosition>> WriteAsync(
        PhotoSurvey survey, ExportOptions options, Stream stream, PhotoFormat format, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentNullException.ThrowIfNull(options);
        return StreamBridge.WriteAsync(stream, bridge => Write(survey, options, bridge, format, cancellationToken), cancellationToken);
    }
}
