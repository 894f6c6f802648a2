using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Finds by how many whole seconds a system's stamps mostly lag those in GPS time that belong to the same epoch.</summary>
/// <param name="system">The system.</param>
/// <param name="aheadMs">How far its time zone is ahead.</param>
/// <param name="periodMs">After how long its stamps repeat.</param>
internal sealed class StampLag(GnssSystem system, int aheadMs, int periodMs)
{
    /// <summary>Twice today's leap seconds; a longer lag is of two epochs.</summary>
    private const int LongestLagS = 39;

    private readonly long[] votes = new long[LongestLagS + 1];
    private int? gpsStampMs;
    private int? ownStampMs;

    /// <summary>Null while nothing shows it.</summary>
    public int? CommonestS { get; private set; }

    public void Note(in ObservationMessage message)
    {
        if (message.System == system)
        {
            ownStampMs = message.Milliseconds;
        }
        else if (message.System is not (GnssSystem.Glonass or GnssSystem.BeiDou))
        {
            gpsStampMs = message.Milliseconds;
        }

        int? differenceMs = gpsStampMs - ownStampMs;
        if (differenceMs is int difference)
        {
            Vote((difference + aheadMs + periodMs) % periodMs);
        }

        if (differenceMs is not null || !message.HasSequel)
        {
            gpsStampMs = null;
            ownStampMs = null;
        }
    }

    private void Vote(int lagMs)
    {
        int lagS = lagMs / 1000;
        if (lagMs % 1000 != 0 || lagS > LongestLagS)
        {
            return;
        }

        votes[lagS]++;
        if (CommonestS is not int best || votes[lagS] > votes[best])
        {
            CommonestS = lagS;
        }
    }
}
