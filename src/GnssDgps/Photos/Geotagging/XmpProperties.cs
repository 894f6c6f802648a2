using System.Globalization;
using System.Text;
using GnssDgps.Positioning;
using static System.FormattableString;

namespace GnssDgps.Photos.Geotagging;

/// <summary>An XMP namespace and its usual prefix.</summary>
internal sealed record XmpSchema(string Prefix, string Uri)
{
    /// <summary>Cameras write the same namespace with and without a last slash.</summary>
    public bool Is(string? uri) => uri?.TrimEnd('/') == Uri.TrimEnd('/');
}

/// <summary>A value to set. One that is not <paramref name="IsAdded"/> is only set where the image has it.</summary>
internal sealed record XmpProperty(XmpSchema Schema, string Name, string Value, bool IsAdded = true);

/// <summary>A geotag as XMP properties. DJI's are those of its manuals' "Photo File" tables.</summary>
internal static class XmpProperties
{
    public static readonly XmpSchema Dji = new("drone-dji", "http://www.dji.com/drone-dji/1.0/");

    private static readonly XmpSchema Pix4D = new("Camera", "http://pix4d.com/camera/1.0/");
    private static readonly XmpSchema Exif = new("exif", "http://ns.adobe.com/exif/1.0/");
    private static readonly XmpSchema Own = new("GnssDgps", "urn:gnss-dgps:geotag:1.0/");

    /// <summary>Whether a packet has been given these properties.</summary>
    public static bool AreIn(byte[]? packet) => packet.AsSpan().IndexOf(Encoding.ASCII.GetBytes(Own.Uri)) >= 0;

    /// <summary>Names are matched in any case, so <c>GPSLatitude</c> is among them.</summary>
    public static XmpProperty[] Of(Geotag tag)
    {
        // DJI writes a plus sign, with which exiftool's JSON gives a string and not a number.
        string latitude = tag.LatitudeDeg.ToString("F9", CultureInfo.InvariantCulture);
        string longitude = tag.LongitudeDeg.ToString("F9", CultureInfo.InvariantCulture);
        return
        [
            new(Dji, "GpsLatitude", latitude),
            new(Dji, "GpsLongitude", longitude),
            new(Dji, "GpsLongtitude", longitude, IsAdded: false),
            new(Dji, "Latitude", latitude, IsAdded: false),
            new(Dji, "Longitude", longitude, IsAdded: false),
            new(Dji, "Longtitude", longitude, IsAdded: false),
            new(Dji, "AbsoluteAltitude", Signed(tag.AltitudeM, "F4")),
            new(Dji, "RtkFlag", RtkFlag(tag.Quality)),
            new(Dji, "RtkStdLon", Sigma(tag.SigmaM.East)),
            new(Dji, "RtkStdLat", Sigma(tag.SigmaM.North)),
            new(Dji, "RtkStdHgt", Sigma(tag.SigmaM.Up)),
            new(Dji, "GpsStatus", tag.Quality > SolutionQuality.Code ? "RTK" : "Normal", IsAdded: false),
            new(Dji, "AltitudeType", "RtkAlt", IsAdded: false),
            new(Pix4D, "GPSXYAccuracy", Sigma(tag.HorizontalSigmaM)),
            new(Pix4D, "GPSZAccuracy", Sigma(tag.SigmaM.Up)),
            new(Exif, "GPSLatitude", Coordinate(tag.LatitudeDeg, 'N', 'S'), IsAdded: false),
            new(Exif, "GPSLongitude", Coordinate(tag.LongitudeDeg, 'E', 'W'), IsAdded: false),
            new(Exif, "GPSAltitude", Rational(tag.AltitudeM), IsAdded: false),
            new(Exif, "GPSAltitudeRef", tag.AltitudeM < 0 ? "1" : "0", IsAdded: false),
            new(Exif, "GPSHPositioningError", Rational(tag.HorizontalSigmaM), IsAdded: false),
            new(Exif, "GPSMapDatum", tag.Datum, IsAdded: false),
            new(Own, "HeightKind", tag.IsAboveSeaLevel ? "sea_level" : "ellipsoidal"),
        ];
    }

    /// <summary>DJI's 50 is fixed, 34 float and 16 a position good to a metre or so.</summary>
    private static string RtkFlag(SolutionQuality quality) => quality switch
    {
        SolutionQuality.Fixed => "50",
        > SolutionQuality.Code => "34",
        _ => "16",
    };

    private static string Signed(double value, string format) =>
        (value < 0 ? "-" : "+") + Math.Abs(value).ToString(format, CultureInfo.InvariantCulture);

    private static string Sigma(double sigmaM) => Invariant($"{sigmaM:F5}");

    private static string Rational(double valueM) => Invariant($"{Math.Abs(valueM) * 10_000:F0}/10000");

    /// <summary>XMP's form of an EXIF angle: degrees, a comma, minutes and the hemisphere.</summary>
    private static string Coordinate(double angleDeg, char positive, char negative)
    {
        double minutes = Math.Round(Math.Abs(angleDeg) * 60, 8);
        return Invariant($"{Math.Floor(minutes / 60):F0},{minutes % 60:F8}{(angleDeg < 0 ? negative : positive)}");
    }
}
