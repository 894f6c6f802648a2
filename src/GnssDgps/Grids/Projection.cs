using System.Numerics;

namespace GnssDgps.Grids;

/// <summary>
/// A conformal projection: a function of the isometric latitude and the longitude from the central meridian.
/// The methods are those of IOGP Guidance Note 7-2, "Coordinate Conversions and Transformations including Formulas".
/// </summary>
internal abstract class Projection
{
    /// <summary>Each round of the iterations here gains two digits or more.</summary>
    protected const int Rounds = 10;

    private readonly ProjectionParameters parameters;

    protected Projection(ProjectionParameters parameters)
    {
        this.parameters = parameters;
        double flattening = 1 / parameters.InverseFlattening;
        Eccentricity = Math.Sqrt(flattening * (2 - flattening));
    }

    protected double Eccentricity { get; }

    public static Projection Of(ProjectionParameters parameters) =>
        parameters.IsConic ? new LambertConic(parameters) : new TransverseMercator(parameters);

    public (double EastingM, double NorthingM) Project(double latitudeDeg, double longitudeDeg)
    {
        double fromMeridian = double.DegreesToRadians(Math.IEEERemainder(longitudeDeg - parameters.OriginLongitudeDeg, 360));
        Complex plane = ToPlane(new Complex(IsometricLatitude(latitudeDeg), fromMeridian)) * parameters.Scale;
        return (parameters.FalseEastingM + plane.Imaginary, parameters.FalseNorthingM + plane.Real);
    }

    public (double LatitudeDeg, double LongitudeDeg) Unproject(double eastingM, double northingM)
    {
        var plane = new Complex(northingM - parameters.FalseNorthingM, eastingM - parameters.FalseEastingM);
        Complex isometric = FromPlane(plane / parameters.Scale);
        double latitude = 0;
        for (int round = 0; round < Rounds; round++)
        {
            latitude = Math.Atan(Math.Sinh(isometric.Real + (Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude)))));
        }

        double longitudeDeg = parameters.OriginLongitudeDeg + double.RadiansToDegrees(isometric.Imaginary);
        return (double.RadiansToDegrees(latitude), Math.IEEERemainder(longitudeDeg, 360));
    }

    /// <summary>From isometric latitude + i longitude, in radians, to north + i east of the origin, in metres at a scale of 1.</summary>
    protected abstract Complex ToPlane(Complex isometric);

    protected abstract Complex FromPlane(Complex plane);

    protected double IsometricLatitude(double latitudeDeg)
    {
        double latitude = double.DegreesToRadians(latitudeDeg);
        return Math.Asinh(Math.Tan(latitude)) - (Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude)));
    }
}
