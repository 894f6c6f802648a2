using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;

namespace GnssDgps.Tests.Positioning;

public class SmoothedModeTests
{
    /// <summary>A cheap single-band receiver on a drone.</summary>
    private static readonly Scenario Flight = new Scenario { DurationSeconds = 600, Motion = Motion.DroneSurvey, Systems = "GR" }
        .WithBothReceivers(receiver => receiver with { CodeNoiseMeters = 0.5, CodeMultipathMeters = 0.7, PhaseMultipathMeters = 0.003 });

    private static readonly IReadOnlyList<string> Satellites = Simulator.SatellitesInView(Flight);

    public static TheoryData<string> Mishaps => [.. Mishap.Keys];

    private static Dictionary<string, Scenario> Mishap => new()
    {
        ["unflagged slip of one cycle"] = Flight.WithRoverFaults(new Fault.Slip(300, Satellites[0], 1)),
        ["unflagged slip at the base"] = Flight.WithBaseFaults(new Fault.Slip(300, Satellites[1], -1)),
        ["three slips at once"] = Flight.WithRoverFaults([.. Satellites.Take(3).Select((satellite, i) => new Fault.Slip(300, satellite, 1 + i))]),
        ["flags on all and no slip"] = Flight.WithRoverFaults(new Fault.Slip(300, null, 0, Flagged: true)),
        ["a jump of a third of a cycle"] = Flight.WithRoverFaults(new Fault.Slip(300, Satellites[0], 0.35)),
        ["frequent slips"] = Flight.WithBothReceivers(receiver => receiver with { SlipsPerHour = 40 }),
        ["flagged half cycle"] = Flight.WithRoverFaults(new Fault.HalfCycle(200, 260, Satellites[0], Flagged: true)),
        ["unflagged half cycle"] = Flight.WithRoverFaults(new Fault.HalfCycle(200, 260, Satellites[0], Flagged: false)),
        ["outages of single satellites"] = Flight.WithRoverFaults([.. Satellites.Select((satellite, i) => new Fault.Outage(100 + (20 * i), 110 + (20 * i), satellite))]),
        ["a gap in the rover's log"] = Flight.WithRoverFaults(new Fault.Gap(300, 320)),
        ["a gap in the base's log"] = Flight.WithBaseFaults(new Fault.Gap(300, 325)),
        ["a 30 s base that slips"] = (Flight with { Base = Flight.Base with { IntervalSeconds = 30 } }).WithBaseFaults(new Fault.Slip(300, Satellites[0], 2)),
        ["clock steps"] = Flight.WithRoverFaults(new Fault.ClockStep(200), new Fault.ClockStep(400, -1, ClockStepKind.CodeOnly)).WithBaseFaults(new Fault.ClockStep(300, 1, ClockStepKind.CodeOnly)),
        ["code outliers"] = Flight.WithBothReceivers(receiver => receiver with { CodeOutlierShare = 0.02 }),
    };

    [Fact]
    public void It_is_the_default_and_several_times_better_than_code()
    {
        var run = Simulated.From(Flight);
        DgpsResult result = run.Process();

        result.Count(SolutionQuality.Smoothed).Should().Be(run.Rover.Epochs.Count);
        run.Rms(result).Should().BeLessThan(0.3).And.BeLessThan(run.Rms(run.Process(options => options.WithMode(ProcessingMode.Code))) / 5);
        result.Epochs[300].Satellites.Where(each => each.ElevationDeg > 30).Should().OnlyContain(each => Math.Abs(each.CarrierResidualM) < 0.02);
    }

    [Theory]
    [MemberData(nameof(Mishaps))]
    public void The_track_keeps_its_shape_through(string mishap)
    {
        var run = Simulated.From(Mishap[mishap]);
        DgpsResult result = run.Process();

        // A slip that is missed moves the rest of the track by a good part of 19 cm.
        Enu Mean(int first) => result.Epochs.Skip(first).Take(20).Aggregate(default(Enu), (sum, epoch) => sum + (run.Error(epoch) * 0.05));
        result.Count(SolutionQuality.Smoothed).Should().Be(result.Epochs.Count);
        Enumerable.Range(0, (result.Epochs.Count - 60) / 20).Max(step => (Mean(20 * step) - Mean((20 * step) + 40)).Length).Should().BeLessThan(0.035);
        run.Rms(result).Should().BeLessThan(0.3);
    }

    [Fact]
    public void An_antenna_that_turns_is_not_mistaken_for_motion()
    {
        var run = Simulated.From(Flight with { Bands = 2, Systems = "GE" });
        Simulated turning = run with { Rover = Simulated.Changed(run.Rover, (index, each) => each with { CarrierPhaseCycles = each.CarrierPhaseCycles + (0.5 * (index / 20)) }) };

        turning.Process().Epochs.Zip(run.Process().Epochs, (turned, still) => (turned.Position!.Value - still.Position!.Value).Length).Max().Should().BeLessThan(0.005);
    }

    [Fact]
    public void After_a_total_loss_of_lock_the_track_goes_on_and_the_gap_says_why()
    {
        var run = Simulated.From(Flight.WithRoverFaults(new Fault.Outage(300, 305, PhaseOnly: true)));
        DgpsResult result = run.Process();

        result.Reasons().Should().Equal(new ReasonCount(EpochReason.NoCarrierPhase, 5));
        result.Epochs[302].Quality.Should().Be(SolutionQuality.Code);
        run.Rms(result).Should().BeLessThan(0.6);

        // Doppler carries the positions on either side into the gap.
        (run.Error(result.Epochs[300]) - run.Error(result.Epochs[299])).Length.Should().BeLessThan(0.3);
    }

    [Fact]
    public void Without_usable_phase_the_epochs_say_so_and_still_gain_from_doppler()
    {
        var run = Simulated.From(Flight with { DurationSeconds = 30 });
        var random = new Random(1);
        double codeRmsM = run.Rms(run.Process(options => options.WithMode(ProcessingMode.Code)));
        DgpsResult With(Func<double> cycles) => (run with { Rover = Simulated.Changed(run.Rover, (_, each) => each with { CarrierPhaseCycles = each.CarrierPhaseCycles + cycles() }) }).Process();

        foreach ((DgpsResult result, EpochReason reason) in new[] { (With(() => double.NaN), EpochReason.NoCarrierPhase), (With(() => 1000 * random.NextDouble()), EpochReason.TooFewCarriers) })
        {
            result.Reasons().Should().Equal(new ReasonCount(reason, 30));
            run.Rms(result).Should().BeLessThan(codeRmsM);
        }
    }

    [Theory]
    [InlineData(2, 100, 1, 0.08)]
    [InlineData(2, 100, 8, 0.1)]
    [InlineData(1, 30, 1, 0.2)]
    public void Long_baselines_are_solved_with_honest_sigmas(int bands, double km, double ionosphere, double limitM)
    {
        Scenario scenario = Flight with { Bands = bands, Systems = "GRE", BaselineMeters = (600 * km, 800 * km, 100), DurationSeconds = 7200, IonosphereDisturbance = ionosphere };
        var run = Simulated.From(scenario.WithBothReceivers(receiver => receiver with { IntervalSeconds = 15 }));
        DgpsResult result = run.Process();

        run.Rms(result).Should().BeLessThan(limitM);
        run.Coverage(result).Should().BeGreaterThan(0.6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.2)]
    public void Sigmas_allow_for_errors_that_last(double intervalS)
    {
        double[] ratios = [.. Enumerable.Range(1, 12).SelectMany(seed =>
        {
            var run = Simulated.From((Flight with { Seed = seed, Systems = "G", DurationSeconds = 240 }).WithBothReceivers(receiver => receiver with { IntervalSeconds = intervalS }));
            EpochSolution epoch = run.Process().Epochs[100];
            Enu error = run.Error(epoch), sigma = epoch.Covariance!.Value.StandardDeviation;
            return new[] { error.East / sigma.East, error.North / sigma.North, error.Up / sigma.Up };
        })];

        Math.Sqrt(ratios.Average(ratio => ratio * ratio)).Should().BeInRange(0.5, 1.3);
    }

    [Fact]
    public void Velocity_comes_from_the_carrier_where_that_is_better()
    {
        Scenario noisy = (Flight with { DurationSeconds = 200 }).WithBothReceivers(receiver => receiver with { DopplerNoiseMetersPerSecond = 0.15 });
        var fast = Simulated.From(noisy);
        var slow = Simulated.From(noisy.WithBothReceivers(receiver => receiver with { IntervalSeconds = 10 }));
        double Gain(Simulated run) => run.VelocityRms(run.Process(options => options.WithMode(ProcessingMode.Code))) / run.VelocityRms(run.Process());

        Gain(fast).Should().BeGreaterThan(2);
        Gain(slow).Should().BeGreaterThan(0.95);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("gsi-0759-3040", ProcessingMode.Code, 0.4)]
    [InlineData("gsi-0759-3040", ProcessingMode.Smoothed, 0.05)]
    [InlineData("m8p-galway-static-cors", ProcessingMode.Smoothed, 0.05)]
    [InlineData("herstmonceux-24h", ProcessingMode.Smoothed, 0.01)]
    public void A_real_static_position_is_near_its_reference_and_knows_how_near(string name, ProcessingMode mode, double limitM)
    {
        var real = new RealCase(name);
        DgpsResult result = real.Process(options => options.WithMode(mode).WithStaticRover());

        (result.Static!.Position - real.Truth).Length.Should().BeLessThan(limitM).And.BeLessThan(2.5 * result.Static.Covariance.StandardDeviation.Length);
        result.Static.Covariance.StandardDeviation.Length.Should().BeLessThan(2 * limitM);
        result.Static.Quality.ToString().Should().Be(mode.ToString());
        result.Warnings.Should().NotContain(warning => warning.Code == DiagnosticCode.RoverMoved);
    }

    [Fact]
    public void A_static_position_is_of_the_marker_and_a_rover_that_moved_is_pointed_out()
    {
        var still = Simulated.From(Flight with { Motion = Motion.Static, Rover = Flight.Rover with { AntennaHeightMeters = 2 } });

        (still.Process(options => options.WithStaticRover()).Static!.Position - Simulated.ToEcef(still.Truth.Epochs[0].Position)).Length.Should().BeLessThan(0.2);
        still.Process().Static.Should().BeNull();
        Simulated.From(Flight).Process(options => options.WithStaticRover())
            .Should().Match<DgpsResult>(result => result.Static == null && result.Warnings.Single().Code == DiagnosticCode.RoverMoved);
    }

    [Fact]
    public void Memory_grows_linearly_however_many_arcs_there_are()
    {
        long Allocated(double seconds)
        {
            var run = Simulated.From(Flight with { DurationSeconds = seconds });
            var random = new Random(2);
            double[] slips = new double[SatelliteId.IndexCount];
            run = run with { Rover = Simulated.Changed(run.Rover, (_, each) => each with { CarrierPhaseCycles = each.CarrierPhaseCycles + (slips[each.Satellite.Index] += random.Next(15) == 0 ? 7.5 : 0) }) };
            long before = GC.GetAllocatedBytesForCurrentThread();
            run.Process(options => options.WithMaxThreads(1)).Count(SolutionQuality.Smoothed).Should().BeGreaterThan((int)(0.9 * seconds));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(1600).Should().BeLessThan(5 * Allocated(400));
    }
}
