namespace GnssDgps.Photos.Geotagging;

/// <summary>A marker segment before a JPEG's pixels (ITU-T T.81, annex B).</summary>
/// <param name="Marker">The byte after 0xFF.</param>
/// <param name="Offset">Where the marker begins.</param>
/// <param name="Size">The bytes of the marker, the length and the content.</param>
/// <param name="Start">The first bytes of the content, which say what it is.</param>
internal sealed record JpegSegment(byte Marker, long Offset, int Size, byte[] Start)
{
    public const byte App0 = 0xE0;
    public const byte App1 = 0xE1;
    public const byte App2 = 0xE2;

    /// <summary>The marker and the length.</summary>
    public const int HeadBytes = 4;

    /// <summary>The length has 16 bits and counts itself.</summary>
    public const int MostContentBytes = ushort.MaxValue - sizeof(ushort);

    private const byte MarkerPrefix = 0xFF;
    private const byte StartOfImage = 0xD8;
    private const byte EndOfImage = 0xD9;
    private const byte StartOfScan = 0xDA;
    private const byte LowestMarker = 0xC0;
    private const int SignatureBytes = 32;
    private const int SearchBlockBytes = 16 << 10;

    /// <summary>Fill bytes count too. A thermal image has about 25 segments.</summary>
    private const int MostSegments = 10_000;

    private static readonly ByteOrder Order = new(IsBigEndian: true);

    public long End => Offset + Size;

    public static bool IsJpeg(ImageBytes image) => image.Read(0, 2) is [MarkerPrefix, StartOfImage];

    public static List<JpegSegment> ReadAll(ImageBytes image)
    {
        List<JpegSegment> segments = [];
        long offset = 2;
        for (int i = 0; i < MostSegments; i++)
        {
            byte[] head = image.Read(offset, Math.Clamp(image.Length - offset, 2, HeadBytes + SignatureBytes));
            if (head is [MarkerPrefix, StartOfScan or EndOfImage, ..])
            {
                return HasEnd(image, offset) ? segments : throw new InvalidDataException("its pixels are cut short");
            }

            if (head is [MarkerPrefix, MarkerPrefix, ..])
            {
                offset++;
                continue;
            }

            int size = head is [MarkerPrefix, >= LowestMarker, _, _, ..] ? 2 + Order.ReadShort(head.AsSpan(2)) : 0;
            if (size < HeadBytes)
            {
                throw new InvalidDataException("a JPEG segment is damaged");
            }

            segments.Add(new JpegSegment(head[1], offset, size, head[HeadBytes..Math.Min(size, head.Length)]));
            offset += size;
        }

        throw new InvalidDataException("it has over 10,000 JPEG segments");
    }

    /// <summary>A whole APP1 segment.</summary>
    public static byte[] NewApp1(ReadOnlySpan<byte> signature, byte[] body) =>
        [MarkerPrefix, App1, .. Order.Short(sizeof(ushort) + signature.Length + body.Length), .. signature, .. body];

    public bool Is(byte marker, ReadOnlySpan<byte> signature) => Marker == marker && Start.AsSpan().StartsWith(signature);

    /// <summary>The content after a signature.</summary>
    public byte[] Body(ImageBytes image, int signatureBytes) =>
        image.Read(Offset + HeadBytes + signatureBytes, Size - HeadBytes - signatureBytes);

    /// <summary>Looks for the end marker from the file's end, where it nearly always is. Coded pixels cannot hold its two bytes.</summary>
    private static bool HasEnd(ImageBytes image, long scan)
    {
        for (long end = image.Length; end > scan + 1; end -= SearchBlockBytes - 1)
        {
            long start = Math.Max(scan, end - SearchBlockBytes);
            if (image.Read(start, end - start).AsSpan().IndexOf([MarkerPrefix, EndOfImage]) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
