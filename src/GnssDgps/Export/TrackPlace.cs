using GnssDgps.Geodesy;

namespace GnssDgps.Export;

/// <summary>A position as maps take it.</summary>
/// <param name="LatitudeDeg">Degrees north.</param>
/// <param name="LongitudeDeg">Degrees east, from -180 to 180.</param>
/// <param name="HeightM">Metres above the ellipsoid.</param>
/// <param name="UndulationM">The geoid's height above the ellipsoid; null where unknown.</param>
internal readonly record struct TrackPlace(double LatitudeDeg, double LongitudeDeg, double HeightM, double? UndulationM)
{
    public TrackPlace(Geodetic place, double? undulationM)
        : this(place.LatitudeDeg, place.LongitudeDeg, place.HeightM, undulationM)
    {
    }

    public double? SeaLevelHeightM => HeightM - UndulationM;

    /// <summary>Whether the short way to another place crosses longitude 180.</summary>
    public bool IsAcrossAntimeridianFrom(TrackPlace other) => Math.Abs(LongitudeDeg - other.LongitudeDeg) > 180;

    /// <summary>Where the straight line to a place across the antimeridian meets it, on this place's side.</summary>
    public TrackPlace AntimeridianTowards(TrackPlace other)
    {
        double before = 180 - Math.Abs(LongitudeDeg);
        double after = 180 - Math.Abs(other.LongitudeDeg);
        double share = before > 0 ? before / (before + after) : 0;
        return new TrackPlace(
            double.Lerp(LatitudeDeg, other.LatitudeDeg, share),
            Math.CopySign(180, LongitudeDeg),
            double.Lerp(HeightM, other.HeightM, share),
            UndulationM + (share * (other.UndulationM - UndulationM)));
    }
}
