using GnssDgps.Geodesy;

namespace GnssDgps.Antennas;

/// <summary>The vector algebra of antennas' axes.</summary>
internal static class Directions
{
    public static Ecef Cross(Ecef left, Ecef right) => new(
        (left.Y * right.Z) - (left.Z * right.Y),
        (left.Z * right.X) - (left.X * right.Z),
        (left.X * right.Y) - (left.Y * right.X));

    public static Ecef Unit(Ecef vector) => vector * (1 / vector.Length);
}
