using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>
/// Puts a log's times of week and of day on the GPS scale. Each is taken nearest the one before, which carries them over rollovers.
/// </summary>
/// <param name="messages">The messages that wait for their times.</param>
internal sealed class RtcmClock(List<ObservationMessage> messages)
{
    private const int WeekMs = 1000 * GpsTime.SecondsPerWeek, DayMs = 1000 * GpsTime.SecondsPerDay;

    private readonly StampLag beiDouLag = new(GnssSystem.BeiDou, 0, WeekMs);
    private readonly StampLag glonassLag = new(GnssSystem.Glonass, 1000 * GlonassTime.MoscowOffsetS, DayMs);

    /// <summary>False while the log has GLONASS alone.</summary>
    private bool hasTimeOfWeek;

    /// <summary>GPS time less UTC as 1013 states it.</summary>
    public int? StatedLeapSeconds { get; set; }

    /// <summary>GPS time less UTC as the GLONASS messages of an epoch show it against the others.</summary>
    public int? SeenLeapSeconds => glonassLag.CommonestS;

    /// <summary>Some receivers stamp BeiDou in GPS time; the other messages of the same epoch show it.</summary>
    private int BeiDouOffsetS => beiDouLag.CommonestS == 0 ? 0 : LeapSeconds.GpsMinusBeiDouSeconds;

    /// <summary>Learns from each message as it comes.</summary>
    public void Note(in ObservationMessage message)
    {
        hasTimeOfWeek |= message.System != GnssSystem.Glonass;
        beiDouLag.Note(message);
        glonassLag.Note(message);
    }

    /// <summary>The table, unless the log knows of a later leap second.</summary>
    public LeapSeconds LeapSecondsAt(GpsTime time) =>
        StatedLeapSeconds >= LeapSeconds.FromTable(time) ? new LeapSeconds(StatedLeapSeconds) : default;

    /// <summary>The time of the log's start, given a time near the message at <paramref name="place"/>.</summary>
    public GpsTime Start(GpsTime near, int place)
    {
        int firstWeekly = messages.FindIndex(message => message.System != GnssSystem.Glonass);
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
            return near.NearestWith(seconds + (message.System == GnssSystem.BeiDou ? BeiDouOffsetS : 0));
        }

        seconds -= GlonassTime.MoscowOffsetS;
        return leap.FromUtcReading(!hasTimeOfWeek && message.Day != ObservationMessage.UnknownDay
            ? near.NearestWith(seconds + (message.Day * GpsTime.SecondsPerDay))
            : near.NearestWith(seconds, GpsTime.SecondsPerDay));
    }
}
