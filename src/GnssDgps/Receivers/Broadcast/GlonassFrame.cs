using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>The ephemeris in one frame of the GLONASS message, with its times as sent: in seconds of the Moscow day.</summary>
/// <param name="Fields">All but the times.</param>
/// <param name="ReferenceS">tb.</param>
/// <param name="SentS">tk.</param>
/// <param name="Day">NT, the day of the four-year cycle; 0 from satellites older than GLONASS-M.</param>
internal sealed record GlonassFrame(GlonassFields Fields, long ReferenceS, long SentS, long Day)
{
    /// <summary>Whether the two are the same but for when they were sent.</summary>
    public bool Repeats(GlonassFrame other) => this with { SentS = other.SentS } == other;

    /// <inheritdoc cref="GlonassFields.FindImpossible"/>
    public string? FindImpossible() =>
        ReferenceS > GpsTime.SecondsPerDay || SentS >= GpsTime.SecondsPerDay || Day > GlonassTime.CycleDays
            ? "time" : Fields.FindImpossible();

    public GlonassEphemeris ToEphemeris(SatelliteId satellite, GpsTime near, LeapSeconds leapSeconds)
    {
        double sentUtcS = SentS - GlonassTime.MoscowOffsetS;
        double dayStartS = (GlonassTime.FirstCycleDay + Day - 1) * GpsTime.SecondsPerDay;
        GpsTime sentUtc = Day == 0
            ? near.NearestWith(sentUtcS, GpsTime.SecondsPerDay)
            : near.NearestWith(dayStartS + sentUtcS, GlonassTime.CycleDays * GpsTime.SecondsPerDay);
        GpsTime referenceUtc = sentUtc.NearestWith(ReferenceS - GlonassTime.MoscowOffsetS, GpsTime.SecondsPerDay);
        return (Fields with { FrameTimeUtcS = sentUtcS }).ToEphemeris(satellite, referenceUtc, leapSeconds);
    }
}
