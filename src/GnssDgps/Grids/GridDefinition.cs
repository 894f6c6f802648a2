using GnssDgps.Geodesy;
using static System.FormattableString;

namespace GnssDgps.Grids;

/// <summary>A grid as the EPSG table or a .prj file gives it.</summary>
internal sealed record GridDefinition(string Name, GridDatum Datum, ProjectionParameters Parameters, GridArea Area)
{
    public int? EpsgCode { get; init; }

    public string UnitName { get; init; } = "metre";

    public double MetresPerUnit { get; init; } = 1;

    /// <summary>The name of the system with heights whose horizontal part this is, if that was asked for.</summary>
    public string? CompoundName { get; init; }

    /// <summary>Whether it has another grid's unit, and its coordinates to a millimetre at two corners of that grid's area.</summary>
    public bool HasCoordinatesOf(GridDefinition other)
    {
        bool Agree(double latitudeDeg, double longitudeDeg)
        {
            (double EastingM, double NorthingM) own = Projection.Of(Parameters).Project(latitudeDeg, longitudeDeg);
            (double EastingM, double NorthingM) others = Projection.Of(other.Parameters).Project(latitudeDeg, longitudeDeg);
            return double.Hypot(own.EastingM - others.EastingM, own.NorthingM - others.NorthingM) < 0.001;
        }

        return UnitName == other.UnitName
            && Agree(other.Area.SouthDeg, other.Area.WestDeg)
            && Agree(other.Area.NorthDeg, other.Area.EastDeg);
    }
}

/// <summary>The bounds of an area of use. West is greater than east where it crosses the antimeridian.</summary>
internal readonly record struct GridArea(double SouthDeg, double NorthDeg, double WestDeg, double EastDeg)
{
    /// <summary>How far outside a place may lie with no warning: about 10 km, since a survey may well cross a zone's edge.</summary>
    private const double MarginDeg = 0.1;

    public double WidthDeg => EastDeg >= WestDeg ? EastDeg - WestDeg : EastDeg - WestDeg + 360;

    public bool Contains(Geodetic place) =>
        place.LatitudeDeg >= SouthDeg - MarginDeg
        && place.LatitudeDeg <= NorthDeg + MarginDeg
        && Math.Abs(Math.IEEERemainder(place.LongitudeDeg - WestDeg - (WidthDeg / 2), 360)) <= (WidthDeg / 2) + MarginDeg;

    public override string ToString() =>
        Invariant($"latitudes {SouthDeg:0.##} to {NorthDeg:0.##} and longitudes {WestDeg:0.##} to {EastDeg:0.##}");
}
