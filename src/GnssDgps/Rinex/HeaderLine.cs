using System.Text;
using GnssDgps.Computing;

namespace GnssDgps.Rinex;

/// <summary>A header line split into its content and its label.</summary>
internal readonly ref struct HeaderLine
{
    public const int LabelColumn = 60;

    private readonly ReadOnlySpan<byte> whole;

    public HeaderLine(ReadOnlySpan<byte> line, long number)
    {
        whole = line;
        Number = number;
        int start = Math.Min(LabelColumn, line.Length);
        Label = Encoding.Latin1.GetString(line.Field(start, 20)).TrimEnd();

        // Characters of several bytes, and editing by hand, move the label off its column.
        if (Label != "COMMENT")
        {
            ReadOnlySpan<byte> trimmed = line.TrimEnd(" \t"u8);
            foreach (Range range in MovableLabels.Split((byte)'|'))
            {
                ReadOnlySpan<byte> label = MovableLabels[range];
                if (trimmed.EndsWith(label))
                {
                    (start, Label) = (trimmed.Length - label.Length, Encoding.Latin1.GetString(label));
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
        "COMMENT|END OF HEADER|MARKER NAME|REC # / TYPE / VERS|ANT # / TYPE|APPROX POSITION XYZ|ANTENNA: DELTA H/E/N|# / TYPES OF OBSERV|SYS / # / OBS TYPES|"u8
        + "SYS / SCALE FACTOR|OBS SCALE FACTOR|TIME OF FIRST OBS|LEAP SECONDS|GLONASS SLOT / FRQ #|ION ALPHA|ION BETA|IONOSPHERIC CORR|TYPE / SERIAL NO"u8;

    /// <summary>A text field. Writers pad either to 60 bytes or to 60 characters, and the label's place shows which.</summary>
    public string Text(int start, int width)
    {
        Encoding encoding = TextEncodings.Narrow(Content);
        if (Content.Length == LabelColumn)
        {
            return Printable(encoding.GetString(Content.Field(start, width))).Trim();
        }

        string text = encoding.GetString(Content);
        return start >= text.Length ? "" : Printable(text.Substring(start, Math.Min(width, text.Length - start))).Trim();
    }

    /// <summary>The whole line, less trailing spaces.</summary>
    public override string ToString() => Printable(TextEncodings.Narrow(whole).GetString(whole)).TrimEnd();

    private static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
}
