using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>The messages that wait for the date or for the rest of their epoch, and the clues to the date among them.</summary>
internal sealed class HeldMessages
{
    private readonly Slab<byte> payloads = new();
    private readonly ReceiverLog log;

    public HeldMessages(ReceiverLog log)
    {
        this.log = log;
        Clock = new RtcmClock(Observations);
    }

    public List<ObservationMessage> Observations { get; } = [];

    public List<EphemerisMessage> Ephemerides { get; } = [];

    public List<DateClue> Clues { get; } = [];

    public Dictionary<int, int> GlonassChannels { get; } = [];

    public RtcmClock Clock { get; }

    public SeenEphemerides Seen { get; } = new();

    public int Count => Observations.Count + Ephemerides.Count;

    public void Add(ObservationMessage message, ReadOnlySpan<byte> payload)
    {
        payload.CopyTo(payloads.Reserve(payload.Length));
        Observations.Add(message with { Payload = payloads.Keep(payload.Length), Place = Observations.Count });
        Clock.Note(message);
    }

    public void Add(EphemerisMessage message)
    {
        message.Place = Observations.Count;
        Ephemerides.Add(message);
        if (message.Clue is { } clue)
        {
            Clues.Add(clue);
        }
    }

    /// <summary>Notes a date that was given at this place in the log.</summary>
    public void AddDate(GpsTime time) => Clues.Add(new DateClue(ClueKind.Date, time, Observations.Count));

    /// <summary>Gives out the ephemerides that are new, each dated by the observation message before it.</summary>
    public void GiveOutEphemerides(GpsTime start, ReadOnlySpan<GpsTime> times)
    {
        LeapSeconds leap = Clock.LeapSecondsAt(start);
        foreach (EphemerisMessage message in Ephemerides)
        {
            GpsTime near = times.IsEmpty ? start : times[Math.Clamp(message.Place - 1, 0, times.Length - 1)];
            Ephemeris ephemeris = message.Resolve(near, leap);
            if (Seen.Add(ephemeris))
            {
                log.Ephemerides.Add(ephemeris);
            }
        }

        Ephemerides.Clear();
    }

    /// <summary>Drops the observation messages of all other stations, and gives the times of those that remain.</summary>
    public GpsTime[] KeepOnly(HashSet<int> stationIds, GpsTime[] times)
    {
        GpsTime[] kept = [.. times.Where((_, i) => stationIds.Contains(Observations[i].StationId))];
        Observations.RemoveAll(message => !stationIds.Contains(message.StationId));
        return kept;
    }

    /// <summary>Gives out the epochs of the first messages, one for each of the times.</summary>
    public void GiveOutEpochs(EpochAssembler assembler, ReadOnlySpan<GpsTime> times, bool atEnd)
    {
        if (log.RawProtocol is { } protocol)
        {
            // A receiver's RTCM differs from its raw data in clock and whole cycles, so only the raw data is used.
            string kind = $"RTCM observations beside {protocol} raw data";
            for (int i = 0; i < times.Length; i++)
            {
                log.Notes.Unused(null, kind);
            }
        }
        else
        {
            assembler.Assemble(CollectionsMarshal.AsSpan(Observations)[..times.Length], times, atEnd);
        }

        Observations.RemoveRange(0, times.Length);
    }
}
