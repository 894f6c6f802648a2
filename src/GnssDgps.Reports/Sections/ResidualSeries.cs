using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>One satellite's residuals of one kind.</summary>
internal sealed class ResidualSeries(Timeline timeline)
{
    private double sumOfSquares;
    private int count;

    public Trace Trace { get; } = new(timeline, columnCount: 240);

    /// <summary>NaN where there are no residuals.</summary>
    public static double RmsM(IEnumerable<ResidualSeries> series) =>
        Math.Sqrt(series.Sum(each => each.sumOfSquares) / series.Sum(each => (long)each.count));

    public void Add(int index, double residualM)
    {
        if (double.IsFinite(residualM))
        {
            Trace.Add(index, residualM);
            sumOfSquares = sumOfSquares + (residualM * residualM);
            count = count + 1;
        }
    }
}
