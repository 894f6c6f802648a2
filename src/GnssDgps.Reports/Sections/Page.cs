using GnssDgps.Corrections;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Reports.Drawing;
using GnssDgps.Timing;

namespace GnssDgps.Reports.Sections;

/// <summary>What every section needs: the result, its timeline and where to write.</summary>
internal sealed class Page
{
    private readonly GpsTime midnight;

    public Page(Markup html, DgpsResult result, ReportOptions options)
    {
        Html = html;
        Result = result;
        Options = options;
        Epochs = [.. result.Epochs];
        midnight = GpsTime.FromCalendar(Epochs[0].Time.ToCalendar().Date);
        Timeline = TimelineOf(Epochs.Select(epoch => epoch.Time), null);
    }

    public Markup Html { get; }

    public DgpsResult Result { get; }

    public ReportOptions Options { get; }

    public EpochSolution[] Epochs { get; }

    public Timeline Timeline { get; }

    /// <summary>The qualities that the run could give, best first.</summary>
    public IEnumerable<SolutionQuality> Qualities =>
        Palette.Qualities.Where(quality => Result.HasBase || quality < SolutionQuality.Code || Result.Count(quality) > 0);

    /// <summary>Whether the run had corrections, from a base or another source.</summary>
    public bool IsCorrected => Result.CorrectionSource != CorrectionSource.None;

    /// <summary>A quality as the CSV names it. SBAS and precise epochs that fell back on code are marked.</summary>
    public string Name(SolutionQuality quality)
    {
        bool fellBack = !Result.HasBase && quality == SolutionQuality.Code && Result.Mode != ProcessingMode.Code;
        return quality.Key(Result.CorrectionSource) + (fellBack ? " (code)" : "");
    }

    /// <summary>Whether an epoch has the kind of position asked for: a corrected one, or any where there is no base.</summary>
    public bool IsSolved(EpochSolution epoch) => Result.HasBase ? epoch.IsDifferential : epoch.Position is not null;

    public double Seconds(GpsTime time) => time - midnight;

    public Timeline TimelineOf(IEnumerable<GpsTime> times, Axis? axis) => new(midnight.ToCalendar(), [.. times.Select(Seconds)], axis);

    public Trace Trace(Func<EpochSolution, double?> value) => Drawing.Trace.Of(Timeline, index => value(Epochs[index]));

    /// <summary>Writes plots two abreast; an odd one out takes the whole width.</summary>
    public void Grid(params IEnumerable<Plot> plots) => Html.Box("grid", () =>
    {
        Plot[] all = [.. plots];
        for (int i = 0; i < all.Length; i++)
        {
            all[i].IsWide = i == all.Length - 1 && i % 2 == 0;
            all[i].Write(Html);
        }
    });
}
