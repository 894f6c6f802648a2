using System.Globalization;
using GnssDgps.Geodesy;

namespace GnssDgps.Network;

/// <summary>The NMEA 0183 sentence that tells a network service where the rover is.</summary>
internal static class GgaSentence
{
    /// <summary>Services may refuse a sentence with no fix, so these stand in: a single point fix, 12 satellites, HDOP 1.</summary>
    private const string NominalFix = "1,12,1.0";

    private const int MinuteDecimals = 5;

    /// <summary>Without the line's end. The geoid's separation is given as zero, so that the sum is the ellipsoidal height.</summary>
    public static string Of(Geodetic position, DateTime utc)
    {
        string latitude = Angle(position.LatitudeDeg, "00", 'N', 'S');
        string longitude = Angle(Math.IEEERemainder(position.LongitudeDeg, 360), "000", 'E', 'W');
        string body = string.Create(
            CultureInfo.InvariantCulture, $"GPGGA,{utc:HHmmss.ff},{latitude},{longitude},{NominalFix},{position.HeightM:F3},M,0.0,M,,");
        int checksum = body.Aggregate(0, (sum, character) => sum ^ character);
        return string.Create(CultureInfo.InvariantCulture, $"${body}*{checksum:X2}");
    }

    private static string Angle(double degrees, string degreeFormat, char positive, char negative)
    {
        // Rounded before it is split, so that 59.999999 minutes carry into the degrees.
        decimal minutes = Math.Round((decimal)Math.Abs(degrees) * 60, MinuteDecimals);
        string whole = Math.Floor(minutes / 60).ToString(degreeFormat, CultureInfo.InvariantCulture);
        return string.Create(CultureInfo.InvariantCulture, $"{whole}{minutes % 60:00.00000},{(degrees < 0 ? negative : positive)}");
    }
}
