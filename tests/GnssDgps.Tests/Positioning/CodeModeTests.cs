using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Ranging;
using GnssDgps.Simulation;

namespace GnssDgps.Tests.Positioning;

public class CodeModeTests
{
    private static readonly Scenario Drive = new() { DurationSeconds = 120, Motion = Motion.Car };

    [FactNeeding(Needs.SharedData)]
    public void The_papers_result_is_reproduced_in_kind()
    {
        var gsi = new RealCase("gsi-0759-3040");
        DgpsResult result = gsi.Process(options => options.WithClassicPreset());

        // RTKLIB's mean errors on this recording are 16.4 m and 0.63 m.
        ErrorStatistics.WithoutCorrections(result, gsi.Truth)!.Norm.MeanM.Should().BeApproximately(16.4, 1.5);
        ErrorStatistics.WithCorrections(result, gsi.Truth)!.Norm.MeanM.Should().BeApproximately(0.63, 0.03);
    }

    [FactNeeding(Needs.SharedData)]
    public void The_models_take_most_of_the_standalone_error_away()
    {
        var gsi = new RealCase("gsi-0759-3040");

        ErrorStatistics.WithoutCorrections(gsi.Process(Code), gsi.Truth)!.Norm.MeanM.Should().BeLessThan(4);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_real_receiver_at_rest_has_no_velocity() =>
        new RealCase("nagoya-five-systems-1hz").Process(Code).Epochs.Average(epoch => epoch.Velocity!.Value.Length).Should().BeLessThan(0.03);

    [Theory]
    [InlineData("G")]
    [InlineData("R")]
    [InlineData("E")]
    [InlineData("C")]
    [InlineData("GRECJ")]
    public void Faultless_ranges_give_the_true_marker_time_and_velocity(string systems)
    {
        Scenario scenario = (Drive with { Systems = systems, Bands = 2, DurationSeconds = 20 }).WithoutErrors();
        var run = Simulated.From(scenario with { Base = scenario.Base with { AntennaHeightMeters = 1.8 }, Rover = scenario.Rover with { AntennaHeightMeters = 0.4 } });

        DgpsResult result = run.Process(options => Code(options).WithAtmosphereModels(false));

        result.Count(SolutionQuality.Code).Should().Be(run.Rover.Epochs.Count);
        run.Rms(result).Should().BeLessThan(0.005);
        run.VelocityRms(result).Should().BeLessThan(0.01);
        result.Epochs.Should().OnlyContain(epoch => (epoch.StandalonePosition!.Value - epoch.Position!.Value).Length < 0.1);
        result.Epochs[3].Time.ToCalendar().Should().BeCloseTo(run.Truth.Epochs[3].Time, TimeSpan.FromMicroseconds(1));
    }

    [Fact]
    public void A_given_antenna_height_replaces_the_files()
    {
        var run = Simulated.From((Drive with { DurationSeconds = 3 }).WithoutErrors().WithBothReceivers(receiver => receiver with { AntennaHeightMeters = 2 }));

        run.Error(run.Process(options => Code(options).WithRoverAntennaHeight(0.5)).Epochs[0]).Up.Should().BeApproximately(1.5, 0.03);
        run.Error(run.Process(options => Code(options).WithBaseAntennaHeight(0.5)).Epochs[0]).Up.Should().BeApproximately(-1.5, 0.03);
    }

    [Fact]
    public void A_track_across_the_end_of_a_week_is_unbroken()
    {
        var run = Simulated.From(Drive with { Start = new DateTime(2024, 3, 16, 23, 59, 0), Systems = "GRECJ" });
        DgpsResult result = run.Process(Code);

        result.Epochs.Select(epoch => epoch.Time.Week).Distinct().Should().Equal(2305, 2306);
        result.Epochs.Should().OnlyContain(epoch => epoch.IsDifferential && run.Error(epoch).Length < 1.5);
    }

    [Fact]
    public void The_troposphere_model_keeps_an_aircrafts_height_right()
    {
        Scenario scenario = (Drive with { BaselineMeters = (500, 0, 2000), DurationSeconds = 10 }).WithoutErrors() with { Troposphere = true, TroposphereDisturbance = 0 };
        var run = Simulated.From(scenario);

        run.Rms(run.Process(Code)).Should().BeLessThan(0.15);
        run.Rms(run.Process(options => options.WithClassicPreset())).Should().BeGreaterThan(1);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(2)]
    public void Standard_deviations_follow_the_receivers_noise(double noiseM)
    {
        var run = Simulated.From((Drive with { Systems = "GE", DurationSeconds = 400 }).WithBothReceivers(receiver => receiver with { CodeNoiseMeters = noiseM }));

        run.Coverage(run.Process(Code)).Should().BeInRange(0.9, 0.99);
    }

    [Theory]
    [InlineData(25)]
    [InlineData(250_000)]
    public void A_faulty_range_is_excluded_and_named(double faultM)
    {
        string satellite = Simulated.From(Drive).Highest();
        var run = Simulated.From(Drive.WithRoverFaults(new Fault.CodeOutlier(40, 60, satellite, faultM)));

        EpochSolution epoch = run.Process(Code).Epochs[50];

        epoch.Satellites.Where(each => each.Status == SatelliteStatus.Outlier).Should().ContainSingle().Which
            .Should().Match<SatelliteResult>(each => each.Satellite.ToString() == satellite && Math.Abs(each.ResidualM - faultM) < 3);
        run.Error(epoch).Length.Should().BeLessThan(3);
    }

    [Fact]
    public void Glonass_channel_biases_do_not_spoil_the_position()
    {
        var run = Simulated.From(Drive with { Systems = "GR", Rover = Drive.Rover with { GlonassCodeBiasMetersPerChannel = 0.8 } });
        double alone = run.Rms(run.Process(options => Code(options).WithSystems(GnssSystem.Gps)));

        run.Rms(run.Process(Code)).Should().BeLessThan(1.15 * alone);
        run.Rms(run.Process(options => Code(options).WithWeighting(Weighting.Equal))).Should().BeGreaterThan(1.5 * alone);
    }

    [Theory]
    [InlineData(ClockStepKind.CodeAndPhase)]
    [InlineData(ClockStepKind.CodeOnly)]
    [InlineData(ClockStepKind.TagsCodeAndPhase)]
    public void A_slow_base_with_clock_steps_serves_a_fast_rover_with_off_second_tags(ClockStepKind kind)
    {
        Scenario scenario = Drive with { Base = Drive.Base with { IntervalSeconds = 30 }, Rover = Drive.Rover with { IntervalSeconds = 0.2, TagOffsetSeconds = 0.01, ClockOffsetSeconds = 0.01 } };
        var run = Simulated.From(scenario.WithBaseFaults(new Fault.ClockStep(45, 1, kind)).WithRoverFaults(new Fault.ClockStep(70, -1, kind)));

        DgpsResult result = run.Process(Code);

        result.DifferentialCount.Should().Be(result.Epochs.Count);
        run.Rms(result).Should().BeLessThan(1.2);
        result.Epochs.Take(400).Max(epoch => epoch.CorrectionAgeS).Should().BeApproximately(15, 0.2);
    }

    [Fact]
    public void In_a_long_base_gap_epochs_stay_standalone_and_say_why()
    {
        var run = Simulated.From(Drive.WithBaseFaults(new Fault.Gap(30, 90)));

        DgpsResult result = run.Process(options => Code(options).WithMaxCorrectionAge(10));

        result.Reasons().Should().Equal(new ReasonCount(EpochReason.NoCorrections, 40));
        result.Epochs[60].Should().Match<EpochSolution>(epoch => epoch.Quality == SolutionQuality.Standalone && epoch.Position == epoch.StandalonePosition && epoch.CorrectionAgeS == null);
    }

    [Fact]
    public void Each_satellite_left_out_says_why()
    {
        var run = Simulated.From(Drive with { Systems = "GE", DurationSeconds = 3 });
        var lost = SatelliteId.Parse(run.Highest());
        run = run with { Base = Simulated.Changed(run.Base, (_, each) => each.Satellite == lost ? null : each) };

        EpochSolution epoch = run.Process(options => Code(options).WithSystems(GnssSystem.Gps).WithElevationMask(20)).Epochs[1];

        epoch.Satellites.Should().OnlyContain(each => each.Status == (
            each.Satellite.System == GnssSystem.Galileo ? SatelliteStatus.SystemNotSelected
            : each.Satellite == lost ? SatelliteStatus.NoCorrection
            : each.ElevationDeg < 20 ? SatelliteStatus.BelowElevationMask
            : SatelliteStatus.Used));
        epoch.SatellitesUsed.Should().Be(epoch.Satellites.Count(each => each.Status == SatelliteStatus.Used)).And.BeInRange(4, epoch.SatellitesVisible - 2);
    }

    [Fact]
    public void An_epoch_with_no_position_keeps_its_place_and_its_reason()
    {
        var run = Simulated.From(Drive with { DurationSeconds = 5 });
        SatelliteId[] three = [.. run.Rover.Epochs[2].Observations.ToArray().Select(each => each.Satellite).Take(3)];
        Recording Thinned(Recording recording) => Simulated.Changed(recording, (index, each) => index < 3 && !three.Contains(each.Satellite) ? null : each);

        (run with { Rover = Thinned(run.Rover) }).Process(Code).Epochs[2]
            .Should().Match<EpochSolution>(epoch => epoch.Position == null && epoch.Reason == EpochReason.TooFewSatellites && epoch.SatellitesVisible == 3);
        (run with { Base = Thinned(run.Base) }).Process(options => Code(options).WithMaxCorrectionAge(0.5)).Epochs[1].Reason.Should().Be(EpochReason.TooFewCorrections);
        run.Process(options => Code(options).WithElevationMask(75)).Epochs[2].Reason.Should().Be(EpochReason.MaskedOut);
        run.Process(options => Code(options).WithSignalStrengthMask(60)).Epochs[2].Reason.Should().Be(EpochReason.MaskedOut);
    }

    [Fact]
    public void A_file_with_no_strengths_is_not_masked()
    {
        var run = Simulated.From(Drive with { DurationSeconds = 3 });
        Recording Bare(Recording recording) => Simulated.Changed(recording, (_, each) => each with { SignalStrengthDbHz = float.NaN });

        (run with { Base = Bare(run.Base), Rover = Bare(run.Rover) }).Process(options => Code(options).WithSignalStrengthMask(60)).Epochs.Should().OnlyContain(epoch => epoch.IsDifferential);
    }

    [Fact]
    public void Dilution_is_the_textbooks_for_one_satellite_overhead_and_three_on_the_horizon()
    {
        var run = Simulated.From(Drive with { DurationSeconds = 1 });
        var orbit = new GnssDgps.Orbits.SatelliteOrbit(run.Navigation.Ephemerides[0]);
        Enu[] directions = [new(0, 0, 1), new(0, 1, 0), new(Math.Sqrt(0.75), -0.5, 0), new(-Math.Sqrt(0.75), -0.5, 0)];
        SatelliteResult[] sky = [.. directions.Select(direction => new SatelliteResult(new SatelliteView { Orbit = orbit, Direction = direction }, true, 0, 0))];

        DilutionOfPrecision dop = DilutionOfPrecision.Of(sky)!.Value;

        new[] { dop.Geometric, dop.Position, dop.Horizontal, dop.Vertical, dop.Time }.Should().Equal([1.732, 1.633, 1.155, 1.155, 0.577], (a, b) => Math.Abs(a - b) < 1e-3);
        sky.Skip(1).Select(each => Math.Round(each.AzimuthDeg, 3)).Should().Equal(0, 120, 240);
    }

    private static DgpsOptions Code(DgpsOptions options) => options.WithMode(ProcessingMode.Code);
}
