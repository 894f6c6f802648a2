using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>Searches and interpolates samples that rise in time.</summary>
internal static class Samples
{
    /// <summary>How many samples are earlier than a time.</summary>
    public static int CountBefore<T>(List<Sample<T>> samples, GpsTime time)
    {
        int low = 0;
        for (int high = samples.Count; low < high;)
        {
            int middle = (low + high) / 2;
            if (samples[middle].Time < time)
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

    /// <summary>How many samples are no later than a time.</summary>
    public static int CountUntil<T>(List<Sample<T>> samples, GpsTime time) => CountBefore(samples, new GpsTime(time.Nanoseconds + 1));

    /// <summary>
    /// The straight line between the samples on both sides if both are within <paramref name="reachS"/>, else the value of the one
    /// that is, else NaN.
    /// </summary>
    public static double Interpolate(List<Sample<double>> samples, GpsTime time, double reachS)
    {
        int next = CountBefore(samples, time);
        bool hasEarlier = next > 0 && time - samples[next - 1].Time <= reachS;
        bool hasLater = next < samples.Count && samples[next].Time - time <= reachS;
        if (hasEarlier && hasLater)
        {
            Sample<double> earlier = samples[next - 1];
            Sample<double> later = samples[next];
            return double.Lerp(earlier.Value, later.Value, (time - earlier.Time) / (later.Time - earlier.Time));
        }

        return hasEarlier ? samples[next - 1].Value : hasLater ? samples[next].Value : double.NaN;
    }

    /// <summary>One quantity of several files' samples, rising, without the NaNs. Of two at one instant the last is kept.</summary>
    public static List<Sample<double>> Of<T>(IEnumerable<Sample<T>> samples, Func<T, double> quantity)
    {
        SortedDictionary<long, double> byTime = [];
        foreach (Sample<T> sample in samples.Where(each => !double.IsNaN(quantity(each.Value))))
        {
            byTime[sample.Time.Nanoseconds] = quantity(sample.Value);
        }

        return [.. byTime.Select(pair => new Sample<double>(new GpsTime(pair.Key), pair.Value))];
    }

    /// <summary>The median step between rising, distinct epochs; null if there is only one.</summary>
    public static double? IntervalS(GpsTime[] epochs)
    {
        double[] steps = [.. epochs.Skip(1).Select((epoch, before) => epoch - epochs[before])];
        Array.Sort(steps);
        return steps.Length == 0 ? null : steps[(steps.Length - 1) / 2];
    }
}
