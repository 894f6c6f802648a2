namespace GnssDgps.Products.Geoids;

/// <summary>Where the nodes of a grid of latitude and longitude lie. Rows count from the south and columns from the west.</summary>
internal sealed record GridLayout(double SouthDeg, double WestDeg, double LatitudeStepDeg, double LongitudeStepDeg, int Rows, int Columns)
{
    /// <summary>The share of a cell by which a point may lie outside, since headers hold rounded steps.</summary>
    private const double EdgeCells = 0.01;

    public double NorthDeg => SouthDeg + ((Rows - 1) * LatitudeStepDeg);

    public double EastDeg => WestDeg + ((Columns - 1) * LongitudeStepDeg);

    /// <summary>Some grids have a row or column to spare around the globe.</summary>
    public bool IsOnEarth =>
        Rows >= 2 && Columns >= 2 && LatitudeStepDeg is > 1e-7 and <= 180 && LongitudeStepDeg is > 1e-7 and <= 360
        && SouthDeg >= -91 && NorthDeg <= 91 && Math.Abs(WestDeg) <= 360 && EastDeg - WestDeg <= 362;

    /// <summary>A place in rows and columns. In a grid that circles the Earth, the cell after the last column ends at the first.</summary>
    public bool TryLocate(double latitudeDeg, double longitudeDeg, out double row, out double column)
    {
        double circle = 360 / LongitudeStepDeg;
        bool circles = Columns >= circle - EdgeCells;
        row = (latitudeDeg - SouthDeg) / LatitudeStepDeg;
        column = (((longitudeDeg - WestDeg) % 360) + 360) % 360 / LongitudeStepDeg;
        column -= !circles && column > circle - EdgeCells ? circle : 0;
        int lastColumn = circles ? Columns : Columns - 1;
        bool inside = Math.Abs(latitudeDeg) <= 90 && row >= -EdgeCells && row <= Rows - 1 + EdgeCells && column <= lastColumn + EdgeCells;
        row = Math.Clamp(row, 0, Rows - 1);
        column = Math.Clamp(column, 0, lastColumn);
        return inside;
    }

    public bool Covers(double latitudeDeg, double longitudeDeg) => TryLocate(latitudeDeg, longitudeDeg, out _, out _);

    public bool Contains(GridLayout other) => Covers(other.SouthDeg, other.WestDeg) && Covers(other.NorthDeg, other.EastDeg);

    public override string ToString() =>
        FormattableString.Invariant($"latitudes {SouthDeg:0.###} to {NorthDeg:0.###} and longitudes {WestDeg:0.###} to {EastDeg:0.###}");
}
