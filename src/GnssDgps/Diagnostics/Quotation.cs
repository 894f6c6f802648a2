using System.Text;

namespace GnssDgps.Diagnostics;

/// <summary>Puts a piece of a file into a message.</summary>
internal static class Quotation
{
    /// <summary>The start of a faulty line in quotes, with nothing in it that a terminal would act on.</summary>
    public static string Of(ReadOnlySpan<byte> text)
    {
        text = text.Trim((byte)' ');
        var quoted = new StringBuilder("'");
        foreach (byte character in text[..Math.Min(text.Length, InputLimits.QuotedCharacters)])
        {
            quoted.Append(character is >= 32 and < 127 ? (char)character : '?');
        }

        return quoted.Append(text.Length > InputLimits.QuotedCharacters ? "...'" : "'").ToString();
    }
}
