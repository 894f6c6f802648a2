namespace GnssDgps.Receivers.Rtcm3;

/// <summary>
/// Finds the unit of a station's MSM lock times from how fast they grow. The standard's is the millisecond, but older encoders count
/// seconds, which read as a loss of lock at every epoch.
/// </summary>
internal sealed class LockUnit
{
    /// <summary>Fewer carriers could be a receiver that keeps losing a weak signal.</summary>
    private const int LeastVotes = 4;

    private const int SecondMs = 1000;

    private int votesForSeconds;
    private int votesForMilliseconds;

    public bool IsSeconds => votesForSeconds >= LeastVotes && votesForSeconds > 2 * votesForMilliseconds;

    public bool IsSettled => IsSeconds || votesForMilliseconds >= LeastVotes;

    /// <summary>Weighs two successive lock times of a carrier, as the standard reads them. True if they could tell the unit.</summary>
    public bool Vote(LockTime before, LockTime now, long elapsedMs)
    {
        // The last value stands for 6 days or more in seconds, which only a geostationary satellite could reach.
        if (now.MostMs == long.MaxValue)
        {
            votesForMilliseconds++;
            return true;
        }

        if (elapsedMs <= 0 || now.LeastMs <= before.LeastMs)
        {
            return false;
        }

        // A count of seconds can rise at one pace only, whereas one of milliseconds may also have started again in between.
        if (!CanGrow(before, now, elapsedMs / (double)SecondMs, slack: 1))
        {
            votesForMilliseconds++;
            return true;
        }

        bool fitsSecondsAlone = !CanGrow(before, now, elapsedMs, slack: 0);
        votesForSeconds += fitsSecondsAlone ? 1 : 0;
        return fitsSecondsAlone;
    }

    /// <summary>The length of an interval in the station's unit.</summary>
    public long Count(long elapsedMs) => IsSeconds ? elapsedMs / SecondMs : elapsedMs;

    private static bool CanGrow(LockTime before, LockTime now, double growth, int slack) =>
        now.MostMs + slack > before.LeastMs + growth && now.LeastMs - slack < before.MostMs + growth;
}
