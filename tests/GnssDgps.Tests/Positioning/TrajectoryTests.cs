using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;
using Kind = GnssDgps.Simulation.Motion;

namespace GnssDgps.Tests.Positioning;

/// <summary>The epochs tied together where carriers fail. The real drives with references are in the acceptance checks.</summary>
public class TrajectoryTests
{
    private static readonly Scenario Cheap = new Scenario { Motion = Kind.Car, Systems = "GE", DurationSeconds = 200 }
        .WithBothReceivers(receiver => receiver with { CodeNoiseMeters = 1.5 });

    [Theory]
    [InlineData(Kind.Car, true, 0.25)]
    [InlineData(Kind.DroneSurvey, true, 0.25)]
    [InlineData(Kind.Car, false, 0.7)]
    [InlineData(Kind.DroneSurvey, false, 0.8)]
    public void Without_carriers_the_track_is_far_better_than_its_epochs(Kind motion, bool hasDoppler, double mostShare)
    {
        Simulated run = WithoutCarriers(Simulated.From(Cheap with { Motion = motion }), hasDoppler);

        DgpsResult result = run.Process();

        run.Rms(result).Should().BeLessThan(mostShare * run.Rms(run.Process(options => options.WithMode(ProcessingMode.Code))));
        run.Coverage(result).Should().BeGreaterThan(0.9);
        result.Epochs.Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Code && epoch.Reason == EpochReason.NoCarrierPhase);
    }

    [Fact]
    public void Reflections_on_a_third_of_the_satellites_do_not_pull_the_track()
    {
        string[] reflected = [.. Simulator.SatellitesInView(Cheap).Where((_, i) => i % 3 == 2)];
        Fault[] faults =
            [.. reflected.Select((satellite, i) => new Fault.CodeOutlier(40 + (5 * i), 120 + (5 * i), satellite, 15 + (10 * i)))];
        Simulated run = WithoutCarriers(Simulated.From(Cheap.WithRoverFaults(faults)), hasDoppler: true);

        DgpsResult result = run.Process();

        run.Rms(result).Should().BeLessThan(1.5);
        run.Coverage(result).Should().BeGreaterThan(0.9);
    }

    [Fact]
    public void A_slow_flight_is_not_taken_for_a_standstill()
    {
        Simulated run = WithoutCarriers(
            Simulated.From(Cheap with { Motion = Kind.DroneSurvey, SpeedMetersPerSecond = 0.25 }), hasDoppler: true);

        run.Rms(run.Process()).Should().BeLessThan(1);
    }

    [Theory]
    [InlineData(12, 3, true)]
    [InlineData(12, 0, true)]
    [InlineData(40, 3, false)]
    public void Epochs_with_too_few_satellites_are_bridged_up_to_the_longest_gap(int lengthS, int satellitesLeft, bool isBridged)
    {
        var whole = Simulated.From(Cheap with { Systems = "G" });
        string[] left = [.. Simulator.SatellitesInView(Cheap with { Systems = "G" }).Take(satellitesLeft)];
        Simulated run = whole with
        {
            Rover = Simulated.Changed(
                whole.Rover, (index, each) =>
                    index < 100 || index >= 100 + lengthS || left.Contains(each.Satellite.ToString()) ? each : null),
        };

        DgpsResult result = run.Process();

        EpochSolution[] gap = [.. result.Epochs.Skip(100).Take(lengthS)];
        if (!isBridged)
        {
            gap.Should().OnlyContain(epoch => epoch.Position == null && epoch.Reason == EpochReason.TooFewSatellites);
            return;
        }

        gap.Should().OnlyContain(epoch => epoch.Reason == EpochReason.Bridged && epoch.SatellitesUsed == satellitesLeft);
        gap.Should().OnlyContain(epoch => run.Error(epoch).Length < 3 * epoch.Covariance!.Value.StandardDeviation.Length);
        gap.Max(epoch => run.Error(epoch).Length).Should().BeLessThan(satellitesLeft > 0 ? 2 : 10);
        run.Process(options => options.WithMode(ProcessingMode.Code)).Epochs[105].Position.Should().BeNull();
    }

    [Fact]
    public void Good_carrier_epochs_are_left_as_they_are()
    {
        Scenario flight =
            (Cheap with { Motion = Kind.DroneSurvey, Bands = 2 }).WithRoverFaults(new Fault.Outage(100, 110, PhaseOnly: true));
        var run = Simulated.From(flight);

        DgpsResult result = run.Process(options => options.WithMode(ProcessingMode.Fixed));

        result.Epochs.Where(epoch => epoch.Quality == SolutionQuality.Fixed).Should().HaveCountGreaterThan(180)
            .And.OnlyContain(epoch => run.Error(epoch).Length < 0.05);

        // A turn of 4 m/s² begins in the gap. Where in its second it does is not seen, which hides up to a t² / 8 = 0.5 m.
        result.Epochs.Where(epoch => epoch.Quality == SolutionQuality.Code).Should().NotBeEmpty()
            .And.OnlyContain(epoch => run.Error(epoch).Length < 0.7);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("hongkong-kowloon-f9p-drive", "hksc1610.obs", "20210610.klt1.ublox.f9p.obs", "hksc1610.nav")]
    [InlineData("sakai-city-drive-l1", "base.obs", "rover.obs", "rover.nav")]
    public void In_a_city_two_halves_of_the_satellites_agree_within_their_sigmas(string name, string baseFile, string roverFile, string nav)
    {
        Recording baseRecording = GnssReader.ReadObservations(Repository.Shared($"unscored/{name}/{baseFile}"));
        Recording rover = GnssReader.ReadObservations(Repository.Shared($"unscored/{name}/{roverFile}"));
        NavigationData navigation = GnssReader.ReadNavigation(Repository.Shared($"unscored/{name}/{nav}"));

        // Dealt out in turn, those seen longest first, so that both halves have enough.
        List<SatelliteId> dealt = [.. rover.Epochs.SelectMany(
            epoch => epoch.Observations.ToArray().Select(each => each.Satellite).Distinct())
            .CountBy(satellite => satellite).OrderBy(each => each.Key.System).ThenByDescending(each => each.Value)
            .Select(each => each.Key)];
        IReadOnlyList<EpochSolution> Half(int parity) => DgpsProcessor.Process(
            baseRecording, Simulated.Changed(rover, (_, each) => dealt.IndexOf(each.Satellite) % 2 == parity ? each : null), navigation)
            .Epochs;

        double[] sigmas = [.. Half(0).Zip(Half(1)).Where(both => both.First.IsDifferential && both.Second.IsDifferential)
            .SelectMany(both => DifferenceInSigmas(both.First, both.Second))];

        sigmas.Length.Should().BeGreaterThan((int)(0.9 * 3 * rover.Epochs.Count));
        sigmas.Average(sigma => Math.Abs(sigma) <= 1.96 ? 1 : 0).Should().BeGreaterThan(0.85);
    }

    private static double[] DifferenceInSigmas(EpochSolution one, EpochSolution other)
    {
        Enu difference = one.Position!.Value.RelativeTo(other.Position!.Value);
        Enu sigma = one.Covariance!.Value.Plus(other.Covariance!.Value).StandardDeviation;
        return [difference.East / sigma.East, difference.North / sigma.North, difference.Up / sigma.Up];
    }

    private static Simulated WithoutCarriers(Simulated run, bool hasDoppler) => run with
    {
        Rover = Simulated.Changed(
            run.Rover, (_, each) => each with { CarrierPhaseCycles = double.NaN, DopplerHz = hasDoppler ? each.DopplerHz : double.NaN }),
    };
}
