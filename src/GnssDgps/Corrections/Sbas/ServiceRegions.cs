using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>Message type 27: a GEO's factors on the UDRE by where the receiver is (RTCA DO-229, A.4.4.13).</summary>
internal sealed class ServiceRegions
{
    private const int MostMessages = 8;
    private const int MostRegions = 5;

    private readonly Timeline<Part>[] partsByNumber = [.. Enumerable.Range(0, MostMessages).Select(_ => new Timeline<Part>())];
    private readonly Timeline<int> issues = new();

    public void Add(ref BitReader fields, GpsTime start)
    {
        int iods = (int)fields.Unsigned(3);

        // The number of messages in the set. Each one counts as soon as it has come.
        fields.Skip(3);
        int number = (int)fields.Unsigned(3);
        var regions = new Region[Math.Min(fields.Unsigned(3), MostRegions)];
        int priority = (int)fields.Unsigned(2);
        double inside = Mops.UdreFactors[(int)fields.Unsigned(4)];
        double outside = Mops.UdreFactors[(int)fields.Unsigned(4)];
        for (int i = 0; i < regions.Length; i++)
        {
            regions[i] = new Region(fields.Signed(8), fields.Signed(9), fields.Signed(8), fields.Signed(9), fields.Flag());
        }

        issues.Add(start, iods);
        partsByNumber[number].Add(start, new Part(iods, priority, inside, outside, regions));
    }

    /// <summary>δUDRE at a place: that of the highest priority there, and of equal priorities the lowest. 1 without the message.</summary>
    public double UdreFactor(Moment moment, in LocalFrame place)
    {
        if (issues.Latest(moment, Mops.ServiceTimeoutS) is not { } issue)
        {
            return 1;
        }

        double latitudeDeg = double.RadiansToDegrees(place.LatitudeRad);
        double longitudeDeg = double.RadiansToDegrees(place.LongitudeRad);
        Part[] parts =
        [
            .. partsByNumber.Select(timeline => timeline.Latest(moment, Mops.ServiceTimeoutS)?.Value)
                .OfType<Part>()
                .Where(part => part.Iods == issue.Value),
        ];
        Part? governing = parts.Where(part => Array.Exists(part.Regions, region => region.Contains(latitudeDeg, longitudeDeg)))
            .OrderByDescending(part => part.Priority)
            .ThenBy(part => part.Inside)
            .FirstOrDefault();
        return governing?.Inside ?? parts[0].Outside;
    }

    private sealed record Part(int Iods, int Priority, double Inside, double Outside, Region[] Regions);

    /// <summary>Two opposite corners in degrees. A triangle's third has the first's latitude and the second's longitude.</summary>
    private readonly record struct Region(double Latitude1, double Longitude1, double Latitude2, double Longitude2, bool IsQuadrangle)
    {
        public bool Contains(double latitudeDeg, double longitudeDeg)
        {
            double latitudeShare = (latitudeDeg - Latitude1) / (Latitude2 - Latitude1);
            double longitudeShare = (longitudeDeg - Longitude1) / (Longitude2 - Longitude1);
            return latitudeShare is >= 0 and <= 1 && longitudeShare is >= 0 and <= 1 && (IsQuadrangle || latitudeShare <= longitudeShare);
        }
    }
}
