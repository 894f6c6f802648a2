using GnssDgps.Timing;

namespace GnssDgps.Receivers;

/// <summary>What a log has said so far about its own time.</summary>
internal sealed class LogClock
{
    /// <summary>The year 2100. A later week is damage.</summary>
    private const int LastWeek = 6260;

    /// <summary>The tag of the first epoch.</summary>
    public GpsTime? First { get; private set; }

    /// <summary>The tag of the latest epoch.</summary>
    public GpsTime? Epoch { get; private set; }

    /// <summary>GPS time minus UTC as the receiver takes it now, which is its firmware's default until a satellite has told it.</summary>
    public int? ReceiverLeapSeconds { get; set; }

    /// <summary>The first count that came from a satellite.</summary>
    public int? BroadcastLeapSeconds { get; private set; }

    /// <summary>The count to convert by: the broadcast one, unless it was already out of date.</summary>
    public LeapSeconds LeapSeconds =>
        new(
            First is GpsTime first && BroadcastLeapSeconds < LeapSeconds.FromTable(first.AddSeconds(-2.0 * GpsTime.SecondsPerDay))
                ? null
                : BroadcastLeapSeconds);

    /// <summary>Null where the numbers are no time. A receiver's clock may run a moment past the end of the week.</summary>
    public static GpsTime? At(int week, double secondsOfWeek) =>
        week is > 0 and <= LastWeek && secondsOfWeek is >= -1 and <= GpsTime.SecondsPerWeek + 1
            ? GpsTime.FromWeek(week, secondsOfWeek)
            : null;

    public void NoteEpoch(GpsTime tag)
    {
        First ??= tag;
        Epoch = tag;
    }

    public void NoteLeapSeconds(int count) => BroadcastLeapSeconds ??= count is > 0 and < 60 ? count : null;
}
