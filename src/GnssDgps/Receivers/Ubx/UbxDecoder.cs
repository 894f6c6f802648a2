using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Ubx;

/// <summary>Decodes the checksum-valid UBX frames of one log. A payload that cannot be right is noted in the reading log, and never throws.</summary>
internal sealed class UbxDecoder
{
    private readonly RecordingBuilder builder;
    private readonly LogClock clock = new();
    private readonly MeasurementDecoder measurements;
    private readonly TimeMarks marks;
    private readonly EphemerisCollector ephemerides;
    private readonly SubframeDecoder subframes;

    public UbxDecoder(RecordingBuilder builder, ReadingLog log)
    {
        this.builder = builder;
        measurements = new MeasurementDecoder(builder, log, clock);
        marks = new TimeMarks(log, clock);
        ephemerides = new EphemerisCollector(log, clock);
        subframes = new SubframeDecoder(ephemerides, log, clock);
    }

    /// <summary>The first GPS ionosphere model in the log.</summary>
    public KlobucharParameters? Klobuchar => subframes.Klobuchar;

    public LeapSeconds LeapSeconds => clock.LeapSeconds;

    /// <summary>False for a type of message that is not used.</summary>
    public bool Decode(byte messageClass, byte id, ReadOnlySpan<byte> payload)
    {
        switch (messageClass, id)
        {
            // A message without a payload is a host's request for one.
            case (_, _) when payload.IsEmpty:
                return false;
            case (0x02, 0x10):
                measurements.DecodeRaw(payload);
                return true;
            case (0x02, 0x11):
                subframes.DecodeSfrb(payload);
                return true;
            case (0x02, 0x13):
                subframes.DecodeSfrbx(payload);
                return true;
            case (0x02, 0x15):
                measurements.DecodeRawx(payload);
                return true;
            case (0x0D, 0x03):
                marks.Decode(payload);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Gives the builder its events and leap seconds, and returns the ephemerides. Call it once, before building.</summary>
    /// <param name="approximateTime">Within two years of the log; needed only if the log itself names no week.</param>
    public List<Ephemeris> Finish(GpsTime? approximateTime)
    {
        builder.LeapSeconds = clock.LeapSeconds;
        marks.AddTo(builder);
        return ephemerides.Finish(approximateTime);
    }
}
