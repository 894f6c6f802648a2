using GnssDgps.Export;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Tests.Receivers.Rtcm3;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Hardening;

/// <summary>The flight of <see cref="Originals"/> in the binary formats, with a sample of every other message that is decoded.</summary>
internal static class BinaryOriginals
{
    private const double LightMillisecondM = 299_792.458;

    public static byte[][] Ubx()
    {
        GpsTime start = Originals.Rover.Epochs[0].Time;
        return
        [
            .. Originals.Rover.Epochs.Select(Rawx),
            .. Originals.Ephemerides.Ephemerides.OfType<KeplerEphemeris>().Select(each => each with { AccuracyM = 2 }).SelectMany(each => each.Satellite.System switch
            {
                GnssSystem.BeiDou => Broadcast.BeiDou(each, start),
                GnssSystem.Galileo => Broadcast.Fnav(each, start),
                _ => Broadcast.Lnav(each, start),
            }),
            UbxFrames.Mark(0xCC, 1, (decimal)start.SecondsOfWeek + 2, (decimal)start.SecondsOfWeek + 3, start.Week),
            .. Enumerable.Range(1, 5).Select(number => UbxFrames.Sfrbx(6, 1, 0, [(uint)number << 27, 0, 0x8000_0000, 0])),
            UbxFrames.Sfrbx(2, 1, 1, new uint[8]),
            UbxFrames.Frame(2, 0x11, new byte[42]),
            UbxFrames.Frame(1, 0x20, new byte[16]),
            UbxFrames.Frame(1, 0x07, new byte[92]),
            UbxFrames.Raw(100, 7, 0),
        ];
    }

    public static byte[][] Rtcm3()
    {
        GpsTime start = Originals.Base.Epochs[0].Time;
        var marker = Originals.Base.Station.MarkerPosition!.Value;
        long startMs = (long)(start.SecondsOfWeek * 1000);
        return
        [
            Frames.Date(44_244 + (7 * start.Week) + (int)(start.SecondsOfWeek / 86_400), (int)(start.SecondsOfWeek % 86_400)),
            Frames.RtcmFrame((12, 1006), (12, 7), (10, 0), (38, (long)(marker.X * 1e4)), (2, 0), (38, (long)(marker.Y * 1e4)), (2, 0), (38, (long)(marker.Z * 1e4)), (16, 0)),
            Frames.RtcmFrame((12, 1033), (12, 7), (8, 2), (16, 0x4142), (16, 0), (8, 1), (8, 0x43), (16, 0)),
            Frames.Legacy(startMs - 1000, 1),
            Frames.Msm4(1084, (7L << 27) + ((startMs + 10_800_000 - 19_000) % 86_400_000)),
            .. Originals.Base.Epochs.SelectMany(epoch => new[] { Msm(epoch, GnssSystem.Gps, 1074), Msm(epoch, GnssSystem.Galileo, 1094) }),

            // Satellite 1 on a circle: all is zero but the root of the semi-major axis, whose first bit is given, or GLONASS's X.
            .. new[] { (1019, 256), (1044, 214), (1045, 262), (1046, 262), (1042, 267) }.Select(each => Frames.RtcmFrame(
                [(12, each.Item1), (6, each.Item1 == 1044 ? 4 : 1), .. Zeros(each.Item2 - 18), (32, 5153L << 19), .. Zeros(220)])),
            Frames.RtcmFrame([(12, 1020), (6, 1), (5, 7), .. Zeros(49), (27, 25_000 << 11), .. Zeros(261)]),
            .. new[] { 1004, 1012, 1075, 1076, 1117, 1127 }.Select(number => Frames.RtcmFrame([(12, number), (12, 7), .. Zeros(400)])),
        ];
    }

    /// <summary>The 24 data bits of each word, as three bytes.</summary>
    public static byte[] Rtcm2Data()
    {
        using var stream = new MemoryStream();
        CorrectionWriter.Write(DgpsProcessor.Configure().WithAtmosphereModels(false).ComputeCorrections(Originals.Base, Originals.Ephemerides), stream, CorrectionFormat.Rtcm2);
        uint previous = 0;
        return [.. stream.ToArray().Where(each => each >> 6 == 1).Chunk(5).SelectMany(bytes =>
        {
            uint word = bytes.Aggregate(0u, (sum, each) => (sum << 6) | Mirrored(each));
            Rtcm2Word.TryOpen(word, previous, out uint data).Should().BeTrue();
            previous = word;
            return new[] { (byte)(data >> 16), (byte)(data >> 8), (byte)data };
        })];
    }

    public static byte[] SealRtcm2(byte[] data)
    {
        uint word = 0;
        return [.. data.Chunk(3).SelectMany(bytes =>
        {
            word = Rtcm2Word.Seal(bytes.Aggregate(0u, (sum, each) => (sum << 8) | each), word);
            return Enumerable.Range(0, 5).Select(i => (byte)(Rtcm2Word.ByteMark | Mirrored(word >> (24 - (6 * i)))));
        })];
    }

    /// <summary>Unix compress without compression: nine-bit literals, with the table cleared before the codes would widen.</summary>
    public static byte[] Compress(byte[] data)
    {
        bool[] bits = [.. data.Chunk(247).SelectMany(run => run.Select(each => (int)each).Concat(run.Length == 247 ? [256] : []))
            .SelectMany(code => Enumerable.Range(0, 9).Select(bit => ((code >> bit) & 1) == 1))];
        byte[] packed = new byte[(bits.Length + 7) / 8];
        new System.Collections.BitArray(bits).CopyTo(packed, 0);
        return [0x1F, 0x9D, 0x90, .. packed];
    }

    private static uint Mirrored(uint six) => (uint)Enumerable.Range(0, 6).Sum(bit => ((six >> bit) & 1) << (5 - bit));

    private static IEnumerable<(int, long)> Zeros(int bits) => Enumerable.Repeat((1, 0L), bits);

    private static byte[] Rawx(ObservationEpoch epoch)
    {
        Observation[] first = [.. epoch.Observations.DistinctBy(each => each.Satellite).Where(each => each.Satellite.System != GnssSystem.Glonass)];
        byte[] payload = UbxFrames.Rawx(epoch.Time.Week, epoch.Time.SecondsOfWeek, 18, true, [.. first.Select(each => new Measurement(
            each.Satellite.System switch { GnssSystem.Gps => 0, GnssSystem.Galileo => 2, GnssSystem.BeiDou => 3, _ => 5 }, each.Satellite.Number, RangeM: each.PseudorangeM))])[6..^2];
        for (int i = 0; i < first.Length; i++)
        {
            BitConverter.GetBytes(first[i].CarrierPhaseCycles).CopyTo(payload, 24 + (32 * i));
            BitConverter.GetBytes((float)first[i].DopplerHz).CopyTo(payload, 32 + (32 * i));
        }

        return UbxFrames.Frame(2, 0x15, payload);
    }

    private static byte[] Msm(ObservationEpoch epoch, GnssSystem system, int number)
    {
        Observation[] all = [.. epoch.Observations.Where(each => each.Satellite.System == system && each.Signal.Band == 1).OrderBy(each => each.Satellite.Number)];
        static long Rough(Observation each) => (long)Math.Round(each.PseudorangeM / LightMillisecondM * 1024);
        IEnumerable<(int, long)> Each(int bits, Func<Observation, double> value) => all.Select(each => (bits, (long)value(each)));
        return Frames.RtcmFrame(
        [
            (12, number), (12, 7), (30, (long)Math.Round(epoch.Time.SecondsOfWeek * 1000)), (1, system == GnssSystem.Gps ? 1 : 0), (18, 0),
            (64, all.Aggregate(0L, (mask, each) => mask | (1L << (64 - each.Satellite.Number)))), (32, 1 << 30), .. Each(1, _ => 1),
            .. Each(8, each => Rough(each) >> 10), .. Each(10, each => Rough(each) & 1023),
            .. Each(15, each => Math.ScaleB((each.PseudorangeM / LightMillisecondM) - (Rough(each) / 1024.0), 24)),
            .. Each(22, each => Math.ScaleB(Math.IEEERemainder(each.CarrierPhaseCycles - (Rough(each) / 1024.0 * 1_575_420), 4096) / 1_575_420, 29)),
            .. Each(4, _ => 15), .. Each(1, _ => 0), .. Each(6, _ => 45),
        ]);
    }
}
