using System.Globalization;
using System.IO.Compression;
using GnssDgps.Diagnostics;
using static System.FormattableString;

namespace GnssDgps.Grids;

/// <summary>
/// The extract of the EPSG Geodetic Parameter Dataset v10.076 (IOGP) that <c>make-epsg-table.py</c> writes and describes.
/// It is unpacked anew for each look-up, and so takes neither time nor memory unless a grid is asked for.
/// </summary>
internal static class EpsgTable
{
    public const string Projections = "Only transverse Mercator and Lambert conformal conic grids are supported.";

    /// <exception cref="DgpsException">The code is unknown, or is no grid that is offered.</exception>
    public static GridDefinition Grid(int code)
    {
        string key = code.ToString(CultureInfo.InvariantCulture);
        string[] row = Rows($"\t{key}\t").FirstOrDefault(each => each[1] == key && each[0] != "datum") ?? throw new DgpsException(
            ErrorCode.UnknownGrid,
            $"EPSG:{key} is no coordinate system of the EPSG dataset v10.076. Check the code, or give a .prj file.");
        string title = $"EPSG:{key} ({row[2]})";
        return row[0] switch
        {
            "grid" => Grid(row, Datum(row[3])),
            "compound" => Grid(Code(row[3])) with { CompoundName = row[2] },
            "shifted" => throw new DgpsException(ErrorCode.GridUnsupported, NeedsShift(title, Datum(row[3]).Datum.Name)),
            "lacking" => throw new DgpsException(ErrorCode.GridUnsupported, $"{title} has the projection {row[3]}. {Projections}"),
            _ => throw new DgpsException(
                ErrorCode.UnknownGrid, $"{title} is a {row[3]} system, with no easting and northing. Give a projected one, or use UTM."),
        };
    }

    /// <summary>The codes of all grids that are offered.</summary>
    public static IEnumerable<int> Offered() => Rows("").Where(row => row[0] == "grid").Select(row => Code(row[1]));

    /// <summary>The grids that are offered on a datum.</summary>
    public static IEnumerable<GridDefinition> GridsOn(EpsgDatum datum)
    {
        string key = Invariant($"{datum.Datum.EpsgCode}");
        return Rows($"\t{key}\t").Where(row => row[0] == "grid" && row[3] == key).Select(row => Grid(row, datum));
    }

    public static IEnumerable<EpsgDatum> Datums() => Rows("").TakeWhile(row => row[0] == "datum").Select(row =>
        new EpsgDatum(new GridDatum(Code(row[1]), row[2]), Number(row[3]), Number(row[4]), row[5] == "modern", [row[2], .. row[6..]]));

    public static string NeedsShift(string grid, string datum) =>
        $"{grid} is on the datum {datum}, which GNSS positions reach only through a shift grid or a local datum shift. Neither is applied "
        + "here. Use a grid on a modern datum, such as UTM, and convert the result with the mapping agency's own tool.";

    private static EpsgDatum Datum(string code) => Datums().First(each => each.Datum.EpsgCode == Code(code));

    private static GridDefinition Grid(string[] row, EpsgDatum datum)
    {
        var parameters = new ProjectionParameters
        {
            IsConic = row[4] == "lcc",
            SemiMajorAxisM = datum.SemiMajorAxisM,
            InverseFlattening = datum.InverseFlattening,
            OriginLatitudeDeg = Number(row[7]),
            OriginLongitudeDeg = Number(row[8]),
            Scale = Number(row[9]),
            FirstParallelDeg = Number(row[10]),
            SecondParallelDeg = Number(row[11]),
            FalseEastingM = Number(row[12]),
            FalseNorthingM = Number(row[13]),
        };
        var area = new GridArea(Number(row[14]), Number(row[15]), Number(row[16]), Number(row[17]));
        return new GridDefinition(row[2], datum.Datum, parameters, area)
        {
            EpsgCode = Code(row[1]),
            UnitName = row[5],
            MetresPerUnit = Number(row[6]),
        };
    }

    /// <summary>The lines that hold a text, split into fields. Splitting all of them would take most of a look-up's time.</summary>
    private static IEnumerable<string[]> Rows(string holding)
    {
        using Stream packed = typeof(EpsgTable).Assembly.GetManifestResourceStream("epsg.tsv.gz")
            ?? throw new InvalidOperationException("The EPSG table is missing from the assembly.");
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        while (reader.ReadLine() is { } line)
        {
            if (line.Contains(holding, StringComparison.Ordinal))
            {
                yield return line.Split('\t');
            }
        }
    }

    private static int Code(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}

/// <summary>A datum of the table, with its ellipsoid and all its names. A modern one is centred on the Earth to a metre or two.</summary>
internal sealed record EpsgDatum(GridDatum Datum, double SemiMajorAxisM, double InverseFlattening, bool IsModern, string[] Names);
