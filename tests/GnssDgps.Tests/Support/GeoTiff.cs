using System.IO.Compression;
using System.Text;

namespace GnssDgps.Tests.Support;

/// <summary>Writes a simulated GeoTIFF grid in any of the format's layouts.</summary>
internal sealed record GeoTiff
{
    public const string GeoidType = """<Item name="TYPE">VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL</Item>""";

    public double North { get; init; } = 37;

    public double West { get; init; } = 132;

    public double Step { get; init; } = 0.1;

    public int Rows { get; init; } = 53;

    public int Columns { get; init; } = 70;

    /// <summary>The stored number by row from the top, and column. It is rough, so that a node in the wrong place shows.</summary>
    public Func<int, int, double> Value { get; init; } = (row, column) => 40 * Math.Sin((row * row * 0.37) + (column * 1.7));

    public int Format { get; init; } = 3;

    public int Bits { get; init; } = 32;

    public int Compression { get; init; } = 8;

    public int Predictor { get; init; } = 1;

    /// <summary>The side of a tile; 0 for strips.</summary>
    public int Tile { get; init; } = 32;

    public int StripRows { get; init; } = 7;

    /// <summary>The last holds the values, and the others zeros.</summary>
    public int Bands { get; init; } = 1;

    public bool IsPlanar { get; init; }

    public bool IsBigEndian { get; init; }

    public bool IsBig { get; init; }

    public bool IsArea { get; init; }

    public int Model { get; init; } = 2;

    public int SubfileType { get; init; }

    public string Items { get; init; } = GeoidType;

    public string? NoData { get; init; }

    private int Word => IsBig ? 8 : 4;

    /// <summary>The file, with further images after this one. The first block follows the header.</summary>
    public byte[] Bytes(params GeoTiff[] further)
    {
        List<byte> file = [.. IsBigEndian ? "MM"u8 : "II"u8, .. Put(IsBig ? 43 : 42, 2)];
        file.AddRange(IsBig ? [.. Put(8, 2), 0, 0] : []);
        int link = file.Count;
        file.AddRange(Put(0, Word));
        foreach (GeoTiff image in further.Prepend(this))
        {
            int directory = image.Append(file);
            file.RemoveRange(link, Word);
            file.InsertRange(link, Put(directory, Word));
            link = file.Count - Word;
        }

        return [.. file];
    }

    private static byte[] Deflate(byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(plain);
        }

        return packed.ToArray();
    }

    private static byte[] Lzw(byte[] plain)
    {
        var bits = new StringBuilder();
        Dictionary<(int Prefix, byte Last), int> table = [];
        void Emit(int code) => bits.Append(Convert.ToString(code, 2).PadLeft(int.Log2(258 + table.Count) + 1, '0'));
        Emit(256);
        int prefix = plain[0];
        foreach (byte next in plain.Skip(1))
        {
            if (table.TryGetValue((prefix, next), out int longer))
            {
                prefix = longer;
                continue;
            }

            Emit(prefix);
            table[(prefix, next)] = 258 + table.Count;
            prefix = next;
            if (258 + table.Count == 4094)
            {
                Emit(256);
                table.Clear();
            }
        }

        Emit(prefix);
        Emit(257);
        return [.. bits.ToString().Chunk(8).Select(each => Convert.ToByte(new string(each).PadRight(8, '0'), 2))];
    }

    private byte[] Put(long value, int size) =>
        [.. Enumerable.Range(0, size).Select(index => (byte)(value >> (8 * (IsBigEndian ? size - 1 - index : index))))];

    private int Append(List<byte> file)
    {
        List<long> offsets = [];
        List<long> lengths = [];
        foreach (byte[] block in Blocks())
        {
            offsets.Add(file.Count);
            lengths.Add(block.Length);
            file.AddRange(block);
        }

        SortedDictionary<int, (int Type, int Count, byte[] Bytes)> fields = Fields(offsets, lengths);
        List<byte> directory = [.. Put(fields.Count, IsBig ? 8 : 2)];
        foreach ((int tag, (int type, int count, byte[] bytes)) in fields)
        {
            directory.AddRange([.. Put(tag, 2), .. Put(type, 2), .. Put(count, Word)]);
            directory.AddRange(bytes.Length > Word ? Put(file.Count, Word) : [.. bytes, .. new byte[Word - bytes.Length]]);
            file.AddRange(bytes.Length > Word ? bytes : []);
        }

        int start = file.Count;
        file.AddRange([.. directory, .. Put(0, Word)]);
        return start;
    }

    private SortedDictionary<int, (int Type, int Count, byte[] Bytes)> Fields(List<long> offsets, List<long> lengths)
    {
        (int, int, byte[]) Of(int type, int size, long[] values) => (type, values.Length, [.. values.SelectMany(each => Put(each, size))]);
        (int, int, byte[]) Shorts(params long[] values) => Of(3, 2, values);
        (int, int, byte[]) Doubles(params double[] values) => Of(12, 8, Array.ConvertAll(values, BitConverter.DoubleToInt64Bits));
        (int, int, byte[]) Text(string text) => (2, text.Length + 1, Encoding.ASCII.GetBytes(text + "\0"));
        SortedDictionary<int, (int Type, int Count, byte[] Bytes)> fields = new()
        {
            [254] = Of(4, 4, [SubfileType]),
            [256] = Shorts(Columns),
            [257] = Shorts(Rows),
            [258] = Shorts([.. Enumerable.Repeat((long)Bits, Bands)]),
            [259] = Shorts(Compression),
            [262] = Shorts(1),
            [277] = Shorts(Bands),
            [284] = Shorts(IsPlanar ? 2 : 1),
            [317] = Shorts(Predictor),
            [Tile > 0 ? 323 : 278] = Shorts(Tile > 0 ? Tile : StripRows),
            [Tile > 0 ? 324 : 273] = Of(IsBig ? 16 : 4, Word, [.. offsets]),
            [Tile > 0 ? 325 : 279] = Of(4, 4, [.. lengths]),
            [339] = Shorts([.. Enumerable.Repeat((long)Format, Bands)]),
            [33550] = Doubles(Step, Step, 0),
            [33922] = Doubles(0, 0, 0, West, North, 0),
            [34735] = Shorts(1, 1, 1, 2, 1024, 0, 1, Model, 1025, 0, 1, IsArea ? 1 : 2),
            [42112] = Text($"<GDALMetadata>{Items}</GDALMetadata>"),
        };
        if (Tile > 0)
        {
            fields[322] = Shorts(Tile);
        }

        if (NoData is not null)
        {
            fields[42113] = Text(NoData);
        }

        return fields;
    }

    private IEnumerable<byte[]> Blocks()
    {
        int width = Tile > 0 ? Tile : Columns;
        int height = Tile > 0 ? Tile : StripRows;
        int[] bands = [.. Enumerable.Range(0, Bands)];
        foreach (int[] plane in bands.Chunk(IsPlanar ? 1 : Bands))
        {
            for (int top = 0; top < Rows; top += height)
            {
                for (int left = 0; left < Columns; left += width)
                {
                    IEnumerable<int> rows = Enumerable.Range(top, Tile > 0 ? height : Math.Min(height, Rows - top));
                    byte[] plain = [.. rows.SelectMany(row => Row(row, left, width, plane))];
                    yield return Compression switch { 5 => Lzw(plain), 8 => Deflate(plain), _ => plain };
                }
            }
        }
    }

    private byte[] Row(int row, int left, int width, int[] bands)
    {
        int size = Bits / 8;
        long Stored(double value) =>
            Format != 3 ? (long)value : Bits == 32 ? BitConverter.SingleToInt32Bits((float)value) : BitConverter.DoubleToInt64Bits(value);
        long[] samples =
        [
            .. Enumerable.Range(left, width).SelectMany(column => bands.Select(band => Stored(band == Bands - 1 ? Value(row, column) : 0))),
        ];
        if (Predictor == 3)
        {
            byte[] sorted = [.. Enumerable.Range(1, size).SelectMany(rank => samples.Select(each => (byte)(each >> (8 * (size - rank)))))];
            return [.. sorted.Select((each, at) => (byte)(each - sorted.ElementAtOrDefault(at - bands.Length)))];
        }

        long Predicted(int at) => Predictor == 2 ? samples.ElementAtOrDefault(at - bands.Length) : 0;
        return [.. samples.SelectMany((each, at) => Put(each - Predicted(at), size))];
    }
}
