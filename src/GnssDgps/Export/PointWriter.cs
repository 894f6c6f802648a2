using GnssDgps.Analysis;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>Writes ground points as CSV in UTF-8, one row per point, with a position or not.</summary>
public static class PointWriter
{
    private const string Header = "name,lat_deg,lon_deg,ellipsoidal_height_m,sea_level_height_m,sd_north_m,sd_east_m,sd_up_m,"
        + "quality,status,epochs,pole_height_m,occupations,repeat_horizontal_m,repeat_vertical_m,start_utc,end_utc,x_m,y_m,z_m";

    /// <summary>Writes a file whole or not at all, and never over one of <see cref="DgpsResult.InputFiles"/> or a grid's.</summary>
    /// <exception cref="DgpsException">The file cannot be written or is an input.</exception>
    public static void Write(PointSurvey survey, string path, ExportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(survey);
        OutputFile.Write(path, survey.InputFiles.Concat(options?.InputFiles ?? []), stream => Write(survey, stream, options));
    }

    /// <summary>Writes to a stream, which is left open.</summary>
    public static void Write(PointSurvey survey, Stream stream, ExportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentNullException.ThrowIfNull(stream);
        FrameLabel? frame = FrameLabel.Of(survey.Frame);
        Utf8Writer writer = new Utf8Writer(stream).Put(Header).Put(frame is null ? "" : ",frame");
        writer.Put(options?.Grid is null ? "\n" : ",easting,northing,crs\n");
        foreach (GroundPoint point in survey.Points)
        {
            Geodetic? place = point.Position?.ToGeodetic();
            double? undulationM = place is { } known ? options?.Geoid?.UndulationM(known.LatitudeDeg, known.LongitudeDeg) : null;
            Enu? sigma = point.Covariance?.StandardDeviation;
            writer.CsvText(point.Name).Put(',').Fixed(place?.LatitudeDeg, 9).Put(',').Fixed(place?.LongitudeDeg, 9);
            PutLengths(writer, place?.HeightM, place?.HeightM - undulationM, sigma?.North, sigma?.East, sigma?.Up);
            writer.Put(',').Put(point.Quality.Key(point.CorrectionSource)).Put(',').Put(Key(point.Status)).Put(',').Whole(point.EpochCount);
            PutLengths(writer, point.PoleHeightM);
            writer.Put(',').Whole(point.Occupations.Count);
            PutLengths(writer, point.RepeatHorizontalM, point.RepeatVerticalM);
            PutTime(writer, point.Start, survey.LeapSeconds);
            PutTime(writer, point.End, survey.LeapSeconds);
            PutLengths(writer, point.Position?.X, point.Position?.Y, point.Position?.Z);
            writer.Put(frame is null ? "" : $",{frame.Short}");
            if (options?.Grid is { } grid)
            {
                (double Easting, double Northing)? projected = place is null ? null : grid.Project(place.Value);
                PutLengths(writer, projected?.Easting, projected?.Northing);

                // A spreadsheet would take a PROJ string's first plus for a formula.
                writer.Put(',').CsvText(grid.ProjName.TrimStart('+'));
            }

            writer.Put('\n');
        }

        writer.Flush();
    }

    private static string Key(PointStatus status) => status switch
    {
        PointStatus.Steady => "steady",
        PointStatus.Trimmed => "trimmed",
        PointStatus.Moved => "moved",
        PointStatus.Disagrees => "disagrees",
        _ => "no_position",
    };

    private static void PutLengths(Utf8Writer writer, params ReadOnlySpan<double?> lengths)
    {
        foreach (double? length in lengths)
        {
            writer.Put(',').Fixed(length, 4);
        }
    }

    private static void PutTime(Utf8Writer writer, GpsTime? time, LeapSeconds leapSeconds)
    {
        writer.Put(',');
        if (time is { } exact)
        {
            writer.Utc(leapSeconds.ToUtc(ExportedTrack.Round(exact, 1_000_000)));
        }
    }
}
