using System.Text;
using GnssDgps.Input;

namespace GnssDgps.Tests.Receivers.Sbf;

/// <summary>Builds SBF blocks from their fields, and takes logs apart.</summary>
internal static class SbfFrames
{
    public const int Week = 2360;

    public static GnssFile Read(params byte[][] blocks) =>
        GnssReader.Read(InputSource.FromStream(new MemoryStream(Join(blocks)), "log.sbf"));

    public static byte[] Join(IEnumerable<byte[]> parts) => [.. parts.SelectMany(part => part)];

    public static int NumberOf(byte[] block) => BitConverter.ToUInt16(block, 4) & 0x1FFF;

    public static byte[][] RealBlocks(string name)
    {
        byte[] log = File.ReadAllBytes(Repository.Shared($"files/sbf/{name}"));
        List<byte[]> blocks = [];
        for (int at = 0; at < log.Length; at += blocks[^1].Length)
        {
            blocks.Add(log[at..(at + BitConverter.ToUInt16(log, at + 6))]);
        }

        return [.. blocks];
    }

    /// <summary>Little-endian, each in the width of its type.</summary>
    public static byte[] Fields(params object[] fields) => Join(fields.Select(field => field switch
    {
        byte value => [value],
        ushort value => BitConverter.GetBytes(value),
        int value => BitConverter.GetBytes(value),
        uint value => BitConverter.GetBytes(value),
        float value => BitConverter.GetBytes(value),
        double value => BitConverter.GetBytes(value),
        _ => (byte[])field,
    }));

    public static byte[] Text(string text, int width) => Encoding.Latin1.GetBytes(text.PadRight(width, '\0'));

    public static byte[] Block(int number, double seconds, byte[] body, int revision = 1, int week = Week) =>
        Seal((ushort)(number + (revision << 13)), Fields((uint)Math.Round(seconds * 1000), (ushort)week, body));

    public static byte[] Seal(ushort id, byte[] content)
    {
        byte[] padding = new byte[-content.Length & 3];
        byte[] covered = Fields(id, (ushort)(8 + content.Length + padding.Length), content, padding);
        return Fields("$@"u8.ToArray(), Crc(covered), covered);
    }

    public static ushort Crc(byte[] bytes)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            crc ^= value << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 0x8000) != 0 ? (crc << 1) ^ 0x11021 : crc << 1;
            }
        }

        return (ushort)crc;
    }

    public static byte[] Epoch(double seconds, params byte[][] satellites) => Epoch(seconds, 0, satellites);

    public static byte[] Epoch(double seconds, byte flags, params byte[][] satellites) =>
        Block(4027, seconds, [(byte)satellites.Length, 20, 12, flags, 0, 0, .. Join(satellites)]);

    /// <summary>On the receiver's channel 1: 21,474,836.480 m, -1,000 Hz, a carrier 1.5 cycles above the code, and a CN0 of 120.</summary>
    public static byte[] Type1(byte svid = 5, byte type = 0, ushort lockS = 100, byte info = 0, params byte[][] others) => Fields(
        new byte[] { 1, type, svid, 5 }, 0u, -10_000_000, (ushort)1500, new byte[] { 0, 120 },
        lockS, info, (byte)others.Length, Join(others));

    /// <summary>Offsets of -2 m and -0.5 Hz, and a carrier 0.25 cycles below the code.</summary>
    public static byte[] Type2(byte type, byte lockS = 100, byte info = 0) =>
        Fields(new byte[] { type, lockS, 120, 0xFF, 0xFF, info }, (ushort)(65536 - 2000), (ushort)(65536 - 250), (ushort)(65536 - 5000));

    public static byte[] Extra(double seconds, byte losses) =>
        Block(4000, seconds, Fields(new byte[] { 1, 16 }, 0f, new byte[] { 1, 0 }, new byte[10], losses, new byte[3]), revision: 3);

    public static byte[] Event(double seconds, float offsetS, double biasS, ushort ageS = 0) =>
        Block(5924, seconds, Fields(new byte[] { 1, 0 }, offsetS, biasS, ageS));

    public static byte[] Setup(string marker, float upM) => Block(5902, 0, Fields(
        new byte[2], Text(marker, 60), new byte[80], Text("3001", 20), Text("SEPT POLARX5", 20), Text("5.5.0", 20), Text("Unknown", 20),
        Text("SEPCHOKE_B3E6   SPKE", 20), upM, 0.25f, -0.5f));
}
