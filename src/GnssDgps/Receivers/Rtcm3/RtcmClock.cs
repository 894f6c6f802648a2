using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Puts a log's times of week and of day on the GPS scale. Each is taken nearest the one before, which carries them over rollovers.</summary>
internal sealed class RtcmClock
{
    private const int WeekMs = 1000 * GpsTime.SecondsPerWeek, DayMs = 1000 * GpsTime.SecondsPerDay;

    private readonly List<ObservationMessage> messages;
    private readonly int beiDouOffsetS;

    /// <summary>The first message with a time of week; negative if the log has GLONASS alone.</summary>
    private readonly int firstWeekly;

    public RtcmClock(List<ObservationMessage> messages, int? statedLeapSeconds)
    {
        (this.messages, StatedLeapSeconds) = (messages, statedLeapSeconds);
        firstWeekly = messages.FindIndex(message => message.System != GnssSystem.Glonass);

        // Some receivers stamp BeiDou in GPS time; the other messages of the same epoch show it.
        beiDouOffsetS = CommonestLagS(GnssSystem.BeiDou, 0, WeekMs) == 0 ? 0 : LeapSeconds.GpsMinusBeiDouSeconds;
        SeenLeapSeconds = CommonestLagS(GnssSystem.Glonass, 1000 * GlonassTime.MoscowOffsetS, DayMs);
    }

    /// <summary>GPS time less UTC as 1013 states it.</summary>
    public int? StatedLeapSeconds { get; }

    /// <summary>GPS time less UTC as the GLONASS messages of an epoch show it against the others.</summary>
    public int? SeenLeapSeconds { get; }

    /// <summary>The table, unless the log knows of a later leap second.</summary>
    public LeapSeconds LeapSecondsAt(GpsTime time) => StatedLeapSeconds >= LeapSeconds.FromTable(time) ? new LeapSeconds(StatedLeapSeconds) : default;

    /// <summary>The time of the log's start, given a time near the message at <paramref name="place"/>.</summary>
    public GpsTime Start(GpsTime near, int place)
    {
        for (int i = Math.Min(Math.Max(place, firstWeekly), messages.Count - 1); i >= 0; i--)
        {
            near = firstWeekly < 0 || messages[i].System != GnssSystem.Glonass ? TimeOf(messages[i], near, default) : near;
        }

        return near;
    }

    /// <summary>The time of every message.</summary>
    public GpsTime[] Times(GpsTime start)
    {
        // Where the log shows its own count, that keeps GLONASS in the same epochs as the rest even if the receiver's is wrong.
        LeapSeconds leap = SeenLeapSeconds is null ? LeapSecondsAt(start) : new LeapSeconds(SeenLeapSeconds);
        var times = new GpsTime[messages.Count];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = start = TimeOf(messages[i], start, leap);
        }

        return times;
    }

    private GpsTime TimeOf(in ObservationMessage message, GpsTime near, LeapSeconds leap)
    {
        double seconds = message.Milliseconds / 1000.0;
        if (message.System != GnssSystem.Glonass)
        {
            return near.NearestWith(seconds + (message.System == GnssSystem.BeiDou ? beiDouOffsetS : 0));
        }

        seconds -= GlonassTime.MoscowOffsetS;
        return leap.FromUtcReading(firstWeekly < 0 && message.Day != ObservationMessage.UnknownDay
            ? near.NearestWith(seconds + (message.Day * GpsTime.SecondsPerDay))
            : near.NearestWith(seconds, GpsTime.SecondsPerDay));
    }

    /// <summary>By how many whole seconds a system's stamps mostly lag those in GPS time that belong to the same epoch; null if nothing shows it.</summary>
    private int? CommonestLagS(GnssSystem system, int aheadMs, int periodMs)
    {
        Span<int> votes = stackalloc int[40];
        int inGpsTime = -1, own = -1, best = 0;
        foreach (ObservationMessage message in messages)
        {
            own = message.System == system ? message.Milliseconds : own;
            inGpsTime = message.System is GnssSystem.Glonass or GnssSystem.BeiDou ? inGpsTime : message.Milliseconds;
            if (own >= 0 && inGpsTime >= 0)
            {
                int lagMs = (inGpsTime - own + aheadMs + periodMs) % periodMs;
                if (lagMs % 1000 == 0 && lagMs / 1000 < votes.Length && ++votes[lagMs / 1000] > votes[best])
                {
                    best = lagMs / 1000;
                }

                (inGpsTime, own) = (-1, -1);
            }

            (inGpsTime, own) = message.HasSequel ? (inGpsTime, own) : (-1, -1);
        }

        return votes[best] > 0 ? best : null;
    }
}
