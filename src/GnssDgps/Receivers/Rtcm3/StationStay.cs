using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>A place in a log, by how many RTCM observation messages and how many epochs of raw data came before it.</summary>
internal readonly record struct LogPlace(int Messages, int RawEpochs);

/// <summary>A stretch of a log in which a station states one set-up.</summary>
internal sealed class StationStay(int stationId, LogPlace first, StationItems items)
{
    /// <summary>A receiver's own fix is nearer than this to its antenna, and a rover is seldom so near its base for long.</summary>
    private const double NearM = 30;

    public int StationId => stationId;

    public LogPlace First { get; } = first;

    /// <summary>Where the position was last stated; if there is none, where anything was.</summary>
    public LogPlace Last { get; private set; } = first;

    public StationItems Items { get; private set; } = items;

    public Station Station { get; private set; } = items.Describe();

    public int MessageCount { get; private set; }

    /// <summary>How many of its positions could be compared with a fix of the logging receiver.</summary>
    public int ComparedCount { get; private set; }

    /// <summary>How many of those lay at that fix.</summary>
    public int NearCount { get; private set; }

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
            ComparedCount++;
            NearCount += apart.Length < NearM ? 1 : 0;
        }
    }
}
