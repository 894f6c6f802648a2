using System.Collections.Concurrent;
using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>Decodes messages an hour at a time as they are asked for, so that files of many days cost little. Thread-safe.</summary>
/// <param name="messages">In time order, without repeats, and at least one.</param>
internal sealed class SbasArchive(SbasMessage[] messages)
{
    private const int HourS = 3600;
    private const int ServiceType = 27;

    private readonly ConcurrentDictionary<GpsTime, Lazy<GeoMessages[]>> byHour = new();
    private readonly GpsTime[] starts = Array.ConvertAll(messages, message => message.Start);

    public GpsTime First => starts[0];

    public GpsTime Last => starts[^1];

    /// <summary>The GEOs in the order of their PRNs; none where no message came within a PRN mask's time-out before.</summary>
    public GeoMessages[] At(GpsTime time)
    {
        if (CountBefore(time) == CountBefore(time.AddSeconds(-Mops.PrnMaskTimeoutS)))
        {
            return [];
        }

        var hour = GpsTime.FromWeek(time.Week, HourS * Math.Floor(time.SecondsOfWeek / HourS));
        return byHour.GetOrAdd(hour, start => new Lazy<GeoMessages[]>(() => Decode(start))).Value;
    }

    private GeoMessages[] Decode(GpsTime hour)
    {
        // The oldest delay that is still valid may need a mask that is older again. Only the service regions last longer.
        int recent = CountBefore(hour.AddSeconds(-Mops.GridDelayTimeoutS - Mops.GridMaskTimeoutS));
        int oldest = CountBefore(hour.AddSeconds(-Mops.ServiceTimeoutS));
        IEnumerable<SbasMessage> regions = messages.Take(oldest..recent).Where(message => message.Type == ServiceType);
        return
        [
            .. regions.Concat(messages.Take(recent..CountBefore(hour.AddSeconds(HourS))))
                .GroupBy(message => message.Prn)
                .OrderBy(geo => geo.Key)
                .Select(geo => new GeoMessages(geo.Key, [.. geo])),
        ];
    }

    /// <summary>Several GEOs share each second, so the search is for an instant just before, which no message has.</summary>
    private int CountBefore(GpsTime time)
    {
        int index = Array.BinarySearch(starts, time.AddSeconds(-1e-9));
        return index < 0 ? ~index : index;
    }
}
