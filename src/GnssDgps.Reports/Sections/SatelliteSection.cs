using GnssDgps.Observations;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>Where the satellites were, and when each was of use.</summary>
internal static class SatelliteSection
{
    public static void Write(Page page, SatelliteSurvey survey)
    {
        Plot[] availability = [.. survey.Systems.Select(system =>
            Plot.Strips(
                $"{system.Key.Name()} availability",
                page.Timeline,
                [.. system.Select(each => (each.Id.ToString(), each.Availability))],
                SatelliteHistory.States))];
        page.Html.Box("grid", () =>
        {
            Sky(survey).Write(page.Html);
            page.Html.Box("stack", () =>
            {
                page.Html.Card("Use and fit by system", () => WriteTable(page.Html, survey));
                availability.FirstOrDefault()?.Write(page.Html);
            });
        });
        page.Grid(availability.Skip(1));
    }

    private static void WriteTable(Markup html, SatelliteSurvey survey)
    {
        string[] headings = ["System", "Seen", "Used", "Rejected", "Code RMS (m)", "Carrier RMS (m)"];
        html.Table(headings, survey.Systems.Select(system => ((string?)system.Key.Colour(), new[]
        {
            system.Key.Name(),
            Words.Whole(system.Count()),
            Words.Percent(system.Sum(each => (long)each.UsedCount), system.Sum(each => (long)each.TrackedCount)),
            Words.Whole(system.Sum(each => (long)each.RejectedCount)),
            Words.Number(ResidualSeries.RmsM(system.Select(each => each.Code)), "0.00"),
            Words.Number(ResidualSeries.RmsM(system.Select(each => each.Carrier))),
        })));
        html.Note(
            "Used is the share of tracked ranges that went into a position. Rejected counts the ranges that contradicted the rest. "
                + "The RMS is of the residuals.");
        if (survey.Unselected.Count > 0)
        {
            html.Note($"Tracked but not selected: {string.Join(", ", survey.Unselected.Select(system => system.Name()))}.");
        }
    }

    private static Plot Sky(SatelliteSurvey survey)
    {
        var plot = new Plot("Sky plot", new Axis(0, 1, []), new Axis(0, 1, []))
        {
            Shape = "square round",
            Note = "The centre is overhead and the rim is the horizon. A name stands by the end of its pass.",
        };
        SatelliteHistory[] placed = [.. survey.Systems.SelectMany(system => system).Where(each => each.LastSkyPoint is not null)];
        if (placed.Length == 0)
        {
            return plot;
        }

        var taken = new List<(double X, double Y)>();
        DrawRings(plot, taken);
        double widthPx = placed.Length > 60 ? 1.5 : 5;
        plot.Draw("not used", Palette.Grey, survey.UnusedSky.Draw(), widthPx);
        foreach (GnssSystem system in survey.Systems.Select(each => each.Key))
        {
            plot.Draw(system.Name(), system.Colour(), survey.UsedSky[(int)system].Draw(), widthPx);
        }

        foreach (SatelliteHistory satellite in placed)
        {
            Name(plot, satellite.Id, satellite.LastSkyPoint!.Value, taken);
        }

        return plot;
    }

    /// <summary>A name goes above its point or else below, and is left out where both are taken.</summary>
    public static void Name(Plot plot, SatelliteId satellite, (double X, double Y) point, List<(double X, double Y)> taken)
    {
        foreach (double up in (double[])[point.Y + 0.032, point.Y - 0.032])
        {
            if (!taken.Exists(other => Math.Abs(other.X - point.X) < 0.08 && Math.Abs(other.Y - up) < 0.038))
            {
                taken.Add((point.X, up));
                plot.Label(satellite.ToString(), point.X, up, "name");
                break;
            }
        }
    }

    public static void DrawRings(Plot plot, List<(double X, double Y)> taken)
    {
        Pen pen = new Pen().Move(0, 0.5).Line(1, 0.5).Move(0.5, 0).Line(0.5, 1);
        for (int elevationDeg = 0; elevationDeg < 90; elevationDeg += 30)
        {
            for (int azimuthDeg = 0; azimuthDeg <= 360; azimuthDeg += 3)
            {
                (double x, double y) = SatelliteSurvey.SkyPoint(azimuthDeg, elevationDeg);
                _ = azimuthDeg == 0 ? pen.Move(x, y) : pen.Line(x, y);
            }
        }

        plot.Draw("", "#cfd6dd", pen, 1);
        (string, int, int)[] labels = [("N", 0, -6), ("E", 90, -6), ("S", 180, -6), ("W", 270, -6), ("30°", 0, 30), ("60°", 0, 60)];
        foreach ((string text, int azimuthDeg, int elevationDeg) in labels)
        {
            taken.Add(SatelliteSurvey.SkyPoint(azimuthDeg, elevationDeg));
            plot.Label(text, taken[^1].X, taken[^1].Y);
        }
    }
}
