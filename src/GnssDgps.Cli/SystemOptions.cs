using System.CommandLine;
using GnssDgps.Export;
using GnssDgps.Grids;
using GnssDgps.Input;

namespace GnssDgps.Cli;

/// <summary><c>--geoid</c> and <c>--crs</c>: the user's own heights and coordinates. Declare them after <see cref="SolvingOptions"/>.</summary>
internal sealed class SystemOptions(OptionSet set, Terminal terminal)
{
    private readonly Option<string> geoidFile = set.Text("--geoid", "FILE", "A geoid grid, as GeoTIFF or .gtx, for heights above sea level.");
    private readonly GridOptions grid = new(set);

    /// <summary>The files that no output may replace.</summary>
    public string[] Inputs(ParseResult parsed) => parsed.GetValue(geoidFile) is { } path ? [path, .. grid.Inputs(parsed)] : grid.Inputs(parsed);

    /// <summary>Reads the files now, so that a mistake shows before the long work. The function gives the options for a track.</summary>
    public Func<DgpsResult, ExportOptions> Read(ParseResult parsed)
    {
        GeoidGrid? geoid = parsed.GetValue(geoidFile) is { } path ? GeoidGrid.Load(path, terminal.Cancellation) : null;
        Func<DgpsResult, MapGrid?> gridOf = grid.Read(parsed, terminal);
        return result => new ExportOptions { Geoid = geoid, Grid = gridOf(result) };
    }
}
