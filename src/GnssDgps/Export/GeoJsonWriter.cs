using GnssDgps.Computing;
using GnssDgps.Positioning;

namespace GnssDgps.Export;

/// <summary>
/// Writes a GeoJSON feature collection (RFC 7946), one feature to a line. The third coordinate is the ellipsoidal height (section 4).
/// </summary>
internal static class GeoJsonWriter
{
    public static void Write(ExportedTrack track, Utf8Writer writer)
    {
        writer.Put("{\"type\":\"FeatureCollection\",\"name\":\"").Put(TextEscapes.Json(track.Title));
        if (track.Frame is { } frame)
        {
            writer.Put("\",\"frame\":\"").Put(frame.Short).Put("\",\"description\":\"").Put(TextEscapes.Json(frame.Sentences));
        }

        writer.Put("\",\"features\":[");
        int count = 0;
        foreach (TrackPoint point in track.Landmarks)
        {
            Point(Feature(), point);
        }

        foreach ((SolutionQuality quality, List<TrackPlace> places) in new TrackLines(track).ByQuality())
        {
            Feature().Put("\"track\",\"quality\":\"").Put(track.Key(quality))
                .Put("\"},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[");
            for (int i = 0; i < places.Count; i++)
            {
                Position(i > 0 ? writer.Put(',') : writer, places[i]);
            }

            writer.Put("]}}");
        }

        for (int i = 0; i < track.Count; i++)
        {
            Point(Feature(), track.Point(i));
        }

        writer.Put("\n]}\n");

        Utf8Writer Feature() => (count++ > 0 ? writer.Put(',') : writer).Put("\n{\"type\":\"Feature\",\"properties\":{\"kind\":"u8);
    }

    private static void Point(Utf8Writer writer, in TrackPoint point)
    {
        writer.Put('"').Put(point.Kind).Put('"');
        if (point.Utc is { } time)
        {
            writer.Put(",\"time_utc\":\""u8).Utc(time).Put('"');
        }

        if (point.Quality is { } quality)
        {
            writer.Put(",\"quality\":\""u8).Put(quality.Key(point.Source)).Put('"');
        }

        if (point.Reason != EpochReason.None)
        {
            writer.Put(",\"reason\":\""u8).Put(point.Reason.Key()).Put('"');
        }

        point.PutFigures(writer, ",\""u8, "\":"u8, []);
        if (point.Place is { } place)
        {
            Position(writer.Put("},\"geometry\":{\"type\":\"Point\",\"coordinates\":"u8), place).Put("}}"u8);
        }
        else
        {
            writer.Put("},\"geometry\":null}"u8);
        }
    }

    private static Utf8Writer Position(Utf8Writer writer, TrackPlace place) =>
        writer.Put('[').Fixed(place.LongitudeDeg, 9).Put(',').Fixed(place.LatitudeDeg, 9).Put(',').Fixed(place.HeightM, 4).Put(']');
}
