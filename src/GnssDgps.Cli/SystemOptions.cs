using System.CommandLine;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Input;

namespace GnssDgps.Cli;

/// <summary>
/// <c>--geoid</c> and <c>--crs</c>: the user's own heights and coordinates. Declare them after <see cref="SolvingOptions"/>.
/// </summary>
internal sealed class SystemOptions(OptionSet set, Terminal terminal)
{
    private readonly Option<string> geoidFile =
        set.Text("--geoid", "FILE", "A geoid grid, as GeoTIFF or .gtx, for heights above sea level.");
    private readonly GridOptions grid = new(set);

    /// <summary>The files that no output may replace.</summary>
    public string[] Inputs(ParseResult parsed) =>
        parsed.GetValue(geoidFile) is { } path ? [path, .. grid.Inputs(parsed)] : grid.Inputs(parsed);

    /// <summary>The options for a track that is written as it is found.</summary>
    public ExportOptions ReadForLive(ParseResult parsed, Ecef? basePosition) =>
        new() { Geoid = Geoid(parsed), Grid = grid.ReadForLive(parsed, basePosition) };

    /// <summary>Reads the files now, so that a mistake shows before the long work. The function gives the options for a track.</summary>
    public Func<DgpsResult, ExportOptions> Read(ParseResult parsed)
    {
        GeoidGrid? geoid = Geoid(parsed);
        Func<DgpsResult, MapGrid?> gridOf = grid.Read(parsed, terminal);
        return result => new ExportOptions { Geoid = geoid, Grid = gridOf(result) };
    }

    private GeoidGrid? Geoid(ParseResult parsed) =>
        parsed.GetValue(geoidFile) is { } path ? GeoidGrid.Load(path, terminal.Cancellation) : null;
}
