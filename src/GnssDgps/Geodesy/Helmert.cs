namespace GnssDgps.Geodesy;

/// <summary>
/// A similarity transformation whose seven parameters change linearly with time: EPSG method 1053, and the IERS Conventions (2010),
/// chapter 4. Rotations are of the position vector; those that EPSG gives for the coordinate frame (method 1056) have the other sign.
/// </summary>
/// <param name="EpochYear">The decimal year at which <paramref name="AtEpoch"/> holds.</param>
/// <param name="AtEpoch">The parameters at that time.</param>
/// <param name="PerYear">Their rates.</param>
internal sealed record Helmert(double EpochYear, HelmertParameters AtEpoch, HelmertParameters PerYear)
{
    public static Helmert Identity { get; } = new(0, default, default);

    public Ecef Apply(Ecef position, double year) => position + Shift(position, year);

    /// <summary>The way back. The parameters are so small that changing their signs is right to a micrometre.</summary>
    public Ecef Undo(Ecef position, double year) => position - Shift(position, year);

    private Ecef Shift(Ecef position, double year) => AtEpoch.Shift(position) + (PerYear.Shift(position) * (year - EpochYear));
}

/// <summary>Translations in millimetres, scale in parts per billion and rotations in milliarcseconds, in the order of the IERS.</summary>
internal readonly record struct HelmertParameters(double Tx, double Ty, double Tz, double Scale, double Rx, double Ry, double Rz)
{
    private const double RadiansPerMilliarcsecond = Math.PI / (180 * 3600 * 1000);

    /// <summary>What they add to a position, in metres.</summary>
    public Ecef Shift(Ecef position)
    {
        Ecef translation = new Ecef(Tx, Ty, Tz) * 1e-3;
        var rotation = new Ecef(
            (Ry * position.Z) - (Rz * position.Y),
            (Rz * position.X) - (Rx * position.Z),
            (Rx * position.Y) - (Ry * position.X));
        return translation + (position * (Scale * 1e-9)) + (rotation * RadiansPerMilliarcsecond);
    }
}
