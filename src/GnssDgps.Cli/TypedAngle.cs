using System.Globalization;
using System.Text.RegularExpressions;

namespace GnssDgps.Cli;

/// <summary>A latitude or longitude as it was typed, well formed but not yet known to make sense.</summary>
/// <param name="Sign">A plus, a minus or nothing.</param>
/// <param name="Parts">Degrees, then any minutes and seconds.</param>
/// <param name="Hemisphere">N, S, E, W or nothing.</param>
/// <param name="IsSpaced">Whether only spaces tell its parts from each other.</param>
internal sealed record TypedAngle(string Sign, double[] Parts, string Hemisphere, bool IsSpaced)
{
    private const string Part = @"(?<part>[0-9]+(?:\.[0-9]*)?|\.[0-9]+)";

    /// <summary>Shells swallow the seconds' mark, so it may be missing. Without the minutes' mark, digits have run together.</summary>
    private const string Marked = Part + @"\s*(?:°|DEG|D)(?:\s*" + Part + @"\s*'(?:\s*" + Part + @"\s*""?)?)?";
    private const string WithColons = Part + "(?::" + Part + "){0,2}";
    private const string Spaced = "(?<spaced>" + Part + @"(?:\s+" + Part + "){1,2})";

    private static readonly Regex Form =
        new(@"^(?:(?<letter>[NSEW])\s*)?(?<sign>[-+])?(?:" + Marked + "|" + WithColons + "|" + Spaced + @")(?:\s*(?<letter>[NSEW]))?$");

    public bool IsLatitude => Hemisphere is "N" or "S";

    public bool IsLongitude => Hemisphere is "E" or "W";

    public double Degrees =>
        (Sign == "-" || Hemisphere is "S" or "W" ? -1 : 1) * Parts.Select((part, index) => part / Math.Pow(60, index)).Sum();

    /// <summary>What is wrong with it, as the end of a sentence; null if nothing is.</summary>
    public string? Fault => this switch
    {
        { Sign: "-", Hemisphere: not "" } or { Sign: "+", Hemisphere: "S" or "W" } =>
            $"has both a sign and the letter {Hemisphere}: give one or the other",
        _ when Parts.Skip(1).Any(part => part >= 60) => "has 60 or more minutes or seconds",
        _ when !Parts.SkipLast(1).All(double.IsInteger) => "has decimals before the last of its degrees, minutes and seconds",
        { Hemisphere: "W", Parts: [> 180, ..] } => "has a longitude beyond 180° west",
        _ => null,
    };

    /// <summary>Null if the text, which is <see cref="TypedText.Plain"/>, is not one angle.</summary>
    public static TypedAngle? Read(string plain)
    {
        Match match = Form.Match(plain.ToUpperInvariant());
        if (!match.Success || match.Groups["letter"].Captures.Count > 1)
        {
            return null;
        }

        double[] parts = [.. match.Groups["part"].Captures.Select(part => double.Parse(part.Value, CultureInfo.InvariantCulture))];
        return new TypedAngle(match.Groups["sign"].Value, parts, match.Groups["letter"].Value, match.Groups["spaced"].Success);
    }
}
