using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace GnssDgps.Geodesy;

/// <summary>A vector in the local frame at some point: metres for an offset or error, metres per second for a velocity.</summary>
/// <param name="East">The eastward component.</param>
/// <param name="North">The northward component.</param>
/// <param name="Up">The component along the ellipsoid's outward normal.</param>
public readonly record struct Enu(
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double East,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double North,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double Up)
{
    /// <summary>The length of the east and north part.</summary>
    [JsonIgnore]
    public double Horizontal => Math.Sqrt((East * East) + (North * North));

    /// <summary>The vector's length.</summary>
    [JsonIgnore]
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The sum of two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator +(Enu left, Enu right) => new(left.East + right.East, left.North + right.North, left.Up + right.Up);

    /// <summary>The difference of two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator -(Enu left, Enu right) => new(left.East - right.East, left.North - right.North, left.Up - right.Up);

    /// <summary>The vector scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator *(Enu vector, double factor) => new(vector.East * factor, vector.North * factor, vector.Up * factor);

    /// <summary>The three components to three decimals.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"E {East:F3}, N {North:F3}, U {Up:F3}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Enu other) => (East * other.East) + (North * other.North) + (Up * other.Up);
}
