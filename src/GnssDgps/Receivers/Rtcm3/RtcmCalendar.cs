using GnssDgps.Diagnostics;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>
/// Finds when a log starts: by the date given, else its own content, else the other inputs, else a week number whose era is assumed.
/// </summary>
internal sealed class RtcmCalendar
{
    /// <summary>The middle of the era that is assumed, which runs from August 2012 to March 2032.</summary>
    private static readonly GpsTime UsualEra = GpsTime.FromWeek(2212, 0);

    /// <summary>The fewest ephemerides whose median outvotes a stale one.</summary>
    private const int LeastVotes = 3;

    private readonly RtcmClock clock;
    private readonly DateClue? clue;

    public RtcmCalendar(RtcmClock clock, List<DateClue> clues)
    {
        this.clock = clock;
        if (clues.Count > 0)
        {
            // The median outvotes stale ephemerides.
            ClueKind kind = clues.Min(each => each.Kind);
            List<DateClue> best = clues.FindAll(each => each.Kind == kind);
            if (kind >= ClueKind.EraOpen)
            {
                best = best.ConvertAll(each => each with { Time = InEraOf(UsualEra, each.Time) });
            }

            best.Sort((one, other) => one.Time.CompareTo(other.Time));
            clue = best[best.Count / 2];
            IsFirm = kind == ClueKind.Date || (kind != ClueKind.WeekOpen && best.Count >= LeastVotes);
        }
    }

    /// <summary>Whether a stream need not wait for more clues.</summary>
    public bool IsFirm { get; }

    public bool IsWeekInDoubt => clue?.Kind == ClueKind.WeekOpen;

    /// <summary>The start, if the log settles it alone.</summary>
    public GpsTime? Known => clue is { Kind: <= ClueKind.Ephemeris } sure ? clock.Start(sure.Time, sure.Place) : null;

    /// <summary>The start by a short week number, in the era that has the log's leap seconds or else the usual one.</summary>
    public GpsTime? Guessed
    {
        get
        {
            if (clue is not { Kind: >= ClueKind.EraOpen } open)
            {
                return null;
            }

            GpsTime earlier = open.Time.AddSeconds(-KeplerMessage.EraSeconds);
            return clock.Start(
                earlier.Week >= LeapSeconds.BeiDouFirstWeek && clock.SeenLeapSeconds == LeapSeconds.FromTable(earlier)
                    ? earlier
                    : open.Time,
                open.Place);
        }
    }

    /// <summary>Null if nothing gives the date.</summary>
    public GpsTime? Settle(LogFacts facts, ReadingLog log)
    {
        if (facts.Stated is { } stated)
        {
            return Check(clock.Start(stated, 0), stated, log);
        }

        if (Known is { } known)
        {
            return known;
        }

        if (facts.Known is { } other)
        {
            // The log's own week stands, so that a file of another week is found not to overlap.
            return clue is { Kind: ClueKind.EraOpen } open ? clock.Start(InEraOf(other, open.Time), open.Place) : clock.Start(other, 0);
        }

        GpsTime? shared = facts.Guessed is { } others ? clock.Start(others, 0) : null;
        GpsTime? guess = IsWeekInDoubt ? shared ?? Guessed : Guessed ?? shared;
        if (guess is { } start)
        {
            string doubt = IsWeekInDoubt ? "repeats every 19.6 years and is in doubt at the turn of a week" : "repeats every 19.6 years";
            log.Add(
                DiagnosticCode.DateDoubtful,
                null,
                Invariant($"The start was taken as {start.ToCalendar():yyyy-MM-dd} from an ephemeris's week number, which {doubt}. ")
                    + "If that is wrong, give the date (--date).");
        }

        return guess;
    }

    private static GpsTime InEraOf(GpsTime near, GpsTime time) =>
        near.NearestWith(time.Nanoseconds / GpsTime.NanosecondsPerSecond, KeplerMessage.EraSeconds);

    private GpsTime Check(GpsTime start, GpsTime stated, ReadingLog log)
    {
        GpsTime? own = Known ?? (clue is { Kind: ClueKind.EraOpen } open ? clock.Start(InEraOf(stated, open.Time), open.Place) : null);
        if (own is { } told && Math.Abs(told - start) > GpsTime.SecondsPerDay)
        {
            log.Add(
                DiagnosticCode.DateDoubtful,
                null,
                Invariant($"The date given, {stated.ToCalendar():yyyy-MM-dd}, was used, ")
                    + Invariant($"but the log's own messages say {told.ToCalendar():yyyy-MM-dd}. Check it, or leave it out."));
        }
        else if (own is null && Math.Abs(start - stated) > 1.5 * GpsTime.SecondsPerDay)
        {
            log.Add(
                DiagnosticCode.DateDoubtful,
                null,
                Invariant($"The log starts on a {start.ToCalendar().DayOfWeek}, which {stated.ToCalendar():yyyy-MM-dd} is not; ")
                    + Invariant($"{start.ToCalendar():yyyy-MM-dd} was taken. Check the date."));
        }

        return start;
    }
}
