using GnssDgps.Diagnostics;
using GnssDgps.Input;

namespace GnssDgps.Tests.Receivers.Ubx;

/// <summary>One block of RXM-RAWX. By default the range, phase and half cycle are valid and lock is old.</summary>
internal sealed record Measurement(int GnssId = 0, int SvId = 5, int SigId = 0, int FreqId = 0, int LockMs = 64_500, int Tracking = 7, int PhaseDeviation = 1, double RangeM = 21_000_000.125);

/// <summary>Builds UBX frames as u-blox's interface description lays them out.</summary>
internal static class UbxFrames
{
    public const int Week = 2200;
    public const double PhaseCycles = 110_000_000.25;

    public static GnssFile Read(params IEnumerable<byte[]> frames) => GnssReader.Read(InputSource.FromStream(new MemoryStream(Join(frames)), "log"));

    public static byte[] Join(IEnumerable<byte[]> frames) => [.. frames.SelectMany(frame => frame)];

    public static int Damaged(this IEnumerable<Diagnostic> diagnostics) => diagnostics.Where(each => each.Code == DiagnosticCode.DamagedRecord).Sum(each => each.Count);

    public static byte[] Frame(int messageClass, int id, byte[] payload)
    {
        byte[] body = [(byte)messageClass, (byte)id, (byte)payload.Length, (byte)(payload.Length >> 8), .. payload];
        (int first, int second) = body.Aggregate((0, 0), (sums, next) => ((sums.Item1 + next) & 255, (sums.Item2 + sums.Item1 + next) & 255));
        return [0xB5, 0x62, .. body, (byte)first, (byte)second];
    }

    public static byte[] Rawx(double second, params Measurement[] measurements) => Rawx(Week, second, 18, true, measurements);

    public static byte[] Rawx(int week, double second, int leapSeconds, bool leapIsKnown, params Measurement[] measurements) => Frame(2, 0x15,
    [
        .. BitConverter.GetBytes(second), .. BitConverter.GetBytes((ushort)week), (byte)leapSeconds, (byte)measurements.Length, (byte)(leapIsKnown ? 1 : 0), 1, 0, 0,
        .. measurements.SelectMany<Measurement, byte>(each =>
        [
            .. BitConverter.GetBytes(each.RangeM), .. BitConverter.GetBytes(PhaseCycles), .. BitConverter.GetBytes(-1234.5f), (byte)each.GnssId, (byte)each.SvId, (byte)each.SigId,
            (byte)each.FreqId, .. BitConverter.GetBytes((ushort)each.LockMs), 44, 3, (byte)each.PhaseDeviation, 3, (byte)each.Tracking, 0,
        ]),
    ]);

    public static byte[] Raw(int second, int quality, int lockIndicator) => Frame(2, 0x10,
    [
        .. BitConverter.GetBytes(second * 1000), .. BitConverter.GetBytes((short)Week), 1, 0,
        .. BitConverter.GetBytes(PhaseCycles), .. BitConverter.GetBytes(21e6), .. BitConverter.GetBytes(10f), 5, (byte)quality, 44, (byte)lockIndicator,
    ]);

    public static byte[] Sfrbx(int gnssId, int svId, int sigId, IReadOnlyList<uint> words, int freqId = 0) =>
        Frame(2, 0x13, [(byte)gnssId, (byte)svId, (byte)sigId, (byte)freqId, (byte)words.Count, 0, 2, 0, .. words.SelectMany(BitConverter.GetBytes)]);

    /// <summary>An edge at second zero has not happened yet.</summary>
    public static byte[] Mark(int flags, int count, decimal riseS, decimal fallS, int week = Week) => Frame(0x0D, 3,
    [
        0, (byte)flags, .. BitConverter.GetBytes((ushort)count), .. BitConverter.GetBytes((ushort)(riseS == 0 ? 0 : week)), .. BitConverter.GetBytes((ushort)(fallS == 0 ? 0 : week)),
        .. new[] { riseS, fallS }.SelectMany<decimal, byte>(time => [.. BitConverter.GetBytes((uint)(time * 1000)), .. BitConverter.GetBytes((uint)(time * 1000 % 1 * 1_000_000))]), 20, 0, 0, 0,
    ]);
}
