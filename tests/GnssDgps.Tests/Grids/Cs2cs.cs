using System.Globalization;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using static System.FormattableString;

namespace GnssDgps.Tests.Grids;

/// <summary>PROJ's view of a grid.</summary>
internal static class Cs2cs
{
    /// <summary>Projects from the system's own geographic one, so with no datum shift. The axes are in the system's own order.</summary>
    public static (double First, double Second)[] Project(string system, IEnumerable<Geodetic> places)
    {
        using var folder = new TempFolder();
        string input = folder.Write("in.txt", string.Concat(places.Select(place => Invariant($"{place.LatitudeDeg:F12} {place.LongitudeDeg:F12}\n"))));
        (int exitCode, string output, string error) = ExternalProgram.Run("cs2cs", ["-d", "5", "-I", system], input);
        exitCode.Should().Be(0, error);
        return [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t', ' ')).Select(
            words => (double.Parse(words[0], CultureInfo.InvariantCulture), double.Parse(words[1], CultureInfo.InvariantCulture)))];
    }

    public static Geodetic[] PlacesIn(GridArea area, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 5).Select(_ => new Geodetic(
            double.Lerp(area.SouthDeg, area.NorthDeg, random.NextDouble()),
            Math.IEEERemainder(area.WestDeg + (area.WidthDeg * random.NextDouble()), 360),
            0))];
    }
}
