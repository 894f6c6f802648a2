using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;

namespace GnssDgps.Products;

/// <summary>
/// A grid in NOAA VDatum's binary GTX format. All is big-endian: four doubles for the south-west node and the steps, two integers
/// for the rows and columns, then a float per node, row by row from the south and from the west within a row.
/// </summary>
internal sealed record GtxFile(double SouthDeg, double WestDeg, double LatitudeStepDeg, double LongitudeStepDeg, int Rows, int Columns)
{
    private const int HeaderBytes = 40;

    /// <summary>Twice a global grid at one minute of arc.</summary>
    private const int MaxNodes = 500_000_000;

    /// <summary>What is set aside at first for a stream of unknown length, so that a header alone cannot claim gigabytes.</summary>
    private const int FirstNodes = 1 << 16;

    public double NorthDeg => SouthDeg + ((Rows - 1) * LatitudeStepDeg);

    public double EastDeg => WestDeg + ((Columns - 1) * LongitudeStepDeg);

    public float[] ValuesM { get; private init; } = [];

    /// <summary>Some grids have a row or column to spare around the globe.</summary>
    private bool IsOnEarth => Rows >= 2 && Columns >= 2 && LatitudeStepDeg is > 1e-7 and <= 180 && LongitudeStepDeg is > 1e-7 and <= 360
        && SouthDeg >= -91 && NorthDeg <= 91 && Math.Abs(WestDeg) <= 360 && EastDeg - WestDeg <= 362;

    /// <exception cref="InputFileException">The content is no such grid.</exception>
    public static GtxFile Read(Stream source, string name, CancellationToken cancellationToken)
    {
        using var stream = new InputBuffer(source, cancellationToken);
        Span<byte> header = stackalloc byte[HeaderBytes];
        int length = stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        if (length < HeaderBytes)
        {
            throw Unusable(name, $"The file has {length} bytes, too few for the header of a .gtx geoid grid. Download or copy it again.");
        }

        if (header is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..])
        {
            throw Unusable(name, $"This is a TIFF image, not a .gtx geoid grid. Convert it with 'gdal_translate -of GTX'.");
        }

        var grid = new GtxFile(
            BinaryPrimitives.ReadDoubleBigEndian(header), BinaryPrimitives.ReadDoubleBigEndian(header[8..]),
            BinaryPrimitives.ReadDoubleBigEndian(header[16..]), BinaryPrimitives.ReadDoubleBigEndian(header[24..]),
            BinaryPrimitives.ReadInt32BigEndian(header[32..]), BinaryPrimitives.ReadInt32BigEndian(header[36..]));
        return grid.IsOnEarth && (long)grid.Rows * grid.Columns <= MaxNodes
            ? grid with { ValuesM = grid.ReadValues(stream, source.CanSeek ? source.Length / sizeof(float) : FirstNodes, name) }
            : throw Unusable(name, $"This is not a .gtx geoid grid: its header would mean {grid.Rows} by {grid.Columns} nodes from latitude {grid.SouthDeg:G6}, longitude {grid.WestDeg:G6} in steps of {grid.LatitudeStepDeg:G6} and {grid.LongitudeStepDeg:G6} degrees. Unpack or convert it first.");
    }

    private static InputFileException Unusable(string name, FormattableString cause) =>
        new(ErrorCode.GeoidUnusable, name, null, cause.ToString(CultureInfo.InvariantCulture));

    private float[] ReadValues(Stream stream, long firstRoom, string name)
    {
        int nodes = Rows * Columns, filled = 0;
        float[] values = [];
        for (long room = Math.Max(firstRoom, 1); filled < nodes; room *= 2)
        {
            Array.Resize(ref values, (int)Math.Min(room, nodes));
            Span<byte> rest = MemoryMarshal.AsBytes(values.AsSpan(filled));
            filled += stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) / sizeof(float);
            if (filled < values.Length)
            {
                throw Unusable(name, $"The geoid grid ends after {filled} of its {Rows} by {Columns} values. Download or copy it again.");
            }
        }

        if (stream.ReadByte() >= 0)
        {
            throw Unusable(name, $"The geoid grid is longer than the {Rows} by {Columns} 32-bit values that its header states. Download or convert it again.");
        }

        if (BitConverter.IsLittleEndian)
        {
            Span<int> words = MemoryMarshal.Cast<float, int>(values.AsSpan());
            BinaryPrimitives.ReverseEndianness(words, words);
        }

        return values;
    }
}
