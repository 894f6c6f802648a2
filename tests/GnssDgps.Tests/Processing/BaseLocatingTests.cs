using GnssDgps.Analysis;
using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Simulation;
using GnssDgps.Tests.Corrections;

namespace GnssDgps.Tests.Processing;

public class BaseLocatingTests
{
    private static readonly Lazy<Simulated> Flight = new(() => Simulated.From(Presets.Sample));

    private static readonly DgpsOptions Locating =
        DgpsProcessor.Configure().WithProducts(PreciseProducts.Load([CommandRun.Sample("orbits.sp3")])).WithLocatedBasePosition();

    private static readonly Lazy<DgpsResult> Located = new(() => Process(Locating));

    [Fact]
    public void The_track_is_as_if_the_position_had_been_given()
    {
        BaseSite site = Located.Value.Base!;

        DgpsResult given = Process(Locating.WithBasePosition(site.Marker));

        site.Source.Should().Be(BasePositionSource.PreciseProducts);
        site.Frame.Should().Be(Located.Value.Frame);
        site.Frame!.ToString().Should().Be("IGS20 at epoch 2024.197", "13 March is day 73 of 366");
        (site.Marker - Flight.Value.BaseMarker).Length.Should().BeLessThan(3 * site.Covariance!.Value.StandardDeviation.Length);
        Located.Value.Epochs.Select(epoch => (epoch.Position, epoch.Covariance))
            .Should().Equal(given.Epochs.Select(epoch => (epoch.Position, epoch.Covariance)));
        given.Frame.Should().BeNull();
        given.AbsoluteCovariance(default).Should().BeNull();
    }

    [Fact]
    public void The_whole_recording_counts_whatever_is_processed()
    {
        var middle = Flight.Value.Rover.Epochs[90].Time;

        BaseSite? site = Process(Locating.WithClassicPreset().WithSystems(Locating.Systems).WithSignalStrengthMask(0)
            .WithSpan(middle, null).WithMaxEpochs(3)).Base;

        (site?.Marker, site?.Covariance).Should().Be((Located.Value.Base!.Marker, Located.Value.Base.Covariance));
    }

    [Fact]
    public void The_bases_antenna_height_counts_and_the_rovers_does_not()
    {
        DgpsResult higher = Process(Locating.WithBaseAntennaHeight(2.8).WithRoverAntennaHeight(5).WithMaxEpochs(3));

        higher.Base!.Marker.RelativeTo(Located.Value.Base!.Marker).Up.Should().BeApproximately(-1, 0.001, "the file says 1.8 m");
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(30)]
    public void A_base_that_moved_is_refused_even_after_the_rovers_time(double eastM)
    {
        Simulated flight = Flight.Value;
        Recording moved = flight.Base.Displaced(flight.Navigation, flight.BaseMarker, index => new Enu(index < 25 ? 0 : eastM, 0, 0));

        var error = Assert.Throws<DgpsException>(() => Locating.WithMaxEpochs(3).Process(moved, flight.Rover, flight.Navigation));

        error.Code.Should().Be(ErrorCode.BaseNotLocated);
        error.Message.Should().Contain("moved");
    }

    [Fact]
    public void With_no_source_the_error_says_what_to_give()
    {
        var error = Assert.Throws<DgpsException>(() => Process(DgpsProcessor.Configure().WithLocatedBasePosition()));

        error.Code.Should().Be(ErrorCode.BaseNotLocated);
        error.Message.Should().ContainAll("--products", "--sbas");
    }

    [Fact]
    public void Its_warnings_say_that_they_are_about_the_base() =>
        Located.Value.Warnings.Should().ContainSingle(warning => warning.Code == DiagnosticCode.OneBand)
            .Which.Message.Should().StartWith("In locating the base: ").And.NotContain("rover");

    [Fact]
    public void A_cameras_sigma_holds_the_bases()
    {
        EnuCovariance ofBase = Located.Value.Base!.Covariance!.Value;
        DgpsResult given = Process(Locating.WithBasePosition(Located.Value.Base.Marker));

        EnuCovariance? relative = PhotoSurvey.Locate(given).Cameras[5].Covariance;
        EnuCovariance? absolute = PhotoSurvey.Locate(Located.Value).Cameras[5].Covariance;

        absolute!.Value.UpUp.Should().BeApproximately(relative!.Value.UpUp + ofBase.UpUp, 1e-12);
    }

    [FactNeeding("cct")]
    public void Base_track_and_static_position_are_converted_as_proj_does()
    {
        static Ecef[] Points(DgpsResult result) =>
        [
            .. result.Epochs.Select(epoch => epoch.Position!.Value),
            result.Epochs[0].StandalonePosition!.Value,
            result.Base?.Marker ?? result.Static!.Position,
        ];
        DgpsResult Alone(DgpsOptions options) => options.WithStaticRover().Locate(Flight.Value.Base, Flight.Value.Navigation);
        DgpsOptions converting = Locating.WithFrame(RegionalFrame.Nad83Of2011);

        DgpsResult converted = Process(converting);

        Ecef[] found = [.. Points(converted), .. Points(Alone(converting))];
        Ecef[] inItrf = [.. Points(Located.Value), .. Points(Alone(Locating))];
        Cct.Transform(inItrf.Select(point => (point, 2024.197)), "-9991 8970")
            .Should().Equal(found, (proj, own) => (proj - own).Length < 0.001);
        (converted.Frame?.Name, converted.Frame?.ConvertedFrom).Should().Be(("NAD83(2011)", "IGS20"));
        converted.Base!.Frame.Should().Be(converted.Frame);
        converted.Warnings.Should().ContainSingle(warning => warning.Code == DiagnosticCode.OutsideArea, "the scenario lies in Japan");
    }

    [Fact]
    public void Corrections_carry_the_frame_to_their_rover()
    {
        Simulated flight = Flight.Value;
        DgpsOptions converting = Locating.WithFrame(RegionalFrame.Gda2020);

        CorrectionSeries corrections = converting.ComputeCorrections(flight.Base, flight.Navigation);
        DgpsResult result = DgpsProcessor.Configure().Process(corrections, flight.Rover, flight.Navigation);

        result.Frame?.Name.Should().Be("GDA2020");
        (result.Epochs[90].Position!.Value - Process(converting).Epochs[90].Position!.Value).Length.Should().BeLessThan(0.01);
    }

    [Fact]
    public void Each_constellation_is_compared_from_the_one_base_and_in_the_one_frame()
    {
        Simulated flight = Flight.Value;
        DgpsOptions converting = Locating.WithFrame(RegionalFrame.Nad83Csrs);

        var comparison = ConstellationComparison.Of(converting, flight.Base, flight.Rover, flight.Navigation);

        comparison.Systems.Should().HaveCount(2).And.OnlyContain(system => system.Errors!.RmsM.Length < 0.7);
    }

    [Fact]
    public void A_frame_that_is_not_known_is_never_converted()
    {
        using var folder = new TempFolder();
        string text = File.ReadAllText(CommandRun.Sample("orbits.sp3")).Replace("IGS20", "UNDEF", StringComparison.Ordinal);
        DgpsOptions unknown = Locating.WithProducts(PreciseProducts.Load([folder.Write("orbits.sp3", text)]));
        ErrorCode Refusal(DgpsOptions options) =>
            Assert.Throws<DgpsException>(() => Process(options.WithFrame(RegionalFrame.Etrf2000))).Code;

        Refusal(unknown).Should().Be(ErrorCode.UnknownFrame);
        Refusal(Flight.Value.Options).Should().Be(ErrorCode.UnknownFrame);
        Process(unknown.WithMaxEpochs(3)).Frame!.Note.Should().Contain("no known frame");
    }

    /// <summary>The truth is the IGS's daily solution for HERT. Its antenna's calibration is not at hand.</summary>
    [FactNeeding(Needs.SharedData)]
    public void A_real_base_is_found_where_the_igs_puts_it()
    {
        var real = new RealCase("herstmonceux-24h");

        DgpsResult result = WithRealProducts().Process([real.BasePath], [real.RoverPath], Array.Empty<string>());

        Enu error = result.Base!.Marker.RelativeTo(real.BasePosition);
        Enu sigma = result.Base.Covariance!.Value.StandardDeviation;
        error.Horizontal.Should().BeLessThan(Math.Min(0.02, 3 * sigma.Horizontal));
        Math.Abs(error.Up).Should().BeLessThan(Math.Min(0.1, 3 * sigma.Up));
        result.Warnings.Should().NotContain(warning => warning.Code == DiagnosticCode.BaseMoved);
    }

    /// <summary>No carrier runs through the move, and it is too short for the codes to show.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData(0, 1000)]
    [InlineData(0.1, 1000)]
    [InlineData(0.3, 100)]
    public void A_real_base_is_sure_across_a_gap_only_if_it_stayed(double eastM, int at)
    {
        var real = new RealCase("herstmonceux-24h");
        var navigation = GnssReader.ReadNavigation(real.NavigationPaths[0]);
        Recording moved = GnssReader.ReadObservations(real.BasePath)
            .Displaced(navigation, real.BasePosition, index => new Enu(index < at ? 0 : eastM, 0, 0))
            .LosingLock(at)
            .Keeping(index => index < at || index > at + 20);

        CorrectionSeries corrections = WithRealProducts().ComputeCorrections(moved, navigation);

        double sigmaM = corrections.Base!.Covariance!.Value.StandardDeviation.East;
        Math.Abs(corrections.Base.Marker.RelativeTo(real.BasePosition).East).Should().BeLessThan(3 * sigmaM);
        corrections.Diagnostics.Any(warning => warning.Code == DiagnosticCode.BaseMoved).Should().Be(eastM > 0);
    }

    /// <summary>The recording has no surveyed position, so this shows only that the base is where <c>Locate</c> puts it.</summary>
    [FactNeeding(Needs.SharedData)]
    public void With_no_products_the_sbas_messages_in_a_real_log_serve()
    {
        string[] log = [Repository.Shared("sbas/egnos-immenstaad-2012-299/receiver.ubx")];
        string[] navigation = [Repository.Shared("sbas/egnos-immenstaad-2012-299/receiver.nav")];
        StaticSolution alone = DgpsProcessor.Configure().WithStaticRover().Locate(log, navigation).Static!;

        BaseSite site = DgpsProcessor.Configure().WithLocatedBasePosition().WithMaxEpochs(5).ComputeCorrections(log, navigation).Base!;

        (site.Source, site.Frame?.Name).Should().Be((BasePositionSource.Sbas, "WGS84"));
        (site.Marker, site.Covariance).Should().Be((alone.Position, alone.Covariance));
    }

    private static DgpsOptions WithRealProducts() => DgpsProcessor.Configure()
        .WithProducts(PreciseProducts.Load(Directory.GetFiles(Repository.Shared("stations/algo-2018-001"), "*.sp3.gz")))
        .WithAntennaCalibrations(AntennaCalibrations.Load(Repository.Shared("stations/algo-2018-001/antennas.atx.gz")))
        .WithLocatedBasePosition()
        .WithMaxEpochs(10);

    private static DgpsResult Process(DgpsOptions options) =>
        options.Process(Flight.Value.Base, Flight.Value.Rover, Flight.Value.Navigation);
}
