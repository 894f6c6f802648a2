using GnssDgps.Diagnostics;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>A card that lists what the reader should beware of. With nothing to list, there is no card.</summary>
internal static class Cautions
{
    public static void Write(Markup html, string heading, IEnumerable<Diagnostic> warnings) => Write(
        html,
        heading,
        warnings.Select(warning => (Words.Name(warning), (warning with { File = Path.GetFileName(warning.File) }).ToString())));

    public static void Write(Markup html, string heading, IEnumerable<(string Lead, string Text)> items)
    {
        if (items.ToList() is [_, ..] all)
        {
            html.Add($"<div class=\"card wide caution\"><h3>{heading}</h3><ul>");
            all.ForEach(item => html.Add($"<li><b>{item.Lead}:</b> {item.Text}</li>"));
            html.Raw("</ul></div>\n");
        }
    }
}
