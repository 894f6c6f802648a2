using System.Buffers.Binary;
using System.CommandLine;
using System.Text;
using GnssDgps.Cli;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Photos;
using static GnssDgps.Tests.Photos.Fixtures;

namespace GnssDgps.Tests.Photos;

public sealed class PhotoFileTests : IDisposable
{
    private const string Mark = "1\t1005.250000\t[2305]\t    20,N\t   -35,E\t   190,V\t47.00000000,Lat\t8.00000000,Lon\t500.000,Ellh\t0.010000, 0.010000, 0.020000\t50,Q";
    private static readonly DateTime Noon = new(2024, 3, 10, 12, 0, 0);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_marks_offset_starts_at_the_antenna()
    {
        CameraPosition camera = PhotoSurvey.Locate(AtRest(antennaM: 0.5), MarkFile.Read(folder.Write("a.MRK", Mark)).Marks).Cameras.Single();

        (camera.Position!.Value.RelativeTo(Origin) - new Enu(-0.035, 0.020, 0.5 - 0.190)).Length.Should().BeLessThan(1e-6);
        camera.Time.Should().Be(Start.AddSeconds(5.25));
    }

    [Fact]
    public void Damaged_marks_keep_their_rows_and_are_named_by_line()
    {
        string path = folder.Write("a.MRK", string.Join("\r\n", Mark, "", Mark.Replace("1005.25", "10x5.25"), Mark, Mark.Replace("[2305]", "[0]"), Mark[..42]));

        var file = MarkFile.Read(path);

        file.Marks.Select(mark => mark.Time is null).Should().Equal(false, true, false, true, true);
        file.Diagnostics.Single().ToString().Should().StartWith($"{path}, line 3:").And.EndWith("3, 5, 6.");
    }

    [Theory]
    [InlineData(" \n", ErrorCode.EmptyFile)]
    [InlineData("name,lat,lon\n", ErrorCode.UnknownFormat)]
    public void Another_kind_of_file_is_no_mark_file(string text, ErrorCode code) =>
        FluentActions.Invoking(() => MarkFile.Read(folder.Write("a.MRK", text))).Should().Throw<InputFileException>().Which.Code.Should().Be(code);

    [FactNeeding(Needs.SharedData)]
    public void A_real_mark_file_is_read_whole()
    {
        var file = MarkFile.Read(Repository.Shared("files/raw/100_0001_Timestamp.MRK"));

        file.Diagnostics.Should().BeEmpty();
        file.Marks.Should().HaveCount(300);
        file.Marks[^1].Time!.Value.ToCalendar().Should().Be(new DateTime(2021, 6, 30, 2, 28, 36, 244, 961));
    }

    [Fact]
    public void Images_give_their_times_and_bad_ones_are_listed()
    {
        File.WriteAllBytes(folder.File("a.JPG"), Jpeg(Noon, "05"));
        File.WriteAllBytes(folder.File("b.tif"), Tiff(Noon, "5"));
        File.WriteAllBytes(folder.File("c.jpeg"), Jpeg(Noon));
        File.WriteAllBytes(folder.File("cut.jpg"), Jpeg(Noon)[..30]);
        File.WriteAllBytes(folder.File("plain.jpg"), [0xFF, 0xD8, 0xFF, 0xD9]);
        folder.Write("empty.jpg", "");
        folder.Write("notes.txt", "not an image");

        var read = PhotoFolder.Read(folder.Path);

        read.Photos.Select(photo => (photo.Name, (photo.CameraTime - Noon).TotalMilliseconds)).Should().Equal(("a.JPG", 50), ("b.tif", 500), ("c.jpeg", 0));
        read.Unreadable.Select(Path.GetFileName).Should().Equal("cut.jpg", "empty.jpg", "plain.jpg");
        read.Diagnostics.Single().Message.Should().Contain("plain.jpg (no EXIF time)");
        File.ReadAllBytes(folder.File("a.JPG")).Should().Equal(Jpeg(Noon, "05"));
    }

    [Fact]
    public void A_folder_without_images_is_an_error() =>
        FluentActions.Invoking(() => PhotoFolder.Read(folder.Path)).Should().Throw<InputFileException>().Which.Code.Should().Be(ErrorCode.NoPhotos);

    [Fact]
    public void Each_format_has_its_columns_and_names_stay_text()
    {
        (double Seconds, string Name)[] shots = [(1, "=1+1"), (4, "<script>"), (12, "a b,c.jpg"), (40, "late.jpg")];
        var survey = PhotoSurvey.Locate(AtRest(), Marks(shots.Select(shot => shot.Seconds)), shots.Select(shot => new Photo(shot.Name, Noon.AddSeconds(shot.Seconds))));

        string[] csv = Lines(stream => PhotoWriter.Write(survey, stream, PhotoFormat.Csv));
        csv[0].Should().StartWith("label,lat_deg,lon_deg,ellipsoidal_height_m,");
        csv[1].Should().StartWith("'=1+1,47.000000000,8.000000000,500.0000,0.0100,0.0100,0.0100,fixed,,1,");
        csv[3].Should().StartWith("\"a b,c.jpg\",47.");
        csv[4].Should().StartWith("late.jpg,,,,,,,none,after_track,4,").And.EndWith(",2024-03-10T00:17:02.000Z,2305,1040.000000,,,");
        Lines(stream => PhotoWriter.Write(survey, stream, PhotoFormat.Pix4D).Should().HaveCount(1)).Should().HaveCount(4).And.Contain("<script>,47.000000000,8.000000000,500.0000,,,,0.0100,0.0100");
        string[] geo = Lines(stream => PhotoWriter.Write(survey, stream, PhotoFormat.OpenDroneMap).Should().HaveCount(2));
        geo.Where(line => line[0] != '#').Should().Equal("EPSG:4326", "=1+1 8.000000000 47.000000000 500.0000 nan nan nan 0.0100 0.0100", "<script> 8.000000000 47.000000000 500.0000 nan nan nan 0.0100 0.0100");
        geo[^1].Should().Be("# after_track: late.jpg");
    }

    [Theory]
    [InlineData(46.5, ",452.0000,", ",fixed,,")]
    [InlineData(10, ",8.000000000,,", ",outside_geoid,")]
    public void A_geoid_gives_heights_above_sea_level_or_none(double southDeg, string height, string reason)
    {
        byte[] grid = new byte[56];
        double[] header = [southDeg, 7.5, 1, 1];
        for (int i = 0; i < 4; i++)
        {
            BinaryPrimitives.WriteDoubleBigEndian(grid.AsSpan(8 * i), header[i]);
            BinaryPrimitives.WriteSingleBigEndian(grid.AsSpan(40 + (4 * i)), 48);
        }

        grid[35] = grid[39] = 2;
        string[] csv = Lines(stream => PhotoWriter.Write(PhotoSurvey.Locate(AtRest(), Marks(3)), stream, PhotoFormat.Csv, GeoidGrid.Load(new MemoryStream(grid), "flat.gtx")));

        csv[0].Should().Contain("sea_level_height_m").And.NotContain("ellipsoidal");
        csv[1].Should().Contain(height).And.Contain(reason);
    }

    [Fact]
    public void The_options_give_outputs_inputs_and_a_summary()
    {
        File.WriteAllBytes(folder.File("a.jpg"), Jpeg(Noon));
        string marks = folder.Write("a.MRK", Mark);

        PhotoJob job = Options("--photo-output", folder.File("a.csv"), "--photo-output", folder.File("geo.txt"), "--marks", marks, "--photos", folder.Path, "--camera-delay", "-0.05");
        PhotoOutcome outcome = job.Locate(AtRest(), new ExportOptions());

        job.Inputs.Should().Equal(marks, folder.File("a.jpg"));
        Lines(outcome.Outputs[0].Write)[1].Should().StartWith("a.jpg,").And.Contain(",1005.200000,");
        Lines(outcome.Outputs[1].Write)[0].Should().Be("EPSG:4326");
        outcome.Summary.Should().Contain("1 of 1 have a position").And.Contain("1 matched");
    }

    [Fact]
    public void Wrong_options_are_refused_before_the_work()
    {
        string marks = folder.Write("marks.txt", Mark);

        FluentActions.Invoking(() => Options("--photo-output", "a.xlsx")).Should().Throw<UsageException>().WithMessage("*a.xlsx*");
        FluentActions.Invoking(() => Options("--camera-delay", "250")).Should().Throw<UsageException>().WithMessage("*250*");
        FluentActions.Invoking(() => Options("--marks", marks, "--photo-output", marks)).Should().Throw<DgpsException>().Which.Code.Should().Be(ErrorCode.OutputIsInput);
    }

    private static PhotoJob Options(params string[] arguments)
    {
        var command = new Command("process");
        var options = new PhotoOptions(new OptionSet(command));
        return options.Read(command.Parse(arguments), new Terminal(TextWriter.Null, TextWriter.Null), []);
    }

    private static string[] Lines(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray()).Split('\n')[..^1];
    }
}
