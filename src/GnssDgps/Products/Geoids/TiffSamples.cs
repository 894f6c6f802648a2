using System.IO.Compression;

namespace GnssDgps.Products.Geoids;

/// <summary>How an image's numbers are stored: their type, their compression and its predictor.</summary>
internal sealed class TiffSamples
{
    /// <summary>Deflate cannot pack more than 1,032 bytes into one, nor LZW more than 2,560.</summary>
    private const int LargestRatio = 2600;

    private readonly TiffFile file;
    private readonly Compression compression;
    private readonly Predictor predictor;
    private readonly Format format;

    public TiffSamples(TiffDirectory image)
    {
        file = image.File;
        compression = (Compression)image.Integer(TiffTag.Compression, 1);
        predictor = compression == Compression.None ? Predictor.None : (Predictor)image.Integer(TiffTag.Predictor, 1);
        format = (Format)image.Integer(TiffTag.SampleFormat, 1);
        int bits = image.Integer(TiffTag.BitsPerSample, 1);
        Bytes = bits / 8;
        if (bits <= 8)
        {
            throw file.NoGeoid("a picture or a map");
        }

        if ((format, bits) is not ((Format.Unsigned or Format.Signed, 16 or 32) or (Format.Float, 32 or 64)))
        {
            throw file.NotRead($"sample format {(int)format} with {bits} bits");
        }

        if (!Enum.IsDefined(compression) || !Enum.IsDefined(predictor) || (predictor == Predictor.FloatingPoint && IsInteger))
        {
            throw file.NotRead($"compression {(int)compression} with predictor {(int)predictor}");
        }
    }

    private enum Compression
    {
        None = 1,
        Lzw = 5,
        Deflate = 8,
        OldDeflate = 32946,
    }

    private enum Predictor
    {
        None = 1,
        Horizontal = 2,
        FloatingPoint = 3,
    }

    private enum Format
    {
        Unsigned = 1,
        Signed = 2,
        Float = 3,
    }

    /// <summary>The size of one sample.</summary>
    public int Bytes { get; }

    public bool IsInteger => format != Format.Float;

    public bool CanHold(long packedBytes, long samples) =>
        samples * Bytes <= packedBytes * (compression == Compression.None ? 1 : LargestRatio);

    /// <summary>The bytes of a tile or strip, with the predictor still on them.</summary>
    public byte[] Unpack(ArraySegment<byte> packed, int samples)
    {
        if (compression == Compression.None)
        {
            return packed[..(samples * Bytes)].ToArray();
        }

        byte[] bytes = new byte[samples * Bytes];
        int filled = compression == Compression.Lzw ? TiffLzw.Decode(packed, bytes) : Inflate(packed, bytes);
        return filled == bytes.Length ? bytes : throw file.Damaged("a tile or strip cannot be unpacked");
    }

    /// <summary>One band's numbers in a row, whose bytes are used up.</summary>
    /// <param name="row">The unpacked row.</param>
    /// <param name="bands">How many samples of each pixel it holds.</param>
    /// <param name="band">Which of them is wanted.</param>
    /// <param name="values">Takes a number for each pixel.</param>
    public void ReadRow(Span<byte> row, int bands, int band, Span<double> values)
    {
        // Adobe's TIFF Technical Note 3: all the highest bytes come first, and each byte is a difference.
        for (int i = bands; predictor == Predictor.FloatingPoint && i < row.Length; i++)
        {
            row[i] += row[i - bands];
        }

        ulong previous = 0;
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            int sample = (pixel * bands) + band;
            ulong bits = predictor == Predictor.FloatingPoint
                ? Gather(row, sample)
                : TiffFile.Unsigned(row.Slice(sample * Bytes, Bytes), file.IsBigEndian);

            // TIFF 6.0, section 14: each sample is the difference from that to its left, as an integer.
            previous = predictor == Predictor.Horizontal ? previous + bits : bits;
            values[pixel] = Number(previous);
        }
    }

    /// <summary>Gives the number of sound bytes.</summary>
    private static int Inflate(ArraySegment<byte> packed, byte[] bytes)
    {
        using var stream = new ZLibStream(new MemoryStream(packed.Array ?? [], packed.Offset, packed.Count), CompressionMode.Decompress);
        try
        {
            int filled = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);

            // The checksum is tested at the end. Damage may lengthen the data, and so may the padding of a last strip.
            stream.CopyTo(Stream.Null);
            return filled;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return 0;
        }
    }

    private ulong Gather(ReadOnlySpan<byte> row, int sample)
    {
        ulong bits = 0;
        for (int at = sample; at < row.Length; at += row.Length / Bytes)
        {
            bits = (bits << 8) | row[at];
        }

        return bits;
    }

    private double Number(ulong bits) => (format, Bytes) switch
    {
        (Format.Float, 4) => (double)BitConverter.UInt32BitsToSingle((uint)bits),
        (Format.Float, _) => BitConverter.UInt64BitsToDouble(bits),
        (Format.Signed, 2) => (short)bits,
        (Format.Signed, _) => (int)bits,
        (_, 2) => (ushort)bits,
        _ => (uint)bits,
    };
}
