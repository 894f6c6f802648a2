using System.Text.Json;
using GnssDgps.Analysis;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;
using GnssDgps.Tests.Export;

namespace GnssDgps.Tests.Processing;

/// <summary>The library's calls for one receiver with no base.</summary>
public class LocateTests
{
    private static readonly Simulated AtRest = Simulated.From(new Scenario { DurationSeconds = 120, Systems = "GE" });
    private static readonly DgpsOptions Options = DgpsProcessor.Configure();

    private static Ecef TrueMarker => Simulated.ToEcef(AtRest.Truth.At(AtRest.Rover.Epochs[0].Time.ToCalendar()).Position);

    [Fact]
    public void A_result_says_that_it_had_no_base_and_counts_its_positions()
    {
        DgpsResult result = Locate(Options);

        result.HasBase.Should().BeFalse();
        result.Base.Should().BeNull();
        result.PositionCount.Should().Be(AtRest.Rover.Epochs.Count);
        result.DifferentialCount.Should().Be(0);
        result.Reasons().Should().BeEmpty();
        result.Warnings.Should().BeEmpty();
        result.Epochs.Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Standalone && epoch.CorrectionAgeS == null);
        result.ToString().Should().Contain($"{result.PositionCount} of {result.PositionCount} epochs located with no base");
        JsonSerializer.Serialize(result).Should().Contain("\"HasBase\":false");
        AtRest.Process(options => options.WithMaxEpochs(2)).HasBase.Should().BeTrue();
    }

    [Fact]
    public void The_error_statistics_are_of_the_track()
    {
        DgpsResult result = Locate(Options);
        double rmsM = Math.Sqrt(result.Epochs.Average(epoch => Math.Pow(AtRest.Error(epoch).Length, 2)));

        rmsM.Should().BeLessThan(8);
        ErrorStatistics.WithoutCorrections(result, TrueMarker)!.RmsM.Length.Should().BeApproximately(rmsM, 1e-6);
        ErrorStatistics.WithCorrections(result, TrueMarker).Should().BeNull();
    }

    [Fact]
    public async Task Every_overload_gives_the_same_track()
    {
        string rover = CommandRun.Sample("rover.obs");
        string navigation = CommandRun.Sample("brdc.nav");
        DgpsOptions options = Options.WithMaxEpochs(10);
        await using Stream stream = File.OpenRead(rover);
        DgpsResult expected = options.Locate(rover, navigation);
        DgpsResult[] others =
        [
            options.Locate([rover], [navigation]),
            options.Locate(GnssReader.ReadObservations(rover), GnssReader.ReadNavigation(navigation)),
            await options.LocateAsync([InputSource.FromStream(stream, "upload")], [navigation]),
        ];

        expected.PositionCount.Should().Be(10);
        others.Should().AllSatisfy(other => Positions(other).Should().Equal(Positions(expected)));
        Assert.Throws<DgpsException>(() => DgpsProcessor.Locate(rover)).Code.Should().Be(ErrorCode.NoEphemerides);
    }

    [Fact]
    public void The_fixed_mode_is_taken_as_smoothed_and_a_bases_options_are_ignored()
    {
        DgpsResult result = Locate(AtRest.Options.WithMode(ProcessingMode.Fixed).WithBaseAntennaHeight(9).WithMaxCorrectionAge(0));

        result.Mode.Should().Be(ProcessingMode.Smoothed);
        Positions(result).Should().Equal(Positions(Locate(Options)));
    }

    [Theory]
    [InlineData(ProcessingMode.Code)]
    [InlineData(ProcessingMode.Smoothed)]
    public void The_antenna_height_lowers_the_marker(ProcessingMode mode)
    {
        DgpsOptions options = Options.WithMode(mode).WithStaticRover();
        Ecef high = Locate(options.WithRoverAntennaHeight(0)).Static!.Position;
        Ecef low = Locate(options.WithRoverAntennaHeight(2)).Static!.Position;

        (low.RelativeTo(high) - new Enu(0, 0, -2)).Length.Should().BeLessThan(0.001);
    }

    [Fact]
    public void Missing_models_and_systems_are_explained()
    {
        NavigationData bare = NavigationData.FromEphemerides("bare", AtRest.Navigation.Ephemerides, null);
        NavigationData stale = GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav"));
        var nextYear = new Recording("late", AtRest.Rover.Station, AtRest.Rover.Epochs.Select(
            epoch => new ObservationEpoch(epoch.Time.AddSeconds(365 * 86400), epoch.Observations.ToArray())));

        Options.Locate(AtRest.Rover, bare).Warnings.Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.NoIonosphereModel);
        Locate(Options.WithAtmosphereModels(false)).Warnings.Should().ContainSingle().Which.Message.Should().Contain("models are off");
        Assert.Throws<DgpsException>(() => Locate(Options.WithSystems(GnssSystem.BeiDou))).Message.Should().Contain("tracked none");
        Assert.Throws<DgpsException>(() => Options.Locate(nextYear, stale)).Message.Should().Contain("for the GPS, Galileo satellites");
    }

    [Fact]
    public void The_static_sigma_does_not_shrink_with_the_number_of_epochs()
    {
        DgpsOptions options = Options.WithMode(ProcessingMode.Code).WithStaticRover();
        double ofOneM = Locate(options.WithMaxEpochs(1)).Static!.Covariance.StandardDeviation.Length;
        StaticSolution ofAll = Locate(options).Static!;

        ofAll.EpochCount.Should().BeGreaterThan(100);
        ofAll.Quality.Should().Be(SolutionQuality.Standalone);
        ofAll.Covariance.StandardDeviation.Length.Should().BeGreaterThan(0.9 * ofOneM);
        (ofAll.Position - TrueMarker).Length.Should().BeLessThan(2 * ofAll.Covariance.StandardDeviation.Length);
    }

    [Theory]
    [InlineData(10, 120)]
    [InlineData(1.5, 10)]
    public void A_receiver_that_moved_gets_a_warning_and_no_static_position(double speedMps, double durationS)
    {
        var moving = Simulated.From(new Scenario { Motion = Motion.Car, SpeedMetersPerSecond = speedMps, DurationSeconds = durationS });

        DgpsResult result = Options.WithStaticRover().Locate(moving.Rover, moving.Navigation);

        result.Static.Should().BeNull();
        result.Warnings.Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.RoverMoved);
    }

    [Fact]
    public void Photos_get_standalone_positions()
    {
        var flight = Simulated.From(new Scenario { Motion = Motion.DroneSurvey, DurationSeconds = 60, Systems = "GE" }.WithShotsEvery(2.3));

        IReadOnlyList<CameraPosition> cameras = PhotoSurvey.Locate(Options.Locate(flight.Rover, flight.Navigation)).Cameras;

        cameras.Should().HaveCountGreaterThan(20).And.OnlyContain(camera => camera.Quality == SolutionQuality.Standalone);
        cameras.Zip(flight.Truth.Events, (camera, truth) => (camera.Position!.Value - Simulated.ToEcef(truth.Position)).Length)
            .Should().OnlyContain(errorM => errorM < 10);
    }

    [Fact]
    public void The_worst_stretch_is_found_among_standalone_epochs()
    {
        EpochSolution[] epochs = [.. Enumerable.Range(0, 20).Select(second => Tracks.Epoch(second, SolutionQuality.Standalone))];
        epochs[7].Covariance = new EnuCovariance(9, 16, 144, 0, 0, 0);
        var result = new DgpsResult(epochs, [], new CorrectionSeries([])) { HasBase = false };

        WorstStretch.Of(result).Should().BeEquivalentTo(new { EpochCount = 1, HorizontalSigmaM = 5.0, VerticalSigmaM = 12.0 });
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("algo-2018-001")]
    [InlineData("roap-2009-181")]
    [InlineData("tlse-2022-001")]
    public void A_reference_stations_published_position_is_within_the_static_sigmas(string station)
    {
        string folder = Repository.Shared(Path.Combine("stations", station));
        using var description = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "case.json")));
        JsonElement root = description.RootElement;
        JsonElement published = root.GetProperty("truth_ecef");

        DgpsResult result = Options.WithStaticRover().WithMaxEpochs(240).Locate(
            Path.Combine(folder, root.GetProperty("obs").ToString()), Path.Combine(folder, root.GetProperty("nav")[0].ToString()));

        var marker = new Ecef(published[0].GetDouble(), published[1].GetDouble(), published[2].GetDouble());
        Enu error = result.Static!.Position.RelativeTo(marker);
        Enu sigma = result.Static.Covariance.StandardDeviation;
        double[] ratios = [error.East / sigma.East, error.North / sigma.North, error.Up / sigma.Up];
        ratios.Should().OnlyContain(ratio => Math.Abs(ratio) < 3);
        sigma.Length.Should().BeInRange(0.5, 8);
        result.Warnings.Should().NotContain(warning => warning.Code == DiagnosticCode.RoverMoved);
    }

    private static DgpsResult Locate(DgpsOptions options) => options.Locate(AtRest.Rover, AtRest.Navigation);

    private static IEnumerable<Ecef?> Positions(DgpsResult result) => result.Epochs.Select(epoch => epoch.Position);
}
