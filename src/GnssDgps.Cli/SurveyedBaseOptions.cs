using System.CommandLine;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Input;

namespace GnssDgps.Cli;

/// <summary><c>--base-grid</c> and <c>--base-height-msl</c>: the base as a control point's sheet gives it.</summary>
internal static class SurveyedBaseOptions
{
    private const string GridName = "--base-grid";
    private const string SeaLevelName = "--base-height-msl";

    /// <summary>Above any false origin with a zone's number in front.</summary>
    private const double LargestCoordinate = 1e9;

    /// <summary>Coordinates that come back further off than this, in the grid's unit, are of no place on Earth.</summary>
    private const double RoundTripTolerance = 0.001;

    /// <summary>Declare them after the base's other options.</summary>
    /// <param name="set">The command's options.</param>
    /// <param name="namedGrid">The grid of <c>--crs</c>, if it is known before the track is.</param>
    /// <param name="textOf">The value of another option, by its name.</param>
    public static void AddSurveyedBase(this OptionSet set, Func<ParseResult, MapGrid?> namedGrid, Func<ParseResult, string, string?> textOf)
    {
        Option<string> inGrid = set.Text(GridName, "E,N,H", "The base's marker in the grid of --crs, and its height above the ellipsoid.");
        Option<bool> aboveSea = set.Flag(SeaLevelName, $"The height in --base-llh or {GridName} is above sea level; needs --geoid.");
        set.Then((parsed, options) =>
        {
            if (parsed.GetValue(inGrid) is not { } text)
            {
                return options;
            }

            if (options.BasePosition is not null || options.AveragesBasePosition || options.LocatesBasePosition)
            {
                throw new UsageException($"Give only one of {GridName}, --base-llh, --base-ecef, --base-average and --base-locate.");
            }

            MapGrid grid = namedGrid(parsed)
                ?? throw new UsageException($"{GridName} needs --crs with an EPSG code or a .prj file; 'utm' does not say which zone.");
            return options.WithBasePosition(Place(text, grid).ToEcef());
        });
        set.Then((parsed, options) =>
        {
            if (!parsed.GetValue(aboveSea))
            {
                return options;
            }

            if (options.BasePosition is not { } marker || textOf(parsed, "--base-ecef") is not null)
            {
                throw new UsageException($"{SeaLevelName} says what the height in --base-llh or {GridName} is, so it needs one of them.");
            }

            string geoid = textOf(parsed, "--geoid")
                ?? throw new UsageException($"{SeaLevelName} needs --geoid, with the geoid of the base's height system.");
            return options.WithBasePosition(marker.ToGeodetic(), GeoidGrid.Load(geoid));
        });
    }

    private static Geodetic Place(string text, MapGrid grid)
    {
        (string numbers, double metresPerHeightUnit) = WithoutHeightUnit(text.Trim(), grid);
        if (numbers.Split([',', ';', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is not [var first, var second, var third])
        {
            throw new UsageException(
                $"{GridName}: '{text}' is not three numbers, E,N,H, with points for decimals and no other separators.");
        }

        double easting = TypedValues.Number(GridName, first.TrimStart('E'), -LargestCoordinate, LargestCoordinate);
        double northing = TypedValues.Number(GridName, second.TrimStart('N'), -LargestCoordinate, LargestCoordinate);
        double heightM = TypedValues.Number(GridName, third, -1000, 20_000) * metresPerHeightUnit;
        Geodetic place = grid.Unproject(easting, northing, heightM);
        (double backEasting, double backNorthing) = grid.Project(place);
        bool isPlace = double.Hypot(backEasting - easting, backNorthing - northing) < RoundTripTolerance;
        if (!grid.Covers(place) && grid.Covers(grid.Unproject(easting: northing, northing: easting)))
        {
            throw new UsageException(
                $"{GridName}: '{text}' is outside the area of {grid}, and seems to be in the wrong order: easting comes first.");
        }

        return isPlace ? place : throw new UsageException(
            $"{GridName}: '{text}' is no place in {grid}. Check for a lost or extra digit; the unit is the {grid.UnitName}.");
    }

    /// <summary>Beside coordinates in feet, a bare height could be either, so it must say which.</summary>
    private static (string Numbers, double MetresPerUnit) WithoutHeightUnit(string text, MapGrid grid)
    {
        bool isInFeet = grid.UnitName.EndsWith("foot", StringComparison.Ordinal);
        if (isInFeet && text.EndsWith("ft", StringComparison.OrdinalIgnoreCase))
        {
            return (text[..^"ft".Length], grid.MetresPerUnit);
        }

        if (text.EndsWith('m'))
        {
            return (text[..^1], 1);
        }

        return grid.MetresPerUnit == 1 ? (text, 1) : throw new UsageException(
            $"{GridName}: the unit of {grid} is the {grid.UnitName}, so end the height with its own unit: {(isInFeet ? "ft or m" : "m")}.");
    }
}
