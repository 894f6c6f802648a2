using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Positioning;

namespace GnssDgps.Export;

/// <summary>
/// Writes GPX 1.1, with elements in the order of the schema's wptType. Readers take <c>ele</c> as above sea level, so it is left
/// out with no geoid. A point must have coordinates, so an epoch without a position only ends the segment.
/// </summary>
internal static class GpxWriter
{
    /// <summary>The schema's longitudes stop short of 180, so what would be rounded to it is written as -180.</summary>
    private const double LastLongitudeDeg = 179.999_999_999_4;

    public static void Write(ExportedTrack track, Utf8Writer writer)
    {
        writer.Put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")
            .Put(
                "<gpx version=\"1.1\" creator=\"GnssDgps\" xmlns=\"http://www.topografix.com/GPX/1/1\" "
                    + "xmlns:dgps=\"urn:gnss-dgps:gpx:1\">\n");
        if (track.Frame is { } frame)
        {
            writer.Put("<metadata><desc>").Put(TextEscapes.Xml(frame.Sentences)).Put("</desc></metadata>\n");
        }

        foreach (TrackPoint point in track.Landmarks)
        {
            Point(writer, "wpt"u8, point, null);
        }

        writer.Put("<trk><name>").Put(TextEscapes.Xml(track.Title)).Put("</name>\n");
        var lines = new TrackLines(track);
        TrackPlace? last = null;
        for (int i = 0; i < track.Count; i++)
        {
            if (track.Place(i) is not { } place)
            {
                continue;
            }

            place = place with { LongitudeDeg = Longitude(place) };
            if (last is null || !lines.Continues(i) || place.IsAcrossAntimeridianFrom(last.Value))
            {
                writer.Put(last is null ? "<trkseg>\n" : "</trkseg>\n<trkseg>\n");
            }

            Point(writer, "trkpt"u8, track.Point(i), track.Epoch(i));
            last = place;
        }

        writer.Put(last is null ? "" : "</trkseg>\n").Put("</trk>\n</gpx>\n");
    }

    private static double Longitude(TrackPlace place) => place.LongitudeDeg > LastLongitudeDeg ? -180 : place.LongitudeDeg;

    private static void Point(Utf8Writer writer, ReadOnlySpan<byte> tag, in TrackPoint point, EpochSolution? epoch)
    {
        TrackPlace place = point.Place!.Value;
        writer.Put('<').Put(tag).Put(" lat=\""u8).Fixed(place.LatitudeDeg, 9).Put("\" lon=\""u8).Fixed(Longitude(place), 9).Put("\">"u8);
        Number(writer, "ele"u8, place.SeaLevelHeightM, 4);
        if (point.Utc is { } time)
        {
            writer.Put("<time>"u8).Utc(time).Put("</time>"u8);
        }

        Number(writer, "geoidheight"u8, place.UndulationM, 4);
        if (point.Label is { } label)
        {
            writer.Put("<name>").Put(label).Put("</name>");
        }

        if (point.Quality is { } quality)
        {
            writer.Put("<type>"u8).Put(quality.Key(point.Source)).Put("</type>"u8);

            // The schema has no kind of fix for a bridged position, and none but 3d for a precise one.
            if (point.Reason != EpochReason.Bridged)
            {
                writer.Put(point.Source is CorrectionSource.Base or CorrectionSource.Sbas ? "<fix>dgps</fix>"u8 : "<fix>3d</fix>"u8);
            }
        }

        Number(writer, "sat"u8, point.SatellitesUsed, 0);
        Number(writer, "hdop"u8, epoch?.Dop?.Horizontal, 2);
        Number(writer, "vdop"u8, epoch?.Dop?.Vertical, 2);
        Number(writer, "pdop"u8, epoch?.Dop?.Position, 2);
        Number(writer, "ageofdgpsdata"u8, epoch is null ? null : ExportedTrack.AgeS(epoch), 2);
        writer.Put("<extensions>"u8);
        Number(writer, "dgps:height_m"u8, place.HeightM, 4);
        Number(writer, "dgps:sd_east_m"u8, point.SigmaM?.East, 4);
        Number(writer, "dgps:sd_north_m"u8, point.SigmaM?.North, 4);
        Number(writer, "dgps:sd_up_m"u8, point.SigmaM?.Up, 4);
        writer.Put("</extensions></"u8).Put(tag).Put(">\n"u8);
    }

    private static void Number(Utf8Writer writer, ReadOnlySpan<byte> tag, double? value, int decimals)
    {
        if (double.IsFinite(value ?? double.NaN))
        {
            writer.Put('<').Put(tag).Put('>').Fixed(value, decimals).Put("</"u8).Put(tag).Put('>');
        }
    }
}
