using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using static System.FormattableString;

namespace GnssDgps.Grids;

/// <summary>Whether a track and a grid belong together.</summary>
internal static class GridChecks
{
    public static RegionalFrame? FrameToConvertTo(MapGrid grid, RegionalFrame? chosen)
    {
        GridDatum datum = grid.Definition.Datum;
        if (chosen is { } frame)
        {
            return datum.Admits(frame) ? frame : throw new DgpsException(
                ErrorCode.GridDatumMismatch,
                $"{grid} is on the datum {datum.Name}, and the frame {RegionalDatum.Of(frame).Name} is not. Choose a grid of that frame, "
                + "or leave the frame out.");
        }

        return datum.IsGlobal ? null : datum.Frame ?? throw NoTransformation(grid);
    }

    /// <summary>Refuses positions that are better than the gap between their frame and the grid's datum.</summary>
    public static void RequireDatum(MapGrid grid, DgpsResult result)
    {
        bool isPrecise = result.HasBase || result.CorrectionSource == CorrectionSource.PreciseProducts;
        if (result.Frame is not { } frame || IsOnDatum(grid, frame) || !isPrecise)
        {
            return;
        }

        RegionalFrame? needed = FrameToConvertTo(grid, null);
        string advice = needed is { } wanted ? $"Convert it to {RegionalDatum.Of(wanted).Name}" : "Ask for no conversion";
        throw new DgpsException(
            ErrorCode.GridDatumMismatch,
            $"The track is in {frame.Name}, but {grid} is on the datum {grid.DatumName}, which may be a metre or more away. "
            + $"{advice} (WithFrame).");
    }

    public static IEnumerable<Diagnostic> Warnings(MapGrid grid, DgpsResult result)
    {
        GridDefinition definition = grid.Definition;
        IEnumerable<Geodetic> places = result.Epochs.Select(epoch => epoch.Position).OfType<Ecef>().Select(each => each.ToGeodetic());
        foreach (Geodetic place in places.Where(place => !grid.Covers(place)).Take(1))
        {
            yield return new Diagnostic(
                DiagnosticCode.OutsideArea,
                Invariant($"The track at {place.LatitudeDeg:F2}, {place.LongitudeDeg:F2} is outside the area of {grid}: ")
                + $"{definition.Area}. Distances in the grid are distorted there. Check that this is the grid and zone of the site.");
        }

        if (result.Frame is { } frame && !IsOnDatum(grid, frame))
        {
            yield return new Diagnostic(
                DiagnosticCode.GridDatumAssumed,
                $"Positions in {frame.Name} are put in {grid} with no transformation to its datum, {grid.DatumName}. "
                + "That may add a metre or two to their error.");
        }

        if (definition.CompoundName is { } compound)
        {
            yield return new Diagnostic(
                DiagnosticCode.GridHeightsUnused,
                $"Of {compound} only the horizontal part is used. Heights are in metres, "
                + "and those above sea level need that system's geoid grid (--geoid).");
        }

        if (definition.Parameters.Scale < 0)
        {
            yield return new Diagnostic(
                DiagnosticCode.GridUnusual, $"The axes of {grid} point west and south, so 'easting' holds its Y and 'northing' its X.");
        }

        if (definition.Parameters.SemiMajorAxisM != Wgs84.SemiMajorAxisM)
        {
            yield return new Diagnostic(
                DiagnosticCode.GridUnusual,
                $"The ellipsoid of {grid} is not quite that of WGS 84. Give the base by latitude and longitude or in the grid: "
                + "Earth-centred coordinates would put it centimetres off.");
        }
    }

    private static bool IsOnDatum(MapGrid grid, CoordinateFrame frame)
    {
        GridDatum datum = grid.Definition.Datum;
        RegionalFrame[] regional = Array.FindAll(Enum.GetValues<RegionalFrame>(), each => RegionalDatum.Of(each).Name == frame.Name);
        return regional is [var known] ? datum.Admits(known) : datum.IsGlobal;
    }

    private static DgpsException NoTransformation(MapGrid grid)
    {
        string advice = grid.Definition.Datum.IsEarlyNad83
            ? "Use the same grid on NAD83(2011) or NAD83(CSRS), or name one of them as the frame (--frame) if your control is on it."
            : "Use a base whose position is known on that datum, or a grid on WGS 84, such as UTM.";
        return new DgpsException(
            ErrorCode.GridDatumMismatch,
            $"Positions found from orbits are in ITRF, and no transformation is known from it to {grid.DatumName}, the datum of {grid}. "
            + $"They could be a metre or more off. {advice}");
    }
}
