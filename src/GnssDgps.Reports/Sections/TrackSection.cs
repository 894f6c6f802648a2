using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>Where the rover went, and how well that is known.</summary>
internal static class TrackSection
{
    private const int MostCorners = 8000;

    public static void Write(Page page) => page.Html.Box("grid", () =>
    {
        GroundTrack(page).Write(page.Html);
        page.Html.Box("stack", () =>
        {
            Plot.Lines("Height above the ellipsoid (m)", page.Timeline, page.Qualities.Select(quality =>
                (page.Name(quality), quality.Colour(),
                    page.Trace(epoch => epoch.Quality == quality ? epoch.Position?.ToGeodetic().HeightM : null)))).Write(page.Html);
            Plot.Lines(
                "Estimated standard deviation (m)",
                page.Timeline,
                [
                    ("vertical", Palette.Grey, page.Trace(epoch => epoch.Covariance?.StandardDeviation.Up)),
                    ("horizontal", Palette.Ink, page.Trace(epoch => epoch.Covariance?.StandardDeviation.Horizontal)),
                ],
                Scale.Ratio).Write(page.Html);
        });
        Qualities(page).Write(page.Html);
    });

    private static bool IsBridged(EpochSolution epoch) => epoch.Reason == EpochReason.Bridged;

    private static Plot Qualities(Page page)
    {
        // A later state covers an earlier one, so a bridge shows over any measured position and under none.
        List<(string Name, string Colour)> states = [.. page.Qualities.Select(quality => (page.Name(quality), quality.Colour()))];
        if (Array.Exists(page.Epochs, IsBridged))
        {
            states.Insert(states.Count - 1, (EpochReason.Bridged.Key(), Palette.Ink));
        }

        var strip = new Strip(page.Timeline);
        for (int i = 0; i < page.Epochs.Length; i++)
        {
            string name = IsBridged(page.Epochs[i]) ? EpochReason.Bridged.Key() : page.Name(page.Epochs[i].Quality);
            strip.Add(i, states.FindIndex(state => state.Name == name));
        }

        Plot plot = Plot.Strips("Quality over time", page.Timeline, [("", strip)], states);
        plot.IsWide = true;
        return plot;
    }

    /// <summary>Drawn in the plane that touches the Earth at the track, which has no seam at the poles or the date line.</summary>
    private static Plot GroundTrack(Page page)
    {
        EpochSolution? first = Array.Find(page.Epochs, epoch => epoch.IsDifferential)
            ?? Array.Find(page.Epochs, epoch => epoch.Position is not null);
        if (first?.Position is not { } start)
        {
            return Plot.Map("Ground track", "east", "north", default, default);
        }

        Ecef origin = page.Options.KnownPosition ?? page.Result.Static?.Position ?? start;
        (double X, double Y) Flat(Ecef position) => position.RelativeTo(origin) is var local ? (local.East, local.North) : default;
        (double X, double Y)[] track =
            Array.ConvertAll(page.Epochs, epoch => epoch.Position is { } position ? Flat(position) : (double.NaN, double.NaN));
        (double X, double Y)[] photos = [.. page.Options.PhotoMarks.Select(Flat)];
        Extent east = Extent.Of(track.Concat(photos).Select(point => point.X));
        Extent north = Extent.Of(track.Concat(photos).Select(point => point.Y));
        east = east.With(0);
        north = north.With(0);

        // A distant base would shrink the track to a dot.
        (double X, double Y)? site = page.Result.Base is { } station ? Flat(station.Marker) : null;
        bool showsBase = site is { } near
            && Math.Max(east.With(near.X).Span, north.With(near.Y).Span) <= 2.5 * Math.Max(east.Span, north.Span);
        Plot plot = Plot.Map(
            "Ground track", "east", "north", showsBase ? east.With(site!.Value.X) : east, showsBase ? north.With(site!.Value.Y) : north);
        plot.Draw("", "#cfd6dd", Route(page.Timeline, track, plot), 1);
        plot.Scatter(Words.Count(photos.Length, "photo"), Palette.Yellow, photos, 8);
        double dotPx = track.Length < 500 ? 4.5 : 3;
        foreach (SolutionQuality quality in page.Qualities)
        {
            var measured = track.Where((_, i) => page.Epochs[i].Quality == quality && !IsBridged(page.Epochs[i]));
            plot.Scatter(page.Name(quality), quality.Colour(), measured, dotPx);
        }

        plot.Scatter(EpochReason.Bridged.Key(), Palette.Ink, track.Where((_, i) => IsBridged(page.Epochs[i])), dotPx);
        if (page.Options.KnownPosition is not null)
        {
            plot.CrossHairs("known position", Palette.Ink);
        }

        double bar = Axis.RoundStep(plot.X.Span / 7);
        plot.ScaleBar(Words.Length(bar), bar);
        string originName = page.Options.KnownPosition is not null ? "known"
            : page.Result.Static is not null ? "static"
            : first.IsDifferential ? "first corrected"
            : "first";
        plot.Note = $"Zero is the {originName} position, {Words.Place(origin)}.";
        if (site is { } point)
        {
            MarkBase(plot, point, showsBase, (page.Result.Base!.Marker - origin).Length);
        }

        return plot;
    }

    private static void MarkBase(Plot plot, (double X, double Y) site, bool isInside, double distanceM)
    {
        double x = plot.X.Share(site.X);
        double y = plot.Y.Share(site.Y);
        string sign = "▲";
        if (!isInside)
        {
            double reach = Math.Max(Math.Max(Math.Abs(x - 0.5), Math.Abs(y - 0.5)), 1e-9) / 0.44;
            x = 0.5 + ((x - 0.5) / reach);
            y = 0.5 + ((y - 0.5) / reach);
            double bearingDeg = (double.RadiansToDegrees(Math.Atan2(site.X, site.Y)) + 360) % 360;
            sign = "↑↗→↘↓↙←↖".Substring((int)Math.Round(bearingDeg / 45) % 8, 1);
            plot.Note += $" The base is off the map, {Words.Length(distanceM)} away on a bearing of {Words.Number(bearingDeg, "0")}°.";
        }

        // The lower left corner holds the scale bar.
        y = x < 0.45 && y < 0.12 && !isInside ? 0.14 : y;
        plot.Label(sign, x, y, "sign");
        plot.Label("base", x, y + (y > 0.9 ? -0.05 : 0.05), "name");
    }

    /// <summary>A guide from dot to dot, coarsened until it is short enough. The dots themselves keep the outliers.</summary>
    private static Pen Route(Timeline timeline, (double X, double Y)[] track, Plot plot)
    {
        for (double tolerance = plot.X.Span / 500; ; tolerance *= 2)
        {
            Pen pen = new Pen();
            int corners = 0;
            int last = -1;
            bool broken = true;
            for (int i = 0; i < track.Length && corners <= MostCorners; i++)
            {
                (double x, double y) = track[i];
                broken |= double.IsNaN(x) || timeline.HasGapBefore(i);
                if (!double.IsNaN(x) && (last < 0 || double.Hypot(x - track[last].X, y - track[last].Y) > tolerance))
                {
                    _ = broken ? pen.Move(plot.X.Share(x), plot.Y.Share(y)) : pen.Line(plot.X.Share(x), plot.Y.Share(y));
                    corners = corners + 1;
                    last = i;
                    broken = false;
                }
            }

            if (corners <= MostCorners)
            {
                return pen;
            }
        }
    }
}
