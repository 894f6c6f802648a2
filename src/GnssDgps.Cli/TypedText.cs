using System.Globalization;
using System.Text.RegularExpressions;

namespace GnssDgps.Cli;

/// <summary>Numbers and units as keyboards, word processors and web pages spell them.</summary>
internal static class TypedText
{
    /// <summary>The international foot. The US survey foot is longer by 2 mm in a kilometre.</summary>
    private const double FootM = 0.3048;

    private static readonly Regex NumberAndUnit = new(@"^(?<number>[-+0-9.]+)\s*(?<unit>[A-Za-z°][-A-Za-z]*)$");

    /// <summary>The text with one spelling of each sign: hyphen, space, degree sign, apostrophe and straight double quote.</summary>
    public static string Plain(string text) => string.Concat(text.Select(sign => sign switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2014') => '-',
        'º' or '˚' => '°',
        '′' or '’' or '‘' or '´' or '`' or 'ʹ' or 'ʼ' => '\'',
        '″' or '”' or '“' or 'ʺ' => '"',
        not '\t' when char.IsWhiteSpace(sign) => ' ',
        _ => sign,
    })).Replace("''", "\"", StringComparison.Ordinal).Trim();

    public static double? Number(string plain) =>
        double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    /// <summary>A number, alone or with a unit after it, in the <paramref name="unit"/> wanted; null if it is anything else.</summary>
    public static double? Quantity(string plain, string? unit)
    {
        if (Number(plain) is { } bare)
        {
            return bare;
        }

        Match parts = NumberAndUnit.Match(plain);
        return Number(parts.Groups["number"].Value) * Factor(parts.Groups["unit"].Value, unit);
    }

    /// <summary>How many of the <paramref name="unit"/> wanted one typed unit is; null if it is no unit of that kind.</summary>
    public static double? Factor(string typed, string? unit) => (unit, typed.ToUpperInvariant()) switch
    {
        ("m", "M" or "METRE" or "METRES" or "METER" or "METERS") => 1,
        ("m", "CM") => 0.01,
        ("m", "MM") => 0.001,
        ("m", "FT" or "FEET") => FootM,
        ("s", "S" or "SEC" or "SECONDS") => 1,
        ("s", "MS") => 0.001,
        ("s", "MIN") => 60,
        ("°", "°" or "DEG" or "DEGREES") => 1,
        ("dB-Hz", "DB-HZ" or "DBHZ" or "DB") => 1,
        _ => null,
    };

    /// <summary>The unit of an option's value, by the end of its name.</summary>
    public static string? UnitOf(string option) => option.Split('-') switch
    {
        [.., "height"] => "m",
        [.., "age" or "delay" or "offset" or "interval"] => "s",
        [.., "elevation", "mask"] => "°",
        [.., "snr", "mask"] => "dB-Hz",
        _ => null,
    };
}
