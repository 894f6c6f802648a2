using GnssDgps.Diagnostics;

namespace GnssDgps.Products.Geoids;

/// <summary>The bytes of a TIFF or BigTIFF file, of either byte order. Every access is checked against its length.</summary>
internal sealed class TiffFile(ArraySegment<byte> content, string name)
{
    private const byte ClassicVersion = 42;
    private const byte BigVersion = 43;

    public string Name => name;

    public bool IsBigEndian => content[0] == 'M';

    /// <summary>The size of an offset, of a field's count, and of the room for its value.</summary>
    public int OffsetBytes => Unsigned(2, 2) == BigVersion ? 8 : 4;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [(byte)'I', (byte)'I', ClassicVersion or BigVersion, 0, ..] or [(byte)'M', (byte)'M', 0, ClassicVersion or BigVersion, ..];

    public static ulong Unsigned(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        ulong value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[isBigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }

    public ulong Unsigned(long offset, int size) => Unsigned(Slice(offset, size), IsBigEndian);

    public ArraySegment<byte> Slice(long offset, long length) => offset >= 0 && length >= 0 && length <= content.Count - offset
        ? content.Slice((int)offset, (int)length)
        : throw Damaged("it ends before its data does");

    /// <summary>The images' directories in the file's order; at least one.</summary>
    public List<TiffDirectory> Directories()
    {
        List<TiffDirectory> directories = [];
        HashSet<long> seen = [];
        for (long offset = (long)Unsigned(OffsetBytes, OffsetBytes); offset != 0; offset = directories[^1].NextOffset)
        {
            if (!seen.Add(offset))
            {
                throw Damaged("its directories form a loop");
            }

            InputLimits.GeoidImages.Check(seen.Count, name);
            directories.Add(new TiffDirectory(this, offset));
        }

        return directories.Count > 0 ? directories : throw Damaged("it holds no image");
    }

    public InputFileException Damaged(string cause) =>
        UndulationGrid.Unusable(name, $"The TIFF file is damaged: {cause}. Download or copy it again.");

    public InputFileException NotRead(FormattableString what) => UndulationGrid.Unusable(
        name,
        $"The TIFF file has {FormattableString.Invariant(what)}, which is not read. Convert it with 'gdal_translate -of GTX'.");

    public InputFileException NoGeoid(string what) =>
        UndulationGrid.Unusable(name, $"This is {what}, not a geoid grid. Give a geoid model, such as PROJ's us_nga_egm08_25.tif.");
}
