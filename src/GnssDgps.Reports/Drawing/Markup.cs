using System.Globalization;
using System.Text;

namespace GnssDgps.Reports.Drawing;

/// <summary>Writes HTML that is also well-formed XML. Whatever is interpolated is escaped, so text cannot become markup.</summary>
internal sealed class Markup(TextWriter writer, CancellationToken cancellationToken) : IFormatProvider, ICustomFormatter
{
    public Markup Add(FormattableString content) => Raw(content.ToString(this));

    /// <summary>Only for markup that holds nothing from the user.</summary>
    public Markup Raw(string markup)
    {
        cancellationToken.ThrowIfCancellationRequested();
        writer.Write(markup);
        return this;
    }

    public void Note(string text) => Add($"<p class=\"note\">{text}</p>\n");

    public Markup Swatch(string colour) => Add($"<i style=\"background:{colour}\"></i>");

    /// <summary>Writes an element of a class around its content.</summary>
    public void Box(string classes, Action content)
    {
        Add($"<div class=\"{classes}\">");
        content();
        Raw("</div>\n");
    }

    public void Card(string heading, Action content, string classes = "") => Box($"card {classes}".TrimEnd(), () =>
    {
        Add($"<h3>{heading}</h3>");
        content();
    });

    /// <summary>A row's first cell is its heading. The last cell of a short row spans the remaining columns.</summary>
    public void Table(string[] headings, IEnumerable<(string? Colour, string[] Cells)> rows)
    {
        Raw("<div class=\"scroll\"><table><thead><tr>");
        Array.ForEach(headings, heading => Add($"<th>{heading}</th>"));
        Raw("</tr></thead><tbody>");
        foreach ((string? colour, string[] cells) in rows)
        {
            Raw("<tr><th>");
            (colour is null ? this : Swatch(colour)).Add($"{cells[0]}</th>");
            for (int i = 1; i < cells.Length; i++)
            {
                bool spans = i == cells.Length - 1 && cells.Length < headings.Length;
                (spans ? Add($"<td colspan=\"{headings.Length - i}\">") : Raw("<td>")).Add($"{cells[i]}</td>");
            }

            Raw("</tr>\n");
        }

        Raw("</tbody></table></div>");
    }

    object? IFormatProvider.GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    string ICustomFormatter.Format(string? format, object? arg, IFormatProvider? formatProvider)
    {
        var text = new StringBuilder();
        string plain = arg is IFormattable value ? value.ToString(format, CultureInfo.InvariantCulture) : arg?.ToString() ?? "";
        foreach (Rune rune in plain.EnumerateRunes())
        {
            text.Append(rune.Value switch
            {
                '<' => "&lt;",
                '>' => "&gt;",
                '&' => "&amp;",
                '"' => "&quot;",
                '\'' => "&#39;",
                '\t' or '\n' or '\r' => " ",
                < 0x20 or (>= 0x7F and < 0xA0) or 0xFFFE or 0xFFFF => "\uFFFD",
                _ => rune.ToString(),
            });
        }

        return text.ToString();
    }
}
