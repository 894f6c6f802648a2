using System.Text;
using GnssDgps.Computing;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex;

/// <summary>A header line split into its content and its label.</summary>
internal readonly ref struct HeaderLine
{
    private const int LabelWidth = 20;

    private readonly ReadOnlySpan<byte> whole;

    public HeaderLine(ReadOnlySpan<byte> line, long number)
    {
        whole = line;
        Number = number;
        int start = Math.Min(LabelColumn, line.Length);
        Label = Encoding.Latin1.GetString(line.Field(start, LabelWidth)).TrimEnd();

        // Characters of several bytes, and editing by hand, move the label off its column.
        if (Label != "COMMENT")
        {
            ReadOnlySpan<byte> trimmed = line.TrimEnd(" \t"u8);
            foreach (Range range in MovableLabels.Split((byte)'|'))
            {
                ReadOnlySpan<byte> label = MovableLabels[range];
                if (trimmed.EndsWith(label))
                {
                    start = trimmed.Length - label.Length;
                    Label = Encoding.Latin1.GetString(label);
                    break;
                }
            }
        }

        Content = line[..start];
    }

    public long Number { get; }

    public string Label { get; }

    public ReadOnlySpan<byte> Content { get; }

    private static ReadOnlySpan<byte> MovableLabels =>
        "COMMENT|END OF HEADER|MARKER NAME|REC # / TYPE / VERS|ANT # / TYPE|APPROX POSITION XYZ|ANTENNA: DELTA H/E/N|"u8
        + "# / TYPES OF OBSERV|SYS / # / OBS TYPES|SYS / SCALE FACTOR|OBS SCALE FACTOR|TIME OF FIRST OBS|LEAP SECONDS|"u8
        + "GLONASS SLOT / FRQ #|ION ALPHA|ION BETA|IONOSPHERIC CORR"u8;

    /// <inheritdoc cref="LabelledLines.Text"/>
    public string Text(int start, int width) => LabelledLines.Text(Content, start, width);

    /// <summary>The whole line, less trailing spaces.</summary>
    public override string ToString() => LabelledLines.Printable(TextEncodings.Narrow(whole).GetString(whole)).TrimEnd();
}
