using System.Numerics;

namespace GnssDgps.Grids;

/// <summary>
/// EPSG method 9807, by Krüger's series to the sixth order: Karney (2011), "Transverse Mercator with an accuracy of a few nanometers",
/// Journal of Geodesy 85.
/// </summary>
internal sealed class TransverseMercator : Projection
{
    private readonly double[] alpha;
    private readonly double rectifyingRadiusM;
    private readonly double originFromEquatorM;

    public TransverseMercator(ProjectionParameters parameters)
        : base(parameters)
    {
        double n = 1 / ((2 * parameters.InverseFlattening) - 1);
        double Series(int firstPower, params double[] factors) => factors.Select((factor, i) => factor * Math.Pow(n, firstPower + i)).Sum();
        alpha =
        [
            Series(1, 1.0 / 2, -2.0 / 3, 5.0 / 16, 41.0 / 180, -127.0 / 288, 7891.0 / 37800),
            Series(2, 13.0 / 48, -3.0 / 5, 557.0 / 1440, 281.0 / 630, -1983433.0 / 1935360),
            Series(3, 61.0 / 240, -103.0 / 140, 15061.0 / 26880, 167603.0 / 181440),
            Series(4, 49561.0 / 161280, -179.0 / 168, 6601661.0 / 7257600),
            Series(5, 34729.0 / 80640, -3418889.0 / 1995840),
            Series(6, 212378941.0 / 319334400),
        ];
        rectifyingRadiusM = parameters.SemiMajorAxisM / (1 + n) * Series(0, 1, 0, 1.0 / 4, 0, 1.0 / 64, 0, 1.0 / 256);
        originFromEquatorM = FromEquator(IsometricLatitude(parameters.OriginLatitudeDeg)).Real;
    }

    protected override Complex ToPlane(Complex isometric) => FromEquator(isometric) - originFromEquatorM;

    protected override Complex FromPlane(Complex plane)
    {
        Complex rectified = (plane + originFromEquatorM) / rectifyingRadiusM;
        Complex spherical = rectified;
        for (int round = 0; round < Rounds; round++)
        {
            spherical = rectified - Harmonics(spherical);
        }

        double sinhEast = Math.Sinh(spherical.Imaginary);
        double cosNorth = Math.Cos(spherical.Real);
        return new Complex(Math.Asinh(Math.Sin(spherical.Real) / double.Hypot(sinhEast, cosNorth)), Math.Atan2(sinhEast, cosNorth));
    }

    private Complex FromEquator(Complex isometric)
    {
        double tanLatitude = Math.Sinh(isometric.Real);
        (double sinLongitude, double cosLongitude) = Math.SinCos(isometric.Imaginary);
        var spherical = new Complex(
            Math.Atan2(tanLatitude, cosLongitude), Math.Asinh(sinLongitude / double.Hypot(tanLatitude, cosLongitude)));
        return (spherical + Harmonics(spherical)) * rectifyingRadiusM;
    }

    /// <summary>What the ellipsoid adds to the projection of the conformal sphere.</summary>
    private Complex Harmonics(Complex spherical)
    {
        Complex sum = Complex.Zero;
        for (int i = 0; i < alpha.Length; i++)
        {
            sum += alpha[i] * Complex.Sin(2 * (i + 1) * spherical);
        }

        return sum;
    }
}
