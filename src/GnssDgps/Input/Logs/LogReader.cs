using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Rtcm3;
using GnssDgps.Receivers.Ubx;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Input.Logs;

/// <summary>Reads a receiver's log: UBX, RTCM 3 and NMEA frames in any mixture.</summary>
internal sealed class LogReader
{
    /// <summary>A station whose stated position changes by more has moved, or has been surveyed again.</summary>
    private const double SamePositionM = 0.01;

    private readonly ReadingLog log;
    private readonly RecordingBuilder recording;
    private readonly UbxDecoder ubx;
    private readonly RtcmDecoder rtcm;
    private readonly Dictionary<(Protocol, int), string> unusedNames = [];
    private bool hasUbx;
    private bool hasRtcm;
    private GpsTime? frameDate;

    private LogReader(string name)
    {
        log = new ReadingLog(name);
        recording = new RecordingBuilder(log);
        ubx = new UbxDecoder(recording, log);
        rtcm = new RtcmDecoder(log);
    }

    /// <summary>Null if the content has no sound frame.</summary>
    public static ScannedFile? Scan(InputBuffer input, string name)
    {
        var reader = new LogReader(name);
        var scanner = new FrameScanner(input, reader.log);
        while (scanner.MoveNext())
        {
            reader.Take(scanner);
        }

        if (input.Fault is { } fault)
        {
            reader.log.Restate(DiagnosticCode.TruncatedFile, null, Invariant($"The log cannot be unpacked beyond byte {scanner.Offset}: {fault.Message}"));
        }

        return reader.hasUbx || reader.hasRtcm ? reader.Summarise()
            : scanner.HasFoundFrame && input.Fault is null ? throw new InputFileException(
                ErrorCode.WrongKindOfFile, name, null, "This is an NMEA log, which holds positions but no measurements. Log UBX RXM-RAWX or RTCM 3 MSM messages.")
            : null;
    }

    private void Take(FrameScanner scanner)
    {
        ReadOnlySpan<byte> payload = scanner.Payload;
        if (scanner.Protocol == Protocol.Ubx)
        {
            (byte messageClass, byte id, hasUbx) = (scanner.Frame[2], scanner.Frame[3], true);
            if (!ubx.Decode(messageClass, id, payload))
            {
                CountUnused(Protocol.Ubx, (messageClass << 8) | id);
            }

            NoteDate(frameDate ?? recording.Start ?? FrameDates.FromUbx(messageClass, id, payload));
        }
        else if (scanner.Protocol == Protocol.Nmea)
        {
            NoteDate(frameDate ?? FrameDates.FromNmea(payload));
            log.Unused(null, "NMEA");
        }
        else if (!payload.IsEmpty)
        {
            hasRtcm = true;
            if (!rtcm.Decode(payload, scanner.Offset))
            {
                CountUnused(Protocol.Rtcm3, RtcmDecoder.NumberOf(payload));
            }
        }
    }

    private void NoteDate(GpsTime? time)
    {
        if (frameDate is null && time is { } first)
        {
            frameDate = first;
            rtcm.AddDate(first);
        }
    }

    private void CountUnused(Protocol protocol, int type)
    {
        if (!unusedNames.TryGetValue((protocol, type), out string? name))
        {
            unusedNames[(protocol, type)] = name = protocol == Protocol.Ubx ? Invariant($"UBX {type >> 8:X2}-{type & 0xFF:X2}") : Invariant($"RTCM {type}");
        }

        log.Unused(null, name);
    }

    private ScannedFile Summarise()
    {
        TakeChannels(rtcm.GlonassChannels);
        GpsTime? start = recording.Start ?? rtcm.Calendar.Known;
        bool observes = !recording.IsEmpty || rtcm.ObservationMessages > 0;
        var facts = new SharedFacts(recording.GlonassChannels) { Observed = observes ? start : null, Broadcast = start, Guessed = rtcm.Calendar.Guessed };
        return new ScannedFile(facts, Finish);
    }

    private void TakeChannels(IReadOnlyDictionary<int, int> channels)
    {
        foreach ((int slot, int channel) in channels)
        {
            recording.GlonassChannels.TryAdd(slot, channel);
        }
    }

    private GnssFile Finish(SharedFacts facts)
    {
        bool hasUbxEpochs = !recording.IsEmpty;
        List<Ephemeris> ephemerides = ubx.Finish(facts.Stated ?? rtcm.Calendar.Known ?? facts.Known);
        bool isUbx = hasUbxEpochs || !hasRtcm || (ephemerides.Count > 0 && rtcm.ObservationMessages == 0);
        ephemerides.AddRange(rtcm.NeedsDate ? FinishRtcm(facts, hasUbxEpochs) : []);
        if (rtcm.Station.MovedM > SamePositionM)
        {
            log.Add(DiagnosticCode.DifferentStations, null, Invariant($"The station's stated position changes by up to {rtcm.Station.MovedM:F2} m; the first was kept. If this is the base, check that it stood still."));
        }

        if (recording.IsEmpty && ephemerides.Count == 0)
        {
            string found = string.Concat(log.ToDiagnostics().Select(each => $" {each.Message}"));
            throw new InputFileException(ErrorCode.EmptyFile, log.File, null, $"The log holds no measurements or ephemerides: log UBX RXM-RAWX and RXM-SFRBX, or RTCM 3 MSM4 to MSM7.{found}");
        }

        return new GnssFile(log.File, isUbx ? "UBX" : "RTCM 3", null)
        {
            Observations = recording.IsEmpty ? null : recording.Build(rtcm.Station.Describe),
            Navigation = ephemerides.Count == 0 ? null : new NavigationData(log.File, ephemerides)
            {
                Diagnostics = log.ToDiagnostics(),
                Klobuchar = ubx.Klobuchar,
                LeapSeconds = recording.LeapSeconds,
            },
        };
    }

    /// <summary>A receiver's RTCM differs from its raw data in clock and whole cycles, so where there are both, only the raw data is used.</summary>
    private List<Ephemeris> FinishRtcm(SharedFacts facts, bool hasUbxEpochs)
    {
        GpsTime start = rtcm.Calendar.Settle(hasUbxEpochs ? facts with { Stated = null } : facts, log) ?? throw new InputFileException(
            ErrorCode.DateNeeded, log.File, null, "This RTCM 3 log does not state its week, and no other input does. Give the day on which it starts: --date YYYY-MM-DD, or WithDate in code.");
        if (!hasUbxEpochs)
        {
            TakeChannels(facts.GlonassChannels);
            return rtcm.Finish(start, recording);
        }

        for (int i = 0; i < rtcm.ObservationMessages; i++)
        {
            log.Unused(null, "RTCM observations beside UBX raw data");
        }

        return rtcm.Finish(start, null);
    }
}
