using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;

namespace GnssDgps.Reports.Sections;

/// <summary>Numbers as the page words them.</summary>
internal static class Words
{
    public const string Missing = "–";

    public static string Number(double? value, string format = "0.000")
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return Missing;
        }

        // What rounds to zero has no sign.
        string size = Math.Abs(number).ToString(format, CultureInfo.InvariantCulture);
        return number < 0 && size.AsSpan().ContainsAnyInRange('1', '9') ? "−" + size : size;
    }

    public static string Whole(long count) => Number(count, "N0");

    public static string Count(long count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Never rounds to all or nothing.</summary>
    public static string Percent(long part, long whole) =>
        part == 0 ? "0%"
            : part == whole ? "100%"
            : 1000 * part < whole ? "<0.1%"
            : Number(Math.Min(100.0 * part / whole, 99.9), "0.0") + "%";

    public static string Length(double metres) => metres switch
    {
        >= 1000 => Number(metres / 1000, "0.##") + "\u00A0km",
        >= 10 => Number(metres, "0") + "\u00A0m",
        >= 0.995 => Number(metres, "0.##") + "\u00A0m",
        _ => Number(100 * metres, metres < 0.1 ? "0.#" : "0") + "\u00A0cm",
    };

    public static string Place(Ecef position)
    {
        Geodetic place = position.ToGeodetic();
        static string Angle(double degrees, char positive, char negative) =>
            $"{Number(Math.Abs(degrees), "F8")}°\u00A0{(degrees < 0 ? negative : positive)}";
        return $"{Angle(place.LatitudeDeg, 'N', 'S')}, {Angle(place.LongitudeDeg, 'E', 'W')}, {Number(place.HeightM)}\u00A0m ellipsoidal";
    }

    /// <summary>A warning's code, and how often it arose.</summary>
    public static string Name(Diagnostic warning) =>
        warning.Count > 1 ? $"{warning.Code} ({Count(warning.Count, "time")})" : $"{warning.Code}";

    public static string Axes(Enu vector) => $"east {Number(vector.East)}, north {Number(vector.North)}, up {Number(vector.Up)}\u00A0m";
}
