using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Receivers.SkyTraq;

/// <summary>Builds SkyTraq's binary messages.</summary>
internal static class SkyTraqFrames
{
    public const int AllMeasured = 7, MayHaveSlipped = 8, HalfCycleUnknown = 32;

    public static byte[] Frame(byte[] payload) =>
        [0xA0, 0xA1, .. Short(payload.Length), .. payload, payload.Aggregate((byte)0, (sum, each) => (byte)(sum ^ each)), 13, 10];

    public static byte[] Reseal(byte[] frame, Func<byte[], byte[]> change) => Frame([frame[4], .. change(frame[5..^3])]);

    public static byte[] Time(int issue, GpsTime time) => Frame([0xDC, (byte)issue, .. Stamp(time)]);

    public static byte[] Venus(int issue, params byte[][] blocks) =>
        Frame([0xDD, (byte)issue, (byte)blocks.Length, .. blocks.SelectMany(block => block)]);

    public static byte[] VenusSignal(int svid, int indicator = AllMeasured) => [(byte)svid, .. Values(21e6, 11e7), (byte)indicator];

    public static byte[] Extended(GpsTime time, params byte[][] blocks) =>
        Frame([0xE5, 1, 0, .. Stamp(time), 0, 0, (byte)blocks.Length, .. blocks.SelectMany(block => block)]);

    /// <summary>The GPS and Galileo L1 signals of an epoch.</summary>
    public static byte[] Extended(ObservationEpoch epoch) => Extended(epoch.Time, [.. epoch.Observations
        .Where(each => each.Satellite.System is GnssSystem.Gps or GnssSystem.Galileo && each.Signal.Band == 1)
        .Select(each => Signal(
            each.Satellite.System == GnssSystem.Gps ? 0 : 3, each.Satellite.Number,
            rangeM: each.PseudorangeM, phase: each.CarrierPhaseCycles))]);

    public static byte[] Signal(
        int types, int svid, int indicator = AllMeasured, int channel = -7, double rangeM = 21e6, double phase = 11e7) =>
        [(byte)types, (byte)svid, (byte)(channel + 7), .. Values(rangeM, phase), 0, 0, 0, .. Short(indicator), 0, 0];

    public static byte[] Subframe(HeardSubframe heard)
    {
        byte[] bits = HeardSubframe.Pack(heard.Bits);
        byte number = (byte)heard.Number;
        return Frame(heard.System switch
        {
            GnssSystem.Gps => [0xE0, number, (byte)heard.Field(43, 3), .. bits],
            GnssSystem.Qzss => [0xE0, (byte)(number + 192), (byte)heard.Field(43, 3), .. bits],
            GnssSystem.Glonass => [0xE1, (byte)(number + 64), (byte)heard.Field(1, 4), .. HeardSubframe.Pack(heard.Bits[5..77])],
            GnssSystem.BeiDou => [(byte)(number <= 5 ? 0xE3 : 0xE2), (byte)(number + 200), (byte)heard.Field(15, 3), .. bits],
            GnssSystem.Sbas => [0xE6, 1, 1, number, 8, .. bits],
            _ => [0xE6, 1, (byte)(heard.IsFNav ? 0x43 : 3), number, 8, .. bits],
        });
    }

    private static byte[] Short(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Stamp(GpsTime time) =>
        [.. Short(time.Week), .. BigEndian(BitConverter.GetBytes((uint)Math.Round(time.SecondsOfWeek * 1000))), .. Short(1000)];

    private static byte[] Values(double rangeM, double phase) =>
    [
        44, .. BigEndian(BitConverter.GetBytes(rangeM)), .. BigEndian(BitConverter.GetBytes(phase)),
        .. BigEndian(BitConverter.GetBytes(-1234.5f)),
    ];

    private static IEnumerable<byte> BigEndian(IEnumerable<byte> littleEndian) => littleEndian.Reverse();
}
