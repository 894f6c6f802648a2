using System.Numerics;

namespace GnssDgps.Grids;

/// <summary>The Lambert conformal conic with one standard parallel or two: EPSG methods 9801, 9802 and 1102.</summary>
internal sealed class LambertConic : Projection
{
    /// <summary>Parallels closer than this, 0.1 m, are taken as one, since their difference would be mostly rounding.</summary>
    private const double SameParallelDeg = 1e-6;

    private readonly double coneConstant;
    private readonly double equatorRadiusM;
    private readonly double originRadiusM;

    public LambertConic(ProjectionParameters parameters)
        : base(parameters)
    {
        double first = parameters.FirstParallelDeg;
        double second = parameters.SecondParallelDeg;
        coneConstant = Math.Abs(first - second) < SameParallelDeg
            ? Math.Sin(double.DegreesToRadians(first))
            : Math.Log(ParallelRadius(first) / ParallelRadius(second)) / (IsometricLatitude(second) - IsometricLatitude(first));
        double firstRadiusM = parameters.SemiMajorAxisM * ParallelRadius(first) / coneConstant;
        equatorRadiusM = firstRadiusM * Math.Exp(coneConstant * IsometricLatitude(first));
        bool startsAtApex = Math.Abs(parameters.OriginLatitudeDeg) > 90 - SameParallelDeg;
        originRadiusM = startsAtApex ? 0 : equatorRadiusM * Math.Exp(-coneConstant * IsometricLatitude(parameters.OriginLatitudeDeg));
    }

    protected override Complex ToPlane(Complex isometric) => originRadiusM - (equatorRadiusM * Complex.Exp(-coneConstant * isometric));

    protected override Complex FromPlane(Complex plane) => Complex.Log((originRadiusM - plane) / equatorRadiusM) / -coneConstant;

    /// <summary>The distance from the Earth's axis, in semi-major axes.</summary>
    private double ParallelRadius(double latitudeDeg)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(latitudeDeg));
        return cos / Math.Sqrt(1 - (Eccentricity * Eccentricity * sin * sin));
    }
}
