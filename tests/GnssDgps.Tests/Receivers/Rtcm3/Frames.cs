using GnssDgps.Computing;
using GnssDgps.Input;

namespace GnssDgps.Tests.Receivers.Rtcm3;

/// <summary>Builds RTCM 3, UBX and NMEA frames bit by bit, sharing no code with the reader.</summary>
internal static class Frames
{
    public static byte[] RtcmFrame(params (int Bits, long Value)[] fields)
    {
        string bits = string.Concat(fields.Select(field => Convert.ToString(field.Value, 2).PadLeft(64, '0')[^field.Bits..]));
        byte[] payload = [.. bits.Chunk(8).Select(each => Convert.ToByte(new string(each).PadRight(8, '0'), 2))];
        byte[] frame = [0xD3, (byte)(payload.Length >> 8), (byte)payload.Length, .. payload];
        int crc = 0;
        foreach (byte next in frame)
        {
            crc ^= next << 16;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 0x800000) != 0 ? (crc << 1) ^ 0x1864CFB : crc << 1;
            }
        }

        return [.. frame, (byte)(crc >> 16), (byte)(crc >> 8), (byte)crc];
    }

    /// <summary>An MSM4 with signal 2 of one satellite, at a range of 70.5 light milliseconds.</summary>
    public static byte[] Msm4(int number, long time, int satellite = 5, int locked = 15, bool half = false, bool more = false, int station =
        7) => RtcmFrame(
        (12, number), (12, station), (30, time), (1, more ? 1 : 0), (18, 0), (64, 1L << (64 - satellite)), (32, 1 << 30), (1, 1),
        (8, 70), (10, 512), (15, 0), (22, 0), (4, locked), (1, half ? 1 : 0), (6, 45));

    /// <summary>A 1002 with G05.</summary>
    public static byte[] Legacy(long timeMs, double phaseLessCodeM) => RtcmFrame(
        (12, 1002), (12, 7), (30, timeMs), (1, 0), (5, 1), (4, 0), (6, 5), (1, 0), (24, 1000), (20, (long)Math.Round(phaseLessCodeM / 0.0005)), (7, 127), (8, 70), (8, 180));

    /// <summary>A 1006 on the equator at longitude 0.</summary>
    public static byte[] Position(double xM, double heightM) => RtcmFrame((12, 1006), (12, 7), (10, 0), (38, (long)(xM * 1e4)), (40, 0), (40, 0), (16, (long)(heightM * 1e4)));

    public static byte[] Date(int julianDay, int seconds) => RtcmFrame((12, 1013), (12, 7), (16, julianDay), (17, seconds), (5, 0), (8, 18));

    public static byte[] UbxFrame(byte messageClass, byte id, byte[] payload)
    {
        byte[] body = [messageClass, id, (byte)payload.Length, (byte)(payload.Length >> 8), .. payload];
        return [0xB5, 0x62, .. body, (byte)body.Sum(each => each), (byte)body.Select((each, i) => each * (body.Length - i)).Sum()];
    }

    public static byte[] Nmea(string text) => System.Text.Encoding.ASCII.GetBytes($"${text}*{text.Aggregate(0, (sum, each) => sum ^ each):X2}\r\n");

    /// <summary>The frames as a stream that cannot seek.</summary>
    public static InputSource Log(params IEnumerable<byte[]> frames) =>
        InputSource.FromStream(new InputBuffer(new MemoryStream([.. frames.SelectMany(frame => frame)]), CancellationToken.None), "log");
}
