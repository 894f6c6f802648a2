using GnssDgps.Geodesy;
using GnssDgps.Navigation;

namespace GnssDgps.Orbits;

/// <summary>
/// Integrates a GLONASS state vector in the rotating frame (GLONASS ICD 5.1, A.3.1.2). PZ-90.11 and WGS 84 agree to centimetres.
/// </summary>
internal static class GlonassPropagator
{
    // The constants of PZ-90.
    private const double GravityM3PerS2 = 3.986004418e14;
    private const double EquatorM = 6_378_136;
    private const double J2 = 1.08262575e-3;
    private const double RotationRadPerS = 7.292115e-5;

    /// <summary>Fourth-order Runge-Kutta with this step stays within a few millimetres over half an hour.</summary>
    private const double LongestStepS = 100;

    /// <summary>
    /// The position and clock offset at so many seconds from the reference time. The broadcast clock already holds relativity.
    /// </summary>
    public static (Ecef Position, double ClockOffsetS) Evaluate(GlonassEphemeris ephemeris, double seconds)
    {
        int steps = (int)Math.Ceiling(Math.Abs(seconds) / LongestStepS);
        double step = seconds / Math.Max(steps, 1);
        double half = step / 2;
        Ecef position = ephemeris.Position;
        Ecef velocity = ephemeris.Velocity;
        Ecef lunisolar = ephemeris.Acceleration;
        for (int i = 0; i < steps; i++)
        {
            Ecef first = Acceleration(position, velocity) + lunisolar;
            Ecef secondVelocity = velocity + (first * half);
            Ecef second = Acceleration(position + (velocity * half), secondVelocity) + lunisolar;
            Ecef thirdVelocity = velocity + (second * half);
            Ecef third = Acceleration(position + (secondVelocity * half), thirdVelocity) + lunisolar;
            Ecef fourthVelocity = velocity + (third * step);
            Ecef fourth = Acceleration(position + (thirdVelocity * step), fourthVelocity) + lunisolar;
            position += (velocity + ((secondVelocity + thirdVelocity) * 2) + fourthVelocity) * (step / 6);
            velocity += (first + ((second + third) * 2) + fourth) * (step / 6);
        }

        return (position, ephemeris.ClockBiasS + (ephemeris.ClockDrift * seconds));
    }

    /// <summary>Central gravity, the Earth's oblateness, and the centrifugal and Coriolis terms.</summary>
    private static Ecef Acceleration(Ecef position, Ecef velocity)
    {
        double inverseSquare = 1 / position.Dot(position);
        double central = GravityM3PerS2 * inverseSquare * Math.Sqrt(inverseSquare);
        double oblate = 1.5 * J2 * EquatorM * EquatorM * central * inverseSquare;
        double common = -central - (oblate * (1 - (5 * position.Z * position.Z * inverseSquare)));
        return new Ecef(
            ((common + (RotationRadPerS * RotationRadPerS)) * position.X) + (2 * RotationRadPerS * velocity.Y),
            ((common + (RotationRadPerS * RotationRadPerS)) * position.Y) - (2 * RotationRadPerS * velocity.X),
            (common - (2 * oblate)) * position.Z);
    }
}
