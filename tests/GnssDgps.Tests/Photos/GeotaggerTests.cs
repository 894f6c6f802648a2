using GnssDgps.Diagnostics;
using GnssDgps.Photos;
using GnssDgps.Photos.Geotagging;
using GnssDgps.Tests.Photos.Geotagging;

namespace GnssDgps.Tests.Photos;

public sealed class GeotaggerTests : IDisposable
{
    /// <summary>The last is after the track.</summary>
    private static readonly double[] ShotsS = [1, 3, 8, 11, 18, 22, 28, 40];

    private readonly TempFolder folder = new();

    private string Copies => folder.File("copies");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Damaged_and_unplaced_images_are_reported_and_stop_nothing_else()
    {
        PhotoSurvey survey = Survey(ShotsS);
        File.WriteAllText(folder.File("b.jpg"), "not an image");
        File.Delete(folder.File("c.jpg"));
        byte[] before = File.ReadAllBytes(folder.File("a.jpg"));

        GeotagResult result = Geotagger.Write(survey, Copies, Gtx.Level(48));

        Directory.GetFiles(Copies).Should().BeEquivalentTo(result.Written);
        result.Written.Select(Path.GetFileName).Should().Equal("a.jpg", "d.jpg", "e.jpg", "f.jpg", "g.jpg");
        result.SkippedCount.Should().Be(3);
        result.Warnings.Select(each => (each.Code, each.Count)).Should()
            .Equal((DiagnosticCode.PhotosNotGeotagged, 1), (DiagnosticCode.UnreadablePhotos, 2));
        ImageEditTests.XmpOf(File.ReadAllBytes(result.Written[0])).Should()
            .Contain("GpsLatitude", "47.000000000").And.Contain("AbsoluteAltitude", "+452.0000").And.Contain("HeightKind", "sea_level");
        File.ReadAllBytes(folder.File("a.jpg")).Should().Equal(before);
    }

    [Fact]
    public void An_ambiguous_match_is_not_tagged_and_older_copies_are_pointed_out()
    {
        Geotagger.Write(Survey(ShotsS), Copies);
        PhotoSurvey regular = Survey([2, 4, 6, 8, 10, 12], [2, 4, 6, 8, 10, 12, 14, 16]);

        GeotagResult result = Geotagger.Write(regular, Copies);

        result.Written.Should().BeEmpty();
        result.Warnings.Select(each => (each.Code, each.Count)).Should()
            .Equal((DiagnosticCode.PhotosNotGeotagged, 6), (DiagnosticCode.StaleGeotags, 6));
    }

    [Fact]
    public void Only_earlier_copies_are_replaced()
    {
        PhotoSurvey survey = Survey(ShotsS);
        Geotagger.Write(survey, Copies);
        Geotagger.Write(survey, Copies).Written.Should().HaveCount(7);
        File.Copy(folder.File("a.jpg"), Path.Combine(Copies, "g.jpg"), overwrite: true);

        Refusal(survey, Copies).Should().Be(ErrorCode.OutputIsInput);
        Refusal(survey, folder.Path).Should().Be(ErrorCode.OutputIsInput);
        Refusal(survey, folder.File("a.jpg")).Should().Be(ErrorCode.OutputUnwritable);
    }

    [FactNeeding("ln")]
    public void Inputs_that_are_copies_themselves_are_not_replaced_through_a_link()
    {
        Geotagger.Write(Survey(ShotsS), Copies);
        var survey = PhotoSurvey.Locate(Fixtures.AtRest(), Fixtures.Marks(ShotsS), PhotoFolder.Read(Copies).Photos);
        Directory.CreateSymbolicLink(folder.File("link"), Copies);

        Refusal(survey, folder.File("link")).Should().Be(ErrorCode.OutputIsInput);
    }

    [Fact]
    public void A_patched_copy_of_a_read_only_image_equals_a_streamed_one()
    {
        byte[] tiff = Images.Tiff(bigEndian: false, withGps: true);
        byte[] jpeg = Images.Jpeg(Images.Exif(tiff), Images.Mpf(3000, 2500), Images.Xmp("<rdf:Description/>", 2000));
        foreach (byte[] original in new[] { tiff, jpeg })
        {
            var file = new FileInfo(folder.File("original"));
            File.WriteAllBytes(file.FullName, original);
            file.IsReadOnly = true;
            var image = new ImageBytes(original);

            new CopyFolder(Copies).Write("copy", file.FullName, image, ImageEdit.Of(image, Images.Tag), CancellationToken.None);

            file.IsReadOnly = false;
            File.ReadAllBytes(Path.Combine(Copies, "copy")).Should().Equal(Images.Tagged(original));
        }
    }

    [Fact]
    public void A_cancel_within_an_image_leaves_nothing_of_it()
    {
        byte[] tiff = Images.Tiff(bigEndian: false, withGps: true);
        File.WriteAllBytes(folder.File("a.tif"), tiff);
        var image = new ImageBytes(tiff);
        var edit = ImageEdit.Of(image, Images.Tag);
        var copies = new CopyFolder(Copies);

        copies.Invoking(each => each.Write("flight 2/a.tif", folder.File("a.tif"), image, edit, new CancellationToken(true))).Should()
            .Throw<OperationCanceledException>();

        Directory.GetFiles(Path.Combine(Copies, "flight 2")).Should().BeEmpty();
    }

    private static ErrorCode Refusal(PhotoSurvey survey, string path) =>
        FluentActions.Invoking(() => Geotagger.Write(survey, path)).Should().Throw<DgpsException>().Which.Code;

    private PhotoSurvey Survey(double[] shotsS, double[]? marksS = null)
    {
        var day = new DateTime(2024, 3, 1);
        Photo[] photos = [.. shotsS.Select((shotS, i) => new Photo(folder.File($"{(char)('a' + i)}.jpg"), day.AddSeconds(shotS)))];
        Array.ForEach(photos, photo => File.WriteAllBytes(photo.Path, Fixtures.Jpeg(photo.CameraTime)));
        return PhotoSurvey.Locate(Fixtures.AtRest(), Fixtures.Marks(marksS ?? shotsS), photos);
    }
}
