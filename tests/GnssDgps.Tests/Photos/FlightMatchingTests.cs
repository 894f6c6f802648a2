using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Photos;
using static GnssDgps.Tests.Photos.Fixtures;

namespace GnssDgps.Tests.Photos;

/// <summary>Simulated flights, whose images know the event that they were taken at.</summary>
public sealed class FlightMatchingTests : IDisposable
{
    private static readonly DgpsResult LongTrack = Track(Enumerable.Range(0, 3000).Select(second => Epoch(second, default(Enu))));

    private readonly TempFolder folder = new();
    private readonly Dictionary<Photo, double> truthS = [];
    private readonly List<string> markFiles = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("DJI_{0:D4}.JPG", 2, false)]
    [InlineData("100_0001_{0:D4}.JPG", 2.7, true)]
    [InlineData("DJI_20240310091640_{0:D4}_V.JPG", 0.7, true)]
    public void Any_part_of_a_flight_is_placed_by_its_numbers(string pattern, double intervalS, bool turns)
    {
        Photo[] all = Images(Fly(10, intervalS, turns), pattern);

        foreach (Photo[] part in Parts(all, 60))
        {
            Count(Survey(part)).Should().Be((part.Length, 0));
        }
    }

    [Theory]
    [InlineData("DSC{0:D5}.JPG", 2, false, 0)]
    [InlineData("DSC{0:D5}.JPG", 2.7, true, 0)]
    [InlineData("DSC{0:D5}.JPG", 1.1, true, 0)]
    [InlineData("DSC{0:D5}.JPG", 0.7, true, 0)]
    [InlineData("DSC{0:D5}.JPG", 1.5, true, 0)]
    [InlineData("DJI_{0:D4}.JPG", 2.7, true, 300)]
    public void No_part_of_a_flight_lands_on_wrong_events_unflagged(string pattern, double intervalS, bool turns, int offset)
    {
        Photo[] all = Images(Fly(10, intervalS, turns), pattern, firstNumber: 1 + offset);

        Parts(all, 100).Select(part => Count(Survey(part)).Wrong).Should().AllBeEquivalentTo(0);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(31)]
    [InlineData(500)]
    public void Offset_numbers_yield_to_the_intervals(int firstNumber) =>
        Count(Survey(Images(Fly(10, 2.7, turns: true), firstNumber: firstNumber))).Should().Be((60, 0));

    [Fact]
    public void Offset_numbers_on_regular_intervals_are_ambiguous() =>
        Survey(Images(Fly(10, 2, turns: false), firstNumber: 2)).Cameras.Should().OnlyContain(camera => camera.IsPhotoAmbiguous);

    [Fact]
    public void Numbers_that_restart_within_a_flight_yield_to_the_intervals()
    {
        double[] times = Fly(10, 2.7, turns: true);

        Count(Survey([.. Images(times[..35]), .. Images(times[35..], place: "101MEDIA")])).Should().Be((60, 0));
    }

    [Theory]
    [InlineData(1, "DJI_20240310091640_{0:D4}_D.JPG", "DJI_20240310091641_{0:D4}_MS_G.TIF", "DJI_20240310091641_{0:D4}_MS_NIR.TIF")]
    [InlineData(1, "DJI_{0:D3}0.JPG", "DJI_{0:D3}1.TIF", "DJI_{0:D3}5.TIF")]
    [InlineData(0, "IMG_{0:D4}_1.tif", "IMG_{0:D4}_2.tif", "IMG_{0:D4}_10.tif")]
    public void Every_image_of_a_shot_gets_its_position(int firstNumber, string first, string second, string third)
    {
        double[] times = Fly(10, 2.7, turns: true);
        Photo[] photos =
        [
            .. Images(times, first, firstNumber), .. Images(times, second, firstNumber, lateS: 0.6), .. Images(times, third, firstNumber),
        ];

        Count(Survey(photos)).Should().Be((180, 0));
    }

    [Fact]
    public void Thermal_and_visible_images_with_numbers_of_their_own_are_one_shot()
    {
        double[] times = Fly(10, 2.7, turns: true);

        Count(Survey([.. Images(times, "DJI_{0:D4}_R.JPG", step: 2), .. Images(times, firstNumber: 2, step: 2)])).Should().Be((120, 0));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(false, 4)]
    [InlineData(true, 3600)]
    public void Flights_whose_numbers_each_start_at_1_keep_their_own_marks(bool marksBeside, double clockStepS)
    {
        Photo[] first = Images(Fly(10, 2, turns: false, marksBeside ? "day 1" : ""), place: "day 1");
        Photo[] second = Images(Fly(150, 2, turns: false, marksBeside ? "day 2" : ""), place: "day 2", lateS: clockStepS);

        PhotoSurvey survey = Survey([.. first[4..30], .. second[20..]]);

        Count(survey).Should().Be((66, 0));
        survey.Cameras.Select(camera => camera.Label).Should().OnlyHaveUniqueItems()
            .And.Contain(["DJI_0005.JPG", "day_1_DJI_0025.JPG", "day_2_DJI_0025.JPG"]);
    }

    [Fact]
    public void Images_that_fit_two_flights_alike_are_ambiguous_until_one_is_named()
    {
        Fly(10, 2, turns: false);
        Photo[] photos = Images(Fly(400, 2, turns: false), place: "images");

        Survey(photos).Cameras.Count(camera => camera.IsPhotoAmbiguous).Should().Be(60);
        Count(Settled(photos, "DJI_0007.JPG", 67)).Should().Be((60, 0));
    }

    [Fact]
    public void Two_flights_images_for_one_flights_marks_are_ambiguous()
    {
        double[] times = Fly(10, 2, turns: false);
        Photo[] other = Images(Array.ConvertAll(times, time => time + 900), place: "b");

        Count(Survey([.. Images(times, place: "a")[..20], .. other])).Should().Be((0, 0));
    }

    [Fact]
    public void Naming_one_images_event_settles_any_part_of_a_regular_flight()
    {
        Photo[] all = Images(Fly(10, 2, turns: false), "DSC{0:D5}.JPG");

        foreach (Photo[] part in Parts(all, 30))
        {
            Count(Settled(part, part[^1].Name, Array.IndexOf(all, part[^1]) + 1)).Should().Be((part.Length, 0));
        }
    }

    [Theory]
    [InlineData("DSC00007.JPG", 12, "*do not fit*")]
    [InlineData("DSC00007.JPG", 61, "*not among the 60*")]
    [InlineData("DSC7.JPG", 7, "*no image*")]
    public void A_named_event_that_cannot_be_right_is_refused(string image, int number, string message)
    {
        Photo[] photos = Images(Fly(10, 2.7, turns: true), "DSC{0:D5}.JPG");

        FluentActions.Invoking(() => Settled(photos, image, number)).Should().Throw<DgpsException>().WithMessage(message)
            .Which.Code.Should().Be(ErrorCode.PhotoEventUnusable);
    }

    [Fact]
    public void A_mark_without_a_time_keeps_its_image()
    {
        Photo[] photos = Images(Fly(10, 2, turns: false));
        File.WriteAllLines(markFiles[0], ["1\t-259200.000000\t[-522]\t0,N\t0,E\t0,V", .. File.ReadAllLines(markFiles[0])[1..]]);

        PhotoSurvey survey = Survey(photos[..59]);

        survey.Cameras[0].Should().Match<CameraPosition>(camera => camera.Label == "DJI_0001.JPG" && camera.Reason == CameraReason.NoTime);
        Count(survey).Should().Be((58, 0));
    }

    [Fact]
    public void Images_of_another_date_are_questioned() =>
        Survey(Images(Fly(10, 2, turns: false), lateS: 86400)).Warnings.Select(warning => warning.Code)
            .Should().Equal(DiagnosticCode.CameraDateDiffers);

    [Fact]
    public void Marks_of_another_day_are_refused_with_both_spans()
    {
        CameraMark[] marks = Marks(86400, 86410);

        FluentActions.Invoking(() => PhotoSurvey.Create(AtRest(), new PhotoSurveyOptions { Marks = marks })).Should().Throw<DgpsException>()
            .WithMessage("*2024-03-11 00:16:40 to 2024-03-11 00:16:50*2024-03-10 00:16:40 to 2024-03-10 00:17:09*")
            .Which.Code.Should().Be(ErrorCode.EventsOutsideTrack);
        PhotoSurvey.Locate(AtRest(), marks).Warnings.Should().Contain(warning => warning.Code == DiagnosticCode.EventsOutsideTrack);
    }

    [Fact]
    public void Images_without_events_are_refused_with_both_spans() =>
        FluentActions.Invoking(() => PhotoSurvey.Create(AtRest(), new PhotoSurveyOptions { Photos = Images([3, 8]) }))
            .Should().Throw<DgpsException>().WithMessage("*2024-03-10 09:16:43 to 2024-03-10 09:16:48*2024-03-10 00:16:40 to*")
            .Which.Code.Should().Be(ErrorCode.PhotosWithoutEvents);

    [FactNeeding(Needs.SharedData)]
    public void No_part_of_a_real_flight_lands_on_wrong_events_unflagged()
    {
        markFiles.Add(Repository.Shared("files/raw/100_0001_Timestamp.MRK"));
        double[] times = [.. MarkFile.Read(markFiles).Marks.Select(mark => mark.Time.GetValueOrDefault() - Start)];

        Parts(Images(times), 60).Should().OnlyContain(part => Count(Survey(part)).Right == part.Length);
        Parts(Images(times, "DSC{0:D5}.JPG"), 60).Select(part => Count(Survey(part)).Wrong).Should().AllBeEquivalentTo(0);
    }

    /// <summary>By turns a stretch of the flight, and images picked from all over it.</summary>
    private static IEnumerable<Photo[]> Parts(Photo[] all, int count)
    {
        var random = new Random(15);
        for (int i = 0; i < count; i++)
        {
            int length = random.Next(1, all.Length);
            yield return i % 2 == 0
                ? [.. all.Skip(random.Next(all.Length - length + 1)).Take(length)]
                : [.. all.OrderBy(_ => random.Next()).Take(length)];
        }
    }

    /// <summary>Writes the marks of sixty shots, with a pause of 3 to 9 s for each turn, and gives their times.</summary>
    private double[] Fly(double startS, double intervalS, bool turns, string place = "")
    {
        var random = new Random(markFiles.Count);
        double[] times = new double[60];
        double timeS = startS + 0.3;
        for (int i = 0; i < times.Length; i++)
        {
            timeS += intervalS + (turns && random.Next(8) == 0 ? 3 + (6 * random.NextDouble()) : 0);
            times[i] = timeS + (0.06 * random.NextDouble());
        }

        Directory.CreateDirectory(Path.Join(folder.Path, place));
        markFiles.Add(Path.Join(folder.Path, place, $"{markFiles.Count}.MRK"));
        File.WriteAllLines(
            markFiles[^1],
            times.Select((time, index) => FormattableString.Invariant($"{index + 1}\t{1000 + time:F6}\t[2305]\t0,N\t0,E\t0,V")));
        return times;
    }

    /// <summary>Stamped in whole seconds, nine hours east.</summary>
    private Photo[] Images(
        double[] times, string pattern = "DJI_{0:D4}.JPG", int firstNumber = 1, string place = "", double lateS = 0, int step = 1) =>
    [
        .. times.Select((timeS, index) =>
        {
            string name = string.Format(CultureInfo.InvariantCulture, pattern, firstNumber + (step * index));
            DateTime stamp = Start.ToCalendar().AddHours(9).AddSeconds(Math.Floor(timeS + lateS));
            var photo = new Photo(Path.Join(folder.Path, place, name), stamp);
            truthS[photo] = timeS;
            return photo;
        }),
    ];

    private PhotoSurvey Survey(Photo[] photos) => PhotoSurvey.Locate(LongTrack, MarkFile.Read(markFiles).Marks, photos);

    private PhotoSurvey Settled(Photo[] photos, string image, int number) => PhotoSurvey.Create(LongTrack, new PhotoSurveyOptions
    {
        Marks = MarkFile.Read(markFiles).Marks,
        Photos = photos,
        KnownEvents = new Dictionary<string, int> { [image] = number },
    });

    /// <summary>Of the images that are not flagged, how many are at their own event and how many at another.</summary>
    private (int Right, int Wrong) Count(PhotoSurvey survey)
    {
        double[] errorsS =
        [
            .. survey.Cameras.Select(camera => camera is { Photo: { } photo, Time: { } time, IsPhotoAmbiguous: false }
                ? Math.Abs(time - Start - truthS[photo])
                : double.NaN),
        ];
        return (errorsS.Count(errorS => errorS < 0.01), errorsS.Count(errorS => errorS >= 0.01));
    }
}
