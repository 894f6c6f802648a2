using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GnssDgps.Geodesy;

namespace GnssDgps.Computing;

/// <summary>An equation's three partials and its value, held in two vectors so that each operation does two at once.</summary>
internal readonly struct EquationTerms(Vector128<double> eastNorth, Vector128<double> upValue)
{
    private readonly Vector128<double> eastNorth = eastNorth;
    private readonly Vector128<double> upValue = upValue;

    public Enu Partial
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(eastNorth.GetElement(0), eastNorth.GetElement(1), upValue.GetElement(0));
    }

    public double Value => upValue.GetElement(1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EquationTerms Of(Enu partial, double value) =>
        new(Vector128.Create(partial.East, partial.North), Vector128.Create(partial.Up, value));

    /// <summary>A row begins with its partials and its value, in this order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EquationTerms Of(in FitRow row) => Unsafe.As<FitRow, EquationTerms>(ref Unsafe.AsRef(in row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EquationTerms operator +(EquationTerms left, EquationTerms right) =>
        new(left.eastNorth + right.eastNorth, left.upValue + right.upValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EquationTerms operator -(EquationTerms left, EquationTerms right) =>
        new(left.eastNorth - right.eastNorth, left.upValue - right.upValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EquationTerms operator *(EquationTerms terms, double factor) => terms.Times(Vector128.Create(factor));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EquationTerms TimesEastOf(EquationTerms other) => Times(Vector128.Shuffle(other.eastNorth, Vector128.Create(0L, 0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EquationTerms TimesNorthOf(EquationTerms other) => Times(Vector128.Shuffle(other.eastNorth, Vector128.Create(1L, 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EquationTerms TimesUpOf(EquationTerms other) => Times(Vector128.Shuffle(other.upValue, Vector128.Create(0L, 0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DotOfPartials(EquationTerms other) => Vector128.Sum(eastNorth * other.eastNorth) + (upValue * other.upValue).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private EquationTerms Times(Vector128<double> factor) => new(eastNorth * factor, upValue * factor);
}
