using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;
using static System.FormattableString;

namespace GnssDgps.Receivers.SkyTraq;

/// <summary>Decodes the binary messages of SkyTraq's Venus and Phoenix receivers.</summary>
internal sealed class SkyTraqDecoder : RawDataDecoder
{
    private const int ReceiverStateBytes = 81;

    /// <summary>The lowest navigation state that is a fix.</summary>
    private const int TwoDimensionalFix = 2;

    private readonly RawMeasurements measurements;
    private readonly NavigationMessages navigation;

    public SkyTraqDecoder(ReceiverLog log)
        : base(log)
    {
        measurements = new RawMeasurements(Name, log, Clock);
        navigation = new NavigationMessages(log, Ephemerides, Clock);
    }

    private enum MessageId : byte
    {
        GlonassEphemeris = 0x90,
        MeasurementTime = 0xDC,
        RawMeasurements = 0xDD,
        ReceiverState = 0xDF,
        GpsSubframe = 0xE0,
        GlonassString = 0xE1,
        BeiDouD1Subframe = 0xE2,
        BeiDouD2Subframe = 0xE3,
        ExtendedRawMeasurements = 0xE5,
        GeneralSubframe = 0xE6,
    }

    public override string Name => "SkyTraq";

    public override string MeasurementMessages => "SkyTraq 0xE5 (or 0xDC with 0xDD)";

    public override IFraming Framing { get; } = new SkyTraqFraming();

    protected override KlobucharParameters? Klobuchar => navigation.Klobuchar;

    public override void Decode(ReadOnlySpan<byte> frame, long offset)
    {
        ReadOnlySpan<byte> payload = frame[SkyTraqFraming.HeaderBytes..^SkyTraqFraming.TrailerBytes];
        bool isSound = (MessageId)payload[0] switch
        {
            MessageId.MeasurementTime => measurements.TryTime(payload),
            MessageId.RawMeasurements => measurements.TryVenus(payload),
            MessageId.ExtendedRawMeasurements => measurements.TryExtended(payload),
            MessageId.GpsSubframe => navigation.TryGps(payload),
            MessageId.GlonassString => navigation.TryGlonass(payload),
            MessageId.GlonassEphemeris => navigation.TryGlonassChannel(payload),
            MessageId.BeiDouD1Subframe or MessageId.BeiDouD2Subframe => navigation.TryBeiDou(payload),
            MessageId.GeneralSubframe => navigation.TryGeneral(payload),
            _ => Skip(payload),
        };
        if (!isSound)
        {
            string cause = "has a wrong length or an impossible value, and was left out";
            Log.Notes.Add(DiagnosticCode.DamagedRecord, null, Invariant($"The SkyTraq message {payload[0]:X2} at byte {offset} {cause}."));
        }
    }

    /// <summary>The time in RCV_STATE, if the receiver has a fix.</summary>
    private static GpsTime? FindDate(ReadOnlySpan<byte> payload) =>
        (MessageId)payload[0] == MessageId.ReceiverState && payload.Length == ReceiverStateBytes && payload[2] >= TwoDimensionalFix
            ? LogClock.At(ReadUInt16BigEndian(payload[3..]), ReadDoubleBigEndian(payload[5..]))
            : null;

    /// <summary>Counts a message that is sound but not used.</summary>
    private bool Skip(ReadOnlySpan<byte> payload)
    {
        Log.FirstDate ??= FindDate(payload);
        Log.Notes.Unused(null, Invariant($"SkyTraq {payload[0]:X2}"));
        return true;
    }
}
