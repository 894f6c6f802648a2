using System.Text;

namespace GnssDgps.Computing;

/// <summary>Lines of 60 columns of content and then a label, as the headers of RINEX, ANTEX and their kin have.</summary>
internal static class LabelledLines
{
    public const int LabelColumn = 60;

    /// <summary>A text field. Writers pad either to 60 bytes or to 60 characters, and the label's place shows which.</summary>
    public static string Text(ReadOnlySpan<byte> content, int start, int width)
    {
        Encoding encoding = TextEncodings.Narrow(content);
        if (content.Length == LabelColumn)
        {
            return Printable(encoding.GetString(content.Field(start, width))).Trim();
        }

        string text = encoding.GetString(content);
        return start >= text.Length ? "" : Printable(text.Substring(start, Math.Min(width, text.Length - start))).Trim();
    }

    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
}
