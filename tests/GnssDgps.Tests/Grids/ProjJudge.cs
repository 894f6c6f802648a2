using System.Text;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using static System.FormattableString;

namespace GnssDgps.Tests.Grids;

/// <summary>Has PROJ judge grids. Its <c>gie</c> does what <c>cs2cs</c> does, for many systems in one run.</summary>
internal static class ProjJudge
{
    private const int PlacesPerGrid = 5;

    /// <summary>The <c>+init</c> form of a code has easting first, whatever the official order.</summary>
    public static string System(int code) => Invariant($"+init=epsg:{code}");

    public static Geodetic[] PlacesIn(GridArea area, Random random) => [.. Enumerable.Range(0, PlacesPerGrid).Select(_ => new Geodetic(
        double.Lerp(area.SouthDeg, area.NorthDeg, random.NextDouble()),
        Math.IEEERemainder(area.WestDeg + (area.WidthDeg * random.NextDouble()), 360),
        0))];

    /// <summary>Each grid must be within 1 mm of PROJ's system at seeded places in its area.</summary>
    public static void ShouldAgree((MapGrid Grid, string System)[] pairs)
    {
        var random = new Random(15);
        var script = new StringBuilder("<gie>\nuse_proj4_init_rules true\n");
        foreach ((MapGrid grid, string system) in pairs)
        {
            // A source with no datum is not shifted.
            script.Append("crs_src +proj=longlat +ellps=GRS80 +type=crs\ncrs_dst ").Append(system).Append(" +type=crs\ntolerance 1 mm\n");
            foreach (Geodetic place in PlacesIn(grid.Definition.Area, random))
            {
                (double easting, double northing) = grid.Project(place);
                script.Append(Invariant($"accept {place.LongitudeDeg:F12} {place.LatitudeDeg:F12}\nexpect {easting:F6} {northing:F6}\n"));
            }
        }

        using var folder = new TempFolder();
        string verdict = ExternalProgram.Run("gie", [folder.Write("grids.gie", script + "</gie>\n")]).Output;
        verdict.Should().MatchRegex(Invariant($"total: +{pairs.Length * PlacesPerGrid} tests succeeded, +0 tests skipped, +0 tests"));
    }
}
