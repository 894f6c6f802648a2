using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using static System.FormattableString;

namespace GnssDgps.Grids;

/// <summary>The zones of UTM, 6° wide everywhere as EPSG defines them, so without the military grid's exceptions near Norway.</summary>
internal static class UtmZones
{
    private const int WidthDeg = 6;
    private const int Count = 60;
    private const double NorthLimitDeg = 84;
    private const double SouthLimitDeg = -80;

    public static GridDefinition At(Geodetic place, GridDatum datum)
    {
        if (!double.IsFinite(place.LatitudeDeg + place.LongitudeDeg))
        {
            throw new DgpsException(ErrorCode.UnknownGrid, "A UTM zone needs a latitude and a longitude that are numbers.");
        }

        int zone = ((int)((Math.IEEERemainder(place.LongitudeDeg, 360) + 180) / WidthDeg) % Count) + 1;
        bool south = place.LatitudeDeg < 0;
        double westDeg = ((zone - 1) * WidthDeg) - 180;
        var parameters = new ProjectionParameters
        {
            IsConic = false,
            SemiMajorAxisM = Wgs84.SemiMajorAxisM,
            InverseFlattening = 1 / Wgs84.Flattening,
            OriginLongitudeDeg = westDeg + (WidthDeg / 2.0),
            Scale = 0.9996,
            FalseEastingM = 500_000,
            FalseNorthingM = south ? 10_000_000 : 0,
        };
        var area = new GridArea(south ? SouthLimitDeg : 0, south ? 0 : NorthLimitDeg, westDeg, westDeg + WidthDeg);
        return new GridDefinition(Invariant($"{datum.Name} / UTM zone {zone}{(south ? 'S' : 'N')}"), datum, parameters, area)
        {
            EpsgCode = datum.IsGlobal ? (south ? 32700 : 32600) + zone : null,
        };
    }
}
