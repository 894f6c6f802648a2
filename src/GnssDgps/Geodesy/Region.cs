namespace GnssDgps.Geodesy;

/// <summary>A part of the Earth, bounded by lines that are straight in latitude and longitude.</summary>
/// <param name="name">What a sentence calls it.</param>
/// <param name="corners">In degrees and in order. Longitudes go on below -180 where it crosses the antimeridian.</param>
internal sealed class Region(string name, (double Latitude, double Longitude)[] corners)
{
    public string Name => name;

    public static Region Box(string name, double southDeg, double northDeg, double westDeg, double eastDeg) =>
        new(name, [(southDeg, westDeg), (southDeg, eastDeg), (northDeg, eastDeg), (northDeg, westDeg)]);

    public bool Contains(Geodetic place) =>
        Contains(place.LatitudeDeg, place.LongitudeDeg) || Contains(place.LatitudeDeg, place.LongitudeDeg - 360);

    /// <summary>A line due east from a point inside crosses the outline an odd number of times.</summary>
    private bool Contains(double latitudeDeg, double longitudeDeg)
    {
        int crossings = 0;
        for (int i = 0; i < corners.Length; i++)
        {
            var from = corners[i];
            var to = corners[(i + 1) % corners.Length];
            if ((from.Latitude > latitudeDeg) != (to.Latitude > latitudeDeg))
            {
                double share = (latitudeDeg - from.Latitude) / (to.Latitude - from.Latitude);
                crossings += double.Lerp(from.Longitude, to.Longitude, share) > longitudeDeg ? 1 : 0;
            }
        }

        return int.IsOddInteger(crossings);
    }
}
