using System.Buffers.Binary;
using System.Runtime.InteropServices;
using GnssDgps.Diagnostics;
using static System.FormattableString;
using static GnssDgps.Products.Geoids.UndulationGrid;

namespace GnssDgps.Products.Geoids;

/// <summary>
/// A grid in NOAA VDatum's binary GTX format. All is big-endian: four doubles for the south-west node and the steps, two integers
/// for the rows and columns, then a float per node, row by row from the south and from the west within a row.
/// </summary>
internal static class GtxFile
{
    private const int HeaderBytes = 40;

    /// <summary>What the file holds at a node that has no value.</summary>
    private const float NoData = -88.8888f;

    /// <param name="stream">The content.</param>
    /// <param name="expectedBytes">What may be set aside at first, so that a header alone cannot claim gigabytes.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="InputFileException">The content is no such grid.</exception>
    public static UndulationGrid Read(Stream stream, long expectedBytes, string name)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        int length = stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        if (length < HeaderBytes)
        {
            throw Unusable(name, $"The file has {length} bytes, too few for the header of a geoid grid. Download or copy it again.");
        }

        var layout = new GridLayout(
            BinaryPrimitives.ReadDoubleBigEndian(header), BinaryPrimitives.ReadDoubleBigEndian(header[8..]),
            BinaryPrimitives.ReadDoubleBigEndian(header[16..]), BinaryPrimitives.ReadDoubleBigEndian(header[24..]),
            BinaryPrimitives.ReadInt32BigEndian(header[32..]), BinaryPrimitives.ReadInt32BigEndian(header[36..]));
        if (!layout.IsOnEarth || (long)layout.Rows * layout.Columns > InputLimits.GeoidNodes)
        {
            string meaning = Invariant($"{layout.Rows} by {layout.Columns} nodes from latitude {layout.SouthDeg:G6}, ")
                + Invariant($"longitude {layout.WestDeg:G6} in steps of {layout.LatitudeStepDeg:G6} and {layout.LongitudeStepDeg:G6}");
            throw Unusable(
                name, $"This is not a .gtx or GeoTIFF geoid grid: its header would mean {meaning} degrees. Unpack or convert it first.");
        }

        float[] valuesM = ReadValues(stream, layout, expectedBytes / sizeof(float), name);
        return new UndulationGrid(layout, NodeM, UsesPartialCells: false);

        float NodeM(int row, int column)
        {
            float valueM = valuesM[(row * layout.Columns) + column];
            return valueM == NoData ? float.NaN : valueM;
        }
    }

    private static float[] ReadValues(Stream stream, GridLayout layout, long firstRoom, string name)
    {
        string size = Invariant($"{layout.Rows} by {layout.Columns}");
        int nodes = layout.Rows * layout.Columns;
        int filled = 0;
        float[] values = [];
        for (long room = Math.Max(firstRoom, 1); filled < nodes; room *= 2)
        {
            Array.Resize(ref values, (int)Math.Min(room, nodes));
            Span<byte> rest = MemoryMarshal.AsBytes(values.AsSpan(filled));
            filled += stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) / sizeof(float);
            if (filled < values.Length)
            {
                throw Unusable(name, $"The geoid grid ends after {filled} of its {size} values. Download or copy it again.");
            }
        }

        if (stream.ReadByte() >= 0)
        {
            throw Unusable(
                name, $"The geoid grid is longer than the {size} 32-bit values that its header states. Download or convert it again.");
        }

        if (BitConverter.IsLittleEndian)
        {
            Span<int> words = MemoryMarshal.Cast<float, int>(values.AsSpan());
            BinaryPrimitives.ReverseEndianness(words, words);
        }

        return values;
    }
}
