using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;

namespace GnssDgps.Export;

/// <summary>Writes a track for other programs. Heights above sea level are written only where a geoid is given.</summary>
public static class TrackWriter
{
    /// <summary>The format that a path's extension names, in upper or lower case; null if it names none.</summary>
    public static TrackFormat? FormatOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => TrackFormat.Csv,
            ".POS" => TrackFormat.Pos,
            ".GEOJSON" => TrackFormat.GeoJson,
            ".KML" => TrackFormat.Kml,
            ".GPX" => TrackFormat.Gpx,
            ".NMEA" => TrackFormat.Nmea,
            _ => null,
        };
    }

    /// <summary>Writes to a stream, which is left open.</summary>
    /// <exception cref="InputFileException">The geoid has no value somewhere on the track. Nothing has then been written.</exception>
    public static void Write(
        DgpsResult result, Stream stream, TrackFormat format, GeoidGrid? geoid = null, CancellationToken cancellationToken = default) =>
        Write(result, new ExportOptions { Geoid = geoid }, stream, format, cancellationToken);

    /// <summary>Writes to a stream, which is left open. CSV gets the grid's easting and northing.</summary>
    /// <exception cref="DgpsException">The geoid lacks a value, or the track is not on the grid's datum.</exception>
    public static void Write(
        DgpsResult result, ExportOptions options, Stream stream, TrackFormat format, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(stream);
        Action<ExportedTrack, Utf8Writer> write = format switch
        {
            TrackFormat.Csv => CsvWriter.Write,
            TrackFormat.Pos => PosWriter.Write,
            TrackFormat.GeoJson => GeoJsonWriter.Write,
            TrackFormat.Kml => KmlWriter.Write,
            TrackFormat.Gpx => GpxWriter.Write,
            TrackFormat.Nmea => NmeaWriter.Write,
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "Not a track format."),
        };
        var writer = new Utf8Writer(stream);
        write(new ExportedTrack(result, options, cancellationToken), writer);
        writer.Flush();
    }

    /// <summary>
    /// Writes a file in the format of its extension, whole or not at all, and never over one of <see cref="DgpsResult.InputFiles"/> or the
    /// geoid.
    /// </summary>
    /// <exception cref="DgpsException">
    /// The extension is not known, the file cannot be written or is an input, or the geoid has no value somewhere on the track.
    /// </exception>
    public static void Write(DgpsResult result, string path, GeoidGrid? geoid = null, CancellationToken cancellationToken = default) =>
        Write(result, new ExportOptions { Geoid = geoid }, path, cancellationToken);

    /// <summary>Writes a file in the format of its extension, whole or not at all, and never over an input.</summary>
    /// <exception cref="DgpsException">The file cannot be written or is an input, or the track does not suit the options.</exception>
    public static void Write(DgpsResult result, ExportOptions options, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(path);
        IReadOnlyList<string> inputs = [.. result.InputFiles, .. options.InputFiles];
        OutputFile.Check(path, inputs);
        TrackFormat format = FormatOf(path) ?? throw OutputFile.UnknownFormat(path, ".csv, .pos, .geojson, .kml, .gpx or .nmea");
        OutputFile.Write(path, inputs, stream => Write(result, options, stream, format, cancellationToken));
    }

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(DgpsResult, Stream, TrackFormat, GeoidGrid, CancellationToken)"/>
    public static Task WriteAsync(
        DgpsResult result, Stream stream, TrackFormat format, GeoidGrid? geoid = null, CancellationToken cancellationToken = default) =>
        WriteAsync(result, new ExportOptions { Geoid = geoid }, stream, format, cancellationToken);

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(DgpsResult, ExportOptions, Stream, TrackFormat, CancellationToken)"/>
    public static Task WriteAsync(
        DgpsResult result, ExportOptions options, Stream stream, TrackFormat format, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(options);
        return StreamBridge.WriteAsync(stream, bridge => Write(result, options, bridge, format, cancellationToken), cancellationToken);
    }
}
