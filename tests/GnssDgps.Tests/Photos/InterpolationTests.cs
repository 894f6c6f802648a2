using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Simulation;
using Xunit.Abstractions;
using static GnssDgps.Tests.Photos.Fixtures;

namespace GnssDgps.Tests.Photos;

public class InterpolationTests(ITestOutputHelper output)
{
    private static readonly int[] Steps = [.. Enumerable.Range(0, 60)];

    [Theory]
    [InlineData(0.2, 0.002, 0.02)]
    [InlineData(1, 0.04, 0.2)]
    public void Interpolation_adds_little_on_a_simulated_flight_with_turns(double intervalS, double mostRmsM, double mostM)
    {
        var scenario = new Scenario { Motion = Motion.DroneSurvey, DurationSeconds = 180, Systems = "GE" };
        var flight = Simulated.From((scenario with { Rover = scenario.Rover with { IntervalSeconds = intervalS } }).WithShotsEvery(0.13));
        DgpsResult result = flight.Process();

        // What is added is the camera's error less the track's own error at that instant.
        var rows = PhotoSurvey.Locate(result).Cameras.Zip(flight.Truth.Events, (camera, truth) =>
        {
            EpochSolution before = result.Epochs.Last(epoch => epoch.Time <= camera.Time), after = result.Epochs.First(epoch => epoch.Time > camera.Time);
            double share = (camera.Time!.Value - before.Time) / (after.Time - before.Time);
            Enu own = (flight.Error(before) * (1 - share)) + (flight.Error(after) * share);
            Ecef point = Simulated.ToEcef(truth.Position), chord = before.Position!.Value + ((after.Position!.Value - before.Position.Value) * share);
            double variance = camera.Covariance!.Value.Trace - (before.Covariance!.Value.Trace * (1 - share)) - (after.Covariance!.Value.Trace * share);
            return (Curve: (camera.Position!.Value.RelativeTo(point) - own).Length, Chord: (chord.RelativeTo(point) - own).Length, Sigma: Math.Sqrt(Math.Max(0, variance)));
        }).ToArray();

        double rms = Rms(rows.Select(row => row.Curve)), sigma = Rms(rows.Select(row => row.Sigma)), most = rows.Max(row => row.Curve);
        output.WriteLine($"{intervalS} s, {rows.Length} shots: RMS {rms:F4} max {most:F4} m, stated {sigma:F4}; chord RMS {Rms(rows.Select(row => row.Chord)):F4} max {rows.Max(row => row.Chord):F4}");
        rms.Should().BeLessThan(mostRmsM);
        most.Should().BeLessThan(mostM);
        sigma.Should().BeInRange(rms / 3, rms * 3);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, 0)]
    [InlineData(0, 5)]
    public void Bad_velocities_do_not_spoil_a_circle_logged_each_second(double noiseMps, double spikeMps)
    {
        var random = new Random(1);
        DgpsResult track = Track(Steps.Select(second => Epoch(second, Circle(second), Tangent(second) + new Enu(Noise() + (second == 30 ? spikeMps : 0), Noise(), Noise()))));

        // The chord is about 50 cm off.
        Errors(track, Steps[2..^3].Select(second => second + 0.4)).Max().Should().BeLessThan(0.05);
        double Noise() => noiseMps * ((2 * random.NextDouble()) - 1);
    }

    [Fact]
    public void Neighbours_alone_give_the_curve() =>
        Errors(Track(Steps.Select(second => Epoch(second, Circle(second)))), Steps[1..^2].Select(second => second + 0.5)).Max().Should().BeLessThan(0.02);

    [Fact]
    public void A_step_to_poorer_epochs_does_not_spoil_the_good_side()
    {
        DgpsResult track = Track(Steps.Select(step => step <= 30
            ? Epoch(step * 0.2, Circle(step * 0.2), Tangent(step * 0.2))
            : Epoch(step * 0.2, Circle(step * 0.2) + new Enu(1, -1, 2), Tangent(step * 0.2), SolutionQuality.Code, 1.5)));

        Errors(track, [5.7, 5.9, 6.05, 6.15]).Max().Should().BeLessThan(0.005);
        PhotoSurvey.Locate(track, Marks(6.15, 6.3)).Cameras.Select(camera => camera.Quality).Should().Equal(SolutionQuality.Fixed, SolutionQuality.Code);
    }

    [Fact]
    public void Without_velocities_a_step_gives_the_poorer_quality_and_its_sigma()
    {
        CameraPosition camera = PhotoSurvey.Locate(Track([Epoch(0, default(Enu)), Epoch(1, new Enu(1, 0, 0), null, SolutionQuality.Code, 1.5)]), Marks(0.5)).Cameras[0];

        camera.Quality.Should().Be(SolutionQuality.Code);
        camera.Covariance!.Value.StandardDeviation.East.Should().BeGreaterThan(0.75);
    }

    [Fact]
    public void A_step_within_one_quality_does_not_bend_the_span_before_it() =>
        Errors(Track(Steps.Select(step => Epoch(step * 0.2, Circle(step * 0.2) + new Enu(0, 0, step > 30 ? 0.5 : 0), Tangent(step * 0.2)))), [5.85, 5.9, 5.95]).Max().Should().BeLessThan(0.005);

    [Fact]
    public void Every_event_has_a_position_or_a_reason()
    {
        DgpsResult track = Track(Steps.Where(second => second != 10).Select(second => Epoch(second, second == 20 ? null : Circle(second))));

        var survey = PhotoSurvey.Locate(track, [.. Marks(-0.1, 0, 8.2, 8.7, 9, 9.1, 10.9, 19.5, 20, 20.5, 59, 59.1), default]);

        survey.Cameras.Select(camera => camera.Reason.Key()).Should().Equal(
            "before_track", "", "", "", "", "missing_epochs", "missing_epochs", "unsolved_epoch", "unsolved_epoch", "unsolved_epoch", "", "after_track", "no_time");
        survey.Cameras.Should().OnlyContain(camera => (camera.Position == null) == (camera.Reason != CameraReason.None));
        survey.Warnings.Should().ContainSingle().Which.Count.Should().Be(8);
    }

    [Fact]
    public void The_delay_shifts_the_time()
    {
        CameraPosition camera = PhotoSurvey.Locate(Track(Steps.Select(second => Epoch(second, new Enu(10 * second, 0, 0)))), Marks(5.5), cameraDelayS: 0.03).Cameras[0];

        camera.Position!.Value.RelativeTo(Origin).East.Should().BeApproximately(55.3, 1e-4);
        camera.Time.Should().Be(Start.AddSeconds(5.53));
    }

    [Fact]
    public void Events_in_receiver_time_lose_the_clock_offset()
    {
        var scenario = new Scenario { Motion = Motion.DroneSurvey, DurationSeconds = 20 };
        var flight = Simulated.From((scenario with { Rover = scenario.Rover with { ClockOffsetSeconds = -0.01 } }).WithShotsEvery(2));

        PhotoSurvey.Locate(flight.Process()).Cameras.Zip(flight.Truth.Events, (camera, truth) => Math.Abs((camera.Time!.Value.ToCalendar() - truth.Time).TotalSeconds)).Max().Should().BeLessThan(1e-5);
        (flight.Truth.Events[0].Time - flight.Truth.Events[0].Tag).TotalSeconds.Should().BeApproximately(0.01, 1e-4);
    }

    [FactNeeding(Needs.SharedData)]
    public void All_589_real_marks_get_a_row_at_the_time_in_the_receivers_log()
    {
        var real = new RealCase("m8p-galway-moving-pair");
        var survey = PhotoSurvey.Locate(real.Process());
        using var folder = new TempFolder();
        OutputFile.Write(folder.File("cameras.csv"), [], stream => PhotoWriter.Write(survey, stream, PhotoFormat.Csv));
        RinexWriter.Write(GnssReader.ReadObservations(real.RoverPath), folder.File("converted.obs"));

        output.WriteLine(string.Join(", ", survey.Cameras.CountBy(camera => (camera.Quality, camera.Reason))));
        File.ReadAllLines(folder.File("cameras.csv")).Should().HaveCount(1 + 589);
        survey.Cameras.Count(camera => camera.Position is not null).Should().BeGreaterThan(550);

        // The first UBX-TIM-TM2 has timeBase UTC and a falling edge at 217355138 ms + 511198 ns; GPS time was 18 s ahead.
        survey.Cameras[0].Time!.Value.SecondsOfWeek.Should().BeApproximately(217355.138511198 + 18, 1e-6);
        GnssReader.ReadObservations(folder.File("converted.obs")).Events.Count(each => each is { Kind: RecordingEventKind.External, IsClockCorrected: true }).Should().Be(589);
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>10 m/s on a radius of 25 m.</summary>
    private static Enu Circle(double seconds) => new Enu(Math.Sin(0.4 * seconds), Math.Cos(0.4 * seconds), 0) * 25;

    private static Enu Tangent(double seconds) => new Enu(Math.Cos(0.4 * seconds), -Math.Sin(0.4 * seconds), 0) * 10;

    private static IEnumerable<double> Errors(DgpsResult track, IEnumerable<double> seconds) =>
        PhotoSurvey.Locate(track, Marks(seconds)).Cameras.Select(camera => (camera.Position!.Value.RelativeTo(Origin) - Circle(camera.Time!.Value - Start)).Length);
}
