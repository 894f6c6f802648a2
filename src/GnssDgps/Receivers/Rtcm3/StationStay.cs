using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>A place in a log, by how many RTCM observation messages and how many epochs of raw data came before it.</summary>
internal readonly record struct LogPlace(int Messages, int RawEpochs);

/// <summary>A stretch of a log in which a station states one set-up.</summary>
internal sealed class StationStay(int stationId, LogPlace first, StationItems items)
{
    /// <summary>A receiver's own fix is nearer than this to its antenna, for at least this share of the time.</summary>
    private const double NearM = 30;
    private const double LeastNearShare = 0.8;

    private int comparedCount;
    private int nearCount;

    public int StationId => stationId;

    public LogPlace First { get; } = first;

    /// <summary>Where the position was last stated; if there is none, where anything was.</summary>
    public LogPlace Last { get; private set; } = first;

    public StationItems Items { get; private set; } = items;

    public Station Station { get; private set; } = items.Describe();

    public int MessageCount { get; private set; }

    /// <summary>Whether the logging receiver stayed at the stated position, by its own fixes; null if they cannot be compared.</summary>
    public bool? IsAtReceiver => comparedCount == 0 ? null : nearCount >= LeastNearShare * comparedCount;

    /// <summary>Takes in a message that does not contradict the set-up.</summary>
    public void Confirm(StationItems stated, LogPlace place, Ecef? ownFix)
    {
        if (Items.FilledFrom(stated) is var filled && filled != Items)
        {
            Items = filled;
            Station = filled.Describe();
        }

        MessageCount++;
        if (stated.Antenna is not null || Items.Antenna is null)
        {
            Last = place;
        }

        if (stated.Antenna - ownFix is Ecef apart)
        {
            comparedCount++;
            nearCount += apart.Length < NearM ? 1 : 0;
        }
    }
}
