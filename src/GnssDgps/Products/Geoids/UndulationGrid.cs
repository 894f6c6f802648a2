using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Products.Geoids;

/// <summary>One grid of the geoid's heights above the ellipsoid.</summary>
/// <param name="Layout">Where its nodes lie.</param>
/// <param name="NodeM">The value at a row and column; NaN where there is none.</param>
/// <param name="UsesPartialCells">Whether a cell that lacks some nodes is interpolated from the others, as in PROJ's vgridshift.</param>
internal sealed record UndulationGrid(GridLayout Layout, Func<int, int, float> NodeM, bool UsesPartialCells)
{
    /// <summary>The geoid is nowhere more than 110 m from the ellipsoid, so larger values are other programs' marks for no data.</summary>
    public const float LargestM = 200;

    public static InputFileException Unusable(string name, FormattableString cause) =>
        new(ErrorCode.GeoidUnusable, name, null, cause.ToString(CultureInfo.InvariantCulture));

    /// <summary>Bilinear; null outside the grid, or where the nodes around have no value.</summary>
    public double? InterpolateM(double latitudeDeg, double longitudeDeg)
    {
        if (!Layout.TryLocate(latitudeDeg, longitudeDeg, out double row, out double column))
        {
            return null;
        }

        int south = Math.Min((int)row, Layout.Rows - 2);
        int west = Math.Min((int)column, Layout.Columns - 1);
        int east = (west + 1) % Layout.Columns;
        double up = row - south;
        double right = column - west;
        ReadOnlySpan<(int Row, int Column, double Weight)> corners =
        [
            (south, west, (1 - up) * (1 - right)), (south, east, (1 - up) * right),
            (south + 1, west, up * (1 - right)), (south + 1, east, up * right),
        ];
        double sumM = 0;
        double weight = 0;
        bool isPartial = false;
        foreach (var corner in corners)
        {
            float valueM = corner.Weight == 0 ? 0 : NodeM(corner.Row, corner.Column);
            if (Math.Abs(valueM) <= LargestM)
            {
                sumM += corner.Weight * valueM;
                weight += corner.Weight;
            }
            else
            {
                isPartial = true;
            }
        }

        return !isPartial ? sumM : UsesPartialCells && weight > 0 ? sumM / weight : null;
    }
}
