using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>What <see cref="KeplerFields"/> and <see cref="GlonassFields"/> share.</summary>
internal static class BroadcastValues
{
    /// <summary>A time of zero that lies further than this from its ephemeris was not filled in.</summary>
    private const int LongestLeadS = 4 * 3600;

    /// <summary>When a message was sent. An unknown time is given as 0.9999e9, or as a zero that lies far from the ephemeris.</summary>
    public static GpsTime? Transmission(GpsTime reading, double seconds, int periodSeconds)
    {
        bool isUnknown = Exceeds(2.0 * GpsTime.SecondsPerWeek, seconds)
            || (seconds == 0 && Math.Abs(reading.NearestWith(0, periodSeconds) - reading) > LongestLeadS);
        return isUnknown ? null : reading.NearestWith(seconds, periodSeconds);
    }

    public static bool Exceeds(double bound, params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (Math.Abs(value) > bound)
            {
                return true;
            }
        }

        return false;
    }
}
