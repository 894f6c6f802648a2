namespace GnssDgps.Reports.Drawing;

/// <summary>One figure. The SVG stretches with the page, while its strokes and its labels, which are HTML, keep their size.</summary>
internal sealed class Plot(string title, Axis x, Axis y)
{
    private const int MostLegendEntries = 16;
    private const int RowHeightPx = 15;

    private readonly List<(string Name, string Colour)> legend = [];
    private readonly List<FormattableString> paths = [];
    private readonly List<FormattableString> labels = [];

    public Axis X => x;

    public Axis Y => y;

    public string Shape { get; init; } = "";

    public int? HeightPx { get; init; }

    public bool IsWide { get; set; }

    public string Note { get; set; } = "";

    /// <summary>Lines over time on an axis that fits them.</summary>
    public static Plot Lines(
        string title, Timeline timeline, IEnumerable<(string Name, string Colour, Trace Trace)> lines, Scale scale = Scale.Fitted)
    {
        (string Name, string Colour, Trace Trace)[] all = [.. lines];
        Extent extent = all.Aggregate(Extent.Empty, (sum, line) => sum.With(line.Trace.Extent));
        Axis axis = scale == Scale.Ratio && extent.Least > 0 && extent.Most > 40 * extent.Least
            ? Axis.Logarithmic(extent)
            : Axis.Around(scale == Scale.Fitted ? extent : extent.With(0), scale == Scale.Count ? 1 : 0.001);
        var plot = new Plot(axis.IsLogarithmic ? $"{title}, logarithmic" : title, timeline.Axis, axis);
        foreach ((string name, string colour, Trace trace) in all)
        {
            (Pen line, Pen lone) = trace.Draw(plot.Y);
            plot.Draw(name, colour, line, 1.3);
            plot.Draw(name, colour, lone, 3.5);
        }

        return plot;
    }

    /// <summary>A square with the same scale on both axes, in metres or, for a large one, kilometres.</summary>
    public static Plot Map(string title, string across, string up, Extent xM, Extent yM)
    {
        double half = Math.Max(0.6 * Math.Max(xM.Span, yM.Span), 0.01);
        (double unitM, string unit) = half > 5000 ? (1000, "km") : (1, "m");
        Axis Side(Extent extent, string name)
        {
            Axis scaled = Axis.Between((extent.Middle - half) / unitM, (extent.Middle + half) / unitM);
            return new Axis(
                extent.Middle - half, extent.Middle + half, [.. scaled.Ticks.Select(tick => (tick.Value * unitM, tick.Label))], name);
        }

        return new Plot(title, Side(xM, $"{across} → and {up} ↑ ({unit})"), Side(yM, "")) { Shape = "square" };
    }

    /// <summary>One labelled row per strip, the first on top.</summary>
    public static Plot Strips(
        string title,
        Timeline timeline,
        IReadOnlyList<(string Label, Strip Strip)> rows,
        IReadOnlyList<(string Name, string Colour)> states)
    {
        var axis = new Axis(0, rows.Count, [.. rows.Select((row, i) => (rows.Count - i - 0.5, row.Label))]);
        var plot = new Plot(title, timeline.Axis, axis) { HeightPx = (RowHeightPx * rows.Count) + 2 };
        for (int state = 0; state < states.Count; state++)
        {
            var pen = new Pen();
            for (int row = 0; row < rows.Count; row++)
            {
                rows[row].Strip.Draw(pen, state, axis.Share(axis.Ticks[row].Value));
            }

            plot.Draw(states[state].Name, states[state].Colour, pen, RowHeightPx - 5, "stroke-linecap:butt");
        }

        return plot;
    }

    /// <summary>Adds a path on top of the earlier ones. Its name, if any, goes into the legend and its tooltip.</summary>
    public void Draw(string name, string colour, Pen pen, double widthPx, string style = "")
    {
        if (pen.ToString() is [_, ..] data)
        {
            paths.Add(
                $"<path stroke=\"{colour}\" stroke-width=\"{widthPx}\" style=\"{style}\" d=\"{data}\"><title>{name}</title></path>\n");
            if (name.Length > 0 && !legend.Contains((name, colour)))
            {
                legend.Add((name, colour));
            }
        }
    }

    /// <summary>Adds a cloud of points given in the axes' units.</summary>
    public void Scatter(string name, string colour, IEnumerable<(double X, double Y)> points, double widthPx, string style = "")
    {
        var dots = new Dots();
        foreach ((double across, double up) in points)
        {
            dots.Add(x.Share(across), y.Share(up));
        }

        Draw(name, colour, dots.Draw(), widthPx, style);
    }

    /// <summary>Centres text on shares of the plot's width and height.</summary>
    public void Label(string text, double across, double up, string classes = "") =>
        labels.Add($"<span class=\"at {classes}\" style=\"left:{100 * across:F2}%;top:{100 * (1 - up):F2}%\">{text}</span>");

    /// <summary>Marks zero with a cross, open in the middle so that it hides no point there.</summary>
    public void CrossHairs(string name, string colour)
    {
        double across = x.Share(0);
        double up = y.Share(0);
        Pen pen = new Pen();
        foreach ((int right, int above) in (ReadOnlySpan<(int, int)>)[(1, 0), (0, 1), (-1, 0), (0, -1)])
        {
            pen.Move(across + (0.014 * right), up + (0.014 * above)).Line(across + (0.04 * right), up + (0.04 * above));
        }

        Draw(name, colour, pen, 1.5);
    }

    public void ScaleBar(string text, double length) =>
        labels.Add($"<span class=\"scale\" style=\"width:{100 * length / x.Span:F2}%\">{text}</span>");

    public void Write(Markup html)
    {
        html.Raw(IsWide ? "<figure class=\"wide\">" : "<figure>").Add($"<figcaption>{title}</figcaption>");
        if (paths.Count == 0)
        {
            html.Raw("<p class=\"note\">No epoch has this value.</p></figure>\n");
            return;
        }

        html.Box("legend", () => WriteLegend(html));
        html.Add(
            $"<div class=\"plot {Shape}\" style=\"{(HeightPx is { } height ? FormattableString.Invariant($"height:{height}px") : "")}\">");
        html.Add($"<svg role=\"img\" aria-label=\"{title}\" viewBox=\"0 0 {Pen.Size} {Pen.Size}\" preserveAspectRatio=\"none\">");
        WriteGrid(html);
        paths.ForEach(path => html.Add(path));
        html.Raw("</svg>");
        foreach ((double value, string label) in x.Ticks)
        {
            html.Add($"<span class=\"x\" style=\"left:{100 * x.Share(value):F2}%\">{label}</span>");
        }

        foreach ((double value, string label) in y.Ticks)
        {
            html.Add($"<span class=\"y\" style=\"top:{100 * (1 - y.Share(value)):F2}%\">{label}</span>");
        }

        labels.ForEach(label => html.Add(label));
        html.Add($"<span class=\"unit\">{x.Title}</span></div>");
        if (Note.Length > 0)
        {
            html.Note(Note);
        }

        html.Raw("</figure>\n");
    }

    private void WriteLegend(Markup html)
    {
        if (legend.Count > MostLegendEntries)
        {
            html.Add($"{legend.Count} lines; point at one for its name");
            return;
        }

        legend.ForEach(entry => html.Raw("<span>").Swatch(entry.Colour).Add($"{entry.Name}</span>"));
    }

    private void WriteGrid(Markup html)
    {
        var grid = new Pen();
        foreach ((double value, _) in x.Ticks)
        {
            grid.Move(x.Share(value), 0).Line(x.Share(value), 1);
        }

        foreach ((double value, _) in y.Ticks)
        {
            grid.Move(0, y.Share(value)).Line(1, y.Share(value));
        }

        html.Add($"<path stroke=\"#e6eaee\" d=\"{grid}\"/>");
        if (Shape.Length == 0 && y.Least < 0 && y.Most > 0)
        {
            html.Add($"<path stroke=\"#9aa7b3\" d=\"{new Pen().Move(0, y.Share(0)).Line(1, y.Share(0))}\"/>");
        }
    }
}
