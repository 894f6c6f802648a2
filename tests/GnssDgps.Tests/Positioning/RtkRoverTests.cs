using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;

namespace GnssDgps.Tests.Positioning;

/// <summary>The live rover's carrier modes.</summary>
public class RtkRoverTests
{
    private static readonly Scenario Drive = new() { DurationSeconds = 150, Motion = Motion.Car, Systems = "GE", Bands = 2 };
    private static readonly Simulated Sound = Simulated.From(Drive);

    [FactNeeding(Needs.SharedData)]
    public void A_real_pair_on_two_bands_is_fixed_from_its_first_epoch()
    {
        var pair = new RealCase("gsi-0759-3040");

        EpochSolution[] track =
        [
            .. LiveReplay.Run(
                pair.Options.WithMode(ProcessingMode.Fixed),
                GnssReader.ReadObservations(pair.BasePath),
                GnssReader.ReadObservations(pair.RoverPath),
                GnssReader.ReadNavigation(pair.NavigationPaths)),
        ];

        track.Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed && (epoch.Position!.Value - pair.Truth).Length < 0.1);
    }

    [Fact]
    public void The_released_call_stays_in_code_mode()
    {
        var orbits = new BroadcastOrbits(Sound.Navigation);
        DgpsOptions options = Sound.Options.WithMode(ProcessingMode.Fixed);
        LiveRover rover = options.CreateRover(orbits);

        rover.Receive(options.CreateBaseStation(orbits).Correct(Sound.Base.Epochs[0])!);

        rover.Solve(Sound.Rover.Epochs[0]).Quality.Should().Be(SolutionQuality.Code);
    }

    [Fact]
    public void The_smoothed_mode_fixes_nothing_and_its_sigmas_hold()
    {
        EpochSolution[] track = Live(Sound, ProcessingMode.Smoothed);

        track.Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Smoothed && epoch.Reason == EpochReason.None);
        track[^1].Covariance!.Value.Trace.Should().BeLessThan(track[0].Covariance!.Value.Trace / 2);
        ShouldBeHonest(Sound, track);
    }

    [Fact]
    public void One_band_keeps_its_integers_through_a_gap_in_the_rovers_log()
    {
        Scenario oneBand = Drive with { Bands = 1, Systems = "G", DurationSeconds = 240 };
        var run = Simulated.From(oneBand.WithRoverFaults(new Fault.Gap(200, 208)));

        EpochSolution[] track = Live(run);

        track[0].Quality.Should().Be(SolutionQuality.Smoothed, "one epoch of one band and system is too little");
        track[190..].Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed);
        ShouldBeHonest(run, track);
    }

    [Fact]
    public void Late_corrections_widen_the_sigma_and_the_fix_outlasts_them()
    {
        var run = Simulated.From(Drive.WithBaseFaults(new Fault.Gap(60, 100)));

        EpochSolution[] track = Live(run);

        track[98].CorrectionAgeS.Should().BeGreaterThan(35);
        double[] variances = [.. track[58..99].Where((_, i) => i % 10 == 0).Select(epoch => epoch.Covariance!.Value.Trace)];
        variances.Should().BeInAscendingOrder().And.OnlyHaveUniqueItems();
        track[102..].Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed);
        ShouldBeHonest(run, track);
    }

    [Fact]
    public void Slips_that_no_flag_marks_leave_no_wrong_fix()
    {
        var run = Simulated.From(Drive.WithRoverFaults(
            new Fault.Slip(40, Sound.Highest(), 1), new Fault.Slip(70, Sound.Highest(GnssSystem.Galileo), 0.5), new Fault.ClockStep(90)));

        EpochSolution[] track = Live(run);

        track.Count(epoch => epoch.Quality == SolutionQuality.Fixed).Should().BeGreaterThan(135);
        ShouldBeHonest(run, track);
    }

    [Fact]
    public void Phase_that_counts_no_whole_cycles_is_not_fixed()
    {
        Recording rover = Simulated.Changed(Sound.Rover, (_, each) => each with
        {
            CarrierPhaseCycles = each.CarrierPhaseCycles + new Random((100 * each.Satellite.Index) + each.Signal.Band).NextDouble(),
        });

        EpochSolution[] track = [.. LiveReplay.Run(Sound.Options.WithMode(ProcessingMode.Fixed), Sound.Base, rover, Sound.Navigation)];

        track.Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Smoothed);
    }

    [Fact]
    public void It_starts_again_when_the_base_changes()
    {
        var orbits = new BroadcastOrbits(Sound.Navigation);
        DgpsOptions options = Sound.Options.WithMode(ProcessingMode.Fixed);
        var shiftM = new Enu(3, 0, 0);
        BaseStation first = options.CreateBaseStation(orbits, Sound.Base.Station);
        BaseStation second = options.WithBasePosition(Sound.BaseMarker.Offset(shiftM)).CreateBaseStation(orbits, Sound.Base.Station);
        LiveRover rover = options.CreateRtkRover(orbits, Sound.Rover.Station);

        EpochSolution[] track =
        [
            .. Sound.Rover.Epochs.Select((epoch, i) =>
            {
                rover.Receive((i < 75 ? first : second).Correct(Sound.Base.Epochs[i])!);
                return rover.Solve(epoch);
            }),
        ];

        track[85..].Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed);
        track[75..].Where(epoch => epoch.Quality == SolutionQuality.Fixed).Should()
            .OnlyContain(epoch => (Sound.Error(epoch) - shiftM).Length < 0.1);
    }

    private static EpochSolution[] Live(Simulated run, ProcessingMode mode = ProcessingMode.Fixed) =>
        [.. LiveReplay.Run(run.Options.WithMode(mode), run.Base, run.Rover, run.Navigation)];

    private static void ShouldBeHonest(Simulated run, EpochSolution[] track)
    {
        track.Should().OnlyContain(epoch => run.Error(epoch).Length < 0.01 + (4 * epoch.Covariance!.Value.StandardDeviation.Length));
        track.Should().OnlyContain(epoch => epoch.Quality != SolutionQuality.Fixed || run.Error(epoch).Horizontal < 0.1);
    }
}
