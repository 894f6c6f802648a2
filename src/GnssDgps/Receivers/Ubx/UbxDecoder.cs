using GnssDgps.Navigation;
using GnssDgps.Receivers.Broadcast;
using static System.FormattableString;

namespace GnssDgps.Receivers.Ubx;

/// <summary>Decodes u-blox's UBX. Epochs go out at once; ephemerides and time marks wait for the date.</summary>
internal sealed class UbxDecoder : RawDataDecoder
{
    private readonly MeasurementDecoder measurements;
    private readonly TimeMarks marks;
    private readonly SubframeDecoder subframes;
    private readonly Dictionary<(byte Class, byte Id), string> unusedNames = [];

    public UbxDecoder(ReceiverLog log)
        : base(log)
    {
        measurements = new MeasurementDecoder(Name, log, Clock);
        marks = new TimeMarks(log, Clock);
        subframes = new SubframeDecoder(Ephemerides, new SbasCollector(log), log.Notes, Clock);
    }

    public override string Name => "UBX";

    public override string MeasurementMessages => "UBX RXM-RAWX and RXM-SFRBX";

    public override IFraming Framing { get; } = new UbxFraming();

    protected override KlobucharParameters? Klobuchar => subframes.Klobuchar;

    public override void Decode(ReadOnlySpan<byte> frame, long offset)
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
                Log.FirstDate ??= UbxDates.Find(messageClass, id, payload);
                Log.OwnFix = UbxFixes.Find(messageClass, id, payload) ?? Log.OwnFix;
                CountUnused(messageClass, id);
                break;
        }
    }

    protected override void ReleaseOwn(bool atEnd) => marks.Release(atEnd);

    private void CountUnused(byte messageClass, byte id)
    {
        if (!unusedNames.TryGetValue((messageClass, id), out string? name))
        {
            name = Invariant($"UBX {messageClass:X2}-{id:X2}");
            unusedNames[(messageClass, id)] = name;
        }

        Log.Notes.Unused(null, name);
    }
}
