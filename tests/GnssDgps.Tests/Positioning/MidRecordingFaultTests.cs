using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;
using GnssDgps.Simulation.Damaging;

namespace GnssDgps.Tests.Positioning;

public class MidRecordingFaultTests
{
    private static readonly Simulated Run = Simulated.From(new Scenario { Systems = "GE", Bands = 2, Motion = Motion.Car });

    [Theory]
    [InlineData(0.0003, "0.3")]
    [InlineData(0.005, "5.0")]
    public void Phase_that_is_read_late_for_a_span_is_mended(double lateS, string milliseconds)
    {
        Recording late = Simulated.Changed(Run.Base, (index, each) =>
            index is >= 100 and < 200 ? each with { CarrierPhaseCycles = each.CarrierPhaseCycles - (each.DopplerHz * lateS) } : each);

        DgpsResult result = Run.Options.WithMode(ProcessingMode.Fixed).Process(late, Run.Rover, Run.Navigation);

        Diagnostic warning = result.Warnings.Should().ContainSingle(each => each.Code == DiagnosticCode.TimeTagsWrong).Which;
        warning.Message.Should().Contain($"step by up to {milliseconds} ms");
        result.Epochs.Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed && Run.Error(epoch).Length < 0.06);
    }

    [Fact]
    public void Systems_that_take_turns_keep_the_fix()
    {
        Recording turns = Simulated.Changed(Run.Rover, (index, each) =>
            index > 0 && (each.Satellite.System == GnssSystem.Gps) == (index % 2 == 0) ? null : each);

        DgpsResult result = Run.Options.WithMode(ProcessingMode.Fixed).Process(Run.Base, turns, Run.Navigation);

        result.Count(SolutionQuality.Fixed).Should().BeGreaterThan(290);
        Run.Rms(result).Should().BeLessThan(0.05);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_real_rover_that_loses_a_fifth_of_its_messages_keeps_most_fixes()
    {
        var real = new RealCase("m8p-galway-moving-pair");
        Recording rover = GnssReader.ReadObservations(real.RoverPath);
        var random = new Random(3);
        bool[][] isLost = [.. rover.Epochs.Select(_ => Enum.GetValues<GnssSystem>().Select(_ => random.Next(5) == 0).ToArray())];
        int Place(GnssSystem system) => Array.IndexOf(Enum.GetValues<GnssSystem>(), system);
        DgpsResult Solve(Recording recording) => real.Options.WithMode(ProcessingMode.Fixed)
            .Process(GnssReader.ReadObservations(real.BasePath), recording, GnssReader.ReadNavigation(real.NavigationPaths));

        DgpsResult lossy = Solve(Simulated.Changed(rover, (index, each) => isLost[index][Place(each.Satellite.System)] ? null : each));

        // GLONASS is never fixed, so the fifth of the epochs that lack GPS cannot be.
        lossy.Count(SolutionQuality.Fixed).Should().BeGreaterThan((int)(0.7 * Solve(rover).Count(SolutionQuality.Fixed)));
    }

    /// <summary>Each of these draws once gave wrong fixes, or errors beyond 5 sigma with no warning.</summary>
    [Theory]
    [InlineData(DamageKind.TagsOffset, 1170)] // A step of 5 ms at a slow base.
    [InlineData(DamageKind.TagsRounded, 1399)] // An error that shows only with the integers held.
    [InlineData(DamageKind.PhaseRamp, 1013)] // Fractions of a cycle in the last segment alone.
    [InlineData(DamageKind.PhaseScale, 1032)] // Integers that fit 0.6 m lower after a break.
    [InlineData(DamageKind.BaseCreeps, 1044)] // A base at 15 s that never rests.
    [InlineData(DamageKind.BaseCreeps, 1007)] // A base that seems to rest for some seconds.
    [InlineData(null, 1060)] // A base that goes on moving through a break.
    [InlineData(null, 1166)] // A statement that comes one epoch after another break.
    public void A_drawn_fault_gives_no_confident_wrong_answer(DamageKind? kind, int seed)
    {
        var trial = DamageTrial.Run(kind is { } alone ? DamagedScenario.Draw(seed, alone) : DamagedScenario.Draw(seed));

        trial.Should().BeEquivalentTo(new { Positions = trial.Epochs, WrongFixes = 0, FarWithNoWarning = 0 });
    }
}
