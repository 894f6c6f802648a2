using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>Where the photos were taken, how well each is placed, and which to look at.</summary>
internal static class PhotoSection
{
    /// <summary>The camera list has them all.</summary>
    private const int MostListed = 100;

    /// <summary>A photo is to be checked where its sigma is this many times the median.</summary>
    private const double TimesTheMedian = 3;

    /// <summary>The warnings that the section shows; none where there is no such section.</summary>
    public static List<Diagnostic> WarningsOf(ReportOptions options) =>
        options.Photos is { } photos && photos.Cameras.Count + photos.UnmatchedPhotos.Count > 0
            ? [.. options.PhotoWarnings, .. photos.Warnings]
            : [];

    public static void Write(Page page, PhotoSurvey survey)
    {
        // Where images were given, an event without one is no photo.
        bool hasImages = survey.UnmatchedPhotos.Count > 0 || survey.Cameras.Any(camera => camera.Photo is not null);
        CameraPosition[] photos = [.. survey.Cameras.Where(camera => !hasImages || camera.Photo is not null)];
        List<(string? Colour, string[] Cells)> doubtful = ToCheck(page, photos, survey);
        page.Html.Box("grid", () =>
        {
            page.Html.Box("card wide", () => WriteHeadline(page, photos, survey.UnmatchedPhotos.Count, doubtful.Count));
            Cautions.Write(page.Html, "Warnings about the photos", WarningsOf(page.Options));
            Map(page, photos).Write(page.Html);
            page.Html.Card("Photos to check", () => WriteDoubtful(page.Html, doubtful));
        });
    }

    private static bool IsPlaced(CameraPosition camera) => camera.Position is not null && !camera.IsPhotoAmbiguous;

    private static double? MedianSigmaM(CameraPosition[] photos, Func<Enu, double> part)
    {
        double[] sigmasM = [.. photos.Select(photo => photo.Covariance?.StandardDeviation).OfType<Enu>().Select(part).Order()];
        return sigmasM.Length == 0 ? null : sigmasM[sigmasM.Length / 2];
    }

    /// <summary>The quality that a photo should have in the mode that was asked for.</summary>
    private static SolutionQuality Wanted(Page page) => page.Result.Mode switch
    {
        ProcessingMode.Fixed => SolutionQuality.Fixed,
        _ => page.Epochs.Max(epoch => epoch.Quality),
    };

    private static void WriteHeadline(Page page, CameraPosition[] photos, int unmatched, int doubtful)
    {
        Markup html = page.Html;
        int total = photos.Length + unmatched;
        int placed = photos.Count(IsPlaced);
        void Tile(string value, string meaning) => html.Add($"<div><b>{value}</b><small>{meaning}</small></div>");
        html.Add($"<p class=\"lead\">{Words.Whole(placed)} of {Words.Count(total, "photo")} {(placed == 1 ? "is" : "are")} placed.</p>");
        html.Box("tiles", () =>
        {
            SolutionQuality wanted = Wanted(page);
            Tile(
                Words.Percent(photos.Count(photo => IsPlaced(photo) && photo.Quality == wanted), total),
                $"of photos are {page.Name(wanted)}");
            if (MedianSigmaM(photos, sigma => sigma.Horizontal) is double horizontalM)
            {
                Tile(Words.Length(horizontalM), "median horizontal σ");
                Tile(Words.Length(MedianSigmaM(photos, sigma => sigma.Up) ?? 0), "median vertical σ");
            }

            Tile(Words.Whole(doubtful), "to check");
        });
    }

    private static Plot Map(Page page, CameraPosition[] photos)
    {
        const string Title = "Photos by quality";
        CameraPosition[] located = Array.FindAll(photos, photo => photo.Position is not null);
        if (located is not [{ Position: { } origin } first, ..])
        {
            return Plot.Map(Title, "east", "north", default, default);
        }

        IEnumerable<(double X, double Y)> Points(Func<CameraPosition, bool> chosen) => located.Where(chosen)
            .Select(photo => photo.Position.GetValueOrDefault().RelativeTo(origin))
            .Select(local => (local.East, local.North));
        Extent east = Extent.Of(Points(_ => true).Select(point => point.X));
        Extent north = Extent.Of(Points(_ => true).Select(point => point.Y));
        Plot plot = Plot.Map(Title, "east", "north", east, north);
        double dotPx = located.Length < 500 ? 7 : 4;
        foreach (SolutionQuality quality in page.Qualities)
        {
            plot.Scatter(page.Name(quality), quality.Colour(), Points(photo => IsPlaced(photo) && photo.Quality == quality), dotPx);
        }

        plot.Scatter("ambiguous image", Palette.Red, Points(photo => photo.IsPhotoAmbiguous), dotPx);
        double barM = Axis.RoundStep(plot.X.Span / 7);
        plot.ScaleBar(Words.Length(barM), barM);
        plot.Note = $"Zero is {first.Label}, {Words.Place(origin)}.";
        return plot;
    }

    private static List<(string? Colour, string[] Cells)> ToCheck(Page page, CameraPosition[] photos, PhotoSurvey survey)
    {
        SolutionQuality wanted = Wanted(page);
        double usualM = MedianSigmaM(photos, sigma => sigma.Length) ?? 0;
        string? Doubt(CameraPosition photo) => photo switch
        {
            { Position: null } => photo.Reason.Key().Replace('_', ' '),
            { IsPhotoAmbiguous: true } => "may be of another event",
            _ when photo.Quality < wanted => $"only {page.Name(photo.Quality)}",
            _ when photo.Covariance?.StandardDeviation.Length > TimesTheMedian * usualM => "large σ",
            _ => null,
        };

        var rows = new List<(string? Colour, string[] Cells)>();
        foreach (CameraPosition photo in photos)
        {
            if (Doubt(photo) is { } doubt)
            {
                Enu? sigma = photo.Covariance?.StandardDeviation;
                string colour = IsPlaced(photo) ? photo.Quality.Colour() : Palette.Red;
                rows.Add((colour, [photo.Label, doubt, Words.Number(sigma?.Horizontal), Words.Number(sigma?.Up)]));
            }
        }

        rows.AddRange(survey.UnmatchedPhotos.Select(
            photo => ((string?)Palette.Red, new[] { photo.Name, "fits no event", Words.Missing, Words.Missing })));
        return rows;
    }

    private static void WriteDoubtful(Markup html, List<(string? Colour, string[] Cells)> rows)
    {
        if (rows.Count > 0)
        {
            html.Table(["Photo", "Why", "Horizontal σ (m)", "Vertical σ (m)"], rows.Take(MostListed));
        }

        html.Note(rows.Count switch
        {
            0 => "None: every photo has the quality asked for, one event, and a σ within three times the median.",
            > MostListed => $"And {Words.Whole(rows.Count - MostListed)} more. The camera list has the quality and σ of each.",
            _ => "Give these less weight in the mapping program, or leave them out.",
        });
    }
}
