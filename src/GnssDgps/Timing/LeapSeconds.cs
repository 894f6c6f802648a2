using System.Text.Json.Serialization;

namespace GnssDgps.Timing;

/// <summary>
/// Converts between GPS time and UTC, by the count that a file states or else by a built-in table.
/// The wall clock is never consulted. The default value uses the table alone.
/// </summary>
public readonly record struct LeapSeconds
{
    /// <summary>BeiDou time began at 2006-01-01 UTC, when GPS time was this far ahead (BDS-SIS-ICD-B1I, 3.3).</summary>
    internal const int GpsMinusBeiDouSeconds = 14;

    /// <summary>The GPS week in which BeiDou week 0 began.</summary>
    internal const int BeiDouFirstWeek = 1356;

    /// <summary>The GPS week in which Galileo week 0 began.</summary>
    internal const int GalileoFirstWeek = 1024;

    /// <summary>A file's count is one number for the whole file, so the table rules for this long around a step that it knows.</summary>
    private const int NearStepSeconds = 2 * GpsTime.SecondsPerDay;

    /// <summary>Takes GPS time minus UTC from a file; null leaves it to the table.</summary>
    public LeapSeconds(int? statedSeconds) => StatedSeconds = statedSeconds;

    /// <summary>GPS time minus UTC as a file stated it, or null.</summary>
    [JsonRequired]
    public int? StatedSeconds { get; init; }

    /// <summary>Days from the GPS origin to each UTC midnight that followed a leap second (IERS Bulletin C).</summary>
    private static ReadOnlySpan<int> StepDays =>
        [542, 907, 1272, 2003, 2917, 3648, 4013, 4560, 4925, 5290, 5839, 6386, 6935, 9492, 10588, 11865, 12960, 13510];

    /// <summary>GPS time minus UTC at an instant, in seconds.</summary>
    public int At(GpsTime time) =>
        StatedSeconds is int stated && FromTable(time.AddSeconds(-NearStepSeconds)) == FromTable(time.AddSeconds(NearStepSeconds))
            ? stated
            : FromTable(time);

    /// <summary>The UTC date and time of an instant, to 100 ns.</summary>
    public DateTime ToUtc(GpsTime time) => DateTime.SpecifyKind(time.AddSeconds(-At(time)).ToCalendar(), DateTimeKind.Utc);

    /// <summary>The instant of a UTC date and time. A local time is converted first; an unspecified one is taken as UTC.</summary>
    public GpsTime FromUtc(DateTime utc) =>
        FromUtcReading(GpsTime.FromCalendar(utc.Kind == DateTimeKind.Local ? utc.ToUniversalTime() : utc));

    /// <summary>The instant at which a UTC clock showed what a GPS clock shows at <paramref name="reading"/>.</summary>
    internal GpsTime FromUtcReading(GpsTime reading) => reading.AddSeconds(At(reading.AddSeconds(At(reading) + 1)));

    internal static int FromTable(GpsTime time)
    {
        int count = StepDays.Length;
        while (count > 0 && time.Nanoseconds < (((long)StepDays[count - 1] * GpsTime.SecondsPerDay) + count) * GpsTime.NanosecondsPerSecond)
        {
            count--;
        }

        return count;
    }
}
