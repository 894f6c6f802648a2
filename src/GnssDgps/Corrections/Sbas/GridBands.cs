namespace GnssDgps.Corrections.Sbas;

/// <summary>An ionospheric grid point (IGP), in whole degrees. Its longitude is from -180 up to 180.</summary>
internal readonly record struct GridPoint
{
    public GridPoint(int latitudeDeg, int longitudeDeg)
    {
        LatitudeDeg = latitudeDeg;
        LongitudeDeg = ((longitudeDeg + 540) % 360) - 180;
    }

    public int LatitudeDeg { get; }

    public int LongitudeDeg { get; }
}

/// <summary>The grid points that the bits of a band's mask stand for (RTCA DO-229, A.4.4.9).</summary>
internal static class GridBands
{
    /// <summary>Bands 0 to 8 span 40° of longitude each. Band 9 is the north from 60°, and band 10 the south.</summary>
    public const int Count = 11;

    private const int NorthBand = 9;

    /// <summary>In the order of the bits.</summary>
    public static IEnumerable<GridPoint> PointsOf(int band) => band < NorthBand ? ByMeridian(band) : ByParallel(band == NorthBand ? 1 : -1);

    /// <summary>The longitude of a point at 85°. Others follow every 90° in bands 0 to 8, and every 30° in 9 and 10.</summary>
    public static int FirstPolarLongitudeDeg(int hemisphere) => hemisphere > 0 ? -180 : -140;

    private static IEnumerable<GridPoint> ByMeridian(int band)
    {
        int westDeg = -180 + (40 * band);
        for (int longitude = westDeg; longitude < westDeg + 40; longitude += 5)
        {
            for (int latitude = -85; latitude <= 85; latitude += 5)
            {
                bool exists = Math.Abs(latitude) switch
                {
                    <= 55 => true,
                    65 or 75 => longitude % 10 == 0,
                    85 => (longitude - FirstPolarLongitudeDeg(latitude)) % 90 == 0,
                    _ => false,
                };
                if (exists)
                {
                    yield return new GridPoint(latitude, longitude);
                }
            }
        }
    }

    private static IEnumerable<GridPoint> ByParallel(int hemisphere)
    {
        foreach ((int latitude, int stepDeg) in new[] { (60, 5), (65, 10), (70, 10), (75, 10), (85, 30) })
        {
            int westDeg = hemisphere < 0 && latitude == 85 ? -170 : -180;
            for (int longitude = westDeg; longitude < 180; longitude += stepDeg)
            {
                yield return new GridPoint(hemisphere * latitude, longitude);
            }
        }
    }
}
