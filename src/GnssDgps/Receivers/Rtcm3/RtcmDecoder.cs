using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Decodes RTCM 3. Its messages state no week, so they are held until the date is settled.</summary>
internal sealed class RtcmDecoder(ReceiverLog log) : IProtocolDecoder
{
    /// <summary>The modified Julian day of the GPS origin.</summary>
    private const int OriginJulianDay = 44_244;

    private readonly HeldMessages held = new(log);
    private readonly StationMessages station = new();
    private readonly Dictionary<int, string> unusedNames = [];
    private RtcmStream? stream;
    private Station? releasedStation;
    private int? observingStationId;
    private int messagesSinceRelease;
    private bool hasTakenDate;

    public string Name => "RTCM 3";

    public string MeasurementMessages => "RTCM 3 MSM4 to MSM7";

    public IFraming Framing { get; } = new RtcmFraming();

    private LogPlace Place => new(held.Observations.Count, log.Epochs.Count);

    public void Decode(ReadOnlySpan<byte> frame, long offset)
    {
        ReadOnlySpan<byte> payload = frame[RtcmFraming.HeaderBytes..^RtcmFraming.CrcBytes];
        if (payload.IsEmpty)
        {
            return;
        }

        InputLimits.RtcmMessages.Check(++messagesSinceRelease, log.Notes.File);
        TakeSharedDate();
        int number = RtcmFraming.NumberOf(payload);
        bool? isSound = number switch
        {
            (>= 1005 and <= 1008) or 1033 => station.Add(number, payload, Place, log.OwnFix),
            1013 or 1029 => AddDate(number, payload),
            1019 or 1042 or 63 or (>= 1044 and <= 1046) => Add(KeplerMessage.Parse(number, payload)),
            1020 => Add(GlonassMessage.Parse(payload)),
            _ => ObservationMessage.Parse(payload) is { } message ? Add(message, payload) : null,
        };
        if (isSound is null)
        {
            CountUnused(number);
        }
        else if (isSound == false)
        {
            string message =
                Invariant($"RTCM message {number} at byte {offset} is too short or holds impossible values, and was left out.");
            log.Notes.Add(DiagnosticCode.DamagedRecord, null, message);
        }
    }

    public void Release(bool atEnd)
    {
        messagesSinceRelease = 0;
        station.Stays.Clear();
        if (station.LatestOf(observingStationId ?? station.LastDescribed) is { } latest && latest != releasedStation)
        {
            releasedStation = latest;
            log.Stations.Add(latest);
        }

        TakeSharedDate();
        stream ??= new RtcmStream(log, held);
        stream.Release(atEnd);
    }

    public LogFacts Summarise()
    {
        TakeSharedDate();
        log.AddChannels(held.GlonassChannels);
        var calendar = new RtcmCalendar(held.Clock, held.Clues);
        return new LogFacts
        {
            Known = calendar.Known,
            Guessed = calendar.Guessed,
            IsWeekInDoubt = calendar.IsWeekInDoubt,
            HasMeasurements = held.Observations.Count > 0,
        };
    }

    public void Finish(LogFacts facts)
    {
        HashSet<int> own = log.RawProtocol is null ? [] : StationChoice.BesideRawData(held.Observations, station.Stays);
        List<EpochOrigin> origins = [];
        if (held.Count > 0)
        {
            GiveOutAll(facts, origins);
        }

        if (log.RawProtocol is null)
        {
            own.UnionWith(origins.Select(origin => origin.StationId));
            StationTimeline.ApplyByNumber(log, origins, station.Stays);
        }
        else
        {
            StationTimeline.ApplyToRawData(log, station.Stays.FindAll(stay => own.Contains(stay.StationId)));
        }

        foreach (StationStay other in station.Stays.Where(stay => log.Epochs.Count > 0 && !own.Contains(stay.StationId)))
        {
            string kind = Invariant($"RTCM set-up of another station, number {other.StationId}");
            for (int i = 0; i < other.MessageCount; i++)
            {
                log.Notes.Unused(null, kind);
            }
        }
    }

    private void GiveOutAll(LogFacts facts, List<EpochOrigin> origins)
    {
        bool isBesideRawData = log.RawProtocol is not null;
        var calendar = new RtcmCalendar(held.Clock, held.Clues);
        if (calendar.Settle(isBesideRawData ? facts with { Stated = null } : facts, log.Notes) is not GpsTime start)
        {
            const string Cause = "This RTCM 3 log does not state its week, and no other input does.";
            const string Remedy = "Give the day on which it starts: --date YYYY-MM-DD, or WithDate in code.";
            throw new InputFileException(ErrorCode.DateNeeded, log.Notes.File, null, $"{Cause} {Remedy}");
        }

        if (!isBesideRawData)
        {
            log.AddChannels(facts.GlonassChannels);
            log.LeapSeconds = held.Clock.LeapSecondsAt(start);
        }

        GpsTime[] times = held.Clock.Times(start);
        held.GiveOutEphemerides(start, times);
        var lockUnit = new LockUnit();
        if (!isBesideRawData)
        {
            times = held.KeepOnly(StationChoice.Observers(held.Observations, times, station.Stays, log.Notes), times);
            lockUnit = EpochAssembler.FindLockUnit(CollectionsMarshal.AsSpan(held.Observations), times, log.GlonassChannels);
        }

        held.GiveOutEpochs(new EpochAssembler(log, log.GlonassChannels, lockUnit) { Origins = origins }, times, atEnd: true);
    }

    /// <summary>Notes, once, a date that another protocol has given.</summary>
    private void TakeSharedDate()
    {
        if (!hasTakenDate && log.FirstDate is GpsTime date)
        {
            hasTakenDate = true;
            held.AddDate(date);
        }
    }

    private void CountUnused(int number)
    {
        if (!unusedNames.TryGetValue(number, out string? name))
        {
            name = Invariant($"RTCM {number}");
            unusedNames[number] = name;
        }

        log.Notes.Unused(null, name);
    }

    private bool Add(ObservationMessage message, ReadOnlySpan<byte> payload)
    {
        if (!message.HasValidTime)
        {
            return false;
        }

        if (message.IsMsm && new MsmMessage(message, payload) is { IsSound: true } msm)
        {
            msm.ReadChannels(held.GlonassChannels);
        }
        else if (!message.IsMsm && new LegacyMessage(message, payload) is { IsSound: true } legacy)
        {
            legacy.ReadChannels(held.GlonassChannels);
        }
        else
        {
            return false;
        }

        observingStationId = message.StationId;
        Station? stated = stream is null ? null : station.LatestOf(message.StationId);
        held.Add(message with { Station = stated, FollowsDamage = log.RawProtocol is null && log.TakeDamage() }, payload);
        return true;
    }

    private bool Add(EphemerisMessage? message)
    {
        if (message is null)
        {
            return false;
        }

        held.Add(message);
        if (message is GlonassMessage glonass)
        {
            held.GlonassChannels.TryAdd(glonass.Slot, glonass.Channel);
        }

        return true;
    }

    /// <summary>1013 and 1029 both begin with the day and the UTC time; 1013 goes on to the leap seconds.</summary>
    private bool AddDate(int number, ReadOnlySpan<byte> payload)
    {
        var bits = new BitReader(payload) { Position = 24 };
        long day = bits.Unsigned(16) - OriginJulianDay;
        long seconds = bits.Unsigned(17);
        bits.Skip(5);
        long leap = bits.Unsigned(8);
        if (!bits.IsOverrun && day > 365 && seconds <= GpsTime.SecondsPerDay)
        {
            held.AddDate(default(GpsTime).AddSeconds((day * GpsTime.SecondsPerDay) + seconds));
            held.Clock.StatedLeapSeconds ??= number == 1013 && leap < 100 ? (int)leap : null;
        }

        return !bits.IsOverrun;
    }
}
