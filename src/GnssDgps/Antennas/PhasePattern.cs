using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Antennas;

/// <summary>
/// The angles at which an entry gives variations: zenith angles along a row, and a row per azimuth from 0° to 360°, or one row for all.
/// </summary>
internal readonly record struct PatternGrid(double FirstZenithDeg, double ZenithStepDeg, int Columns, int Rows);

/// <summary>An antenna's calibration at one frequency.</summary>
/// <param name="System">The constellation that it was made for.</param>
/// <param name="Band">The RINEX band digit.</param>
/// <param name="OffsetM">From the antenna reference point to the mean phase centre.</param>
/// <param name="Grid">The angles of the variations.</param>
/// <param name="VariationsM">The variations, row by row.</param>
internal sealed record PhasePattern(GnssSystem System, int Band, Enu OffsetM, PatternGrid Grid, double[] VariationsM)
{
    /// <summary>
    /// How much longer a range from a direction is than that to the reference point (ANTEX 1.4, section 3): the variation, less the offset
    /// along the line of sight. Azimuth runs from north to east. Beyond the grid's last zenith angle, its value there holds.
    /// </summary>
    public double RangeM(Enu direction)
    {
        double zenithDeg = double.RadiansToDegrees(Math.Acos(Math.Clamp(direction.Up, -1, 1)));
        double column = Column(zenithDeg);
        if (Grid.Rows == 1)
        {
            return Along(0, column) - OffsetM.Dot(direction);
        }

        double turns = Math.Atan2(direction.East, direction.North) / Math.Tau;
        double row = (turns < 0 ? turns + 1 : turns) * (Grid.Rows - 1);
        int before = Math.Min((int)row, Grid.Rows - 2);
        return double.Lerp(Along(before, column), Along(before + 1, column), row - before) - OffsetM.Dot(direction);
    }

    /// <summary>The variation in a pattern of one row, at an angle from the antenna's axis.</summary>
    public double VariationM(double zenithDeg) => Along(0, Column(zenithDeg));

    private double Column(double zenithDeg) => Math.Clamp((zenithDeg - Grid.FirstZenithDeg) / Grid.ZenithStepDeg, 0, Grid.Columns - 1);

    private double Along(int row, double column)
    {
        int before = (int)column;
        int start = row * Grid.Columns;
        return double.Lerp(VariationsM[start + before], VariationsM[start + Math.Min(before + 1, Grid.Columns - 1)], column - before);
    }
}
