using System.Globalization;
using System.Text;

namespace GnssDgps.Computing;

/// <summary>Makes a user's text, such as a marker or file name, harmless in a file.</summary>
internal static class TextEscapes
{
    /// <summary>For an element's content. What XML 1.0 (2.2) cannot hold even as a reference becomes U+FFFD.</summary>
    public static string Xml(string text) => string.Concat(text.EnumerateRunes().Select(rune => rune.Value switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '\t' or '\n' or '\r' or (>= 0x7F and <= 0x9F) => string.Create(CultureInfo.InvariantCulture, $"&#{rune.Value};"),
        < ' ' or 0xFFFE or 0xFFFF => "\uFFFD",
        _ => rune.ToString(),
    }));

    /// <summary>For the inside of a JSON string (RFC 8259, 7), which may in turn be pasted into a page.</summary>
    public static string Json(string text) => Ascii(text, "\"\\<>&");

    /// <summary>Printable ASCII, with <c>\uXXXX</c> for every other character and for those that are <paramref name="reserved"/>.</summary>
    public static string Ascii(string text, string reserved)
    {
        var escaped = new StringBuilder();

        // Going by runes replaces half of a surrogate pair, which strict readers refuse.
        foreach (char character in string.Concat(text.EnumerateRunes()))
        {
            _ = character is >= ' ' and <= '~' && !reserved.Contains(character, StringComparison.Ordinal)
                ? escaped.Append(character)
                : escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}");
        }

        return escaped.ToString();
    }
}
