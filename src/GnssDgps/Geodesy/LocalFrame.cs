using System.Runtime.CompilerServices;

namespace GnssDgps.Geodesy;

/// <summary>The east, north and up axes at a point.</summary>
internal readonly struct LocalFrame
{
    private readonly double sinLongitude;
    private readonly double cosLongitude;
    private readonly double cosLatitude;

    /// <summary>Finds the latitude by two rounds of Bowring's formula, which is exact to rounding from the ground to orbit.</summary>
    public LocalFrame(Ecef origin)
    {
        const double A = Wgs84.SemiMajorAxisM, B = Wgs84.SemiMinorAxisM, E2 = Wgs84.EccentricitySquared;
        Origin = origin;
        double fromAxis = Math.Sqrt((origin.X * origin.X) + (origin.Y * origin.Y));
        (sinLongitude, cosLongitude) = Direction(origin.Y, origin.X);
        (double sin, double cos) = Direction(origin.Z, fromAxis * (1 - E2));
        for (int round = 0; round < 2; round++)
        {
            (double sinReduced, double cosReduced) = Direction(B * sin, A * cos);
            (sin, cos) = Direction(
                origin.Z + (E2 / (1 - E2) * B * sinReduced * sinReduced * sinReduced),
                Math.Max(0, fromAxis - (E2 * A * cosReduced * cosReduced * cosReduced)));
        }

        SinLatitude = sin;
        cosLatitude = cos;
        HeightM = (fromAxis * cos) + (origin.Z * sin) - (A * Math.Sqrt(1 - (E2 * sin * sin)));
    }

    public Ecef Origin { get; }

    public double HeightM { get; }

    public double SinLatitude { get; }

    public double LatitudeRad => Math.Atan2(SinLatitude, cosLatitude);

    public double LongitudeRad => Math.Atan2(sinLongitude, cosLongitude);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Enu ToEnu(Ecef vector)
    {
        double outward = (cosLongitude * vector.X) + (sinLongitude * vector.Y);
        return new Enu(
            (cosLongitude * vector.Y) - (sinLongitude * vector.X),
            (cosLatitude * vector.Z) - (SinLatitude * outward),
            (cosLatitude * outward) + (SinLatitude * vector.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ecef ToEcef(Enu vector)
    {
        double outward = (cosLatitude * vector.Up) - (SinLatitude * vector.North);
        return new Ecef(
            (cosLongitude * outward) - (sinLongitude * vector.East),
            (sinLongitude * outward) + (cosLongitude * vector.East),
            (SinLatitude * vector.Up) + (cosLatitude * vector.North));
    }

    private static (double Sin, double Cos) Direction(double y, double x)
    {
        double length = Math.Sqrt((x * x) + (y * y));
        return length > 0 ? (y / length, x / length) : (0, 1);
    }
}
