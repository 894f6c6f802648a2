using GnssDgps.Corrections;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;

namespace GnssDgps.Tests.Corrections;

public class SignalHoleTests
{
    private static readonly Simulated Run = Simulated.From(new Scenario { Systems = "GE", Bands = 2, DurationSeconds = 200 });

    [Theory]
    [InlineData("system")]
    [InlineData("satellite")]
    [InlineData("band")]
    [InlineData("phase")]
    public void A_base_that_loses_a_fifth_of_its_data_keeps_its_arcs_and_the_fix(string lost)
    {
        DgpsResult result = Run.Options.WithMode(ProcessingMode.Fixed).Process(Damaged(Run.Base, lost), Run.Rover, Run.Navigation);

        result.Warnings.Should().BeEmpty();
        result.Count(SolutionQuality.Fixed).Should().Be(result.Epochs.Count);
        Run.Rms(result).Should().BeLessThan(1.2 * Run.Rms(Run.Process(options => options.WithMode(ProcessingMode.Fixed))) + 0.002);
        result.Corrections.Epochs.SelectMany(epoch => epoch.Factors).Where(factor => !double.IsNaN(factor.CarrierM))
            .Should().OnlyContain(factor => factor.Arc == 1);
    }

    [Fact]
    public void A_hole_is_bridged_for_the_rover_but_not_listed_as_measured()
    {
        SatelliteId chosen = SatelliteId.Parse(Run.Highest());
        Recording holed = Simulated.Changed(Run.Base, (index, each) => each.Satellite == chosen && index is > 50 and < 54 ? null : each);

        CorrectionSeries series = Run.Options.ComputeCorrections(holed, Run.Navigation);

        double CarrierM(EpochCorrections epoch) => epoch.Factors.First(factor => factor.Satellite == chosen).CarrierM;
        series.Epochs[51].Factors.Should().NotContain(factor => factor.Satellite == chosen);
        CarrierM(series.At(series.Epochs[51].Time)!)
            .Should().BeApproximately((0.75 * CarrierM(series.Epochs[50])) + (0.25 * CarrierM(series.Epochs[54])), 1e-5);
    }

    [Fact]
    public void A_cycle_slip_inside_a_hole_starts_a_new_arc_and_is_not_bridged()
    {
        SatelliteId chosen = SatelliteId.Parse(Run.Highest());
        Recording holed = Simulated.Changed(Run.Base, (index, each) => each.Satellite != chosen || index <= 50 ? each
            : index < 56 ? null : each with { CarrierPhaseCycles = each.CarrierPhaseCycles + 1 });

        CorrectionSeries series = Run.Options.ComputeCorrections(holed, Run.Navigation);

        series.Epochs[56].Factors.Where(factor => factor.Satellite == chosen).Should().OnlyContain(factor => factor.Arc == 2);
        series.At(series.Epochs[53].Time)!.Factors.Should().NotContain(factor => factor.Satellite == chosen);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_real_base_at_30_s_that_loses_satellites_fixes_as_before()
    {
        var real = new RealCase("gsi-0759-3040");
        Recording holed = Damaged(GnssReader.ReadObservations(real.BasePath), "satellite");

        DgpsResult result = real.Options.WithMode(ProcessingMode.Fixed)
            .Process(holed, GnssReader.ReadObservations(real.RoverPath), GnssReader.ReadNavigation(real.NavigationPaths));

        result.Epochs.Where(epoch => epoch.Quality == SolutionQuality.Fixed).Should().HaveCountGreaterThan(100)
            .And.OnlyContain(epoch => epoch.Position!.Value.RelativeTo(real.Truth).Horizontal < 0.1);
    }

    /// <summary>The first and last epochs stay whole, since a hole needs two ends.</summary>
    private static Recording Damaged(Recording recording, string lost)
    {
        var random = new Random(3);
        var isLost = new Dictionary<(int Epoch, int Part), bool>();
        return Simulated.Changed(recording, (index, each) =>
        {
            int part = lost switch { "system" => (int)each.Satellite.System, "satellite" => each.Satellite.Index, _ => each.Signal.Band };
            isLost.TryAdd((index, part), random.NextDouble() < 0.2 && index > 0 && index < recording.Epochs.Count - 1);
            if (!isLost[(index, part)])
            {
                return each;
            }

            return lost == "phase" ? each with { CarrierPhaseCycles = double.NaN } : null;
        });
    }
}
