using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>A broadcast ephemeris whose times are not yet tied to a date.</summary>
internal abstract class EphemerisMessage
{
    /// <summary>How many observation messages came before it.</summary>
    public int Place { get; set; }

    /// <summary>The time that the message gives by itself; null if it gives none.</summary>
    public abstract DateClue? Clue { get; }

    /// <summary>The ephemeris, for a log whose clock stands near <paramref name="now"/>.</summary>
    public abstract Ephemeris Resolve(GpsTime now, LeapSeconds leapSeconds);
}

/// <summary>How far a message settles the date, the best first.</summary>
internal enum ClueKind
{
    /// <summary>A calendar date.</summary>
    Date,

    /// <summary>An ephemeris's time, which may be stale.</summary>
    Ephemeris,

    /// <summary>Right but for a multiple of 1024 weeks.</summary>
    EraOpen,

    /// <summary>As that, and so near the turn of the week that it may be a week off.</summary>
    WeekOpen,
}

/// <summary>A time within hours of a place in the log.</summary>
internal readonly record struct DateClue(ClueKind Kind, GpsTime Time, int Place);
