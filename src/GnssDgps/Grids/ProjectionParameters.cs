using static System.FormattableString;

namespace GnssDgps.Grids;

/// <summary>What defines a transverse Mercator or a Lambert conic.</summary>
internal sealed record ProjectionParameters
{
    public required bool IsConic { get; init; }

    public required double SemiMajorAxisM { get; init; }

    public required double InverseFlattening { get; init; }

    public double OriginLatitudeDeg { get; init; }

    public required double OriginLongitudeDeg { get; init; }

    /// <summary>On the central meridian or the standard parallels. Negative for axes west and south: EPSG method 9808.</summary>
    public required double Scale { get; init; }

    public double FirstParallelDeg { get; init; }

    /// <summary>The same as the first where a cone has only one.</summary>
    public double SecondParallelDeg { get; init; }

    public required double FalseEastingM { get; init; }

    public required double FalseNorthingM { get; init; }

    /// <summary>Whether they give a projection at all. A cone whose parallels mirror each other would be a cylinder.</summary>
    public bool AreSound =>
        Math.Abs(Scale) is > 0.5 and < 2
        && Math.Abs(OriginLatitudeDeg) <= 90
        && Math.Max(Math.Abs(FirstParallelDeg), Math.Abs(SecondParallelDeg)) < 90
        && !(IsConic && FirstParallelDeg == -SecondParallelDeg);

    public string ToProjString(double metresPerUnit)
    {
        string method = IsConic ? Invariant($"lcc +lat_1={FirstParallelDeg} +lat_2={SecondParallelDeg}") : "tmerc";
        string axes = Scale < 0 ? "+axis=wsu" : Invariant($"+x_0={FalseEastingM} +y_0={FalseNorthingM}");
        string unit = metresPerUnit == 1 ? "+units=m" : Invariant($"+to_meter={metresPerUnit}");
        return Invariant($"+proj={method} +lat_0={OriginLatitudeDeg} +lon_0={OriginLongitudeDeg} +k_0={Math.Abs(Scale)} {axes} ")
            + Invariant($"+a={SemiMajorAxisM} +rf={InverseFlattening} {unit} +no_defs");
    }
}
