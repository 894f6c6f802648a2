using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>Writes a track as CSV: UTF-8, one header line, one row per rover epoch.</summary>
internal sealed class CsvWriter(Utf8Writer writer, FrameLabel? frame, MapGrid? grid, bool hasMovingBase)
{
    private const string Header = "time_utc,gps_week,gps_tow,quality,reason,x_m,y_m,z_m,lat_deg,lon_deg,height_m,"
        + "sd_east_m,sd_north_m,sd_up_m,"
        + "standalone_x_m,standalone_y_m,standalone_z_m,satellites_visible,satellites_used,gdop,pdop,hdop,vdop,tdop,correction_age_s,"
        + "velocity_east_mps,velocity_north_mps,velocity_up_mps,height_msl_m";

    private const string BaselineHeader = ",baseline_east_m,baseline_north_m,baseline_up_m,heading_deg,pitch_deg,"
        + "sd_baseline_east_m,sd_baseline_north_m,sd_baseline_up_m,sd_heading_deg,sd_pitch_deg";

    private const int MetreDecimals = 4;

    private readonly string frameField = frame is null ? "" : $",{frame.Short}";
    private readonly string gridField = grid is null ? "" : $",{Label(grid)}";

    public static void Write(ExportedTrack track, Utf8Writer writer)
    {
        var rows = new CsvWriter(writer, track.Frame, track.Grid, track.Result.Corrections.HasMovingBase);
        rows.WriteHeader();
        for (int i = 0; i < track.Count; i++)
        {
            rows.WriteEpoch(track.Epoch(i), track.Utc(i), track.Place(i));
        }
    }

    public void WriteHeader()
    {
        writer.Put(Header);
        writer.Put(frame is null ? "" : ",frame");
        writer.Put(grid is null ? "" : ",easting,northing,crs");
        writer.Put(hasMovingBase ? BaselineHeader : "");
        writer.Put('\n');
    }

    public void WriteEpoch(EpochSolution epoch, DateTime utc, TrackPlace? place)
    {
        GpsTime time = ExportedTrack.Round(epoch.Time, 1000);
        writer.Utc(utc).Put(',').Whole(Math.Max(time.Week, 0)).Put(',').Fixed(time.SecondsOfWeek, 6)
            .Put(',').Put(epoch.Quality.Key(epoch.CorrectionSource)).Put(',').Put(epoch.Reason.Key());
        Put(writer, epoch.Position);
        writer.Put(',').Fixed(place?.LatitudeDeg, 9).Put(',').Fixed(place?.LongitudeDeg, 9).Put(',').Fixed(place?.HeightM, MetreDecimals);
        Put(writer, epoch.Covariance?.StandardDeviation);
        Put(writer, epoch.StandalonePosition);
        DilutionOfPrecision? dop = epoch.Dop;
        writer.Put(',').Whole(epoch.SatellitesVisible).Put(',').Whole(epoch.SatellitesUsed)
            .Put(',').Fixed(dop?.Geometric, 2).Put(',').Fixed(dop?.Position, 2).Put(',').Fixed(dop?.Horizontal, 2)
            .Put(',').Fixed(dop?.Vertical, 2).Put(',').Fixed(dop?.Time, 2).Put(',').Fixed(epoch.CorrectionAgeS, 2);
        Put(writer, epoch.Velocity);
        writer.Put(',').Fixed(place?.SeaLevelHeightM, MetreDecimals).Put(frameField);
        if (grid is not null)
        {
            (double Easting, double Northing)? point =
                place is { } known ? grid.Project(new Geodetic(known.LatitudeDeg, known.LongitudeDeg, known.HeightM)) : null;
            writer.Put(',').Fixed(point?.Easting, 4).Put(',').Fixed(point?.Northing, 4);
        }

        writer.Put(gridField);
        if (hasMovingBase)
        {
            Put(writer, epoch.Baseline);
        }

        writer.Put('\n');
    }

    private static void Put(Utf8Writer writer, Baseline? baseline)
    {
        // Rounded first, so that a heading just short of north is 0 and not 360.
        double? headingDeg = baseline is null ? null : Math.Round(baseline.HeadingDeg, 5) % 360;
        Put(writer, baseline?.VectorM);
        writer.Put(',').Fixed(headingDeg, 5).Put(',').Fixed(baseline?.PitchDeg, 5);
        Put(writer, baseline?.Covariance.StandardDeviation);
        writer.Put(',').Fixed(baseline?.HeadingSigmaDeg, 5).Put(',').Fixed(baseline?.PitchSigmaDeg, 5);
    }

    /// <summary>A spreadsheet would take a PROJ string's first plus for a formula, and PROJ does as well without it.</summary>
    private static string Label(MapGrid grid) => grid.ProjName.TrimStart('+');

    private static void Put(Utf8Writer writer, Ecef? point)
    {
        writer.Put(',').Fixed(point?.X, MetreDecimals);
        writer.Put(',').Fixed(point?.Y, MetreDecimals);
        writer.Put(',').Fixed(point?.Z, MetreDecimals);
    }

    private static void Put(Utf8Writer writer, Enu? vector)
    {
        writer.Put(',').Fixed(vector?.East, MetreDecimals);
        writer.Put(',').Fixed(vector?.North, MetreDecimals);
        writer.Put(',').Fixed(vector?.Up, MetreDecimals);
    }
}
