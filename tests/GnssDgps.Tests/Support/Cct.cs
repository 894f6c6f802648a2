using System.Globalization;
using GnssDgps.Geodesy;

namespace GnssDgps.Tests.Support;

/// <summary>PROJ's converter of coordinates.</summary>
internal static class Cct
{
    /// <summary>Applies EPSG operations in turn, given as codes with spaces between. A minus runs one backwards.</summary>
    public static Ecef[] Transform(IEnumerable<(Ecef Position, double Year)> points, string operations)
    {
        using var folder = new TempFolder();
        string text = string.Concat(points.Select(point =>
            FormattableString.Invariant($"{point.Position.X:F6} {point.Position.Y:F6} {point.Position.Z:F6} {point.Year:F6}\n")));
        foreach (string code in operations.Split(' '))
        {
            string[] direction = code.StartsWith('-') ? ["-I"] : [];
            string input = folder.Write("in.txt", text);
            text = ExternalProgram.Run("cct", [.. direction, "-d", "6", $"EPSG:{code.TrimStart('-')}", input]).Output;
        }

        return [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Parse)];
    }

    private static Ecef Parse(string line)
    {
        string[] fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        double Field(int index) => double.Parse(fields[index], CultureInfo.InvariantCulture);
        return new Ecef(Field(0), Field(1), Field(2));
    }
}
