using GnssDgps.Diagnostics;

namespace GnssDgps.Products.Geoids;

/// <summary>
/// One band of an image. A block, which is a tile or a strip, is decoded when it is first used. Safe to share between threads.
/// </summary>
internal sealed class TiffBand
{
    private const int SeparatePlanes = 2;

    private readonly TiffDirectory image;
    private readonly TiffSamples samples;
    private readonly Func<double, float> convert;
    private readonly bool isTiled;
    private readonly int rows;
    private readonly int blockRows;
    private readonly int blockColumns;
    private readonly int blocksAcross;
    private readonly int bandsInBlock;
    private readonly int bandInBlock;
    private readonly long firstBlock;
    private readonly float[]?[] decoded;

    /// <param name="image">The image's fields.</param>
    /// <param name="samples">How its numbers are stored.</param>
    /// <param name="band">The band, from 0.</param>
    /// <param name="convert">Turns a stored number into a value.</param>
    public TiffBand(TiffDirectory image, TiffSamples samples, int band, Func<double, float> convert)
    {
        this.image = image;
        this.samples = samples;
        this.convert = convert;
        int columns = image.Integer(TiffTag.ImageWidth);
        int bands = image.Integer(TiffTag.SamplesPerPixel, 1);
        bool isSeparate = image.Integer(TiffTag.PlanarConfiguration, 1) == SeparatePlanes;
        rows = image.Integer(TiffTag.ImageLength);
        isTiled = image.Count(TiffTag.TileWidth) > 0;
        blockRows = isTiled ? image.Integer(TiffTag.TileLength) : Math.Min(image.Integer(TiffTag.RowsPerStrip, rows), rows);
        blockColumns = isTiled ? image.Integer(TiffTag.TileWidth) : columns;
        bandsInBlock = isSeparate ? 1 : bands;
        bandInBlock = isSeparate ? 0 : band;
        if (blockRows < 1 || blockColumns < 1 || band >= bands)
        {
            throw image.File.Damaged("its tiles, strips or bands are empty");
        }

        double blockBytes = (double)blockRows * blockColumns * bandsInBlock * samples.Bytes;
        InputLimits.GeoidBlockBytes.Check(long.CreateSaturating(blockBytes), image.File.Name);
        blocksAcross = ((columns - 1) / blockColumns) + 1;
        long blocks = (long)blocksAcross * (((rows - 1) / blockRows) + 1);
        InputLimits.GeoidBlocks.Check(blocks, image.File.Name);
        firstBlock = isSeparate ? band * blocks : 0;
        decoded = new float[blocks][];

        // A file that is cut short must show now, not when the track reaches the lost part.
        for (int block = 0; block < blocks; block++)
        {
            int packedBytes = Packed(block).Count;
            if (packedBytes > 0 && !samples.CanHold(packedBytes, SamplesIn(block)))
            {
                throw image.File.Damaged("a tile or strip is too short for its nodes");
            }
        }
    }

    public int BlockCount => decoded.Length;

    /// <summary>With those that pad the blocks.</summary>
    public long NodeCount => (long)BlockCount * blockRows * blockColumns;

    /// <summary>The value at a row from the top; NaN in a block that the file leaves out.</summary>
    /// <exception cref="InputFileException">The block is damaged.</exception>
    public float At(int row, int column)
    {
        int block = (row / blockRows * blocksAcross) + (column / blockColumns);
        float[]? values = Volatile.Read(ref decoded[block]);
        if (values is null)
        {
            values = Decode(block);
            Volatile.Write(ref decoded[block], values);
        }

        return values.Length == 0 ? float.NaN : values[(row % blockRows * blockColumns) + (column % blockColumns)];
    }

    /// <summary>Tiles are padded, but the last strip ends with the image.</summary>
    private int SamplesIn(int block) =>
        (isTiled ? blockRows : Math.Min(blockRows, rows - (block * blockRows))) * blockColumns * bandsInBlock;

    private ArraySegment<byte> Packed(int block)
    {
        int index = int.CreateSaturating(firstBlock + block);
        double offset = image.Number(isTiled ? TiffTag.TileOffsets : TiffTag.StripOffsets, index);
        double length = image.Number(isTiled ? TiffTag.TileByteCounts : TiffTag.StripByteCounts, index);
        return image.File.Slice(long.CreateSaturating(offset), long.CreateSaturating(length));
    }

    private float[] Decode(int block)
    {
        ArraySegment<byte> packed = Packed(block);
        if (packed.Count == 0)
        {
            return [];
        }

        byte[] bytes = samples.Unpack(packed, SamplesIn(block));
        int rowBytes = blockColumns * bandsInBlock * samples.Bytes;
        float[] values = new float[SamplesIn(block) / bandsInBlock];
        double[] stored = new double[blockColumns];
        for (int row = 0; row < bytes.Length / rowBytes; row++)
        {
            samples.ReadRow(bytes.AsSpan(row * rowBytes, rowBytes), bandsInBlock, bandInBlock, stored);
            for (int column = 0; column < blockColumns; column++)
            {
                values[(row * blockColumns) + column] = convert(stored[column]);
            }
        }

        return values;
    }
}
