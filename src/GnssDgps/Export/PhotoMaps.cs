using GnssDgps.Computing;
using GnssDgps.Photos;

namespace GnssDgps.Export;

/// <summary>
/// Writes camera lists for maps. Every row is there, with the CSV's names for its values; one without a position has no geometry.
/// </summary>
internal static class PhotoMaps
{
    /// <summary>RFC 7946, one feature to a line. The third coordinate is the ellipsoidal height (section 4).</summary>
    public static List<CameraPosition> WriteGeoJson(PhotoList list, Utf8Writer writer)
    {
        writer.Put("{\"type\":\"FeatureCollection\",\"name\":\"Cameras\",");
        if (list.Frame is { } frame)
        {
            writer.Put($"\"frame\":\"{frame.Short}\",");
        }

        writer.Put($"\"description\":\"{TextEscapes.Json(Description(list))}\",\"features\":[");
        string separator = "\n";
        foreach (PhotoRow row in list.Rows)
        {
            writer.Put(separator).Put("{\"type\":\"Feature\",\"properties\":{\"event\":").Whole(row.Camera.Number);
            separator = ",\n";
            foreach ((string name, string text) in Texts(row))
            {
                writer.Put($",\"{name}\":\"{TextEscapes.Json(text)}\"");
            }

            if (row.Utc is { } utc)
            {
                writer.Put(",\"time_utc\":\"").Utc(utc).Put('"');
            }

            foreach ((string name, double? value, int decimals) in Figures(list, row))
            {
                writer.Put($",\"{name}\":").Fixed(value, decimals);
            }

            if (row.Place is { } place)
            {
                writer.Put("},\"geometry\":{\"type\":\"Point\",\"coordinates\":[").Fixed(place.LongitudeDeg, 9)
                    .Put(',').Fixed(place.LatitudeDeg, 9).Put(',').Fixed(place.HeightM, 4).Put("]}}");
            }
            else
            {
                writer.Put("},\"geometry\":null}");
            }
        }

        writer.Put("\n]}\n");
        return [];
    }

    /// <summary>OGC KML 2.2. An absolute altitude is above sea level, so without a geoid the cameras lie on the ground.</summary>
    public static List<CameraPosition> WriteKml(PhotoList list, Utf8Writer writer)
    {
        writer.Put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n<Document>\n")
            .Put($"<name>Cameras</name>\n<description>{TextEscapes.Xml(Description(list))}</description>\n");
        foreach (PhotoRow row in list.Rows)
        {
            writer.Put($"<Placemark><name>{TextEscapes.Xml(row.Label)}</name>");
            if (row.Utc is { } utc)
            {
                writer.Put("<TimeStamp><when>").Utc(utc).Put("</when></TimeStamp>");
            }

            writer.Put("<ExtendedData><Data name=\"event\"><value>").Whole(row.Camera.Number).Put("</value></Data>");
            foreach ((string name, string text) in Texts(row))
            {
                writer.Put($"<Data name=\"{name}\"><value>{TextEscapes.Xml(text)}</value></Data>");
            }

            foreach ((string name, double? value, int decimals) in Figures(list, row))
            {
                writer.Put($"<Data name=\"{name}\"><value>").Fixed(value, decimals).Put("</value></Data>");
            }

            writer.Put("</ExtendedData>");
            if (row.Place is { } place)
            {
                double? altitudeM = list.HasGeoid ? row.HeightM : null;
                writer.Put($"<Point><altitudeMode>{(altitudeM is null ? "clampToGround" : "absolute")}</altitudeMode><coordinates>")
                    .Fixed(place.LongitudeDeg, 9).Put(',').Fixed(place.LatitudeDeg, 9)
                    .Put(altitudeM is null ? "" : ",").Fixed(altitudeM, 4).Put("</coordinates></Point>");
            }

            writer.Put("</Placemark>\n");
        }

        writer.Put("</Document>\n</kml>\n");
        return [];
    }

    private static string Description(PhotoList list)
    {
        string frame = list.Frame?.Sentences ?? "Camera positions.";
        return list.Grid is { } grid ? $"{frame} Easting and northing are in {grid}; unit: {grid.UnitName}. {list.DatumNote}" : frame;
    }

    private static IEnumerable<(string Name, string Text)> Texts(PhotoRow row)
    {
        (string Name, string Text)[] all =
        [
            ("label", row.Label),
            ("quality", row.Quality),
            ("reason", row.Reason),
            ("image_match", row.ImageMatch),
            ("likely_image", row.LikelyImage),
        ];
        return all.Where(each => each.Text.Length > 0);
    }

    private static IEnumerable<(string Name, double? Value, int Decimals)> Figures(PhotoList list, PhotoRow row)
    {
        (string Name, double? Value, int Decimals)[] all =
        [
            ("ellipsoidal_height_m", row.Place?.HeightM, 4),
            ("sea_level_height_m", list.HasGeoid ? row.HeightM : null, 4),
            ("sd_north_m", row.Sigma?.North, 4),
            ("sd_east_m", row.Sigma?.East, 4),
            ("sd_up_m", row.Sigma?.Up, 4),
            ("easting", row.InGrid?.Easting, 4),
            ("northing", row.InGrid?.Northing, 4),
            ("yaw_deg", row.Attitude?.YawDeg, 2),
            ("pitch_deg", row.Attitude?.PitchDeg, 2),
            ("roll_deg", row.Attitude?.RollDeg, 2),
        ];
        return all.Where(each => double.IsFinite(each.Value ?? double.NaN));
    }
}
