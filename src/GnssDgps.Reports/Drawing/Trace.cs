namespace GnssDgps.Reports.Drawing;

/// <summary>
/// A line over time, thinned to the lowest and highest sample in each column of the plot, so that every spike stays. It breaks where
/// samples are missing.
/// </summary>
internal sealed class Trace(Timeline timeline, int columnCount = 600)
{
    private readonly List<Column> columns = [];
    private int lastIndex = -2;

    public Extent Extent { get; private set; } = Extent.Empty;

    public static Trace Of(Timeline timeline, Func<int, double?> value)
    {
        var trace = new Trace(timeline);
        for (int i = 0; i < timeline.Count; i++)
        {
            trace.Add(i, value(i) ?? double.NaN);
        }

        return trace;
    }

    /// <summary>Takes samples in the timeline's order. A value that is not finite is missing.</summary>
    public void Add(int index, double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        (double X, double Value) point = (timeline.Share(index), value);
        int number = (int)(point.X * columnCount);
        if (columns.Count == 0 || columns[^1].Number != number)
        {
            columns.Add(new Column(number, index > lastIndex + 1 || timeline.HasGapBefore(index), point, point));
        }
        else if (value < columns[^1].Low.Value)
        {
            columns[^1] = columns[^1] with { Low = point };
        }
        else if (value >= columns[^1].High.Value)
        {
            columns[^1] = columns[^1] with { High = point };
        }

        lastIndex = index;
        Extent = Extent.With(value);
    }

    /// <summary>The line, and apart from it the samples that stand alone, which a thin line would hide.</summary>
    public (Pen Line, Pen Lone) Draw(Axis axis)
    {
        Pen line = new Pen();
        Pen lone = new Pen();
        for (int i = 0; i < columns.Count; i++)
        {
            Column column = columns[i];
            var (first, second) = column.Low.X <= column.High.X ? (column.Low, column.High) : (column.High, column.Low);
            Pen pen = column.Starts && first == second && (i == columns.Count - 1 || columns[i + 1].Starts) ? lone : line;
            (column.Starts ? pen.Move(first.X, axis.Share(first.Value)) : pen.Line(first.X, axis.Share(first.Value)))
                .Line(second.X, axis.Share(second.Value));
        }

        return (line, lone);
    }

    private readonly record struct Column(int Number, bool Starts, (double X, double Value) Low, (double X, double Value) High);
}
