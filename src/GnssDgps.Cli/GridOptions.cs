using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary><c>--crs</c>, and the base in its grid. Declare them after the options for the base, the frame and the products.</summary>
internal sealed class GridOptions
{
    private const string Utm = "utm";
    private const int LabelWidth = 16;

    private readonly Option<string> crs;

    public GridOptions(OptionSet set)
    {
        crs = set.Text("--crs", "utm|EPSG:N|FILE.prj", "A map grid, for easting and northing. The base is taken to be on its datum.");
        bool hasBase = Sibling<string>("--base-llh") is not null;
        Option<string[]>? products = Sibling<string[]>("--products");
        if (hasBase)
        {
            set.AddSurveyedBase(Named, (parsed, name) => Sibling<string>(name) is { } option ? parsed.GetValue(option) : null);
        }

        set.Then((parsed, options) => (!hasBase || options.LocatesBasePosition) && Named(parsed) is { } grid
            ? ConvertedTo(grid, options, isPrecise: hasBase || (products is not null && parsed.GetValue(products) is [_, ..]))
            : options);
    }

    /// <summary>The summary's lines about the grid; empty with none.</summary>
    public static string Summary(DgpsResult result, MapGrid? grid)
    {
        if (grid is null)
        {
            return "";
        }

        static string Line(string label, string text) => $"{label.PadRight(LabelWidth)}{text}\n";
        string Point(string label, Ecef? position) => position is { } known && grid.Project(known.ToGeodetic()) is var point
            ? Line(label, Invariant($"E {point.Easting:F4}, N {point.Northing:F4}"))
            : "";
        return Line("Grid", $"{grid}, unit: {grid.UnitName}") + Line("", grid.DatumNote(result))
            + Point("  base", result.Base?.Marker) + Point("  static", result.Static?.Position);
    }

    /// <summary>The value of the JSON summary's <c>grid</c>.</summary>
    public static JsonObject? Json(DgpsResult result, MapGrid? grid)
    {
        if (grid is null)
        {
            return null;
        }

        static double? Rounded(double value) => double.IsFinite(value) ? Math.Round(value, 4) : null;
        JsonObject? Point(Ecef? position) => position is { } known && grid.Project(known.ToGeodetic()) is var point
            ? new JsonObject { ["easting"] = Rounded(point.Easting), ["northing"] = Rounded(point.Northing) }
            : null;
        return new JsonObject
        {
            ["name"] = grid.Name,
            ["crs"] = grid.ProjName,
            ["unit"] = grid.UnitName,
            ["metres_per_unit"] = grid.MetresPerUnit,
            ["datum"] = grid.DatumName,
            ["note"] = grid.DatumNote(result),
            ["base"] = Point(result.Base?.Marker),
            ["static"] = Point(result.Static?.Position),
        };
    }

    /// <summary>The files that no output may replace.</summary>
    public string[] Inputs(ParseResult parsed) => parsed.GetValue(crs) is { } text && !IsUtm(text) && EpsgCode(text) is null ? [text] : [];

    /// <summary>Reads the grid now, so that a mistake shows before the long work. The function gives it for a track, and warns.</summary>
    public Func<DgpsResult, MapGrid?> Read(ParseResult parsed, Terminal terminal)
    {
        MapGrid? named = Named(parsed);
        bool isAskedFor = parsed.GetValue(crs) is not null;
        return result =>
        {
            MapGrid? grid = named ?? (isAskedFor ? MapGrid.UtmOf(result) : null);
            terminal.Warn(grid?.Check(result) ?? []);
            return grid;
        };
    }

    /// <summary>The grid of a track that has yet to begin, so that only the base can give <c>utm</c> its zone.</summary>
    public MapGrid? ReadForLive(ParseResult parsed, Ecef? basePosition)
    {
        if (parsed.GetValue(crs) is not { } text || !IsUtm(text))
        {
            return Named(parsed);
        }

        return basePosition is { } marker ? MapGrid.Utm(marker.ToGeodetic()) : throw new UsageException(
            $"{crs.Name} {Utm} takes its zone from the base position, so give that, or the zone's code, such as EPSG:32632.");
    }

    private static bool IsUtm(string text) => text.Trim().Equals(Utm, StringComparison.OrdinalIgnoreCase);

    /// <summary>Takes 2154, EPSG:2154 and EPSG 2154.</summary>
    private static int? EpsgCode(string text)
    {
        string bare = text.Trim();
        bare = bare.StartsWith("EPSG", StringComparison.OrdinalIgnoreCase) ? bare["EPSG".Length..].TrimStart(':', ' ') : bare;
        return int.TryParse(bare, NumberStyles.None, CultureInfo.InvariantCulture, out int code) ? code : null;
    }

    private static DgpsOptions ConvertedTo(MapGrid grid, DgpsOptions options, bool isPrecise)
    {
        try
        {
            return options.WithFrame(grid.FrameToConvertTo(options.Frame));
        }
        catch (DgpsException conflict) when (options.Frame is not null)
        {
            throw new UsageException($"--crs and --frame disagree. {conflict.Message}");
        }
        catch (DgpsException) when (!isPrecise)
        {
            // Positions good to metres lose little by it, and MapGrid.Check warns.
            return options;
        }
    }

    /// <summary>An option that the same command has declared so far.</summary>
    private Option<T>? Sibling<T>(string name) =>
        crs.Parents.OfType<Command>().SelectMany(command => command.Options).OfType<Option<T>>().FirstOrDefault(each => each.Name == name);

    /// <summary>Null with no grid, and with <c>utm</c>, whose zone is not yet known.</summary>
    private MapGrid? Named(ParseResult parsed)
    {
        if (parsed.GetValue(crs) is not { } text || IsUtm(text))
        {
            return null;
        }

        if (EpsgCode(text) is { } code)
        {
            return MapGrid.FromEpsg(code);
        }

        bool isFile = File.Exists(text) || Path.GetExtension(text).ToUpperInvariant() is ".PRJ" or ".WKT";
        return isFile
            ? MapGrid.Load(text)
            : throw new UsageException($"{crs.Name} takes {Utm}, one EPSG code such as EPSG:25832, or a .prj file, not '{text}'.");
    }
}
