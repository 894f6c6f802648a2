using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Input;

namespace GnssDgps.Tests.Input;

public sealed class GeoTiffGridTests : IDisposable
{
    private const string Scaled = GeoTiff.GeoidType
        + """<Item name="SCALE" sample="0" role="scale">0.001</Item><Item name="OFFSET" sample="0" role="offset">-7.5</Item>""";

    private const string SecondBand = GeoTiff.GeoidType
        + """<Item name="DESCRIPTION" sample="1" role="description">geoid_undulation</Item>""";

    private static readonly GeoTiff Usual = new();
    private static readonly GeoTiff Integers = Usual with { Items = Scaled, Value = (row, column) => 700 * Usual.Value(row, column) };
    private static readonly GeoTiff Unsigned = Integers with { Format = 1, Value = (row, column) => 33_000 + Integers.Value(row, column) };
    private static readonly GeoTiff Smooth = Usual with { Items = "", Value = (row, column) => 30 + (0.3 * row) - (0.2 * column) };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TheoryNeeding(Needs.SharedData, "cct")]
    [InlineData("us_nga_egm96_15.tif", -90, -180, 180, 360)]
    [InlineData("nl_nsgi_nlgeo2018.tif", 50.5, 3, 3, 4)]
    [InlineData("fr_ign_RAF20.tif", 42.5, -5, 8, 13)]
    [InlineData("at_bev_GEOID_GRS80_Oesterreich.tif", 46.5, 9.7, 2.4, 7.3)]
    public void Published_grids_agree_with_proj(string name, double south, double west, double height, double width) =>
        AgreesWithProj(Path.GetFullPath(Path.Combine(Repository.SharedData, "files", "geoid", name)), south, west, height, width);

    [TheoryNeeding("cct")]
    [InlineData("plain strips")]
    [InlineData("big-endian tiles")]
    [InlineData("LZW in one strip")]
    [InlineData("LZW, floating-point predictor")]
    [InlineData("BigTIFF, big-endian")]
    [InlineData("BigTIFF, doubles")]
    [InlineData("floats, horizontal predictor")]
    [InlineData("int16")]
    [InlineData("uint16")]
    [InlineData("int32")]
    [InlineData("uint32")]
    [InlineData("areas")]
    [InlineData("no data")]
    [InlineData("no data in integers")]
    [InlineData("interleaved bands")]
    [InlineData("planes")]
    [InlineData("no type")]
    [InlineData("sub-grids and an overview")]
    public void Every_layout_agrees_with_proj(string layout)
    {
        static Func<int, int, double> Holed(GeoTiff grid) => (row, column) => (row * column) % 7 < 2 ? -32768 : grid.Value(row, column);
        GeoTiff child = Usual with { North = 36, West = 133, Step = 0.05 };
        byte[] bytes = layout switch
        {
            "plain strips" => (Usual with { Tile = 0, Compression = 1 }).Bytes(),
            "big-endian tiles" => (Usual with { IsBigEndian = true }).Bytes(),
            "LZW in one strip" => (Usual with { Tile = 0, StripRows = 53, Compression = 5 }).Bytes(),
            "LZW, floating-point predictor" => (Smooth with { Compression = 5, Predictor = 3 }).Bytes(),
            "BigTIFF, big-endian" => (Usual with { IsBig = true, IsBigEndian = true, Predictor = 3 }).Bytes(),
            "BigTIFF, doubles" => (Usual with { IsBig = true, Bits = 64, Predictor = 3, Tile = 0 }).Bytes(),
            "floats, horizontal predictor" => (Usual with { Predictor = 2 }).Bytes(),
            "int16" => (Integers with { Format = 2, Bits = 16, Predictor = 2, IsBigEndian = true }).Bytes(),
            "uint16" => (Unsigned with { Bits = 16, Predictor = 2, Compression = 5 }).Bytes(),
            "int32" => (Integers with { Format = 2, Predictor = 2 }).Bytes(),
            "uint32" => Unsigned.Bytes(),
            "areas" => (Usual with { IsArea = true }).Bytes(),
            "no data" => (Usual with { NoData = "-32768", Value = Holed(Usual) }).Bytes(),
            "no data in integers" => (Integers with { Format = 2, Bits = 16, NoData = "-32768", Value = Holed(Integers) }).Bytes(),
            "interleaved bands" => (Usual with { Bands = 2, Items = SecondBand, Predictor = 3 }).Bytes(),
            "planes" => (Usual with { Bands = 2, Items = SecondBand, IsPlanar = true, Tile = 0 }).Bytes(),
            "no type" => Smooth.Bytes(),
            _ => Usual.Bytes(Smooth with { SubfileType = 1 }, child, child with { North = 35.5, West = 134, Step = 0.02 }),
        };
        AgreesWithProj(Save(bytes), 32, 132.1, 4.8, 6.6);
    }

    [TheoryNeeding("cct")]
    [InlineData(177, 177)]
    [InlineData(250, -110)]
    [InlineData(-183, 177)]
    public void Longitudes_past_180_agree_with_proj(double statedWest, double west) =>
        AgreesWithProj(Save((Usual with { West = statedWest }).Bytes()), 32, west, 5, 6.9);

    [Fact]
    public void Only_the_tiles_in_use_are_decoded_and_a_damaged_one_is_an_error()
    {
        byte[] bytes = Usual.Bytes();
        bytes[200] ^= 1;
        GeoidGrid grid = GeoidGrid.Load(new MemoryStream(bytes), "a.tif");

        grid.UndulationM(33, 137).Should().BeApproximately(Usual.Value(40, 50), 1e-4);
        grid.Invoking(each => each.UndulationM(36.9, 132.1)).Should().Throw<InputFileException>().WithMessage("a.tif*cannot be unpacked*");
    }

    [Theory]
    [InlineData("a horizontal shift grid")]
    [InlineData("between two height systems")]
    [InlineData("(DEM) or another raster in map coordinates")]
    [InlineData("(DEM), to judge by its values")]
    [InlineData("(DEM), to judge")]
    [InlineData("(DEM)")]
    [InlineData("a picture")]
    [InlineData("values are in 'US survey foot'")]
    [InlineData("compression 50000")]
    [InlineData("ends before its data")]
    [InlineData("more than 256 MiB")]
    public void What_is_no_geoid_is_refused_by_name(string cause)
    {
        byte[] bytes = cause switch
        {
            "a horizontal shift grid" => (Usual with { Bands = 2, Items = """<Item name="TYPE">HORIZONTAL_OFFSET</Item>""" }).Bytes(),
            "between two height systems" =>
                (Usual with { Items = """<Item name="TYPE">VERTICAL_OFFSET_VERTICAL_TO_VERTICAL</Item>""" }).Bytes(),
            "(DEM) or another raster in map coordinates" => (Smooth with { Model = 1 }).Bytes(),
            "(DEM), to judge by its values" => (Smooth with { Step = 1.0 / 3600 }).Bytes(),
            "(DEM), to judge" => (Smooth with { Value = (_, _) => 412.5 }).Bytes(),
            "(DEM)" => (Smooth with { Format = 2, Bits = 16 }).Bytes(),
            "a picture" => (Smooth with { Format = 1, Bits = 8, Bands = 3 }).Bytes(),
            "values are in 'US survey foot'" =>
                (Usual with { Items = """<Item name="UNITTYPE" sample="0">US survey foot</Item>""" }).Bytes(),
            "compression 50000" => (Usual with { Compression = 50_000 }).Bytes(),
            "ends before its data" => Usual.Bytes()[..^9],
            _ => WithHugeTiles(),
        };
        FluentActions.Invoking(() => GeoidGrid.Load(Save(bytes))).Should().Throw<InputFileException>().WithMessage($"*grid.tif*{cause}*");
    }

    private static byte[] WithHugeTiles()
    {
        byte[] bytes = Usual.Bytes();
        foreach (byte tag in new byte[] { 0x42, 0x43 })
        {
            bytes[bytes.AsSpan().LastIndexOf(new byte[] { tag, 1, 3, 0, 1, 0, 0, 0 }) + 9] = 0xFF;
        }

        return bytes;
    }

    private string Save(byte[] bytes)
    {
        File.WriteAllBytes(folder.File("grid.tif"), bytes);
        return folder.File("grid.tif");
    }

    private void AgreesWithProj(string path, double south, double west, double height, double width)
    {
        var random = new Random(1);
        (double Latitude, double Longitude)[] places =
        [
            .. Enumerable.Range(0, 200)
                .Select(_ => (south + (height * random.NextDouble()), Math.IEEERemainder(west + (width * random.NextDouble()), 360))),
        ];
        string input = folder.Write(
            "places", string.Concat(places.Select(place => FormattableString.Invariant($"{place.Longitude} {place.Latitude} 0 0\n"))));
        string output = ExternalProgram.Run("cct", ["-d", "6", "+proj=vgridshift", $"+grids={path}", "+multiplier=1", input]).Output;

        // Where it has no value, cct prints a comment, then the cause in brackets.
        double?[] expected =
        [
            .. output.Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(words => words.Length > 0 && !words[0].StartsWith('('))
                .Select(words => words[0] == "#" ? (double?)null : double.Parse(words[2], CultureInfo.InvariantCulture)),
        ];
        var grid = GeoidGrid.Load(path);

        expected.Count(value => value is not null).Should().BeGreaterThan(50);
        places.Select(place => grid.UndulationM(place.Latitude, place.Longitude)).Should()
            .Equal(expected, (ours, theirs) => ours == theirs || Math.Abs(ours - theirs ?? 1) < 1e-5);
    }
}
