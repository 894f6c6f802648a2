using System.Globalization;
using System.Text.Json.Serialization;

namespace GnssDgps.Timing;

/// <summary>
/// An instant on the GPS time scale, to the nanosecond. GPS time has no leap seconds, so it is not UTC;
/// convert with <see cref="LeapSeconds"/>. The default value is the scale's origin, 1980-01-06T00:00:00.
/// </summary>
[JsonConverter(typeof(GpsTimeJsonConverter))]
public readonly record struct GpsTime : IComparable<GpsTime>
{
    internal const long NanosecondsPerSecond = 1_000_000_000;
    internal const int SecondsPerDay = 86_400;
    internal const int SecondsPerWeek = 604_800;
    private const long NanosecondsPerWeek = SecondsPerWeek * NanosecondsPerSecond;
    private const long OriginTicks = 624_515_616_000_000_000;
    private const int LastWeek = 11_400;

    internal GpsTime(long nanoseconds) => Nanoseconds = nanoseconds;

    /// <summary>Whole weeks since the origin, not reduced modulo 1024.</summary>
    public int Week => (int)((Nanoseconds - NanosecondsOfWeek) / NanosecondsPerWeek);

    /// <summary>Seconds since the start of the week, from 0 up to 604,800.</summary>
    public double SecondsOfWeek => NanosecondsOfWeek / 1e9;

    /// <summary>Nanoseconds since the origin.</summary>
    internal long Nanoseconds { get; }

    internal long NanosecondsOfWeek => ((Nanoseconds % NanosecondsPerWeek) + NanosecondsPerWeek) % NanosecondsPerWeek;

    /// <summary>The instant at a week number and seconds into that week.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The week is not between 1980 and 2198, or the seconds are not within a few weeks of it.
    /// </exception>
    public static GpsTime FromWeek(int week, double secondsOfWeek)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(week);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(week, LastWeek);
        if (!(Math.Abs(secondsOfWeek) <= 10.0 * SecondsPerWeek))
        {
            throw new ArgumentOutOfRangeException(nameof(secondsOfWeek), secondsOfWeek, "Not a time of week.");
        }

        return new GpsTime(week * NanosecondsPerWeek).AddSeconds(secondsOfWeek);
    }

    /// <summary>The instant at which a clock keeping GPS time shows this date and time. <see cref="DateTime.Kind"/> is ignored.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The year is not from 1980 to 2198.</exception>
    public static GpsTime FromCalendar(DateTime gpsCalendar)
    {
        if (gpsCalendar.Year is < 1980 or > 2198)
        {
            throw new ArgumentOutOfRangeException(nameof(gpsCalendar), gpsCalendar, "The year must be from 1980 to 2198.");
        }

        return new GpsTime((gpsCalendar.Ticks - OriginTicks) * 100);
    }

    /// <summary>The seconds from <paramref name="right"/> to <paramref name="left"/>.</summary>
    public static double operator -(GpsTime left, GpsTime right) => (left.Nanoseconds - right.Nanoseconds) / 1e9;

    /// <summary>Whether <paramref name="left"/> is earlier.</summary>
    public static bool operator <(GpsTime left, GpsTime right) => left.Nanoseconds < right.Nanoseconds;

    /// <summary>Whether <paramref name="left"/> is later.</summary>
    public static bool operator >(GpsTime left, GpsTime right) => left.Nanoseconds > right.Nanoseconds;

    /// <summary>Whether <paramref name="left"/> is earlier or the same.</summary>
    public static bool operator <=(GpsTime left, GpsTime right) => left.Nanoseconds <= right.Nanoseconds;

    /// <summary>Whether <paramref name="left"/> is later or the same.</summary>
    public static bool operator >=(GpsTime left, GpsTime right) => left.Nanoseconds >= right.Nanoseconds;

    /// <summary>The instant that many seconds later, rounded to the nanosecond.</summary>
    public GpsTime AddSeconds(double seconds) => new(Nanoseconds + (long)Math.Round(seconds * 1e9));

    /// <summary>The date and time on a clock that keeps GPS time, rounded to 100 ns. It is not UTC.</summary>
    public DateTime ToCalendar() => new(OriginTicks + ((Nanoseconds + (Nanoseconds < 0 ? -50 : 50)) / 100), DateTimeKind.Unspecified);

    /// <inheritdoc/>
    public int CompareTo(GpsTime other) => Nanoseconds.CompareTo(other.Nanoseconds);

    /// <summary>The date and time to the millisecond, as in <c>2021-09-22 06:30:00.000 GPST</c>.</summary>
    public override string ToString() =>
        AddSeconds(0.0005).ToCalendar().ToString("yyyy-MM-dd HH:mm:ss.fff 'GPST'", CultureInfo.InvariantCulture);

    /// <summary>
    /// Like <see cref="FromCalendar"/> for fields read from a file: false where they are no date. Second 60 runs on into the next minute.
    /// </summary>
    internal static bool TryFromCalendar(int year, int month, int day, int hour, int minute, double second, out GpsTime time)
    {
        bool valid = year is >= 1980 and <= 2198 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            && hour is >= 0 and <= 23 && minute is >= 0 and <= 59 && second is >= 0 and < 61;
        time = valid ? FromCalendar(new DateTime(year, month, day, hour, minute, 0)).AddSeconds(second) : default;
        return valid;
    }

    /// <summary>
    /// The instant nearest this one that lies <paramref name="seconds"/> into a repeating period, such as a week, day or hour.
    /// </summary>
    internal GpsTime NearestWith(double seconds, int periodSeconds = SecondsPerWeek)
    {
        long period = periodSeconds * NanosecondsPerSecond;
        long ahead = ((long)Math.Round(seconds * 1e9) - Nanoseconds) % period;
        return new GpsTime(Nanoseconds + (ahead > period / 2 ? ahead - period : ahead < -period / 2 ? ahead + period : ahead));
    }
}
