using GnssDgps.Observations;
using GnssDgps.Positioning;

namespace GnssDgps.Reports.Sections;

/// <summary>The page's colours.</summary>
internal static class Palette
{
    public const string Blue = "#0b6fb8";
    public const string Orange = "#e0701a";
    public const string Green = "#12966b";
    public const string Purple = "#8e5bb5";
    public const string Yellow = "#e3b505";
    public const string Red = "#c62839";
    public const string Grey = "#aab4be";
    public const string Ink = "#1c2733";

    /// <summary>The qualities, best first.</summary>
    public static IReadOnlyList<SolutionQuality> Qualities { get; } =
        [SolutionQuality.Fixed, SolutionQuality.Smoothed, SolutionQuality.Code, SolutionQuality.Standalone, SolutionQuality.None];

    public static string Colour(this SolutionQuality quality) => quality switch
    {
        SolutionQuality.Fixed => Green,
        SolutionQuality.Smoothed => Blue,
        SolutionQuality.Code => Purple,
        SolutionQuality.Standalone => Orange,
        _ => Red,
    };

    public static string Colour(this GnssSystem system) => system switch
    {
        GnssSystem.Gps => Blue,
        GnssSystem.Glonass => Orange,
        GnssSystem.Galileo => Green,
        GnssSystem.BeiDou => Purple,
        GnssSystem.Qzss => Yellow,
        _ => Grey,
    };

    /// <summary>Any number of colours, with neighbours a golden angle apart in hue.</summary>
    public static string Nth(int index) =>
        FormattableString.Invariant($"hsl({(205 + (index * 137.5)) % 360:F0},65%,{32 + (index % 3 * 13)}%)");
}
