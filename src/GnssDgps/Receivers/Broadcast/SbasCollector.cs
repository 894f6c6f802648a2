using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>Puts the SBAS L1 frames of any receiver's protocol into its log.</summary>
internal sealed class SbasCollector(ReceiverLog log)
{
    /// <summary>A GEO sends 86,400 a day.</summary>
    public static readonly Limit MostMessages = new(
        5_000_000, "it has more than 5,000,000 SBAS messages", "If it is real data, split it into shorter files.");

    private readonly SbasFrames frames = new();

    /// <summary>False if the frame is damaged.</summary>
    /// <param name="prn">The GEO.</param>
    /// <param name="frame">The 250 bits, from the top of the first of <see cref="SbasFrames.Bytes"/> bytes.</param>
    /// <param name="tag">When it was received, or else the latest epoch; null if the log has had no time yet.</param>
    public bool TryTake(int prn, ReadOnlySpan<byte> frame, GpsTime? tag) =>
        SbasFrames.PassesCrc(frame) && TryTakeChecked(prn, frame, tag);

    /// <summary>Like <see cref="TryTake"/>, for the 226 bits of a frame whose CRC the receiver has checked and removed.</summary>
    public bool TryTakeChecked(int prn, ReadOnlySpan<byte> frame, GpsTime? tag)
    {
        if (prn is < SbasMessage.FirstPrn or > SbasMessage.LastPrn || !SbasFrames.HasPreamble(frame))
        {
            return false;
        }

        if (log.IsStream)
        {
            log.Notes.Unused(null, "SBAS message");
        }
        else if (tag is not GpsTime known)
        {
            log.Notes.Unused(null, "SBAS message before the first epoch");
        }
        else if (frames.Date(prn, frame, known) is SbasMessage message)
        {
            MostMessages.Check(log.SbasMessages.Count + 1, log.Notes.File);
            log.SbasMessages.Add(message);
        }

        return true;
    }
}
