using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>
/// Tells how many of a stream's waiting messages make whole epochs. The last message of an epoch says that it is, but some stations
/// say so once for each system or family of messages. Such a message is not believed again, and its epoch ends where the next begins.
/// </summary>
internal sealed class EpochEnds
{
    /// <summary>The first epoch may be joined midway, so it takes two to see a station's habit.</summary>
    private const int EpochsToLearnFrom = 2;

    private readonly HashSet<(GnssSystem System, int Level)> falseEnds = [];
    private int epochsSeen;

    /// <summary>Notes that more of an epoch came after this message.</summary>
    public void NoteFollowed(in ObservationMessage message)
    {
        if (!message.HasSequel)
        {
            falseEnds.Add((message.System, message.Level));
        }
    }

    /// <summary>The caller must take that many away before it asks again.</summary>
    public int CountWhole(ReadOnlySpan<ObservationMessage> messages, ReadOnlySpan<GpsTime> times)
    {
        int whole = 0;
        for (int i = 1; i < messages.Length; i++)
        {
            if (times[i] == times[i - 1])
            {
                NoteFollowed(messages[i - 1]);
            }
            else
            {
                whole = i;
                epochsSeen = Math.Min(epochsSeen + 1, EpochsToLearnFrom);
            }
        }

        bool endsHere = epochsSeen == EpochsToLearnFrom
            && messages is [.., { HasSequel: false } last]
            && !falseEnds.Contains((last.System, last.Level));
        return endsHere ? messages.Length : whole;
    }
}
