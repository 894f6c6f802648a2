using System.Globalization;
using System.Text;
using System.Text.Json;
using GnssDgps.Photos.Geotagging;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Xmp;
using static GnssDgps.Tests.Photos.Geotagging.Images;

namespace GnssDgps.Tests.Photos.Geotagging;

/// <summary>The copies are read back by MetadataExtractor and ExifTool, which share no code with the writer.</summary>
public class ImageEditTests
{
    private const int FullExif = 65_527;

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(false, false, true)]
    [InlineData(false, true, false)]
    [InlineData(false, true, true)]
    [InlineData(true, false, false)]
    [InlineData(true, false, true)]
    [InlineData(true, true, false)]
    [InlineData(true, true, true)]
    public void The_geotag_is_written_and_nothing_moves(bool isJpeg, bool bigEndian, bool withGps)
    {
        byte[] tiff = Tiff(bigEndian, withGps);

        byte[] copy = Tagged(isJpeg ? Jpeg(Exif(tiff)) : tiff);

        GpsDirectory gps = GpsWithPosition(copy);
        gps.GetRational(GpsDirectory.TagHPositioningError).ToDouble().Should().Be(0.012);
        gps.GetString(GpsDirectory.TagMapDatum).Should().Be("WGS-84");
        XmpOf(copy).Should().Contain(new Dictionary<string, string>
        {
            ["GpsLatitude"] = "-33.123456789",
            ["GpsLongitude"] = "-70.987654321",
            ["AbsoluteAltitude"] = "-12.3456",
            ["RtkFlag"] = "50",
            ["RtkStdLon"] = "0.01100",
            ["RtkStdLat"] = "0.01200",
            ["RtkStdHgt"] = "0.03400",
            ["GPSXYAccuracy"] = "0.01200",
            ["HeightKind"] = "ellipsoidal",
        });
        copy[(isJpeg ? 12 : 0)..][120..tiff.Length].Should().Equal(tiff[120..]);
    }

    [Fact]
    public void A_jpeg_with_no_metadata_gets_it() => GpsWithPosition(Tagged(Jpeg()));

    [Theory]
    [InlineData(0, false)]
    [InlineData(180, true)]
    public void A_full_exif_segment_has_its_position_replaced_in_place(int room, bool isComplete)
    {
        byte[] tiff = Tiff(bigEndian: true, withGps: true, FullExif - room);
        byte[] original = Jpeg(Exif(tiff));

        byte[] copy = Tagged(original);

        GpsWithPosition(copy).ContainsTag(GpsDirectory.TagHPositioningError).Should().Be(isComplete);
        ImageEdit.Of(new ImageBytes(original), Images.Tag).IsExifComplete.Should().Be(isComplete);
        copy.AsSpan(12 + 256).StartsWith(tiff.AsSpan(256)).Should().BeTrue();
    }

    [Fact]
    public void A_full_exif_segment_with_no_position_stays_and_the_xmp_has_the_geotag()
    {
        byte[] original = Jpeg(Exif(Tiff(bigEndian: false, withGps: false, FullExif)));

        ImageEdit.Of(new ImageBytes(original), Images.Tag).IsExifComplete.Should().BeFalse();
        XmpOf(Tagged(original))["GpsLatitude"].Should().Be("-33.123456789");
    }

    [Theory]
    [InlineData("GpsLongtitude", $"<rdf:Description {DjiNamespace} drone-dji:GpsLongtitude = '+9.99' drone-dji:SelfData='é>'/>")]
    [InlineData("Longitude", $"<rdf:Description {DjiNamespace} drone-dji:SelfData='é>' drone-dji:Longitude=\"9.99\"></rdf:Description>")]
    [InlineData("GPSLongitude", $"<rdf:Description {DjiNamespace} drone-dji:SelfData='é>'><!-- <a --><drone-dji:RtkFlag/>"
        + "<drone-dji:GPSLongitude>9.99</drone-dji:GPSLongitude></rdf:Description>")]
    [InlineData("GpsLongitude", "<rdf:Description xmlns:Camera='urn:other/' Camera:SelfData='é>'/>"
        + "<rdf:Description xmlns:d='http://www.dji.com/drone-dji/1.0/'><d:GpsLongitude>9.99</d:GpsLongitude></rdf:Description>")]
    public void Every_spelling_and_form_is_replaced(string name, string description)
    {
        byte[] copy = Tagged(Jpeg(Xmp(description)));

        XmpOf(copy).Should().Contain(name, "-70.987654321").And.Contain("SelfData", "é>").And.Contain("RtkFlag", "50");
        Encoding.UTF8.GetString(copy).Should().NotContain("9.99");
    }

    [Fact]
    public void Seconds_never_round_to_sixty()
    {
        byte[] copy = Tagged(Jpeg(), Images.Tag with { LatitudeDeg = 47.99999999999999 });

        Read<GpsDirectory>(copy).GetRationalArray(GpsDirectory.TagLatitude)!.Select(each => each.ToDouble()).Should().Equal(48, 0, 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2000)]
    public void The_index_still_finds_the_second_picture(int padding)
    {
        byte[] exif = Exif(Tiff(bigEndian: false, withGps: true));
        byte[] xmp = Xmp($"<rdf:Description {DjiNamespace}/>", padding);
        int size = Jpeg(exif, Mpf(0, 0), xmp).Length;
        byte[] original = [.. Jpeg(exif, Mpf(size, size - (2 + exif.Length + 8)), xmp), .. Jpeg()];

        byte[] copy = Tagged(original);

        int header = copy.AsSpan().IndexOf("MPF\0"u8) + 4;
        BitConverter.ToInt32(copy, header + 26 + 4).Should().Be(copy.Length - Jpeg().Length);
        copy[(header + BitConverter.ToInt32(copy, header + 26 + 24))..].Should().Equal(Jpeg());
        (copy.Length == original.Length).Should().Be(padding > 0);
    }

    [Fact]
    public void Images_that_are_cut_short_are_refused()
    {
        byte[] tiff = Tiff(bigEndian: false, withGps: true);
        foreach (byte[] cut in new[] { tiff[..(PixelsAt + 15)], Jpeg(Exif(tiff))[..^2] })
        {
            FluentActions.Invoking(() => Tagged(cut)).Should().Throw<InvalidDataException>().WithMessage("its pixels are cut short");
        }
    }

    [Fact]
    public void Damaged_images_are_refused_or_tagged()
    {
        var random = new Random(15);
        byte[] xmp = Xmp(
            $"<rdf:Description {DjiNamespace} drone-dji:RtkFlag='0'><drone-dji:Latitude>1</drone-dji:Latitude></rdf:Description>");
        byte[][] seeds = [Tagged(Tiff(true, true)), Tiff(false, false), Jpeg(Exif(Tiff(false, true)), Mpf(900, 400), xmp), Jpeg(xmp)];
        byte[] telling = [0, 1, 0xFF, 0x7F, .. "<>/'\"=:! "u8];
        int refused = 0;
        const int Trials = 4000;
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] image = [.. seeds[trial % seeds.Length]];
            for (int changes = random.Next(1, 5); changes > 0; changes--)
            {
                image[random.Next(image.Length)] = random.Next(2) == 0 ? telling[random.Next(telling.Length)] : (byte)random.Next(256);
            }

            try
            {
                byte[] copy = Tagged(random.Next(10) == 0 ? image[..random.Next(image.Length)] : image);
                copy.AsSpan().IndexOf("-33.123456789"u8).Should().BePositive($"trial {trial} was not refused");
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        refused.Should().BeInRange(Trials / 20, Trials * 3 / 4);
    }

    [TheoryNeeding(Needs.SharedData, "exiftool")]
    [InlineData("DJI_0001_R.JPG")]
    [InlineData("DJI_XT2.jpg")]
    public void A_real_image_keeps_all_else(string name)
    {
        using var folder = new TempFolder();
        string original = Repository.Shared($"files/dji/{name}");
        File.WriteAllBytes(folder.File(name), Tagged(File.ReadAllBytes(original)));

        string[] arguments = ["-j", "-n", "-G1", "-a", "-b", "-u", "-validate", "-all", "-ImageDataHash", original, folder.File(name)];
        Dictionary<string, string>[] tags = [.. JsonSerializer.Deserialize<Dictionary<string, JsonElement>[]>(
            ExternalProgram.Run("exiftool", arguments).Output)!
            .Select(file => file.ToDictionary(tag => tag.Key, tag => tag.Value.ToString()))];

        string[] free =
            ["SourceFile", "System:", "ExifTool:", "Composite:GPS", "GPS:", "GPSL", "AbsoluteAltitude", "GpsStatus", "AltitudeType"];
        tags[1].Should().Contain(tags[0].Where(tag => !Array.Exists(free, tag.Key.Contains)));
        tags[1]["XMP-drone-dji:GPSLatitude"].Should().Be("-33.123456789");
        tags[1]["Composite:GPSLongitude"].Should().StartWith("-70.98765432");
        int Warnings(int file) => int.Parse(tags[file]["ExifTool:Validate"].Split(' ')[1], CultureInfo.InvariantCulture);
        Warnings(1).Should().BeLessThanOrEqualTo(Warnings(0));
    }

    internal static T Read<T>(byte[] image) => ImageMetadataReader.ReadMetadata(new MemoryStream(image)).OfType<T>().Single();

    internal static Dictionary<string, string> XmpOf(byte[] image) =>
        Read<XmpDirectory>(image).GetXmpProperties().ToDictionary(each => each.Key.Split(':')[^1], each => each.Value);

    private static GpsDirectory GpsWithPosition(byte[] copy)
    {
        GpsDirectory gps = Read<GpsDirectory>(copy);
        double Angle(int tag) => gps.GetRationalArray(tag)!.Select((part, index) => part.ToDouble() / Math.Pow(60, index)).Sum();
        Angle(GpsDirectory.TagLatitude).Should().BeApproximately(33.123456789, 1e-10);
        Angle(GpsDirectory.TagLongitude).Should().BeApproximately(70.987654321, 1e-10);
        (gps.GetString(GpsDirectory.TagLatitudeRef) + gps.GetString(GpsDirectory.TagLongitudeRef)).Should().Be("SW");
        gps.GetRational(GpsDirectory.TagAltitude).ToDouble().Should().Be(12.3456);
        gps.GetInt32(GpsDirectory.TagAltitudeRef).Should().Be(1);
        return gps;
    }
}
