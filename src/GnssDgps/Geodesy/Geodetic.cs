using System.Globalization;
using System.Text.Json.Serialization;

namespace GnssDgps.Geodesy;

/// <summary>A point by latitude, longitude and height on the WGS 84 ellipsoid.</summary>
/// <param name="LatitudeDeg">Degrees north of the equator.</param>
/// <param name="LongitudeDeg">Degrees east of Greenwich.</param>
/// <param name="HeightM">Metres above the ellipsoid, which is not sea level.</param>
public readonly record struct Geodetic(
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double LatitudeDeg,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double LongitudeDeg,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double HeightM)
{
    /// <summary>The same point in the Earth-centred frame.</summary>
    public Ecef ToEcef()
    {
        (double sinLatitude, double cosLatitude) = Math.SinCos(double.DegreesToRadians(LatitudeDeg));
        (double sinLongitude, double cosLongitude) = Math.SinCos(double.DegreesToRadians(LongitudeDeg));
        double normal = Wgs84.SemiMajorAxisM / Math.Sqrt(1 - (Wgs84.EccentricitySquared * sinLatitude * sinLatitude));
        double fromAxis = (normal + HeightM) * cosLatitude;
        return new Ecef(
            fromAxis * cosLongitude, fromAxis * sinLongitude, ((normal * (1 - Wgs84.EccentricitySquared)) + HeightM) * sinLatitude);
    }

    /// <summary>Latitude and longitude to about a millimetre, then the height.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{LatitudeDeg:F8}, {LongitudeDeg:F8}, {HeightM:F3} m");
}
