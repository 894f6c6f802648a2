using GnssDgps.Computing;
using GnssDgps.Positioning;

namespace GnssDgps.Export;

/// <summary>
/// Writes OGC KML 2.2. An absolute altitude is above sea level, so a place with no geoid has none and lies on the ground.
/// </summary>
internal static class KmlWriter
{
    public static void Write(ExportedTrack track, Utf8Writer writer)
    {
        writer.Put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n<Document>\n<name>")
            .Put(TextEscapes.Xml(track.Title)).Put("</name>\n");
        if (track.Frame is { } frame)
        {
            writer.Put("<description>").Put(TextEscapes.Xml(frame.Sentences)).Put("</description>\n");
        }

        for (SolutionQuality quality = SolutionQuality.None; quality <= SolutionQuality.Fixed; quality++)
        {
            writer.Put($"<Style id=\"{quality.Key()}\"><IconStyle><color>{Colour(quality)}</color><scale>0.4</scale></IconStyle>")
                .Put($"<LineStyle><color>{Colour(quality)}</color><width>3</width></LineStyle></Style>\n");
        }

        foreach (TrackPoint point in track.Landmarks)
        {
            Point(writer, point);
        }

        writer.Put("<Folder><name>Track</name>\n");
        foreach ((SolutionQuality quality, List<TrackPlace> places) in new TrackLines(track).ByQuality())
        {
            writer.Put("<Placemark><name>").Put(track.Key(quality))
                .Put("</name><styleUrl>#").Put(quality.Key()).Put("</styleUrl><LineString>")
                .Put(places[0].UndulationM is null ? "<tessellate>1</tessellate>" : "").Put(AltitudeMode(places[0])).Put("<coordinates>\n");
            foreach (TrackPlace place in places)
            {
                Coordinates(writer, place).Put('\n');
            }

            writer.Put("</coordinates></LineString></Placemark>\n");
        }

        // Hidden at first, since thousands of icons would cover the lines.
        writer.Put("</Folder>\n<Folder><name>Epochs</name><visibility>0</visibility>\n");
        for (int i = 0; i < track.Count; i++)
        {
            Point(writer, track.Point(i));
        }

        writer.Put("</Folder>\n</Document>\n</kml>\n");
    }

    /// <summary>Opacity, blue, green and red.</summary>
    private static string Colour(SolutionQuality quality) => quality switch
    {
        SolutionQuality.Fixed => "ff739e00",
        SolutionQuality.Smoothed => "ffe9b456",
        SolutionQuality.Code => "ff009fe6",
        SolutionQuality.Standalone => "ff2020d5",
        _ => "ff999999",
    };

    private static void Point(Utf8Writer writer, in TrackPoint point)
    {
        writer.Put("<Placemark>"u8);
        if (point is { Utc: { } time, Quality: { } style })
        {
            writer.Put("<visibility>0</visibility><TimeStamp><when>"u8).Utc(time)
                .Put("</when></TimeStamp><styleUrl>#"u8).Put(style.Key()).Put("</styleUrl>"u8);
        }
        else
        {
            writer.Put("<name>").Put(point.Label!).Put("</name>");
        }

        writer.Put("<ExtendedData>"u8);
        if (point.Quality is { } quality)
        {
            writer.Put("<Data name=\"quality\"><value>"u8).Put(quality.Key(point.Source)).Put("</value></Data>"u8);
        }

        if (point.Reason != EpochReason.None)
        {
            writer.Put("<Data name=\"reason\"><value>"u8).Put(point.Reason.Key()).Put("</value></Data>"u8);
        }

        point.PutFigures(writer, "<Data name=\""u8, "\"><value>"u8, "</value></Data>"u8);
        writer.Put("</ExtendedData>"u8);
        if (point.Place is { } place)
        {
            Coordinates(writer.Put("<Point>"u8).Put(AltitudeMode(place)).Put("<coordinates>"u8), place).Put("</coordinates></Point>"u8);
        }

        writer.Put("</Placemark>\n"u8);
    }

    private static ReadOnlySpan<byte> AltitudeMode(TrackPlace place) =>
        place.UndulationM is null ? "<altitudeMode>clampToGround</altitudeMode>"u8 : "<altitudeMode>absolute</altitudeMode>"u8;

    private static Utf8Writer Coordinates(Utf8Writer writer, TrackPlace place)
    {
        writer.Fixed(place.LongitudeDeg, 9).Put(',').Fixed(place.LatitudeDeg, 9);
        return place.SeaLevelHeightM is { } altitude ? writer.Put(',').Fixed(altitude, 4) : writer;
    }
}
