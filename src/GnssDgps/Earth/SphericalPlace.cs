using GnssDgps.Geodesy;

namespace GnssDgps.Earth;

/// <summary>A direction from the Earth's centre, by geocentric latitude and longitude, in which the tides' formulas are written.</summary>
internal readonly struct SphericalPlace
{
    public SphericalPlace(Ecef position)
    {
        Longitude = Math.Atan2(position.Y, position.X);
        (Sin, Cos) = Math.SinCos(Math.Atan2(position.Z, double.Hypot(position.X, position.Y)));
    }

    public double Longitude { get; }

    /// <summary>The sine of the latitude.</summary>
    public double Sin { get; }

    /// <summary>The cosine of the latitude.</summary>
    public double Cos { get; }

    /// <summary>The sine of twice the latitude.</summary>
    public double SinTwice => 2 * Sin * Cos;

    /// <summary>The cosine of twice the latitude.</summary>
    public double CosTwice => (Cos * Cos) - (Sin * Sin);

    /// <summary>The Legendre polynomial of degree 2 in the sine of the latitude.</summary>
    public double Zonal => (1.5 * Sin * Sin) - 0.5;

    /// <summary>A vector whose up is radial, in Earth-fixed axes.</summary>
    public Ecef ToEcef(Enu vector)
    {
        (double sinLongitude, double cosLongitude) = Math.SinCos(Longitude);
        double outward = (Cos * vector.Up) - (Sin * vector.North);
        return new Ecef(
            (cosLongitude * outward) - (sinLongitude * vector.East),
            (sinLongitude * outward) + (cosLongitude * vector.East),
            (Sin * vector.Up) + (Cos * vector.North));
    }
}
