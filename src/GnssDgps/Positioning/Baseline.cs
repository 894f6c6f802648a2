using System.Globalization;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning;

/// <summary>The vector from a moving base's marker to the rover's, at one epoch. Immutable.</summary>
public sealed class Baseline
{
    /// <summary>The sigma of an angle that may be anything: that of a uniform one.</summary>
    private const double UnknownAngleSigmaDeg = 104;

    internal Baseline(Enu vectorM, EnuCovariance covariance)
    {
        VectorM = vectorM;
        Covariance = covariance;
    }

    /// <summary>In the base's horizon.</summary>
    public Enu VectorM { get; }

    /// <summary>Its covariance in square metres. The error in the base's own position is not in the vector.</summary>
    public EnuCovariance Covariance { get; }

    /// <summary>Clockwise from true north, from 0 up to 360.</summary>
    public double HeadingDeg => (double.RadiansToDegrees(Math.Atan2(VectorM.East, VectorM.North)) + 360) % 360;

    /// <summary>Positive where the rover is above the base's horizon.</summary>
    public double PitchDeg => double.RadiansToDegrees(Math.Atan2(VectorM.Up, VectorM.Horizontal));

    /// <summary>The heading's standard deviation. It is at most 104°, which says that the heading is unknown.</summary>
    public double HeadingSigmaDeg => SigmaDeg(new Enu(VectorM.North, -VectorM.East, 0), VectorM.Horizontal);

    /// <summary>The pitch's standard deviation, with the same limit.</summary>
    public double PitchSigmaDeg =>
        SigmaDeg(new Enu(-VectorM.East * VectorM.Up, -VectorM.North * VectorM.Up, Math.Pow(VectorM.Horizontal, 2)), VectorM.Length);

    /// <summary>The standard deviation along a direction, which need not be a unit vector.</summary>
    internal double SigmaAlongM(Enu direction) => Math.Sqrt(direction.Dot(Covariance.Times(direction))) / direction.Length;

    /// <summary>The length, heading and pitch.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{VectorM.Length:F3} m, heading {HeadingDeg:F2}°, pitch {PitchDeg:F2}°");

    private double SigmaDeg(Enu across, double leverM) =>
        double.RadiansToDegrees(SigmaAlongM(across) / leverM) is var sigmaDeg and < UnknownAngleSigmaDeg ? sigmaDeg : UnknownAngleSigmaDeg;
}
