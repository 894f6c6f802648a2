using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>An instant at which a GEO's data is asked for.</summary>
/// <param name="Time">Only messages that have ended by then count.</param>
/// <param name="NotBefore">Messages that began earlier have been withdrawn.</param>
internal readonly record struct Moment(GpsTime Time, GpsTime NotBefore);

/// <summary>A value, and the start of the message that brought it.</summary>
internal readonly record struct Sent<T>(GpsTime Start, T Value);

/// <summary>The successive values of one item of a GEO's messages. Once filled, any thread may read it.</summary>
internal sealed class Timeline<T>
{
    private const double MessageS = 1;

    private readonly List<Sent<T>> entries = [];

    /// <summary>The value added last.</summary>
    public Sent<T>? Last => entries.Count > 0 ? entries[^1] : null;

    /// <summary>Values must be added in time order.</summary>
    public void Add(GpsTime start, T value) => entries.Add(new Sent<T>(start, value));

    /// <summary>The newest value that has not timed out. A time-out runs from the end of the message.</summary>
    /// <param name="moment">When it is asked for.</param>
    /// <param name="timeoutS">How long a value lasts.</param>
    /// <param name="skipped">How many newer values to pass over.</param>
    public Sent<T>? Latest(Moment moment, double timeoutS, int skipped = 0)
    {
        int index = CountBegunBy(moment.Time.AddSeconds(-MessageS)) - 1 - skipped;
        bool isValid = index >= 0 && entries[index].Start >= moment.NotBefore && moment.Time - entries[index].Start <= MessageS + timeoutS;
        return isValid ? entries[index] : null;
    }

    /// <summary>The last value up to a time, or else the first after it, that lies within so many seconds of it.</summary>
    public Sent<T>? Around(GpsTime time, double withinS)
    {
        int next = CountBegunBy(time);
        if (next > 0 && time - entries[next - 1].Start <= withinS)
        {
            return entries[next - 1];
        }

        return next < entries.Count && entries[next].Start - time <= withinS ? entries[next] : null;
    }

    private int CountBegunBy(GpsTime time)
    {
        int low = 0;
        int high = entries.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (entries[middle].Start <= time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
