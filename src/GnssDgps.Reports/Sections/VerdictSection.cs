using System.Globalization;
using GnssDgps.Analysis;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Reports.Drawing;
using GnssDgps.Timing;

namespace GnssDgps.Reports.Sections;

/// <summary>What a reader must know before trusting the positions.</summary>
internal static class VerdictSection
{
    public static void Write(Page page) => page.Html.Box("grid", () =>
    {
        page.Html.Box("card wide", () => WriteHeadline(page));
        WriteWarnings(page.Html, page.Result);
        page.Html.Card("Epochs by quality", () => WriteQualities(page));
        page.Html.Card("Set-up", () => SetUpCards.WriteSetUp(page));
        if (page.Result.Static is { } atRest)
        {
            page.Html.Card("Static position", () => SetUpCards.WriteStatic(page, atRest), "wide");
        }
    });

    private static void WriteHeadline(Page page)
    {
        Markup html = page.Html;
        DgpsResult result = page.Result;
        int total = page.Epochs.Length;
        int solved = page.Epochs.Count(page.IsSolved);
        string wanted = result.HasBase ? "a corrected position" : "a position";
        string lead = solved == 0
            ? $"No epoch has {wanted}."
            : $"{Words.Whole(solved)} of {Words.Count(total, "epoch")} {(solved == 1 ? "has" : "have")} {wanted}.";
        html.Add($"<p class=\"lead\">{lead}</p><div class=\"bar\">");
        foreach (SolutionQuality quality in Palette.Qualities.Where(quality => result.Count(quality) > 0))
        {
            html.Add($"<span title=\"{page.Name(quality)}\" style=\"flex:{result.Count(quality)};background:{quality.Colour()}\"></span>");
        }

        WorstStretch? worst = WorstStretch.Of(result);
        bool isLocated = result.Base?.Covariance is not null;
        EnuCovariance? Absolute(EpochSolution epoch) => epoch.Covariance is { } own ? result.AbsoluteCovariance(own) : null;
        void Tile(string value, string meaning) => html.Add($"<div><b>{value}</b><small>{meaning}</small></div>");
        html.Raw("</div>").Box("tiles", () =>
        {
            SolutionQuality commonest = Palette.Qualities.MaxBy(result.Count);
            string state = commonest == SolutionQuality.None ? "have no position" : $"are {page.Name(commonest)}";
            Tile(Words.Percent(result.Count(commonest), total), $"of epochs {state}");
            if (MedianSigma(page, page.IsSolved) is { } sigma)
            {
                string kind = isLocated ? "relative" : "estimated";
                Tile(Words.Length(sigma.HorizontalM), $"{kind} horizontal accuracy");
                Tile(Words.Length(sigma.VerticalM), $"{kind} vertical accuracy");
            }

            if (isLocated && MedianSigma(page.Epochs.Where(page.IsSolved).Select(Absolute)) is { } absolute)
            {
                Tile(Words.Length(absolute.HorizontalM), "absolute horizontal accuracy");
                Tile(Words.Length(absolute.VerticalM), "absolute vertical accuracy");
            }

            if (worst is not null)
            {
                string share = Words.Percent(worst.EpochCount, total);
                html.Add($"<div class=\"worst\"><b>{Words.Length(worst.HorizontalSigmaM)}</b>");
                html.Add($"<small>horizontal in the worst stretch, {share} of epochs</small></div>");
            }

            if (page.Options.KnownPosition is { } known && ErrorStatistics.Of(SolvedPositions(page), known) is { } errors)
            {
                Tile(Words.Length(errors.RmsM.Length), "3D RMS from the known position");
            }

            int warnings = result.Warnings.Count + PhotoSection.WarningsOf(page.Options).Count;
            Tile(Words.Whole(warnings), warnings == 1 ? "warning" : "warnings");
        });
        if (solved > 0)
        {
            html.Note(AccuracyNote(result));
        }

        if (result.Frame is { } frame)
        {
            html.Note($"Positions are in {frame}. {frame.Note}");
        }

        if (worst is not null)
        {
            html.Note(Describe(worst));
        }
    }

    private static string AccuracyNote(DgpsResult result)
    {
        const string Alone = "Estimated accuracy is the median standard deviation (1σ) of the positions. ";
        const string Relative = "Estimated accuracy is the median standard deviation (1σ) of the corrected epochs, relative to the base. ";
        return (result.CorrectionSource, result.Base?.Source) switch
        {
            (CorrectionSource.None, _) =>
                Alone + "It includes what the broadcast orbits, clocks and atmosphere models miss, which changes only over hours.",
            (CorrectionSource.Sbas, _) => Alone + "They rest on SBAS corrections, and are not for safety of life.",
            (CorrectionSource.PreciseProducts, _) => Alone + "They rest on precise orbits and clocks.",
            (_, BasePositionSource.PreciseProducts or BasePositionSource.Sbas) =>
                "Accuracy is the median standard deviation (1σ) of the corrected epochs. Relative accuracy is from the base, as is "
                + "every other σ of the rover here. Absolute accuracy adds that of the located base, which moves the whole track alike.",
            (_, BasePositionSource.Moving) =>
                "The base moves, so the sigmas include its standalone error. The vector from base to rover is better: see the CSV.",
            (_, BasePositionSource.Averaged) => Relative + "The base position was averaged, so the whole track may be off by metres.",
            (_, BasePositionSource.File) =>
                Relative + "The base position comes from its file and may not be surveyed; any error in it moves the whole track.",
            _ => Relative + "Any error in the base position moves the whole track.",
        };
    }

    private static IEnumerable<Ecef> SolvedPositions(Page page) =>
        page.Epochs.Where(page.IsSolved).Select(epoch => epoch.Position).OfType<Ecef>();

    private static string Describe(WorstStretch worst)
    {
        static string Clock(GpsTime time) => time.AddSeconds(0.5).ToCalendar().ToString("HH:mm:ss", CultureInfo.InvariantCulture);
        string start = Clock(worst.Span.Start);
        string end = Clock(worst.Span.End);
        string when = start == end ? $"at {start}" : $"from {start} to {end}";
        return $"The worst stretch is {Words.Count(worst.EpochCount, "epoch")} {when} GPS time, with a median σ of "
            + $"{Words.Length(worst.HorizontalSigmaM)} horizontally and {Words.Length(worst.VerticalSigmaM)} vertically.";
    }

    private static (double HorizontalM, double VerticalM)? MedianSigma(Page page, Func<EpochSolution, bool> chosen) =>
        MedianSigma(page.Epochs.Where(chosen).Select(epoch => epoch.Covariance));

    private static (double HorizontalM, double VerticalM)? MedianSigma(IEnumerable<EnuCovariance?> covariances)
    {
        Enu[] sigmas = [.. covariances.Select(covariance => covariance?.StandardDeviation).OfType<Enu>()];
        double Median(Func<Enu, double> part) => sigmas.Select(part).Order().ElementAt(sigmas.Length / 2);
        return sigmas.Length == 0 ? null : (Median(sigma => sigma.Horizontal), Median(sigma => sigma.Up));
    }

    private static void WriteQualities(Page page)
    {
        page.Html.Table(["Quality", "Epochs", "Share", "Horizontal σ (m)", "Vertical σ (m)"], page.Qualities.Select(quality =>
        {
            var sigma = MedianSigma(page, epoch => epoch.Quality == quality);
            int count = page.Result.Count(quality);
            string[] cells =
            [
                page.Name(quality), Words.Whole(count), Words.Percent(count, page.Epochs.Length),
                Words.Number(sigma?.HorizontalM), Words.Number(sigma?.VerticalM),
            ];
            return ((string?)quality.Colour(), cells);
        }));
        page.Html.Note(page.Result.CorrectionSource switch
        {
            CorrectionSource.Base => "Fixed: carrier phase with whole cycles resolved. Smoothed: carrier phase and code. "
                + "Code: corrected code alone. Standalone: no corrections.",
            CorrectionSource.PreciseProducts => "Precise: with precise orbits and clocks. Standalone: no corrections.",
            CorrectionSource.Sbas => "SBAS: with the corrections of an augmentation system. Standalone: no corrections.",
            _ => "Standalone: the receiver's own measurements, with the broadcast orbits and models.",
        });
    }

    private static void WriteWarnings(Markup html, DgpsResult result)
    {
        Cautions.Write(html, "Warnings", result.Warnings);
        Cautions.Write(html, "Why epochs fell short", result.Reasons().Select(each =>
            ($"{Words.Count(each.Count, "epoch")}, {each.Reason.Key().Replace('_', ' ')}", each.Reason.Describe(result.CorrectionSource))));
    }
}
