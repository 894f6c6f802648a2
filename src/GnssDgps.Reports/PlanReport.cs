using System.Text;
using GnssDgps.Observations;
using GnssDgps.Planning;
using GnssDgps.Positioning;
using GnssDgps.Reports.Drawing;
using GnssDgps.Reports.Sections;
using GnssDgps.Timing;

namespace GnssDgps.Reports;

/// <summary>Writes a plan as one HTML page with inline plots, which needs no script and no network.</summary>
public static class PlanReport
{
    /// <summary>The elevation mask of figure 6 of Ali and Montenegro (2014).</summary>
    private const int HighMaskDeg = 30;

    /// <summary>That of their figure 7.</summary>
    private const int LowMaskDeg = 5;

    /// <summary>Writes the page in UTF-8, and leaves the stream open.</summary>
    public static void Write(SkyPlan plan, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(stream);
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        var html = new Markup(writer, cancellationToken);
        Timeline timeline = TimelineOf(plan);
        HtmlReport.BeginPage(html, "GNSS plan");
        html.Add($"<p>{Words.Place(plan.Options.Site)} · {Minute(plan.Epochs[0].Time)} to {Minute(plan.Epochs[^1].Time)} UTC");
        html.Add($" · elevation mask {plan.Options.ElevationMaskDeg:0.#}°</p></header>\n<main><section><h2>When to fly</h2>\n");
        html.Box("grid", () =>
        {
            if (plan.Warnings.Count > 0)
            {
                html.Card("Warnings", () => plan.Warnings.ToList().ForEach(warning => html.Add($"<p>{warning}</p>")), "caution wide");
            }

            html.Box("stack", () =>
            {
                html.Card("Best hours", () => WriteBestHours(html, plan));
                Counts("Satellites visible", plan, timeline).Write(html);
                Dilutions(plan, timeline).Write(html);
            });
            Sky(plan).Write(html);
        });
        html.Raw("</section>\n<section><h2>With other elevation masks</h2>\n");
        foreach (int maskDeg in (int[])[HighMaskDeg, LowMaskDeg])
        {
            SkyPlan masked = plan.WithElevationMask(maskDeg, cancellationToken);
            string mask = $"mask {Words.Whole(maskDeg)}°";
            Trace line = Dop(masked, timeline, dop => dop.Position);
            Plot pdop = Plot.Lines($"PDOP, {mask}", timeline, [("PDOP", Palette.Blue, line)], Scale.Ratio);
            pdop.Note = "Lower is better. The line breaks where fewer than four satellites are left.";
            html.Box("grid", () =>
            {
                Counts($"Satellites visible, {mask}", masked, timeline).Write(html);
                pdop.Write(html);
            });
        }

        html.Add($"</section></main><footer>Made by GnssDgps {typeof(PlanReport).Assembly.GetName().Version?.ToString(3)}. ");
        html.Raw("Times are UTC. Every figure allows for the horizon given, and counts healthy satellites only.</footer></body></html>\n");
    }

    private static DateTime Utc(GpsTime time) => default(LeapSeconds).ToUtc(time);

    /// <summary>To the nearest minute.</summary>
    private static string Minute(GpsTime time) => FormattableString.Invariant($"{Utc(time.AddSeconds(30)):yyyy-MM-dd HH:mm}");

    private static Timeline TimelineOf(SkyPlan plan)
    {
        DateTime midnight = Utc(plan.Epochs[0].Time).Date;
        double[] seconds = [.. plan.Epochs.Select(epoch => (Utc(epoch.Time) - midnight).TotalSeconds)];
        return new Timeline(midnight, seconds, new Timeline(midnight, seconds).Axis with { Title = "UTC" });
    }

    private static void WriteBestHours(Markup html, SkyPlan plan)
    {
        if (plan.BestHours.Count == 0)
        {
            html.Note("No hour has enough satellites for a position throughout.");
        }
        else
        {
            static (string?, string[]) Row(PlanWindow hour) =>
                (null, [Minute(hour.Start), Minute(hour.End), Words.Number(hour.WorstPdop, "0.00"), Words.Whole(hour.FewestSatellites)]);
            html.Table(["From (UTC)", "To", "Highest PDOP", "Fewest satellites"], plan.BestHours.Select(Row));
        }

        if (plan.Unhealthy.Count > 0)
        {
            html.Note($"Left out while unhealthy: {string.Join(", ", plan.Unhealthy)}.");
        }
    }

    private static GnssSystem[] Systems(SkyPlan plan) =>
        [.. plan.Epochs.SelectMany(epoch => epoch.Satellites).Select(each => each.Satellite.System).Distinct().Order()];

    private static Plot Counts(string title, SkyPlan plan, Timeline timeline)
    {
        Trace Count(Func<SatelliteResult, bool> counts) => Trace.Of(timeline, i => plan.Epochs[i].Satellites.Count(counts));
        GnssSystem[] systems = Systems(plan) is { Length: > 1 } several ? several : [];
        var apart = systems.Select(system => (system.Name(), system.Colour(), Count(each => each.Satellite.System == system)));
        return Plot.Lines(title, timeline, [("all", Palette.Ink, Count(_ => true)), .. apart], Scale.Count);
    }

    private static Trace Dop(SkyPlan plan, Timeline timeline, Func<DilutionOfPrecision, double> part) =>
        Trace.Of(timeline, i => plan.Epochs[i].Dop is { } dop ? part(dop) : null);

    private static Plot Dilutions(SkyPlan plan, Timeline timeline) => Plot.Lines(
        "Dilution of precision",
        timeline,
        [
            ("GDOP", Palette.Purple, Dop(plan, timeline, dop => dop.Geometric)),
            ("PDOP", Palette.Blue, Dop(plan, timeline, dop => dop.Position)),
            ("HDOP", Palette.Yellow, Dop(plan, timeline, dop => dop.Horizontal)),
            ("VDOP", Palette.Orange, Dop(plan, timeline, dop => dop.Vertical)),
            ("TDOP", Palette.Green, Dop(plan, timeline, dop => dop.Time)),
        ],
        Scale.Ratio);

    private static Plot Sky(SkyPlan plan)
    {
        var plot = new Plot("Sky plot", new Axis(0, 1, []), new Axis(0, 1, []))
        {
            Shape = "square round",
            Note = "The centre is overhead and the rim is the horizon. A name stands by the end of its last pass.",
        };
        var taken = new List<(double X, double Y)>();
        SatelliteSection.DrawRings(plot, taken);
        var skyline = new Pen();
        for (int azimuthDeg = 0; azimuthDeg <= 360; azimuthDeg++)
        {
            (double x, double y) = SatelliteSurvey.SkyPoint(azimuthDeg, plan.Options.LowestElevationDeg(azimuthDeg % 360));
            _ = azimuthDeg == 0 ? skyline.Move(x, y) : skyline.Line(x, y);
        }

        plot.Draw("mask and horizon", Palette.Red, skyline, 1.5);
        static (double X, double Y) Point(SatelliteResult each) => SatelliteSurvey.SkyPoint(each.AzimuthDeg, each.ElevationDeg);
        IEnumerable<SatelliteResult> seen = plan.Epochs.SelectMany(epoch => epoch.Satellites);
        foreach (GnssSystem system in Systems(plan))
        {
            plot.Scatter(system.Name(), system.Colour(), seen.Where(each => each.Satellite.System == system).Select(Point), 2.5);
        }

        foreach (SatelliteResult last in seen.Reverse().DistinctBy(each => each.Satellite))
        {
            SatelliteSection.Name(plot, last.Satellite, Point(last), taken);
        }

        return plot;
    }
}
