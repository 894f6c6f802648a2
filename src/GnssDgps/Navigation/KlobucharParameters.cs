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
    double Alpha0, double Alpha1, double Alpha2, double Alpha3, double Beta0, double Beta1, double Beta2, double Beta3);
