using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json.Serialization;

namespace GnssDgps.Geodesy;

/// <summary>The covariance of a vector in the local frame: square metres for a position.</summary>
/// <param name="EastEast">The variance of the east component.</param>
/// <param name="NorthNorth">The variance of the north component.</param>
/// <param name="UpUp">The variance of the up component.</param>
/// <param name="EastNorth">The covariance of east and north.</param>
/// <param name="EastUp">The covariance of east and up.</param>
/// <param name="NorthUp">The covariance of north and up.</param>
public readonly record struct EnuCovariance(
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double EastEast,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double NorthNorth,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double UpUp,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double EastNorth,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double EastUp,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double NorthUp)
{
    /// <summary>One sigma along each axis.</summary>
    public Enu StandardDeviation => new(Math.Sqrt(EastEast), Math.Sqrt(NorthNorth), Math.Sqrt(UpUp));

    internal double Trace => EastEast + NorthNorth + UpUp;

    /// <summary>The outer product of a vector with itself, times a weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static EnuCovariance Outer(Enu vector, double weight)
    {
        Enu weighted = vector * weight;
        return new(
            weighted.East * vector.East, weighted.North * vector.North, weighted.Up * vector.Up,
            weighted.East * vector.North, weighted.East * vector.Up, weighted.North * vector.Up);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal EnuCovariance Plus(in EnuCovariance other) => new(
        EastEast + other.EastEast,
        NorthNorth + other.NorthNorth,
        UpUp + other.UpUp,
        EastNorth + other.EastNorth,
        EastUp + other.EastUp,
        NorthUp + other.NorthUp);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal EnuCovariance Times(double factor) => new(
        EastEast * factor, NorthNorth * factor, UpUp * factor, EastNorth * factor, EastUp * factor, NorthUp * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Enu Times(Enu vector) => new(
        (EastEast * vector.East) + (EastNorth * vector.North) + (EastUp * vector.Up),
        (EastNorth * vector.East) + (NorthNorth * vector.North) + (NorthUp * vector.Up),
        (EastUp * vector.East) + (NorthUp * vector.North) + (UpUp * vector.Up));

    /// <summary>The inverse; false unless the matrix is positive definite with digits to spare.</summary>
    /// <remarks>Not MathNet's, which allocates and is about 60 times slower at this size.</remarks>
    internal bool TryInvert(out EnuCovariance inverse)
    {
        var adjugate = new EnuCovariance(
            (NorthNorth * UpUp) - (NorthUp * NorthUp),
            (EastEast * UpUp) - (EastUp * EastUp),
            (EastEast * NorthNorth) - (EastNorth * EastNorth),
            (EastUp * NorthUp) - (EastNorth * UpUp),
            (EastNorth * NorthUp) - (EastUp * NorthNorth),
            (EastNorth * EastUp) - (EastEast * NorthUp));
        double determinant = (EastEast * adjugate.EastEast) + (EastNorth * adjugate.EastNorth) + (EastUp * adjugate.EastUp);
        inverse = adjugate.Times(1 / determinant);
        return EastEast > 0 && adjugate.UpUp > 0 && determinant > 1e-14 * Trace * Trace * Trace;
    }

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    [SuppressMessage("Style", "IDE0051", Justification = "The ToString that the compiler writes calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"EE {EastEast:G4}, NN {NorthNorth:G4}, UU {UpUp:G4}");
        builder.Append(CultureInfo.InvariantCulture, $", EN {EastNorth:G4}, EU {EastUp:G4}, NU {NorthUp:G4}");
        return true;
    }

    /// <summary>The same sigma in every direction.</summary>
    internal static EnuCovariance Isotropic(double sigmaM) => new(sigmaM * sigmaM, sigmaM * sigmaM, sigmaM * sigmaM, 0, 0, 0);
}
