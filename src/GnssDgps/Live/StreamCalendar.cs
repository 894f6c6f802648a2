using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Live;

/// <summary>
/// Finds the week of a stream that states none, as RTCM 3 does not: from the other receiver, else from the navigation files, else from
/// the date given, else from the computer's clock if the stream is of this very time of the week.
/// </summary>
internal sealed class StreamCalendar(LinkContext context, NavigationData navigation)
{
    /// <summary>How long the other stream may take to show its date, and how many epochs may wait for that. Working values.</summary>
    private const double OtherStreamWaitS = 2;
    private const int MostUndatedEpochs = 100;

    /// <summary>A stream is live if its time of the week is this near the computer's, in seconds. A working value.</summary>
    private const double LiveWithinS = 900;

    /// <summary>A stream is dated rightly by a time that is up to half a week from it.</summary>
    private const double ReachS = GpsTime.SecondsPerWeek / 2.0;

    private readonly HashSet<Undated> waiting = [];

    /// <summary>A recent time of either receiver, once one of them is dated.</summary>
    public GpsTime? Known { get; private set; }

    /// <summary>Notes the time of an epoch whose date is certain.</summary>
    public void Note(GpsTime time) => Known = time;

    /// <summary>A time within three days of a stream; null while it must wait.</summary>
    /// <param name="stream">What it has shown so far.</param>
    /// <param name="isLastChance">Whether it has ended.</param>
    public GpsTime? DateOf(Undated stream, bool isLastChance)
    {
        if (stream.TagNearToday is not { } tag)
        {
            return null;
        }

        waiting.Add(stream);
        bool mayLearnMore = waiting.Count == 1 && !isLastChance
            && stream.EpochCount < MostUndatedEpochs && context.NowS - stream.SinceS < OtherStreamWaitS;
        if (Known is not null || mayLearnMore)
        {
            return Known;
        }

        GpsTime now = default(LeapSeconds).FromUtc(context.Link.Clock.GetUtcNow().UtcDateTime);
        Known = FromNavigation() ?? context.Settings.Date ?? (Math.Abs(tag - now) < LiveWithinS ? now : null);
        return Known;
    }

    /// <summary>
    /// The middle of the ephemerides. Where they reach the date given, that says more exactly which of their days is meant.
    /// </summary>
    private GpsTime? FromNavigation()
    {
        GpsTime[] times = [.. navigation.Ephemerides.Select(ephemeris => ephemeris.ReferenceTime).Order()];
        if (times.Length == 0)
        {
            return null;
        }

        GpsTime middle = times[times.Length / 2];
        if (context.Settings.Date is not { } given)
        {
            return middle;
        }

        if (Array.Exists(times, time => Math.Abs(time - given) < ReachS))
        {
            return given;
        }

        context.Warn(
            DiagnosticCode.DateDoubtful,
            Invariant($"The date given is {given.ToCalendar():yyyy-MM-dd}, but the navigation files are of ")
            + Invariant($"{middle.ToCalendar():yyyy-MM-dd}, which was used. Leave out whichever is wrong."));
        return middle;
    }

    /// <summary>Decodes a stream a second time, as if it were of today, to see whether it has epochs that wait for their date.</summary>
    internal sealed class Undated(LinkContext context)
    {
        private const int FirstYear = 1981;

        private readonly GnssDecoder trial = new("trial", Today(context.Link.Clock));

        /// <summary>Its last time tag, in the week nearest to today; null before the first epoch.</summary>
        public GpsTime? TagNearToday { get; private set; }

        public int EpochCount { get; private set; }

        /// <summary>When the first epoch came.</summary>
        public double SinceS { get; private set; }

        /// <summary>Takes the next bytes; none are the end.</summary>
        public void Take(byte[] bytes)
        {
            if ((bytes.Length == 0 ? trial.Flush() : trial.Decode(bytes)).Epochs is [.., var last] epochs)
            {
                SinceS = TagNearToday is null ? context.NowS : SinceS;
                TagNearToday = last.Time;
                EpochCount += epochs.Count;
            }
        }

        /// <summary>A computer with no clock of its own starts in 1970, before GPS.</summary>
        private static DateOnly Today(TimeProvider clock)
        {
            var today = DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);
            return today.Year >= FirstYear ? today : new DateOnly(FirstYear, 1, 1);
        }
    }
}
