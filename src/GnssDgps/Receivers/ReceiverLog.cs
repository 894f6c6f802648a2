using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers;

/// <summary>Where the decoders of one file or stream put their results, and all that they know of each other.</summary>
internal sealed class ReceiverLog(string name)
{
    private int damagedFramesSeen;

    public ReadingLog Notes { get; } = new(name);

    /// <summary>Like the three lists after it, emptied by a stream as it goes.</summary>
    public List<ObservationEpoch> Epochs { get; } = [];

    public List<Ephemeris> Ephemerides { get; } = [];

    public List<RecordingEvent> Events { get; } = [];

    /// <summary>Each new set-up of a stream. A file's are on its epochs.</summary>
    public List<Station> Stations { get; } = [];

    /// <summary>A file's SBAS messages. A stream keeps none.</summary>
    public List<SbasMessage> SbasMessages { get; } = [];

    public bool IsStream { get; init; }

    /// <summary>Frequency channels by slot.</summary>
    public Dictionary<int, int> GlonassChannels { get; } = [];

    public KlobucharParameters? Klobuchar { get; set; }

    public LeapSeconds LeapSeconds { get; set; }

    /// <summary>For a stream, noon of the day that the user gave.</summary>
    public GpsTime? StatedDate { get; set; }

    /// <summary>The first full date that a protocol offers to the others.</summary>
    public GpsTime? FirstDate { get; set; }

    /// <summary>Where the receiver last found itself, if its maker's protocol says so.</summary>
    public Ecef? OwnFix { get; set; }

    /// <summary>The protocol in which the receiver's own raw measurements came, if any did.</summary>
    public string? RawProtocol { get; private set; }

    /// <summary>Adds an epoch as the receiver measured it, in its maker's protocol.</summary>
    public void AddRawEpoch(string protocol, GpsTime time, ReadOnlyMemory<Observation> observations)
    {
        RawProtocol ??= protocol;
        FirstDate ??= time;
        Add(new ObservationEpoch(time, observations) { FollowsDamage = TakeDamage() });
    }

    /// <summary>Whether a frame was damaged since the last call.</summary>
    public bool TakeDamage()
    {
        int before = damagedFramesSeen;
        damagedFramesSeen = Notes.CountOf(DiagnosticCode.DamagedFrames);
        return damagedFramesSeen != before;
    }

    public void Add(ObservationEpoch epoch)
    {
        InputLimits.Epochs.Check(Epochs.Count + 1, name);
        Epochs.Add(epoch);
    }

    /// <summary>Takes the channels of the slots that have none yet.</summary>
    public void AddChannels(IReadOnlyDictionary<int, int> channels)
    {
        foreach ((int slot, int channel) in channels)
        {
            GlonassChannels.TryAdd(slot, channel);
        }
    }

    /// <summary>Says that a stream has waited too long for its date.</summary>
    public void NoteUndated(string what) => Notes.Add(
        DiagnosticCode.UndatedDataDropped, null,
            $"{what} was dropped, because the stream has not stated its date. Give the decoder the date.");
}
