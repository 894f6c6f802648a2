using System.Globalization;
using System.Text;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Photos;

/// <summary>Tracks given by a formula, and the smallest images that have an EXIF time.</summary>
internal static class Fixtures
{
    public static readonly GpsTime Start = GpsTime.FromWeek(2305, 1000);
    public static readonly Ecef Origin = new Geodetic(47, 8, 500).ToEcef();

    public static EpochSolution Epoch(double seconds, Enu? offset, Enu? velocity = null, SolutionQuality quality = SolutionQuality.Fixed, double sigmaM = 0.01) => new(Start.AddSeconds(seconds), [])
    {
        Position = offset is null ? null : Origin.Offset(offset.Value),
        Velocity = velocity,
        Quality = offset is null ? SolutionQuality.None : quality,
        Covariance = new EnuCovariance(sigmaM * sigmaM, sigmaM * sigmaM, sigmaM * sigmaM, 0, 0, 0),
    };

    public static DgpsResult Track(IEnumerable<EpochSolution> epochs, double antennaM = 0) =>
        new([.. epochs], [], new CorrectionSeries([])) { Rover = new() { AntennaOffset = new Enu(0, 0, antennaM) } };

    public static DgpsResult AtRest(double antennaM = 0) => Track(Enumerable.Range(0, 30).Select(second => Epoch(second, default(Enu))), antennaM);

    public static CameraMark[] Marks(params IEnumerable<double> seconds) => [.. seconds.Select(each => new CameraMark(Start.AddSeconds(each), default))];

    /// <summary>A little-endian TIFF whose first directory points to an Exif directory with DateTimeOriginal and SubSecTimeOriginal.</summary>
    public static byte[] Tiff(DateTime time, string fraction = "")
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write([(byte)'I', (byte)'I', 42, 0, 8, 0, 0, 0, 1, 0]);
        Entry(0x8769, 4, 1, 26);
        writer.Write([0, 0, 0, 0, 2, 0]);
        Entry(0x9003, 2, 20, 56);
        Entry(0x9291, 2, 4, BitConverter.ToInt32(Encoding.ASCII.GetBytes(fraction.PadRight(3) + '\0')));
        writer.Write(0);
        writer.Write(Encoding.ASCII.GetBytes(time.ToString("yyyy:MM:dd HH:mm:ss", CultureInfo.InvariantCulture) + '\0'));
        return stream.ToArray();

        void Entry(ushort tag, ushort type, int count, int value)
        {
            writer.Write(tag | (type << 16));
            writer.Write(count);
            writer.Write(value);
        }
    }

    public static byte[] Jpeg(DateTime time, string fraction = "")
    {
        byte[] tiff = Tiff(time, fraction);
        return [0xFF, 0xD8, 0xFF, 0xE1, 0, (byte)(tiff.Length + 8), .. "Exif\0\0"u8, .. tiff, 0xFF, 0xD9];
    }
}
