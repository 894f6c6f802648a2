using System.Text;
using GnssDgps.Computing;
using GnssDgps.Export;
using GnssDgps.Positioning;
using GnssDgps.Reports.Drawing;
using GnssDgps.Reports.Sections;

namespace GnssDgps.Reports;

/// <summary>Writes a result as one HTML page with inline plots, which needs no script and no network.</summary>
public static class HtmlReport
{
    /// <summary>Writes the page to a file, whole or not at all, and never over one of <see cref="DgpsResult.InputFiles"/>.</summary>
    /// <exception cref="ArgumentException">The known position or a photo mark is not finite.</exception>
    /// <exception cref="Diagnostics.DgpsException">The file cannot be written or is an input.</exception>
    public static void Write(DgpsResult result, string path, ReportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        OutputFile.Write(path, result.InputFiles, stream => Write(result, stream, options, cancellationToken));
    }

    /// <summary>Writes the page in UTF-8, and leaves the stream open.</summary>
    /// <param name="result">What to report on.</param>
    /// <param name="stream">Where the page goes.</param>
    /// <param name="options">What else to show.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The known position or a photo mark is not finite.</exception>
    public static void Write(DgpsResult result, Stream stream, ReportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new ReportOptions();
        if (!double.IsFinite(options.KnownPosition?.Length ?? 0) || options.PhotoMarks.Any(mark => !double.IsFinite(mark.Length)))
        {
            throw new ArgumentException("The known position and the photo marks must be finite.", nameof(options));
        }

        cancellationToken.ThrowIfCancellationRequested();
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        var page = new Page(new Markup(writer, cancellationToken), result, options);
        var sky = new SatelliteSurvey(page, cancellationToken);
        List<(string Id, string Heading, Action Write)> sections = [("verdict", "Verdict", () => VerdictSection.Write(page))];
        if (options.Photos is { } photos && photos.Cameras.Count + photos.UnmatchedPhotos.Count > 0)
        {
            sections.Add(("photos", "Photos", () => PhotoSection.Write(page, photos)));
        }

        sections.Add(("track", "Track", () => TrackSection.Write(page)));
        if (ErrorSection.Heading(page) is { } errorHeading)
        {
            sections.Add(("errors", errorHeading, () => ErrorSection.Write(page)));
        }

        if (options.Constellations is { } comparison)
        {
            void WriteSystems() => ConstellationSection.Write(page.Html, comparison, result.CorrectionSource);
            sections.Add(("constellations", "Constellations", WriteSystems));
        }

        sections.Add(("geometry", "Geometry", () => GeometrySection.Write(page, cancellationToken)));
        sections.Add(("satellites", "Satellites", () => SatelliteSection.Write(page, sky)));
        if (result.HasBase)
        {
            sections.Add(("corrections", "Correction factors", () => CorrectionSection.Write(page)));
        }

        sections.Add(("residuals", "Residuals", () => ResidualSection.Write(page, sky)));
        WriteHead(page);
        sections.ForEach(section => page.Html.Add($"<a href=\"#{section.Id}\">{section.Heading}</a> "));
        page.Html.Raw("</nav></header>\n<main>");
        foreach ((string id, string heading, Action write) in sections)
        {
            page.Html.Add($"<section id=\"{id}\"><h2>{heading}</h2>\n");
            write();
            page.Html.Raw("</section>\n");
        }

        page.Html.Add($"</main><footer>Made by GnssDgps {typeof(HtmlReport).Assembly.GetName().Version?.ToString(3)}. ");
        page.Html.Raw("Times are GPS time; heights are above the ellipsoid unless they say otherwise. ");
        page.Html.Raw("Long series are thinned for drawing, keeping the highest and lowest values; the tables use every epoch.");
        page.Html.Raw("</footer></body></html>\n");
    }

    /// <summary>Writes to a stream asynchronously, a block at a time. The stream is flushed and left open.</summary>
    /// <inheritdoc cref="Write(DgpsResult, Stream, ReportOptions, CancellationToken)"/>
    public static Task WriteAsync(
        DgpsResult result, Stream stream, ReportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        return StreamBridge.WriteAsync(stream, bridge => Write(result, bridge, options, cancellationToken), cancellationToken);
    }

    /// <summary>Writes all up to the heading, and leaves the header open.</summary>
    internal static void BeginPage(Markup html, string title)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("Report.css")!);
        html.Raw("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>");
        html.Raw("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n");
        html.Raw("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n");
        html.Add($"<title>{title}</title>\n<style>\n").Raw(style.ReadToEnd()).Add($"</style></head>\n<body><header><h1>{title}</h1>");
    }

    private static void WriteHead(Page page)
    {
        BeginPage(page.Html, page.Options.Title ?? $"GNSS report: {Path.GetFileName(page.Result.RoverName)}");
        static DateTime Rounded(EpochSolution epoch) => epoch.Time.AddSeconds(0.5).ToCalendar();
        page.Html.Add($"<p>{Rounded(page.Epochs[0]):yyyy-MM-dd HH:mm:ss} to {Rounded(page.Epochs[^1]):yyyy-MM-dd HH:mm:ss} GPS time");
        page.Html.Add($" · {Words.Count(page.Epochs.Length, "epoch")} · {page.Result.Mode.ToString().ToLowerInvariant()} mode</p><nav>");
    }
}
