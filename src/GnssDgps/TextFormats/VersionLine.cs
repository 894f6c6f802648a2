using GnssDgps.Computing;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.TextFormats;

/// <summary>The first line of a header.</summary>
/// <param name="Version">The format's version, such as 3.04.</param>
/// <param name="FileType">O for observations, N for navigation data, or the letter of another kind of file.</param>
/// <param name="System">The letter of the file's satellite system; M or blank where it names none.</param>
internal readonly record struct VersionLine(double Version, char FileType, char System)
{
    /// <summary>Clock RINEX 3.04 has wider header lines.</summary>
    private const int WideLabelColumn = 65;
    private const int WideTypeColumn = 21;

    public static ReadOnlySpan<byte> Label => "RINEX VERSION / TYPE"u8;

    public bool IsVersion2 => Version < 3;

    public static bool Begins(ReadOnlySpan<byte> line) => line.IndexOf(Label) >= 0;

    /// <summary>Reads the 60 columns before the label: after a cut-off file, a joined one begins in mid-line.</summary>
    public static bool TryParse(ReadOnlySpan<byte> line, out VersionLine parsed)
    {
        int label = line.IndexOf(Label);
        bool isWide = label == WideLabelColumn && line.At(WideTypeColumn) == 'C';
        ReadOnlySpan<byte> content = line[(isWide ? 0 : Math.Max(0, label - LabelColumn))..label];
        char system = char.ToUpperInvariant(content.At(40 - Math.Max(0, LabelColumn - label)));
        bool valid = TextFields.TakeWord(ref content).TryNumber(out double version);
        char type = char.ToUpperInvariant(content.TrimStart(" \t"u8).At(0));

        // RINEX 2 has a file type for each system's navigation data.
        parsed = type switch
        {
            'G' => new(version, 'N', 'R'),
            'H' => new(version, 'N', 'S'),
            'E' or 'L' => new(version, 'N', 'E'),
            'J' => new(version, 'N', 'J'),
            'C' when content.IndexOf("NAV"u8) >= 0 => new(version, 'N', 'C'),
            _ => new(version, type, system),
        };
        return valid && version is >= 1 and < 5 && char.IsAsciiLetter(type);
    }
}
