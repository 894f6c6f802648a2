using System.Text;
using GnssDgps.Geodesy;
using GnssDgps.Photos.Geotagging;
using GnssDgps.Positioning;

namespace GnssDgps.Tests.Photos.Geotagging;

/// <summary>Small images, laid out by hand from TIFF 6.0 and CIPA DC-008 and DC-007.</summary>
internal static class Images
{
    public const string DjiNamespace = "xmlns:drone-dji='http://www.dji.com/drone-dji/1.0/'";

    /// <summary>Where <see cref="Tiff"/> has its 16 pixels.</summary>
    public const int PixelsAt = 400;

    public static readonly Geotag Tag = new(-33.123456789, -70.987654321, -12.3456, new Enu(0.011, 0.012, 0.034), SolutionQuality.Fixed);

    public static readonly byte[] Scan = [0xFF, 0xDA, 0, 2, 1, 2, 3, 0xFF, 0, 4, 0xFF, 0xD9];

    /// <summary>A grey image of 4 by 4 pixels, if wanted at 1° N, 2° E and 3 m, and filled up to a size.</summary>
    public static byte[] Tiff(bool bigEndian, bool withGps, int size = 417)
    {
        byte[] bytes = [.. Enumerable.Range(0, size).Select(i => (byte)((i % 200) + 1))];
        int at = 0;
        Put(2, bigEndian ? 0x4D4D : 0x4949, 42);
        Put(4, 8);
        int[][] fields = [[256, 4, 1, 4], [257, 4, 1, 4], [258, 3, 1, 8], [262, 3, 1, 1], [273, 4, 1, PixelsAt], [279, 4, 1, 16]];
        Table(withGps ? [.. fields, [0x8825, 4, 1, 120]] : fields);
        if (withGps)
        {
            at = 120;
            Table([[1, 2, 2, 'N'], [2, 5, 3, 200], [3, 2, 2, 'E'], [4, 5, 3, 224], [5, 1, 1, 0], [6, 5, 1, 248]]);
            at = 200;
            Put(4, 1, 1, 0, 1, 0, 1, 2, 1, 0, 1, 0, 1, 3, 1);
        }

        return bytes;

        void Table(int[][] entries)
        {
            Put(2, entries.Length);
            foreach (int[] entry in entries)
            {
                int width = entry[1] switch { 1 or 2 => 1, 3 => 2, _ => 4 };
                Put(2, entry[0], entry[1]);
                Put(4, entry[2]);
                Put(width, entry[3]);
                Put(4 - width, 0);
            }

            Put(4, 0);
        }

        void Put(int width, params int[] values)
        {
            foreach (int value in values)
            {
                for (int i = 0; i < width; i++)
                {
                    bytes[at++] = (byte)(value >> (8 * (bigEndian ? width - 1 - i : i)));
                }
            }
        }
    }

    public static byte[] Jpeg(params byte[][] segments) => [0xFF, 0xD8, .. segments.SelectMany(each => each), .. Scan];

    public static byte[] Exif(byte[] tiff) => Segment(0xE1, [.. "Exif\0\0"u8, .. tiff]);

    public static byte[] Xmp(string description, int padding = 0) => Segment(0xE1, Encoding.UTF8.GetBytes(
        "http://ns.adobe.com/xap/1.0/\0<?xpacket begin='\uFEFF' id='W5M0MpCehiHzreSzNTczkc9d'?><x:xmpmeta xmlns:x='adobe:ns:meta/'>"
        + $"<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>{description}</rdf:RDF></x:xmpmeta>"
        + $"{new string(' ', padding)}<?xpacket end='w'?>"));

    /// <summary>An index of two pictures. Its header is 8 bytes into the segment, and its entries 26 bytes after that.</summary>
    public static byte[] Mpf(int firstSize, int secondOffset)
    {
        int[] entries = [0, firstSize, 0, 0, 0, 14, secondOffset, 0];
        byte[] table = [1, 0, 0x02, 0xB0, 7, 0, 32, 0, 0, 0, 26, 0, 0, 0, 0, 0, 0, 0];
        return Segment(0xE2, [.. "MPF\0II*\0"u8, 8, 0, 0, 0, .. table, .. entries.SelectMany(BitConverter.GetBytes)]);
    }

    public static byte[] Tagged(byte[] original, Geotag? tag = null)
    {
        var image = new ImageBytes(original);
        using var copy = new MemoryStream();
        image.CopyTo(copy, ImageEdit.Of(image, tag ?? Tag).Splices, new byte[4096], CancellationToken.None);
        return copy.ToArray();
    }

    private static byte[] Segment(byte marker, byte[] content) =>
        [0xFF, marker, (byte)((content.Length + 2) >> 8), (byte)(content.Length + 2), .. content];
}
