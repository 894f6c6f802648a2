using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>
/// Writes camera positions for photogrammetry programs, in UTF-8.
/// Heights are above the ellipsoid, or above sea level if a geoid is given; each file says which.
/// </summary>
public static class PhotoWriter
{
    private const string OutsideGeoid = "outside_geoid";

    /// <summary>The format that the end of a path names, in upper or lower case; null if it names none.</summary>
    public static PhotoFormat? FormatOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        bool EndsIn(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
        return EndsIn("pix4d.csv") ? PhotoFormat.Pix4D : EndsIn(".csv") ? PhotoFormat.Csv : EndsIn(".txt") ? PhotoFormat.OpenDroneMap : null;
    }

    /// <summary>Writes a file in the format of its name, whole or not at all, and never over one of <see cref="DgpsResult.InputFiles"/> or the geoid.</summary>
    /// <returns>The events that the format cannot hold: none for CSV, otherwise those without a position, and for OpenDroneMap those whose name has a space or starts with #.</returns>
    /// <exception cref="DgpsException">The name is of no format, or the file cannot be written or is an input.</exception>
    public static IReadOnlyList<CameraPosition> Write(PhotoSurvey survey, string path, GeoidGrid? geoid = null) =>
        Write(survey, path, geoid, CancellationToken.None);

    /// <inheritdoc cref="Write(PhotoSurvey, string, GeoidGrid)"/>
    public static IReadOnlyList<CameraPosition> Write(
        PhotoSurvey survey, string path, GeoidGrid? geoid, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(survey);
        PhotoFormat format = FormatOf(path) ?? throw OutputFile.UnknownFormat(path, ".csv, pix4d.csv or .txt");
        IReadOnlyList<CameraPosition> leftOut = [];
        IReadOnlyList<string> inputs = geoid?.FullPath is { } grid ? [.. survey.InputFiles, grid] : survey.InputFiles;
        OutputFile.Write(path, inputs, stream => leftOut = Write(survey, stream, format, geoid, cancellationToken));
        return leftOut;
    }

    /// <summary>Writes to a stream, which is left open.</summary>
    /// <inheritdoc cref="Write(PhotoSurvey, string, GeoidGrid)" path="/returns"/>
    public static IReadOnlyList<CameraPosition> Write(PhotoSurvey survey, Stream stream, PhotoFormat format, GeoidGrid? geoid = null) =>
        Write(survey, stream, format, geoid, CancellationToken.None);

    /// <inheritdoc cref="Write(PhotoSurvey, Stream, PhotoFormat, GeoidGrid)"/>
    public static IReadOnlyList<CameraPosition> Write(
        PhotoSurvey survey, Stream stream, PhotoFormat format, GeoidGrid? geoid, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        switch (format)
        {
            case PhotoFormat.Csv:
                WriteCsv(survey, stream, geoid, cancellationToken);
                return [];
            case PhotoFormat.Pix4D:
                return WritePix4D(survey, stream, geoid, cancellationToken);
            case PhotoFormat.OpenDroneMap:
                return WriteOpenDroneMap(survey, stream, geoid, cancellationToken);
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, "Not a format for camera positions.");
        }
    }

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(PhotoSurvey, Stream, PhotoFormat, GeoidGrid, CancellationToken)"/>
    public static Task<IReadOnlyList<CameraPosition>> WriteAsync(
        PhotoSurvey survey, Stream stream, PhotoFormat format, GeoidGrid? geoid = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(survey);
        return StreamBridge.WriteAsync(stream, bridge => Write(survey, bridge, format, geoid, cancellationToken), cancellationToken);
    }

    /// <summary>Writes one row per event, with a position or a reason. It begins with the label, latitude, longitude, height and their sigmas, as Metashape imports them.</summary>
    internal static void WriteCsv(
        PhotoSurvey survey, Stream stream, GeoidGrid? geoid = null, CancellationToken cancellationToken = default)
    {
        Utf8Writer writer = Begin(survey, stream).Put($"label,lat_deg,lon_deg,{HeightName(geoid)},sd_north_m,sd_east_m,sd_up_m,")
            .Put("quality,reason,event,image_match,time_utc,gps_week,gps_tow,x_m,y_m,z_m");
        FrameLabel? frame = FrameLabel.Of(survey.Frame);
        writer.Put(frame is null ? "\n" : ",frame\n");
        string end = frame is null ? "\n" : $",{frame.Short}\n";
        foreach (CameraPosition camera in survey.Cameras)
        {
            cancellationToken.ThrowIfCancellationRequested();
            (Geodetic? place, double? heightM, string reason) = Place(camera, geoid);
            Enu? sigma = camera.Covariance?.StandardDeviation;
            writer.CsvText(camera.Label).Put(',').Fixed(place?.LatitudeDeg, 9).Put(',').Fixed(place?.LongitudeDeg, 9).Put(',').Fixed(heightM, 4)
                .Put(',').Fixed(sigma?.North, 4).Put(',').Fixed(sigma?.East, 4).Put(',').Fixed(sigma?.Up, 4)
                .Put(',').Put(camera.Quality.Key(camera.CorrectionSource)).Put(',').Put(reason).Put(',').Whole(camera.Number)
                .Put(',').Put(camera.Photo is null ? "" : camera.IsPhotoAmbiguous ? "ambiguous" : "matched").Put(',');

            GpsTime? time = camera.Time is { } exact ? ExportedTrack.Round(exact, 1000) : null;
            (time is null ? writer : writer.Utc(survey.LeapSeconds.ToUtc(time.Value))).Put(',').Fixed(time?.Week, 0).Put(',').Fixed(time?.SecondsOfWeek, 6)
                .Put(',').Fixed(camera.Position?.X, 4).Put(',').Fixed(camera.Position?.Y, 4).Put(',').Fixed(camera.Position?.Z, 4).Put(end);
        }

        writer.Flush();
    }

    /// <summary>Writes Pix4D's nine columns: label, latitude, longitude, height, three angles of 0, and horizontal and vertical accuracy.</summary>
    /// <returns>The events left out because they have no position, for which the format has no place.</returns>
    internal static IReadOnlyList<CameraPosition> WritePix4D(
        PhotoSurvey survey, Stream stream, GeoidGrid? geoid = null, CancellationToken cancellationToken = default)
    {
        Utf8Writer writer = Begin(survey, stream).Put($"#label,lat_deg,lon_deg,{HeightName(geoid)},yaw_deg,pitch_deg,roll_deg,sd_horizontal_m,sd_vertical_m\n");
        List<CameraPosition> leftOut = [];
        foreach (CameraPosition camera in survey.Cameras)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (Place(camera, geoid) is ({ } place, { } heightM, _))
            {
                Finish(writer.CsvText(camera.Label).Put(',').Fixed(place.LatitudeDeg, 9).Put(',').Fixed(place.LongitudeDeg, 9), ',', heightM, camera);
            }
            else
            {
                leftOut.Add(camera);
            }
        }

        writer.Flush();
        return leftOut;
    }

    /// <summary>Writes OpenDroneMap's <c>geo.txt</c>: label, longitude, latitude, height, three angles of 0, and horizontal and vertical accuracy.</summary>
    /// <returns>The events written only as comments: those without a position, and those whose name has a space or starts with #, which the format cannot hold.</returns>
    internal static IReadOnlyList<CameraPosition> WriteOpenDroneMap(
        PhotoSurvey survey, Stream stream, GeoidGrid? geoid = null, CancellationToken cancellationToken = default)
    {
        Utf8Writer writer = Begin(survey, stream).Put($"EPSG:4326\n# label lon_deg lat_deg {HeightName(geoid)} yaw_deg pitch_deg roll_deg sd_horizontal_m sd_vertical_m\n");
        if (FrameLabel.Of(survey.Frame) is { } frame)
        {
            writer.Put($"# frame: {TextEscapes.Ascii(frame.Sentences, "")}\n");
        }

        List<CameraPosition> leftOut = [];
        foreach (CameraPosition camera in survey.Cameras)
        {
            cancellationToken.ThrowIfCancellationRequested();
            (Geodetic? place, double? heightM, string reason) = Place(camera, geoid);
            string label = camera.Label;
            if (heightM is null || label.StartsWith('#') || label.Any(each => char.IsWhiteSpace(each) || char.IsControl(each)))
            {
                leftOut.Add(camera);
                writer.Put($"# {(heightM is null ? reason : "unusable_name")}: ");
                label = string.Concat(label.Select(each => char.IsControl(each) ? '?' : each));
            }

            writer.Put(label);
            if (heightM is null)
            {
                writer.Put('\n');
            }
            else
            {
                Finish(writer.Put(' ').Fixed(place?.LongitudeDeg, 9).Put(' ').Fixed(place?.LatitudeDeg, 9), ' ', heightM.Value, camera);
            }
        }

        writer.Flush();
        return leftOut;
    }

    private static Utf8Writer Begin(PhotoSurvey survey, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentNullException.ThrowIfNull(stream);
        return new Utf8Writer(stream);
    }

    private static string HeightName(GeoidGrid? geoid) => geoid is null ? "ellipsoidal_height_m" : "sea_level_height_m";

    private static (Geodetic? Place, double? HeightM, string Reason) Place(CameraPosition camera, GeoidGrid? geoid)
    {
        if (camera.Position?.ToGeodetic() is not { } place)
        {
            return (null, null, camera.Reason.Key());
        }

        double? heightM = place.HeightM - (geoid is null ? 0 : geoid.UndulationM(place.LatitudeDeg, place.LongitudeDeg));
        return (place, heightM, heightM is null ? OutsideGeoid : "");
    }

    /// <summary>One horizontal accuracy stands for both axes, so it is the larger of the east and north sigmas.</summary>
    private static void Finish(Utf8Writer writer, char separator, double heightM, CameraPosition camera)
    {
        Enu sigma = camera.Covariance.GetValueOrDefault().StandardDeviation;
        writer.Put(separator).Fixed(heightM, 4).Put(separator).Put('0').Put(separator).Put('0').Put(separator).Put('0')
            .Put(separator).Fixed(Math.Max(sigma.East, sigma.North), 4).Put(separator).Fixed(sigma.Up, 4).Put('\n');
    }
}
