using GnssDgps.Geodesy;

namespace GnssDgps.Products;

/// <summary>
/// A site's ocean tide loading as a BLQ file gives it. The rows are up, west and south. The columns are the tides
/// M2, S2, N2, K2, K1, O1, P1, Q1, Mf, Mm and Ssa.
/// </summary>
/// <param name="Name">The site's name.</param>
/// <param name="Position">The point on the ellipsoid that it was computed for, if the file says.</param>
/// <param name="AmplitudesM">The amplitudes, [3, 11].</param>
/// <param name="PhasesDeg">The phase lags relative to Greenwich, [3, 11].</param>
internal sealed record OceanLoadingSite(string Name, Ecef? Position, double[,] AmplitudesM, double[,] PhasesDeg)
{
    public const int Directions = 3;
    public const int Tides = 11;

    /// <summary>The IERS Conventions (2010), 7.1.2, let sites this close share their coefficients.</summary>
    private const double SharedWithinM = 10_000;

    /// <summary>The letters of a station's name that all its forms share, as KIRU and KIRU00SWE do.</summary>
    private const int NameLetters = 4;

    /// <summary>The nearest site within 10 km, else one of that name that states no position, since names are not unique.</summary>
    public static OceanLoadingSite? Find(IReadOnlyList<OceanLoadingSite> sites, string markerName, Ecef position)
    {
        Ecef ground = (position.ToGeodetic() with { HeightM = 0 }).ToEcef();
        double DistanceM(OceanLoadingSite site) => site.Position is { } known ? (known - ground).Length : double.PositiveInfinity;
        if (sites.MinBy(DistanceM) is { } nearest && DistanceM(nearest) <= SharedWithinM)
        {
            return nearest;
        }

        string name = Shortened(markerName);
        return sites.FirstOrDefault(site => site.Position is null && name.Equals(Shortened(site.Name), StringComparison.OrdinalIgnoreCase));
    }

    private static string Shortened(string name) => string.Concat(name.Trim().Take(NameLetters));
}
