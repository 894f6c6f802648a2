using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Ranging;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>What became of each satellite of the selected systems, gathered in one pass over the epochs.</summary>
internal sealed class SatelliteSurvey
{
    public SatelliteSurvey(Page page, CancellationToken cancellationToken)
    {
        var found = new Dictionary<SatelliteId, SatelliteHistory>();
        bool anyCorrected = page.Result.DifferentialCount > 0;
        for (int i = 0; i < page.Epochs.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (SatelliteResult satellite in page.Epochs[i].Satellites)
            {
                if (satellite.Status == SatelliteStatus.SystemNotSelected)
                {
                    Unselected.Add(satellite.Satellite.System);
                    continue;
                }

                if (!found.TryGetValue(satellite.Satellite, out SatelliteHistory? history))
                {
                    found[satellite.Satellite] = history = new SatelliteHistory(satellite.Satellite, page.Timeline);
                }

                history.Add(i, satellite, page.Epochs[i].IsDifferential == anyCorrected);
                if (SkyPoint(satellite) is (not double.NaN, _) point)
                {
                    Dots dots = satellite.Status == SatelliteStatus.Used ? UsedSky[(int)satellite.Satellite.System] : UnusedSky;
                    dots.Add(point.X, point.Y);
                    history.LastSkyPoint = point;
                }
            }
        }

        Systems =
        [
            .. found.Values.OrderBy(history => history.Id.System)
                .ThenBy(history => history.Id.Number)
                .GroupBy(history => history.Id.System),
        ];
    }

    public IReadOnlyList<IGrouping<GnssSystem, SatelliteHistory>> Systems { get; }

    public SortedSet<GnssSystem> Unselected { get; } = [];

    /// <summary>By system.</summary>
    public Dots[] UsedSky { get; } = Array.ConvertAll(Enum.GetValues<GnssSystem>(), _ => new Dots());

    public Dots UnusedSky { get; } = new();

    /// <summary>
    /// Shares of a square with north on top, east on the right, the zenith in the middle and the horizon touching its sides.
    /// </summary>
    public static (double X, double Y) SkyPoint(double azimuthDeg, double elevationDeg)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(azimuthDeg));
        double radius = (90 - elevationDeg) / 180;
        return (0.5 + (radius * sin), 0.5 + (radius * cos));
    }

    private static (double X, double Y) SkyPoint(in SatelliteResult satellite) =>
        SkyPoint(satellite.AzimuthDeg, Math.Max(satellite.ElevationDeg, 0));
}
