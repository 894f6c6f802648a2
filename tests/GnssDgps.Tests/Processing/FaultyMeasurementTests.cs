using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;

namespace GnssDgps.Tests.Processing;

/// <summary>Faults put into two minutes of a real drive, whose own fixed track is the right answer.</summary>
public class FaultyMeasurementTests
{
    private const double MillisecondM = 299_792.458;

    private static readonly Lazy<Drive> Sound = new(() => new Drive());

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(true, -1.0)]
    [InlineData(false, 18.0)]
    [InlineData(true, 0.25)]
    [InlineData(false, 0.012)]
    public void Wrong_time_tags_are_mended(bool atRover, double lateS)
    {
        DgpsResult result = Sound.Value.With(atRover, recording => Retagged(recording, _ => lateS));

        Sound.Value.FurthestFixM(result).Should().BeLessThan(0.05);
        NewWarnings(result).Should().Equal(DiagnosticCode.TimeTagsWrong);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_second_that_is_wrong_in_part_of_the_recording_is_mended_there_only()
    {
        DgpsResult result = Sound.Value.With(atRover: true, recording => Retagged(recording, index => index >= 80 ? 1 : 0));

        result.Epochs.Select(epoch => epoch.TimeTag).Should().Equal(Sound.Value.Result.Epochs.Select(epoch => epoch.TimeTag));
        result.Warnings.Should().ContainSingle(warning => warning.Code == DiagnosticCode.TimeTagsWrong).Which.Count.Should().Be(40);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(true)]
    [InlineData(false)]
    public void Tags_that_drift_from_the_clock_are_estimated_with_the_track(bool atRover)
    {
        DgpsResult result = Sound.Value.With(atRover, recording => Retagged(recording, index => (index - 60) * 3e-6));

        Sound.Value.FurthestFixM(result).Should().BeLessThan(0.05);
        NewWarnings(result).Should().Equal(DiagnosticCode.TimeTagsWrong);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(true, GnssSystem.Galileo, 100)]
    [InlineData(false, GnssSystem.Galileo, -4)]
    [InlineData(true, GnssSystem.Gps, 20)]
    public void Codes_that_are_whole_milliseconds_off_are_mended(bool atRover, GnssSystem system, int milliseconds)
    {
        DgpsResult result = Sound.Value.With(atRover, recording => Simulated.Changed(recording, (_, each) =>
            each.Satellite.System == system && each.Signal.Band == 1
                ? each with { PseudorangeM = each.PseudorangeM + (milliseconds * MillisecondM) }
                : each));

        Sound.Value.FurthestFixM(result).Should().BeLessThan(0.001);
        result.Warnings.Should().ContainSingle(warning => warning.Code == DiagnosticCode.RangesOffByMilliseconds)
            .Which.Message.Should().Contain($"{milliseconds} ms");
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(true)]
    [InlineData(false)]
    public void A_reversed_phase_is_turned_back(bool atRover)
    {
        DgpsResult result = Sound.Value.With(atRover, recording =>
            Simulated.Changed(recording, (_, each) => each with { CarrierPhaseCycles = -each.CarrierPhaseCycles }));

        Sound.Value.FurthestFixM(result).Should().BeLessThan(0.001);
        NewWarnings(result).Should().Equal(DiagnosticCode.SignReversed);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_band_far_from_the_others_is_left_out_and_counted()
    {
        SatelliteId satellite = Sound.Value.Result.Epochs[0].Satellites.Where(each => each.Satellite.System == GnssSystem.Gps)
            .MaxBy(each => each.ElevationDeg).Satellite;

        DgpsResult result = Sound.Value.With(atRover: true, recording => Simulated.Changed(recording, (index, each) =>
            index < 7 && each.Satellite == satellite && each.Signal.Band == 2
                ? each with { PseudorangeM = each.PseudorangeM + 40_000 }
                : each));

        result.Warnings.Should().ContainSingle(warning => warning.Code == DiagnosticCode.BandsDisagree).Which.Count.Should().Be(7);
    }

    [FactNeeding(Needs.SharedData)]
    public void Kilometres_of_noise_give_sigmas_of_kilometres()
    {
        var random = new Random(1);

        DgpsResult result = Sound.Value.With(atRover: true, recording =>
            Simulated.Changed(
                recording, (_, each) => each with { PseudorangeM = each.PseudorangeM + (6000 * (random.NextDouble() - 0.5)) }));

        result.Epochs.Zip(Sound.Value.Result.Epochs).Should().OnlyContain(pair =>
            (pair.First.Position!.Value - pair.Second.Position!.Value).Length < 5 * pair.First.Covariance!.Value.StandardDeviation.Length);
        result.Epochs.Should().OnlyContain(epoch => epoch.Reason != EpochReason.None);
        NewWarnings(result).Should().Contain(DiagnosticCode.ResidualsTooLarge);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(1)]
    [InlineData(3)]
    public void Phase_from_any_fraction_of_a_cycle_is_never_fixed(int seed)
    {
        var walk = new RealCase("m8p-galway-moving-pair");
        var random = new Random(seed);
        Dictionary<SatelliteId, double> fractions = [];
        Recording rover = Simulated.Changed(GnssReader.ReadObservations(walk.RoverPath), (_, each) =>
        {
            fractions.TryAdd(each.Satellite, random.NextDouble());
            return each with { CarrierPhaseCycles = each.CarrierPhaseCycles + fractions[each.Satellite] };
        });

        DgpsResult result = walk.Options.WithMode(ProcessingMode.Fixed)
            .Process(GnssReader.ReadObservations(walk.BasePath), rover, GnssReader.ReadNavigation(walk.NavigationPaths));

        result.Epochs.Should().NotContain(epoch => epoch.Quality == SolutionQuality.Fixed);
        result.Warnings.Select(warning => warning.Code).Should().Contain(DiagnosticCode.PhaseNotWholeCycles);
    }

    private static IEnumerable<DiagnosticCode> NewWarnings(DgpsResult result) =>
        result.Warnings.Select(warning => warning.Code).Except(Sound.Value.Result.Warnings.Select(warning => warning.Code));

    private static Recording Retagged(Recording recording, Func<int, double> lateS) => new(
        recording.Name,
        recording.Station,
        recording.Epochs.Select((epoch, index) => new ObservationEpoch(epoch.Time.AddSeconds(lateS(index)), epoch.Observations.ToArray())));

    private sealed class Drive
    {
        private const int Epochs = 120;

        private readonly RealCase real = new("fujisawa-drive-1hz");
        private readonly Recording baseRecording;
        private readonly Recording rover;
        private readonly NavigationData navigation;

        public Drive()
        {
            baseRecording = Start(real.BasePath);
            rover = Start(real.RoverPath);
            navigation = GnssReader.ReadNavigation(real.NavigationPaths);
            Result = With(atRover: true, recording => recording);
        }

        public DgpsResult Result { get; }

        public DgpsResult With(bool atRover, Func<Recording, Recording> damage) => real.Options.WithMode(ProcessingMode.Fixed)
            .Process(atRover ? baseRecording : damage(baseRecording), atRover ? damage(rover) : rover, navigation);

        public double FurthestFixM(DgpsResult other)
        {
            other.Epochs.Should().HaveCount(Epochs).And.OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed);
            return other.Epochs.Zip(Result.Epochs, (one, sound) => (one.Position!.Value - sound.Position!.Value).Length).Max();
        }

        private static Recording Start(string path)
        {
            Recording whole = GnssReader.ReadObservations(path);
            return new Recording(whole.Name, whole.Station, whole.Epochs.Take(Epochs));
        }
    }
}
