using System.Globalization;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Cli;

/// <summary>Reads the values that people type, and names the cause when one is wrong.</summary>
internal static class TypedValues
{
    /// <summary>A number, which may have a unit of the option's kind after it.</summary>
    public static double Number(string option, string text, double least, double most)
    {
        double value = Number(option, text);
        return value >= least && value <= most
            ? value
            : throw new UsageException(FormattableString.Invariant($"{option}: {text} is not from {least} to {most}."));
    }

    /// <summary>Hands a number to a choice of the library's, which knows its range.</summary>
    public static DgpsOptions Apply(string option, string text, Func<double, DgpsOptions> choose)
    {
        try
        {
            return choose(Number(option, text));
        }
        catch (ArgumentOutOfRangeException refusal) when (refusal.Data["Range"] is string range)
        {
            throw new UsageException($"{option}: {text} is not {range}.");
        }
    }

    private static double Number(string option, string text)
    {
        string? unit = TypedText.UnitOf(option);
        string plain = TypedText.Plain(text);
        if (TypedText.Quantity(plain, unit) is not { } value)
        {
            throw new UsageException(TypedText.Quantity(plain.Replace(',', '.'), unit) is not null
                ? $"{option}: '{text}' has a decimal comma. Write {text.Replace(',', '.')}."
                : $"{option}: '{text}' is not a number{(unit is null ? "" : $" in {unit}")}.");
        }

        return value;
    }

    public static int Count(string option, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count) && count > 0
            ? count
            : throw new UsageException($"{option}: '{text}' is not a whole number above 0.");

    /// <summary>Whether the library takes a point for a place on the ground.</summary>
    public static bool IsNearSurface(Ecef point) => point.Length is > 6.3e6 and < 6.4e6;

    public static Ecef EarthFixed(string option, string text)
    {
        (double x, double y, double z) = TypedPosition.Numbers(option, text, "X,Y,Z", "m");
        var point = new Ecef(x, y, z);
        string cause = point.Length switch
        {
            _ when IsNearSurface(point) => "",
            > 0 and < 6000 when Math.Abs(x) <= 360 && Math.Abs(y) <= 360 =>
                $"looks like latitude, longitude and height: use {option.Replace("ecef", "llh", StringComparison.Ordinal)}",
            > 6300 and < 6400 => "looks like kilometres: give metres",
            _ => FormattableString.Invariant($"is {point.Length / 1000:F0} km from the Earth's centre, not on its surface: ")
                + "check for a lost or extra digit",
        };
        return cause.Length == 0 ? point : throw new UsageException($"{option}: the {Role(option)} '{text}' {cause}.");
    }

    public static Ecef LatitudeLongitudeHeight(string option, string text, bool isAboveSeaLevel = false)
    {
        (double latitude, double longitude, double height) = TypedPosition.Geographic(option, text, isAboveSeaLevel);
        string cause = Math.Abs(latitude) switch
        {
            _ when IsNearSurface(new Ecef(latitude, longitude, height)) =>
                $"looks like Earth-centred X, Y and Z: use {option.Replace("llh", "ecef", StringComparison.Ordinal)}",
            > 90 and <= 360 when Math.Abs(longitude) <= 90 =>
                "has a latitude beyond 90°, so the two seem to be in the wrong order: latitude comes first",
            _ when Math.Abs(latitude) > 90 || longitude is < -180 or > 360 =>
                "needs a latitude within ±90 and a longitude within ±180, in degrees and in that order",
            _ when height is < -1000 or > 20_000 => "has a height that is not from -1000 to 20000 m",
            _ => "",
        };
        return cause.Length == 0
            ? new Geodetic(latitude, longitude, height).ToEcef()
            : throw new UsageException($"{option}: the {Role(option)} '{text}' {cause}.");
    }

    public static GnssSystem[] Systems(string option, string text)
    {
        GnssSystem[] solved = [GnssSystem.Gps, GnssSystem.Glonass, GnssSystem.Galileo, GnssSystem.BeiDou, GnssSystem.Qzss];
        var chosen = new List<GnssSystem>();
        foreach (string word in text.ToUpperInvariant().Split([',', ' ', '+'], StringSplitOptions.RemoveEmptyEntries))
        {
            GnssSystem[] named = Array.FindAll(solved, system => system.Name().Equals(word, StringComparison.OrdinalIgnoreCase));
            GnssSystem[] lettered = Array.FindAll(solved, system => word.Contains(system.Letter(), StringComparison.Ordinal));
            chosen.AddRange(named.Length > 0 ? named : lettered.Length == word.Distinct().Count() ? lettered : throw Wrong());
        }

        return chosen.Count > 0 ? [.. chosen] : throw Wrong();
        UsageException Wrong() =>
            new($"{option}: '{text}' is not a choice of G (GPS), R (GLONASS), E (Galileo), C (BeiDou) and J (QZSS), such as GE.");
    }

    public static DateOnly Date(string option, string text) =>
        DateOnly.TryParseExact(TypedText.Plain(text).Replace('/', '-'), "yyyy-M-d", CultureInfo.InvariantCulture, default, out var date)
        && date.Year is >= 1981 and <= 2150
            ? date
            : throw new UsageException($"{option} needs a day from 1981 to 2150, written like 2024-06-24, not '{text}'.");

    /// <summary>GPS time, as in RINEX files, unless the text ends in Z, UTC or an offset from UTC.</summary>
    public static GpsTime Time(string option, string text)
    {
        string[] formats = ["yyyy-M-d'T'H:mm:ss.FFFFFFFK", "yyyy-M-d'T'H:mmK", "yyyy-M-dK"];
        string[] words = TypedText.Plain(text).ToUpperInvariant().Replace('/', '-').Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool saysGps = words is [.., "GPST" or "GPS"];
        string plain = words switch
        {
            [.. var moment, "GPST" or "GPS"] => string.Join('T', moment),
            [.. var moment, "UTC" or "Z"] => string.Join('T', moment) + "Z",
            [var day, var clock, ['+' or '-', ..] offset] => $"{day}T{clock}{offset}",
            _ => string.Join('T', words),
        };
        if (!DateTime.TryParseExact(plain, formats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time)
            || time.Year is < 1980 or > 2198)
        {
            throw new UsageException(
                $"{option}: '{text}' is not a time such as 2024-06-24T08:20:00 (GPS time) or 2024-06-24T08:20:00Z (UTC).");
        }

        if (saysGps && time.Kind != DateTimeKind.Unspecified)
        {
            throw new UsageException($"{option}: '{text}' is marked both as GPS time and as UTC. Give one or the other.");
        }

        return time.Kind == DateTimeKind.Unspecified ? GpsTime.FromCalendar(time) : default(LeapSeconds).FromUtc(time);
    }

    /// <summary>One of a few words, in any case.</summary>
    public static T Choice<T>(string option, string text, params (string Word, T Value)[] choices) =>
        Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase)) is int index and >= 0
            ? choices[index].Value
            : throw new UsageException($"{option}: '{text}' is not one of {string.Join(", ", choices.Select(choice => choice.Word))}.");

    private static string Role(string option) => option.StartsWith("--base", StringComparison.Ordinal) ? "base position" : "position";
}
