using System.Text;
using GnssDgps.Diagnostics;

namespace GnssDgps.Products.Geoids;

/// <summary>The fields of one image (TIFF 6.0, section 2). Values stay in the file until they are asked for.</summary>
internal sealed class TiffDirectory
{
    private readonly Dictionary<TiffTag, Field> fields = [];

    public TiffDirectory(TiffFile file, long offset)
    {
        File = file;
        int word = file.OffsetBytes;
        int countBytes = word == 8 ? 8 : 2;
        int entryBytes = 4 + (2 * word);
        ulong entries = file.Unsigned(offset, countBytes);
        if (entries > ushort.MaxValue)
        {
            throw file.Damaged("a directory has more fields than there are tags");
        }

        long entry = offset + countBytes;
        for (ulong i = 0; i < entries; i++, entry += entryBytes)
        {
            var tag = (TiffTag)file.Unsigned(entry, 2);
            var type = (FieldType)file.Unsigned(entry + 2, 2);
            if (Enum.IsDefined(tag))
            {
                int count = (int)Math.Min(file.Unsigned(entry + 4, word), int.MaxValue);
                long length = (long)count * SizeOf(type, tag);
                long room = entry + 4 + word;
                fields[tag] = new Field(type, count, file.Slice(length <= word ? room : (long)file.Unsigned(room, word), length));
            }
        }

        NextOffset = (long)file.Unsigned(entry, word);
    }

    private enum FieldType
    {
        Byte = 1,
        Ascii = 2,
        Short = 3,
        Long = 4,
        Double = 12,
        Long8 = 16,
    }

    public TiffFile File { get; }

    /// <summary>Where the next directory is; 0 after the last.</summary>
    public long NextOffset { get; }

    /// <summary>How many values a field has; 0 if it is absent.</summary>
    public int Count(TiffTag tag) => fields.GetValueOrDefault(tag).Count;

    public double Number(TiffTag tag, int index)
    {
        if (index >= Count(tag))
        {
            throw File.Damaged($"its {tag} is missing or too short");
        }

        Field field = fields[tag];
        int size = SizeOf(field.Type, tag);
        ulong bits = TiffFile.Unsigned(field.Bytes.AsSpan(index * size, size), File.IsBigEndian);
        return field.Type == FieldType.Double ? BitConverter.UInt64BitsToDouble(bits) : bits;
    }

    /// <summary>A field's first value, no larger than an integer can be.</summary>
    public int Integer(TiffTag tag, int? fallback = null) =>
        Count(tag) == 0 && fallback is { } usual ? usual : int.CreateSaturating(Number(tag, 0));

    public string? Text(TiffTag tag)
    {
        if (!fields.TryGetValue(tag, out Field field))
        {
            return null;
        }

        InputLimits.GeoidTextBytes.Check(field.Bytes.Count, File.Name);
        return Encoding.UTF8.GetString(field.Bytes).TrimEnd('\0');
    }

    private int SizeOf(FieldType type, TiffTag tag) => type switch
    {
        FieldType.Byte or FieldType.Ascii => 1,
        FieldType.Short => 2,
        FieldType.Long => 4,
        FieldType.Double or FieldType.Long8 => 8,
        _ => throw File.Damaged($"its {tag} has the wrong type"),
    };

    private readonly record struct Field(FieldType Type, int Count, ArraySegment<byte> Bytes);
}
