using System.Globalization;
using System.Text.Json.Serialization;

namespace GnssDgps.Navigation;

/// <summary>The broadcast coefficients of the GPS ionosphere model (IS-GPS-200, 20.3.3.5.1.7).</summary>
/// <param name="Alpha0">α0 of the amplitude, in seconds.</param>
/// <param name="Alpha1">α1 of the amplitude, in s/semicircle.</param>
/// <param name="Alpha2">α2 of the amplitude, in s/semicircle².</param>
/// <param name="Alpha3">α3 of the amplitude, in s/semicircle³.</param>
/// <param name="Beta0">β0 of the period, in seconds.</param>
/// <param name="Beta1">β1 of the period, in s/semicircle.</param>
/// <param name="Beta2">β2 of the period, in s/semicircle².</param>
/// <param name="Beta3">β3 of the period, in s/semicircle³.</param>
public sealed record KlobucharParameters(
    [property: JsonRequired] double Alpha0,
    [property: JsonRequired] double Alpha1,
    [property: JsonRequired] double Alpha2,
    [property: JsonRequired] double Alpha3,
    [property: JsonRequired] double Beta0,
    [property: JsonRequired] double Beta1,
    [property: JsonRequired] double Beta2,
    [property: JsonRequired] double Beta3)
{
    /// <summary>The eight coefficients.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"alpha {Alpha0:G5} {Alpha1:G5} {Alpha2:G5} {Alpha3:G5}, beta {Beta0} {Beta1} {Beta2} {Beta3}");
}
