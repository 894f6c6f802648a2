using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using static System.FormattableString;

namespace GnssDgps.Grids;

/// <summary>For points whose published height is above sea level.</summary>
public static class SeaLevel
{
    /// <summary>The same point with its height above the ellipsoid.</summary>
    /// <param name="geoid">The geoid of the height's system.</param>
    /// <param name="aboveSeaLevel">A place whose height is in metres above sea level.</param>
    /// <exception cref="InputFileException">The geoid has no value there.</exception>
    public static Geodetic ToEllipsoidal(this GeoidGrid geoid, Geodetic aboveSeaLevel)
    {
        ArgumentNullException.ThrowIfNull(geoid);
        (double latitudeDeg, double longitudeDeg, double heightM) = aboveSeaLevel;
        double undulationM = geoid.UndulationM(latitudeDeg, longitudeDeg) ?? throw new InputFileException(
            ErrorCode.GeoidUnusable,
            geoid.Name,
            null,
            Invariant($"The geoid grid has no value at latitude {latitudeDeg:F5}, longitude {longitudeDeg:F5}, ")
            + "where a height above sea level is given. Check that position, or use a grid of its region.");
        return aboveSeaLevel with { HeightM = heightM + undulationM };
    }
}
