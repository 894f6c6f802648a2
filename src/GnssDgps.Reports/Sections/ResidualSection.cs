using GnssDgps.Observations;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>How well each satellite's measurements fit the positions.</summary>
internal static class ResidualSection
{
    public static void Write(Page page, SatelliteSurvey survey)
    {
        var plots = new List<Plot>();
        foreach (IGrouping<GnssSystem, SatelliteHistory> system in survey.Systems)
        {
            void Add(string kind, Func<SatelliteHistory, ResidualSeries> series)
            {
                if (system.Any(each => !series(each).Trace.Extent.IsEmpty))
                {
                    plots.Add(
                        Plot.Lines(
                            $"{system.Key.Name()} {kind} residuals (m)",
                            page.Timeline,
                            system.Select(each => (each.Id.ToString(), Palette.Nth(each.Id.Number), series(each).Trace))));
                }
            }

            Add("code", each => each.Code);
            Add("carrier", each => each.Carrier);
        }

        string solved = page.Result.DifferentialCount > 0 ? "corrected" : "standalone";
        page.Html.Note(plots.Count == 0
            ? "No epoch has a position, so there are no residuals."
            : $"Each used measurement less the range that the position implies, over the {solved} epochs. "
                + "Slow waves suggest reflections near an antenna.");
        page.Grid(plots);
    }
}
