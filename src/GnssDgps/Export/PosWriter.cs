using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Export;

/// <summary>
/// Writes RTKLIB's solution file with latitude, longitude and height. Heights are ellipsoidal even with a geoid, since RTKLIB's
/// programs read them so. The format has no line for an epoch without a position.
/// </summary>
internal static class PosWriter
{
    /// <summary>Readers take the time scale and the kind of coordinates from this last line of the header.</summary>
    private const string Columns =
        "%  GPST                  latitude(deg) longitude(deg)  height(m)   Q  ns"
        + "   sdn(m)   sde(m)   sdu(m)  sdne(m)  sdeu(m)  sdun(m) age(s)  ratio\n";

    /// <summary>Longer text goes on in another comment, since readers have buffers of a fixed size.</summary>
    private const int CommentLength = 200;

    public static void Write(ExportedTrack track, Utf8Writer writer)
    {
        Header(track, writer);
        for (int i = 0; i < track.Count; i++)
        {
            EpochSolution epoch = track.Epoch(i);
            if (track.Place(i) is not { } place)
            {
                continue;
            }

            DateTime time = ExportedTrack.Round(epoch.Time, 1_000_000).ToCalendar();
            (int year, int month, int day) = time;
            writer.Whole(year, 4).Put('/').Whole(month, 2).Put('/').Whole(day, 2).Put(' ')
                .Whole(time.Hour, 2).Put(':').Whole(time.Minute, 2).Put(':').Whole(time.Second, 2).Put('.').Whole(time.Millisecond, 3);
            Coordinates(writer, place);
            Column(writer, Flag(epoch.Quality, epoch.CorrectionSource), 3, 0);
            Column(writer, epoch.SatellitesUsed, 3, 0);
            EnuCovariance covariance = epoch.Covariance.GetValueOrDefault();
            ReadOnlySpan<double> terms =
                [covariance.NorthNorth, covariance.EastEast, covariance.UpUp, covariance.EastNorth, covariance.EastUp, covariance.NorthUp];
            foreach (double term in terms)
            {
                Column(writer, Math.CopySign(Math.Sqrt(Math.Abs(term)), term), 8, 4);
            }

            Column(writer, ExportedTrack.AgeS(epoch) ?? 0, 6, 2);
            writer.Put("    0.0\n"u8);
        }
    }

    private static void Header(ExportedTrack track, Utf8Writer writer)
    {
        writer.Put("% program   : GnssDgps\n");
        Comment(writer, "% inp file  : ", track.Result.RoverName);
        Comment(writer, "% marker    : ", track.Result.Rover.MarkerName);
        writer.Put("% epochs    : ").Whole(track.Count)
            .Put(", of which ").Whole(track.Result.Count(SolutionQuality.None)).Put(" have no position and no line\n");
        Comment(writer, "% frame     : ", track.Frame?.Sentences ?? "");
        if (track.Result.Base?.Covariance?.StandardDeviation is { } ofBase)
        {
            writer.Put("% ref sigma : sdn=").Fixed(ofBase.North, 4).Put(" sde=").Fixed(ofBase.East, 4).Put(" sdu=").Fixed(ofBase.Up, 4)
                .Put(", which the sigmas below leave out\n");
        }

        foreach (TrackPoint point in track.Landmarks)
        {
            writer.Put(point.Quality is null ? "% ref pos   :" : "% static pos:");
            Coordinates(writer, point.Place!.Value);
            if (point is { Quality: { } quality, SigmaM: { } sigma })
            {
                writer.Put("  Q=").Whole(Flag(quality, point.Source))
                    .Put(" sdn=").Fixed(sigma.North, 4).Put(" sde=").Fixed(sigma.East, 4).Put(" sdu=").Fixed(sigma.Up, 4);
            }

            writer.Put('\n');
        }

        string flags = track.Result.HasBase ? "1:fix,2:float,4:dgps,5:single" : "3:sbas,5:single,6:ppp";
        writer.Put($"%\n% (lat/lon/height=WGS84/ellipsoidal,Q={flags},ns=# of satellites)\n").Put(Columns);
    }

    /// <summary>The same readers take NMEA, so a dollar sign is escaped lest it start a sentence.</summary>
    private static void Comment(Utf8Writer writer, string label, string text)
    {
        foreach (char[] part in TextEscapes.Ascii(text, "$").Chunk(CommentLength))
        {
            writer.Put(label).Put(new string(part)).Put('\n');
        }
    }

    private static int Flag(SolutionQuality quality, CorrectionSource source) => quality switch
    {
        _ when source == CorrectionSource.PreciseProducts => 6,
        _ when source == CorrectionSource.Sbas => 3,
        SolutionQuality.Fixed => 1,
        SolutionQuality.Smoothed => 2,
        SolutionQuality.Code => 4,
        _ => 5,
    };

    private static void Coordinates(Utf8Writer writer, TrackPlace place)
    {
        Column(writer, place.LatitudeDeg, 14, 9);
        Column(writer, place.LongitudeDeg, 14, 9);
        Column(writer, place.HeightM, 10, 4);
    }

    /// <summary>A blank and a number at the right of its width. Zero stands for unknown, since columns are told apart by blanks.</summary>
    private static void Column(Utf8Writer writer, double value, int width, int decimals)
    {
        value = double.IsFinite(value) ? value : 0;
        writer.Put("               "u8[..(1 + Math.Max(width - Utf8Writer.FixedLength(value, decimals), 0))]).Fixed(value, decimals);
    }
}
