using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Collects a log's RTCM 3 messages, and turns them into epochs and ephemerides once the date is settled.</summary>
internal sealed class RtcmDecoder(ReadingLog log)
{
    /// <summary>The modified Julian day of the GPS origin.</summary>
    private const int OriginJulianDay = 44_244;

    private readonly Slab<byte> payloads = new();
    private readonly List<ObservationMessage> observations = [];
    private readonly List<EphemerisMessage> ephemerides = [];
    private readonly List<DateClue> clues = [];
    private int messageCount;
    private int? statedLeapSeconds;
    private RtcmClock? clock;
    private RtcmCalendar? calendar;

    public StationMessages Station { get; } = new();

    public Dictionary<int, int> GlonassChannels { get; } = [];

    public int ObservationMessages => observations.Count;

    public bool NeedsDate => observations.Count + ephemerides.Count > 0;

    /// <summary>To be asked for only after the last message.</summary>
    public RtcmCalendar Calendar => calendar ??= new RtcmCalendar(Clock, clues);

    private RtcmClock Clock => clock ??= new RtcmClock(observations, statedLeapSeconds);

    /// <summary>The message number; 0 for the empty frame that keeps a link alive.</summary>
    public static int NumberOf(ReadOnlySpan<byte> payload) => payload.Length < 2 ? 0 : (payload[0] << 4) | (payload[1] >> 4);

    /// <summary>Takes a sound frame's payload; false if its type is not used.</summary>
    public bool Decode(ReadOnlySpan<byte> payload, long offset)
    {
        InputLimits.RtcmMessages.Check(++messageCount, log.File);
        int number = NumberOf(payload);
        bool? isSound = number switch
        {
            (>= 1005 and <= 1008) or 1033 => Station.Add(number, payload),
            1013 or 1029 => AddDate(number, payload),
            1019 or 1042 or 63 or (>= 1044 and <= 1046) => Add(KeplerMessage.Parse(number, payload)),
            1020 => Add(GlonassMessage.Parse(payload)),
            _ => ObservationMessage.Parse(payload) is { } message ? Add(message, payload) : null,
        };
        if (isSound == false)
        {
            log.Add(DiagnosticCode.DamagedRecord, null, Invariant($"RTCM message {number} at byte {offset} is too short or holds impossible values, and was left out."));
        }

        return isSound is not null;
    }

    /// <summary>Notes a date that another protocol gave at this place in the log.</summary>
    public void AddDate(GpsTime time) => clues.Add(new DateClue(ClueKind.Date, time, observations.Count));

    /// <summary>Gives the ephemerides, each once, and adds the epochs to <paramref name="recording"/> unless that is null.</summary>
    public List<Ephemeris> Finish(GpsTime start, RecordingBuilder? recording)
    {
        GpsTime[] times = Clock.Times(start);
        LeapSeconds leap = Clock.LeapSecondsAt(start);
        if (recording is not null)
        {
            recording.LeapSeconds = leap;
            EpochAssembler.Assemble(CollectionsMarshal.AsSpan(observations), times, recording, log);
        }

        List<Ephemeris> resolved = [];
        HashSet<Ephemeris> seen = [];
        foreach (EphemerisMessage message in ephemerides)
        {
            Ephemeris ephemeris = message.Resolve(times.Length == 0 ? start : times[Math.Max(message.Place - 1, 0)], leap);
            if (seen.Add(ephemeris with { TransmissionTime = null }))
            {
                resolved.Add(ephemeris);
            }
        }

        return resolved;
    }

    private bool Add(ObservationMessage message, ReadOnlySpan<byte> payload)
    {
        if (!message.HasValidTime)
        {
            return false;
        }

        if (message.IsMsm && new MsmMessage(message, payload) is { IsSound: true } msm)
        {
            msm.ReadChannels(GlonassChannels);
        }
        else if (!message.IsMsm && new LegacyMessage(message, payload) is { IsSound: true } legacy)
        {
            legacy.ReadChannels(GlonassChannels);
        }
        else
        {
            return false;
        }

        payload.CopyTo(payloads.Reserve(payload.Length));
        observations.Add(message with { Payload = payloads.Keep(payload.Length) });
        return true;
    }

    private bool Add(EphemerisMessage? message)
    {
        if (message is null)
        {
            return false;
        }

        message.Place = observations.Count;
        ephemerides.Add(message);
        if (message.Clue is { } clue)
        {
            clues.Add(clue);
        }

        if (message is GlonassMessage glonass)
        {
            GlonassChannels.TryAdd(glonass.Slot, glonass.Channel);
        }

        return true;
    }

    /// <summary>1013 and 1029 both begin with the day and the UTC time; 1013 goes on to the leap seconds.</summary>
    private bool AddDate(int number, ReadOnlySpan<byte> payload)
    {
        var bits = new BitReader(payload) { Position = 24 };
        (long day, long seconds, _, long leap) = (bits.Unsigned(16) - OriginJulianDay, bits.Unsigned(17), bits.Unsigned(5), bits.Unsigned(8));
        if (!bits.IsOverrun && day > 365 && seconds <= GpsTime.SecondsPerDay)
        {
            AddDate(default(GpsTime).AddSeconds((day * GpsTime.SecondsPerDay) + seconds));
            statedLeapSeconds ??= number == 1013 && leap < 100 ? (int)leap : null;
        }

        return !bits.IsOverrun;
    }
}
