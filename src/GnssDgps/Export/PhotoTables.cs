using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Photos;

namespace GnssDgps.Export;

/// <summary>Writes the camera lists that photogrammetry programs import. Each returns the rows that it cannot hold.</summary>
internal static class PhotoTables
{
    /// <summary>Every row, with a position or a reason. It begins with the label, place and sigmas, as Metashape imports them.</summary>
    public static List<CameraPosition> WriteCsv(PhotoList list, Utf8Writer writer)
    {
        bool hasAttitudes = list.HasAttitudes;
        bool hasAmbiguousMatches = list.HasAmbiguousMatches;
        writer.Put($"label,lat_deg,lon_deg,{list.HeightName}_m,sd_north_m,sd_east_m,sd_up_m,")
            .Put("quality,reason,event,image_match,time_utc,gps_week,gps_tow,x_m,y_m,z_m")
            .Put(list.Frame is null ? "" : ",frame")
            .Put(list.Grid is null ? "" : ",easting,northing,crs")
            .Put(hasAttitudes ? ",yaw_deg,pitch_deg,roll_deg" : "")
            .Put(hasAmbiguousMatches ? ",likely_image\n" : "\n");
        foreach (PhotoRow row in list.Rows)
        {
            PutFixedColumns(writer, row);
            if (list.Frame is { } frame)
            {
                writer.Put(',').Put(frame.Short);
            }

            if (list.Grid is { } grid)
            {
                // A spreadsheet would take a PROJ string's first plus for a formula.
                writer.Put(',').Fixed(row.InGrid?.Easting, 4).Put(',').Fixed(row.InGrid?.Northing, 4)
                    .Put(',').CsvText(grid.ProjName.TrimStart('+'));
            }

            if (hasAttitudes)
            {
                PutAttitude(writer, row.Attitude);
            }

            if (hasAmbiguousMatches)
            {
                writer.Put(',').CsvText(row.LikelyImage);
            }

            writer.Put('\n');
        }

        return [];
    }

    /// <summary>Pix4D's nine columns. It takes the height in the grid's unit, and the accuracies always in metres.</summary>
    public static List<CameraPosition> WritePix4D(PhotoList list, Utf8Writer writer)
    {
        double metresPerUnit = list.Grid?.MetresPerUnit ?? 1;
        string heightUnit = metresPerUnit == 1 ? "m" : "in_grid_unit";
        writer.Put($"#label,{(list.Grid is null ? "lat_deg,lon_deg" : "easting,northing")},{list.HeightName}_{heightUnit},")
            .Put("yaw_deg,pitch_deg,roll_deg,sd_horizontal_m,sd_vertical_m\n");
        List<CameraPosition> leftOut = [];
        foreach (PhotoRow row in list.Rows)
        {
            if (!row.IsImportable)
            {
                leftOut.Add(row.Camera);
                continue;
            }

            writer.CsvText(row.Label).Put(',');
            if (row.InGrid is { } point)
            {
                writer.Fixed(point.Easting, 4).Put(',').Fixed(point.Northing, 4);
            }
            else
            {
                writer.Fixed(row.Place?.LatitudeDeg, 9).Put(',').Fixed(row.Place?.LongitudeDeg, 9);
            }

            writer.Put(',').Fixed(row.HeightM / metresPerUnit, 4);
            PutAttitude(writer, row.Attitude);
            writer.Put(',').Fixed(row.HorizontalSigmaM, 4).Put(',').Fixed(row.Sigma?.Up, 4).Put('\n');
        }

        return leftOut;
    }

    /// <summary>
    /// OpenDroneMap's <c>geo.txt</c>. Angles of <c>nan</c> leave it the images' own. It converts only the horizontal coordinates,
    /// so heights and accuracies are metres in any grid.
    /// </summary>
    public static List<CameraPosition> WriteOpenDroneMap(PhotoList list, Utf8Writer writer)
    {
        writer.Put(list.Grid?.ProjName ?? "EPSG:4326")
            .Put($"\n# label {(list.Grid is null ? "lon_deg lat_deg" : "easting northing")} {list.HeightName}_m ")
            .Put("yaw_deg pitch_deg roll_deg sd_horizontal_m sd_vertical_m\n");
        if (list.Frame is { } frame)
        {
            writer.Put($"# frame: {TextEscapes.Ascii(frame.Sentences, "")}\n");
        }

        if (list.Grid is { } grid)
        {
            writer.Put($"# grid: {TextEscapes.Ascii($"{grid.Name}; unit: {grid.UnitName}. {list.DatumNote}", "")}\n");
        }

        List<CameraPosition> leftOut = [];
        foreach (PhotoRow row in list.Rows)
        {
            if (WhyOnlyAComment(row) is { } cause)
            {
                leftOut.Add(row.Camera);
                writer.Put($"# {cause}: ");
            }

            writer.Put(string.Concat(row.Camera.Label.Select(each => char.IsControl(each) ? '?' : each)));
            if (row.HeightM is not null)
            {
                int decimals = row.InGrid is null ? 9 : 4;
                writer.Put(' ').Fixed(row.InGrid?.Easting ?? row.Place?.LongitudeDeg, decimals)
                    .Put(' ').Fixed(row.InGrid?.Northing ?? row.Place?.LatitudeDeg, decimals)
                    .Put(' ').Fixed(row.HeightM, 4).Put(" nan nan nan ").Fixed(row.HorizontalSigmaM, 4).Put(' ').Fixed(row.Sigma?.Up, 4);
            }

            writer.Put('\n');
        }

        return leftOut;
    }

    private static string? WhyOnlyAComment(PhotoRow row)
    {
        if (row.HeightM is null)
        {
            return row.Reason;
        }

        if (row.Camera.IsPhotoAmbiguous)
        {
            return row.ImageMatch;
        }

        return row.Label.StartsWith('#') || row.Label.Any(each => char.IsWhiteSpace(each) || char.IsControl(each)) ? "unusable_name" : null;
    }

    private static void PutFixedColumns(Utf8Writer writer, PhotoRow row)
    {
        writer.CsvText(row.Label).Put(',').Fixed(row.Place?.LatitudeDeg, 9).Put(',').Fixed(row.Place?.LongitudeDeg, 9)
            .Put(',').Fixed(row.HeightM, 4)
            .Put(',').Fixed(row.Sigma?.North, 4).Put(',').Fixed(row.Sigma?.East, 4).Put(',').Fixed(row.Sigma?.Up, 4)
            .Put(',').Put(row.Quality).Put(',').Put(row.Reason).Put(',').Whole(row.Camera.Number).Put(',').Put(row.ImageMatch).Put(',');
        if (row.Utc is { } utc)
        {
            writer.Utc(utc);
        }

        Ecef? position = row.Camera.Position;
        writer.Put(',').Fixed(row.Time?.Week, 0).Put(',').Fixed(row.Time?.SecondsOfWeek, 6)
            .Put(',').Fixed(position?.X, 4).Put(',').Fixed(position?.Y, 4).Put(',').Fixed(position?.Z, 4);
    }

    private static void PutAttitude(Utf8Writer writer, CameraAttitude? attitude) =>
        writer.Put(',').Fixed(attitude?.YawDeg, 2).Put(',').Fixed(attitude?.PitchDeg, 2).Put(',').Fixed(attitude?.RollDeg, 2);
}
