using GnssDgps.Analysis;
using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>Each constellation alone, beside all together.</summary>
internal static class ConstellationSection
{
    public static void Write(Markup html, ConstellationComparison comparison, CorrectionSource source) => html.Box("grid", () =>
    {
        bool hasBase = source == CorrectionSource.Base;
        ConstellationAccuracy[] all = [.. comparison.Systems, comparison.Combined];
        static (string?, string[]) Row(ConstellationAccuracy each, params string[] cells) =>
            (each.System?.Colour() ?? Palette.Ink, [each.System?.Name() ?? "All", .. cells]);
        html.Card("Each system alone", () =>
        {
            string solved = hasBase ? "Corrected" : "Solved";
            html.Table(["System", solved, "Mostly", "Satellites"], all.Select(each => each.Reason is { } reason
                ? Row(each, reason)
                : Row(
                    each,
                    Words.Percent(each.SolvedCount, comparison.EpochCount),
                    each.Quality.Key(source),
                    Words.Number(each.MeanSatellitesUsed, "0.0"))));
            html.Note($"The recording was processed once per system, with the same settings{(hasBase ? " and base position" : "")}.");
        });
        html.Card("Accuracy by system (m)", () =>
        {
            string[] headings = ["System", "Horiz. RMS", "Vert. RMS", "Horiz. σ", "Vert. σ"];
            html.Table(headings, all.Where(each => each.Reason is null).Select(each => Row(
                each,
                Words.Number(each.Errors?.RmsM.Horizontal),
                Words.Number(each.Errors?.RmsM.Up),
                Words.Number(each.MedianHorizontalSigmaM),
                Words.Number(each.MedianVerticalSigmaM))));
            string reference = comparison.KnownPosition is null
                ? "the track of all systems, which shares each one's errors and so flatters the strongest"
                : "the known position";
            html.Note($"The RMS is from {reference}. σ is the median estimate.");
        });
    });
}
