using System.Text;
using GnssDgps.Positioning;

namespace GnssDgps.Photos.Geotagging;

/// <summary>A geotag as the fields of EXIF's GPS directory (CIPA DC-008, "GPS Attribute Information").</summary>
internal static class GpsFields
{
    public const ushort LatitudeTag = 0x02;

    private const ushort VersionTag = 0x00;
    private const ushort LatitudeRefTag = 0x01;
    private const ushort LongitudeRefTag = 0x03;
    private const ushort LongitudeTag = 0x04;
    private const ushort AltitudeRefTag = 0x05;
    private const ushort AltitudeTag = 0x06;
    private const ushort StatusTag = 0x09;
    private const ushort MapDatumTag = 0x12;
    private const ushort ProcessingMethodTag = 0x1B;
    private const ushort DifferentialTag = 0x1E;
    private const ushort HorizontalErrorTag = 0x1F;

    /// <summary>A step is 0.003 mm on the ground, and 60 seconds still fit 32 bits.</summary>
    private const long StepsPerArcSecond = 10_000_000;

    private const long StepsPerMetre = 10_000;

    public static TiffField[] All(Geotag tag, ByteOrder order) =>
    [
        .. Position(tag, order),
        new(VersionTag, TiffType.Byte, 4, [2, 3, 0, 0]),
        Text(StatusTag, "A"),
        Text(MapDatumTag, tag.Datum),
        new(ProcessingMethodTag, TiffType.Undefined, 11, [.. "ASCII\0\0\0GPS"u8]),
        new(DifferentialTag, TiffType.Short, 1, order.Short(tag.Quality >= SolutionQuality.Code ? 1 : 0)),
        Metres(HorizontalErrorTag, tag.HorizontalSigmaM, order),
    ];

    /// <summary>The position alone, which takes no more room than the camera's own.</summary>
    public static TiffField[] Position(Geotag tag, ByteOrder order) =>
    [
        Text(LatitudeRefTag, tag.LatitudeDeg < 0 ? "S" : "N"),
        Angle(LatitudeTag, tag.LatitudeDeg, order),
        Text(LongitudeRefTag, tag.LongitudeDeg < 0 ? "W" : "E"),
        Angle(LongitudeTag, tag.LongitudeDeg, order),
        new(AltitudeRefTag, TiffType.Byte, 1, [tag.AltitudeM < 0 ? (byte)1 : (byte)0]),
        Metres(AltitudeTag, tag.AltitudeM, order),
    ];

    private static TiffField Text(ushort tag, string text) =>
        new(tag, TiffType.Ascii, (uint)text.Length + 1, [.. Encoding.ASCII.GetBytes(text), 0]);

    private static TiffField Metres(ushort tag, double valueM, ByteOrder order) =>
        new(tag, TiffType.Rational, 1, Rational((long)Math.Round(Math.Abs(valueM) * StepsPerMetre), StepsPerMetre, order));

    /// <summary>Rounds before it splits, so that the seconds never come to 60.</summary>
    private static TiffField Angle(ushort tag, double angleDeg, ByteOrder order)
    {
        const long StepsPerMinute = 60 * StepsPerArcSecond;
        long steps = (long)Math.Round(Math.Abs(angleDeg) * 60 * StepsPerMinute);
        long minutes = steps / StepsPerMinute;
        byte[] seconds = Rational(steps % StepsPerMinute, StepsPerArcSecond, order);
        return new(tag, TiffType.Rational, 3, [.. Rational(minutes / 60, 1, order), .. Rational(minutes % 60, 1, order), .. seconds]);
    }

    private static byte[] Rational(long numerator, long denominator, ByteOrder order) =>
        [.. order.Long(numerator), .. order.Long(denominator)];
}
