using GnssDgps.Receivers.Broadcast;
using static System.FormattableString;

namespace GnssDgps.Receivers.Ubx;

/// <summary>Decodes u-blox's UBX. Epochs go out at once; ephemerides and time marks wait for the date.</summary>
internal sealed class UbxDecoder : IProtocolDecoder
{
    private readonly ReceiverLog log;
    private readonly LogClock clock = new();
    private readonly MeasurementDecoder measurements;
    private readonly TimeMarks marks;
    private readonly EphemerisCollector ephemerides;
    private readonly SubframeDecoder subframes;
    private readonly Dictionary<(byte Class, byte Id), string> unusedNames = [];

    public UbxDecoder(ReceiverLog log)
    {
        this.log = log;
        measurements = new MeasurementDecoder(Name, log, clock);
        marks = new TimeMarks(log, clock);
        ephemerides = new EphemerisCollector(log, clock);
        subframes = new SubframeDecoder(ephemerides, new SbasCollector(log), log.Notes, clock);
    }

    public string Name => "UBX";

    public string MeasurementMessages => "UBX RXM-RAWX and RXM-SFRBX";

    public IFraming Framing { get; } = new UbxFraming();

    public void Decode(ReadOnlySpan<byte> frame, long offset)
    {
        byte messageClass = frame[2];
        byte id = frame[3];
        ReadOnlySpan<byte> payload = frame[UbxFraming.HeaderBytes..^UbxFraming.ChecksumBytes];
        switch (messageClass, id)
        {
            // A message without a payload is a host's request for one.
            case (_, _) when payload.IsEmpty:
                CountUnused(messageClass, id);
                break;
            case (0x02, 0x10):
                measurements.DecodeRaw(payload);
                break;
            case (0x02, 0x11):
                subframes.DecodeSfrb(payload);
                break;
            case (0x02, 0x13):
                subframes.DecodeSfrbx(payload);
                break;
            case (0x02, 0x15):
                measurements.DecodeRawx(payload);
                break;
            case (0x0D, 0x03):
                marks.Decode(payload);
                break;
            default:
                log.FirstDate ??= UbxDates.Find(messageClass, id, payload);
                log.OwnFix = UbxFixes.Find(messageClass, id, payload) ?? log.OwnFix;
                CountUnused(messageClass, id);
                break;
        }
    }

    public void Release(bool atEnd)
    {
        ShareModels();
        marks.Release(atEnd);
        ephemerides.Release(atEnd);
    }

    public LogFacts Summarise() => new() { Known = clock.First, HasMeasurements = clock.First is not null };

    public void Finish(LogFacts facts)
    {
        ShareModels();
        marks.Release(atEnd: true);
        ephemerides.Finish(facts.Stated ?? facts.Known);
    }

    private void ShareModels()
    {
        log.Klobuchar ??= subframes.Klobuchar;
        if (clock.BroadcastLeapSeconds is not null)
        {
            log.LeapSeconds = clock.LeapSeconds;
        }
    }

    private void CountUnused(byte messageClass, byte id)
    {
        if (!unusedNames.TryGetValue((messageClass, id), out string? name))
        {
            name = Invariant($"UBX {messageClass:X2}-{id:X2}");
            unusedNames[(messageClass, id)] = name;
        }

        log.Notes.Unused(null, name);
    }
}
