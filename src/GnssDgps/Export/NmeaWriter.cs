using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Export;

/// <summary>
/// Writes NMEA 0183 (4.10): RMC, GGA, GST and TXT for each epoch. GGA's altitude is above sea level, so it is empty with no
/// geoid; TXT has the ellipsoidal height either way.
/// </summary>
internal sealed class NmeaWriter(Utf8Writer writer)
{
    /// <summary>The most characters in a sentence, from the dollar sign to the line feed.</summary>
    private const int SentenceLength = 82;

    /// <summary>What ends a GGA after the altitude, less its numbers: <c>,M,,M,,*hh</c>, CR and LF.</summary>
    private const int GgaTailLength = 12;

    /// <summary>Room for a sentence whatever its numbers are.</summary>
    private const int BufferLength = 4096;

    private const long MicrominutesPerDegree = 60_000_000;
    private const double KnotsPerMps = 3600.0 / 1852;

    private int start;

    /// <summary>The decimals of altitude and separation, in the order in which they are tried until the sentence fits.</summary>
    private static ReadOnlySpan<byte> HeightDecimals => [3, 3, 3, 2, 2, 2, 2, 1, 2, 0, 1, 0, 0, 0];

    public static void Write(ExportedTrack track, Utf8Writer writer)
    {
        var sentences = new NmeaWriter(writer);
        if (track.Frame is { } frame)
        {
            sentences.Text(frame);
        }

        for (int i = 0; i < track.Count; i++)
        {
            sentences.WriteEpoch(track.Epoch(i), track.Utc(i), track.Place(i));
        }
    }

    public void WriteEpoch(EpochSolution epoch, DateTime utc, TrackPlace? place)
    {
        // RMC goes first because it alone has the date.
        Rmc(epoch, utc, place);
        Gga(epoch, utc, place);
        if (place is { } known)
        {
            Gst(epoch.Covariance, utc);
            Text(known);
        }
    }

    /// <summary>A bridged position is what the standard calls estimated, or dead reckoning.</summary>
    /// <remarks>The standard has no code for precise point positioning. 3 and P are what RTKLIB writes and reads for it.</remarks>
    private static (char Indicator, char Mode) Codes(EpochSolution epoch) => epoch.Quality switch
    {
        not SolutionQuality.None when epoch.Reason == EpochReason.Bridged => ('6', 'E'),
        _ when epoch.CorrectionSource == CorrectionSource.PreciseProducts => ('3', 'P'),
        _ when epoch.CorrectionSource == CorrectionSource.Sbas => ('2', 'D'),
        SolutionQuality.Standalone => ('1', 'A'),
        SolutionQuality.Code => ('2', 'D'),
        SolutionQuality.Smoothed => ('5', 'F'),
        SolutionQuality.Fixed => ('4', 'R'),
        _ => ('0', 'N'),
    };

    /// <summary>Degrees clockwise from north, rounded to a tenth and less than a period.</summary>
    private static double Bearing(double radians, int periodDeg) =>
        (Math.Round(double.RadiansToDegrees(radians) * 10) + 3600) % (periodDeg * 10) / 10;

    private void Rmc(EpochSolution epoch, DateTime time, TrackPlace? place)
    {
        Begin("$GNRMC,"u8, time).Put(place is null ? "V,"u8 : "A,"u8);
        Position(place);
        Enu? velocity = place is null ? null : epoch.Velocity;
        (int year, int month, int day) = time;
        writer.Fixed(velocity?.Horizontal * KnotsPerMps, 3)
            .Put(',')
            .Fixed(velocity is { } known ? Bearing(Math.Atan2(known.East, known.North), 360) : null, 1)
            .Put(',').Whole(day, 2).Whole(month, 2).Whole(year % 100, 2).Put(",,,"u8).Put(Codes(epoch).Mode).Put(",V"u8);
        End();
    }

    private void Gga(EpochSolution epoch, DateTime time, TrackPlace? place)
    {
        Begin("$GNGGA,"u8, time);
        Position(place);
        writer.Put(Codes(epoch).Indicator).Put(',').Whole(Math.Min(epoch.SatellitesUsed, 99), 2)
            .Put(',').Fixed(epoch.Dop?.Horizontal, 1).Put(',');
        double? altitude = place?.SeaLevelHeightM;
        double? separation = place?.UndulationM;
        double? age = ExportedTrack.AgeS(epoch);
        int room = SentenceLength - writer.Since(start).Length - GgaTailLength - Utf8Writer.FixedLength(age, 0);
        ReadOnlySpan<byte> decimals = HeightDecimals;
        while (decimals.Length > 2
            && Utf8Writer.FixedLength(altitude, decimals[0]) + Utf8Writer.FixedLength(separation, decimals[1]) > room)
        {
            decimals = decimals[2..];
        }

        writer.Fixed(altitude, decimals[0]).Put(",M,"u8).Fixed(separation, decimals[1]).Put(",M,"u8).Fixed(age, 0).Put(',');
        End();
    }

    /// <summary>
    /// The error ellipse's axes are the roots of the horizontal covariance's eigenvalues. The RMS of the ranges is left empty.
    /// </summary>
    private void Gst(EnuCovariance? covariance, DateTime time)
    {
        if (covariance is not { } known)
        {
            return;
        }

        double mean = (known.NorthNorth + known.EastEast) / 2;
        double half = (known.NorthNorth - known.EastEast) / 2;
        double spread = double.Hypot(half, known.EastNorth);
        Enu sigma = known.StandardDeviation;
        Begin("$GNGST,"u8, time).Put(',').Fixed(Math.Sqrt(mean + spread), 3).Put(',').Fixed(Math.Sqrt(Math.Max(mean - spread, 0)), 3)
            .Put(',').Fixed(Bearing(Math.Atan2(known.EastNorth, half) / 2, 180), 1)
            .Put(',').Fixed(sigma.North, 3).Put(',').Fixed(sigma.East, 3).Put(',').Fixed(sigma.Up, 3);
        End();
    }

    private void Text(TrackPlace place)
    {
        start = writer.Mark(BufferLength);
        writer.Put("$GNTXT,01,01,02,ellipsoidal height "u8).Fixed(place.HeightM, 4).Put(" m"u8);
        End();
    }

    private void Text(FrameLabel frame)
    {
        start = writer.Mark(BufferLength);
        writer.Put("$GNTXT,01,01,02,frame "u8).Put(frame.Short);
        End();
    }

    private Utf8Writer Begin(ReadOnlySpan<byte> address, DateTime time)
    {
        start = writer.Mark(BufferLength);
        return writer.Put(address).Whole(time.Hour, 2).Whole(time.Minute, 2).Whole(time.Second, 2)
            .Put('.').Whole(time.Millisecond, 3).Put(',');
    }

    private void Position(TrackPlace? place)
    {
        if (place is { } known)
        {
            Angle(known.LatitudeDeg, 2, 'N', 'S');
            Angle(known.LongitudeDeg, 3, 'E', 'W');
        }
        else
        {
            writer.Put(",,,,"u8);
        }
    }

    /// <summary>Rounded before it is split, so that the minutes never reach 60.</summary>
    private void Angle(double degrees, int width, char positive, char negative)
    {
        (long whole, long microminutes) = Math.DivRem((long)Math.Round(Math.Abs(degrees) * MicrominutesPerDegree), MicrominutesPerDegree);
        writer.Whole(whole, width).Whole(microminutes / 1_000_000, 2).Put('.').Whole(microminutes % 1_000_000, 6)
            .Put(',').Put(degrees < 0 ? negative : positive).Put(',');
    }

    /// <summary>The checksum is the exclusive or of all between the dollar sign and the asterisk.</summary>
    private void End()
    {
        int sum = 0;
        foreach (byte character in writer.Since(start + 1))
        {
            sum ^= character;
        }

        const string Digits = "0123456789ABCDEF";
        writer.Put('*').Put(Digits[sum >> 4]).Put(Digits[sum & 15]).Put("\r\n"u8);
    }
}
