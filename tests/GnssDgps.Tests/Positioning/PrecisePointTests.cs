using GnssDgps.Corrections;
using GnssDgps.Corrections.Precise;
using GnssDgps.Diagnostics;
using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Processing.Checks;
using GnssDgps.Rtcm;
using GnssDgps.Timing;
using Xunit.Abstractions;

namespace GnssDgps.Tests.Positioning;

/// <summary>Precise point positioning of permanent stations, against their published coordinates.</summary>
public class PrecisePointTests(ITestOutputHelper output)
{
    private static readonly Lazy<RealStation> LazyToulouse = new(() => new RealStation("tlse-2022-001"));
    private static readonly Lazy<RealStation> LazyKerguelen = new(() => new RealStation("kerg-2011-282"));

    private static RealStation Toulouse => LazyToulouse.Value;

    private static RealStation Kerguelen => LazyKerguelen.Value;

    [FactNeeding(Needs.SharedData)]
    public void Four_hours_with_15_minute_clocks_and_no_broadcast_file_give_centimetres()
    {
        DgpsResult result = Kerguelen.Options.WithStaticRover().Locate(Kerguelen.Hours(0, 4), RealStation.NoNavigation);

        result.Static!.CorrectionSource.Should().Be(CorrectionSource.PreciseProducts);
        (result.Static.Position - Kerguelen.Truth).Length.Should().BeLessThan(0.04);
        ShouldBeHonest(result.Static, Kerguelen.Truth);
        result.Epochs.Should().OnlyContain(epoch => epoch.CorrectionSource == CorrectionSource.PreciseProducts);
        Message(result, DiagnosticCode.ProductMissing).Should().Contain("15 minutes apart").And.Contain("igs16570.clk_30s.Z");
    }

    [FactNeeding(Needs.SharedData)]
    public void An_epoch_at_a_clock_sample_is_surer_and_nearer_than_one_between_samples()
    {
        DgpsResult result = Kerguelen.Options.Locate(Kerguelen.Hours(0, 6), RealStation.NoNavigation);
        EpochSolution[] At(int seconds) => [.. result.Epochs.Where(epoch => Math.Round(epoch.TimeTag.SecondsOfWeek) % 900 == seconds)];
        double SigmaM(EpochSolution[] epochs) => epochs.Average(epoch => epoch.Covariance!.Value.StandardDeviation.Length);
        double ErrorM(EpochSolution[] epochs) => epochs.Average(epoch => (epoch.Position!.Value - Kerguelen.Truth).Length);

        SigmaM(At(0)).Should().BeLessThan(0.7 * SigmaM(At(450)));
        ErrorM(At(0)).Should().BeLessThan(0.7 * ErrorM(At(450)));
    }

    [FactNeeding(Needs.SharedData)]
    public void A_receiver_that_circles_by_two_kilometres_is_followed_to_centimetres()
    {
        var orbits = new BroadcastOrbits(Toulouse.Navigation);
        Ecef PlaceAt(GpsTime time) =>
            Toulouse.Truth.Offset(new Enu(1000 * Math.Cos(time.SecondsOfWeek / 200), 1000 * Math.Sin(time.SecondsOfWeek / 200), 0));
        Recording moved = Toulouse.Hours(4, 3, (epoch, each) =>
            orbits.TryGetState(each.Satellite, epoch.Time.AddSeconds(-0.075), out SatelliteState state)
                ? Lengthened(each, RangeM(state.Position, PlaceAt(epoch.Time)) - RangeM(state.Position, Toulouse.Truth))
                : null);

        DgpsResult result = Toulouse.Options.WithStaticRover().Locate(moved, Toulouse.Navigation);

        result.Static.Should().BeNull("it did not stand still");
        Math.Sqrt(result.Epochs.Average(epoch => Math.Pow((epoch.Position!.Value - PlaceAt(epoch.Time)).Length, 2))).Should().BeLessThan(0.08);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(1, 1)]
    [InlineData(4, 5)]
    [InlineData(1, 0)]
    public void Slips_that_no_flag_marks_are_found_in_the_combinations(int cyclesOfL1, int cyclesOfL2)
    {
        GpsTime start = Toulouse.Hours(8, 0).Epochs[0].Time;
        Recording slipped = Toulouse.Hours(8, 3, (epoch, each) =>
        {
            bool hasSlipped = epoch.Time - start > 1800 + (210 * each.Satellite.Number);
            int cycles = each.Signal.Band == 1 ? cyclesOfL1 : cyclesOfL2;
            return each with { CarrierPhaseCycles = each.CarrierPhaseCycles + (hasSlipped ? cycles : 0) };
        });

        StaticSolution found = Toulouse.Options.WithStaticRover().Locate(slipped, Toulouse.Navigation).Static!;

        (found.Position - Toulouse.Truth).Length.Should().BeLessThan(0.04);
        ShouldBeHonest(found, Toulouse.Truth);
    }

    [FactNeeding(Needs.SharedData)]
    public void One_band_gives_decimetres_and_says_so()
    {
        Recording oneBand = Kerguelen.Hours(0, 4, (_, each) => each.Signal.Band == 1 ? each : null);

        DgpsResult result = Kerguelen.Options.WithStaticRover().Locate(oneBand, RealStation.NoNavigation);

        (result.Static!.Position - Kerguelen.Truth).Length.Should().BeLessThan(0.4);
        ShouldBeHonest(result.Static, Kerguelen.Truth);
        result.Warnings.Select(warning => warning.Code).Should().Contain(DiagnosticCode.OneBand).And.NotContain(DiagnosticCode.TimeTagsWrong);
    }

    [FactNeeding(Needs.SharedData)]
    public void Without_calibrations_the_height_is_off_and_its_sigma_says_so()
    {
        DgpsResult result = DgpsProcessor.Configure().WithProducts(Toulouse.Products("sp3")).WithStaticRover()
            .Locate(Toulouse.Hours(0, 4), Toulouse.Navigation);

        result.Static!.Position.RelativeTo(Toulouse.Truth).Up.Should().BeGreaterThan(0.04);
        ShouldBeHonest(result.Static, Toulouse.Truth);
        Message(result, DiagnosticCode.SatelliteAntennaMissing).Should().Contain("igs14.atx");
        Message(result, DiagnosticCode.AntennaNotFound).Should().Contain("phase centre");
    }

    [FactNeeding(Needs.SharedData)]
    public void Calibrations_of_another_frame_and_satellites_without_any_are_named()
    {
        var kiruna = new RealStation("kiru-2024-090");

        DgpsResult result = kiruna.Options.Locate(kiruna.Hours(0, 0.2), kiruna.Navigation);

        Message(result, DiagnosticCode.FrameMismatch).Should().Contain("IGS20").And.Contain("IGS14").And.Contain("igs20.atx");
        Message(result, DiagnosticCode.SatelliteAntennaMissing).Should().MatchRegex(@"antennas of [REC]\d\d");
    }

    [FactNeeding(Needs.SharedData)]
    public void Products_of_another_day_are_refused_or_passed_over_and_the_right_file_is_named()
    {
        DgpsOptions options = DgpsProcessor.Configure().WithProducts(Kerguelen.Products("sp3"));
        Recording recording = Toulouse.Hours(0, 0.1);

        Action alone = () => options.Locate(recording, RealStation.NoNavigation);
        DgpsResult withBroadcast = options.Locate(recording, Toulouse.Navigation);

        alone.Should().Throw<DgpsException>().Where(error => error.Code == ErrorCode.NoProducts).WithMessage("*2011-10-08*igs21906.sp3.Z*");
        withBroadcast.Epochs.Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Standalone);
        Message(withBroadcast, DiagnosticCode.ProductGap).Should().Contain("metres and not centimetres").And.Contain("igs21906.sp3.Z");
    }

    [FactNeeding(Needs.SharedData)]
    public void Epochs_after_the_last_clock_are_not_precise_and_the_next_days_file_is_named()
    {
        DgpsResult result = Toulouse.Options.Locate(Toulouse.Hours(23, 1), Toulouse.Navigation);

        result.Epochs.TakeLast(9).Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Standalone);
        result.Epochs.SkipLast(9).Should().OnlyContain(epoch => epoch.CorrectionSource == CorrectionSource.PreciseProducts);
        Message(result, DiagnosticCode.ProductGap).Should().Contain("23:55:30").And.Contain("igs21910.sp3.Z");
    }

    [Theory]
    [InlineData("2022-11-26T23:59:59", "igs22376.sp3.Z", "igs14.atx")]
    [InlineData("2022-11-27T00:00:00", "IGS0OPSFIN_20223310000_01D_15M_ORB.SP3.gz", "igs20.atx")]
    [InlineData("2009-06-30T12:00:00", "igs15382.sp3.Z", "igs05.atx")]
    public void A_days_products_have_the_names_of_their_time(string time, string orbits, string antennas)
    {
        var instant = GpsTime.FromCalendar(DateTime.Parse(time, System.Globalization.CultureInfo.InvariantCulture));

        IgsNames.Orbits(instant).Should().Be(orbits);
        IgsNames.Antennas(instant).Should().Be(antennas);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_short_baseline_needs_no_broadcast_file_and_does_not_move_with_precise_orbits()
    {
        var pair = new RealCase("herstmonceux-24h");
        DgpsOptions options = pair.Options.WithMode(ProcessingMode.Fixed).WithStaticRover().WithMaxEpochs(240).WithAtmosphereModels(false);
        DgpsResult broadcast = options.Process([pair.BasePath], [pair.RoverPath], pair.NavigationPaths);

        DgpsResult precise = options.WithProducts(new RealStation("algo-2018-001").Products("sp3"))
            .Process([pair.BasePath], [pair.RoverPath], Array.Empty<string>());

        precise.Static!.Quality.Should().Be(SolutionQuality.Fixed);
        (precise.Static.Position - broadcast.Static!.Position).Length.Should().BeLessThan(0.001);
        Action encode = () => new Rtcm2Encoder().Encode(precise.Corrections.Ordered[0]);
        Action reuse = () => options.Process(precise.Corrections, GnssReader.ReadObservations(pair.RoverPath), RealStation.NoNavigation);
        encode.Should().Throw<ArgumentException>().WithMessage("*precise orbits*");
        reuse.Should().Throw<DgpsException>().WithMessage("*precise orbits*");
    }

    /// <summary>
    /// No recording of a long baseline comes with precise orbits, so the rover is the base's own recording, moved by the precise geometry.
    /// What the broadcast orbits then leave is their real error over that distance.
    /// </summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData(35_000)]
    [InlineData(115_000)]
    public void Precise_orbits_and_tides_at_both_ends_remove_the_errors_that_grow_with_the_baseline(double baselineM)
    {
        PreciseProducts products = Toulouse.Products("sp3");
        Recording atBase = Toulouse.Hours(2, 6);
        Geodetic origin = Toulouse.Truth.ToGeodetic();
        Ecef marker = (origin with { LatitudeDeg = origin.LatitudeDeg + (baselineM / 111_100) }).ToEcef();
        var survey = new SatelliteSurvey(products, new BroadcastOrbits(Toulouse.Navigation), null, [], atBase.Epochs[0].Time);
        var orbits = new PreciseOrbits(products, survey.FactsOf);
        double PathM(SatelliteOrbit orbit, Ecef place, GpsTime time)
        {
            Ecef antenna = place.Offset(atBase.Station.AntennaOffset) + Tides.SolidOnly.Displacement(place, time);
            double travelS = RangeM(orbit.StateAt(time - orbit.ReferenceTime - 0.075).Position, antenna) / 299_792_458;
            return RangeM(orbit.StateAt(time - orbit.ReferenceTime - travelS).Position, antenna);
        }

        Recording rover = Toulouse.Hours(2, 6, (epoch, each) => orbits.Select(each.Satellite, epoch.Time) is { } orbit
            ? Lengthened(each, PathM(orbit, marker, epoch.Time) - PathM(orbit, Toulouse.Truth, epoch.Time))
            : null);
        DgpsOptions options = DgpsProcessor.Configure()
            .WithBasePosition(Toulouse.Truth).WithMode(ProcessingMode.Fixed).WithAtmosphereModels(false);
        double RmsM(DgpsOptions chosen) => Math.Sqrt(
            chosen.Process(atBase, rover, Toulouse.Navigation).Epochs.Average(epoch => Math.Pow((epoch.Position!.Value - marker).Length, 2)));

        double broadcastM = RmsM(options);
        double preciseM = RmsM(options.WithProducts(products));

        output.WriteLine($"{baselineM / 1000} km: {1000 * broadcastM:F1} mm with broadcast orbits, {1000 * preciseM:F1} mm with precise");
        broadcastM.Should().BeGreaterThan(3e-8 * baselineM);
        preciseM.Should().BeLessThan(broadcastM / 3);
    }

    private static string Message(DgpsResult result, DiagnosticCode code) =>
        string.Join(" ", result.Warnings.Where(warning => warning.Code == code).Select(warning => warning.Message));

    private static void ShouldBeHonest(StaticSolution found, Ecef truth)
    {
        Enu error = found.Position.RelativeTo(truth);
        Enu sigma = found.Covariance.StandardDeviation;
        new[] { error.East / sigma.East, error.North / sigma.North, error.Up / sigma.Up }.Should().OnlyContain(each => Math.Abs(each) < 3);
    }

    private static double RangeM(Ecef satellite, Ecef receiver) =>
        (satellite - receiver).Length + (7.292115e-5 * ((satellite.X * receiver.Y) - (satellite.Y * receiver.X)) / 299_792_458);

    private static Observation Lengthened(Observation observation, double metres)
    {
        double frequencyHz = observation.Signal.Band switch { 1 => 1575.42e6, 2 => 1227.6e6, _ => 1176.45e6 };
        return observation with
        {
            PseudorangeM = observation.PseudorangeM + metres,
            CarrierPhaseCycles = observation.CarrierPhaseCycles + (metres * frequencyHz / 299_792_458),
            DopplerHz = double.NaN,
        };
    }
}
