using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace GnssDgps.Geodesy;

/// <summary>A point or vector in the Earth-centred, Earth-fixed frame: metres for a position, metres per second for a velocity.</summary>
/// <param name="X">Towards latitude 0, longitude 0.</param>
/// <param name="Y">Towards latitude 0, longitude 90° east.</param>
/// <param name="Z">Towards the north pole.</param>
public readonly record struct Ecef(
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double X,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double Y,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double Z)
{
    /// <summary>The vector's length.</summary>
    [JsonIgnore]
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Whether it is 6,300 to 6,400 km from the centre, as every place on the ground is.</summary>
    internal bool IsNearSurface => Length is > 6.3e6 and < 6.4e6;

    internal bool IsFinite => double.IsFinite(X + Y + Z);

    /// <summary>The sum of two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ecef operator +(Ecef left, Ecef right) => new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    /// <summary>The vector from <paramref name="right"/> to <paramref name="left"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ecef operator -(Ecef left, Ecef right) => new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    /// <summary>The vector scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ecef operator *(Ecef vector, double factor) => new(vector.X * factor, vector.Y * factor, vector.Z * factor);

    /// <summary>Latitude, longitude and height on the WGS 84 ellipsoid.</summary>
    public Geodetic ToGeodetic()
    {
        var frame = new LocalFrame(this);
        return new Geodetic(double.RadiansToDegrees(frame.LatitudeRad), double.RadiansToDegrees(frame.LongitudeRad), frame.HeightM);
    }

    /// <summary>How far east, north and up this point lies from <paramref name="origin"/>, in metres.</summary>
    public Enu RelativeTo(Ecef origin) => new LocalFrame(origin).ToEnu(this - origin);

    /// <summary>The point that lies so many metres east, north and up from this one.</summary>
    public Ecef Offset(Enu offset) => offset == default ? this : this + new LocalFrame(this).ToEcef(offset);

    /// <summary>The three components to four decimals.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{X:F4}, {Y:F4}, {Z:F4}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Ecef other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}
