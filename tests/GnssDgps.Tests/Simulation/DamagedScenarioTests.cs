using System.Globalization;
using System.Text.RegularExpressions;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Simulation;
using GnssDgps.Simulation.Damaging;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Simulation;

public class DamagedScenarioTests
{
    public static TheoryData<DamageKind> Kinds => [.. Enum.GetValues<DamageKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_kind_changes_the_receiver_that_it_names_and_the_same_way_twice(DamageKind kind)
    {
        DamagedScenario scenario = Find(kind, "throughout|moved|rounded|nothing");
        using var folder = new TempFolder();

        string[] sound = Texts(Simulator.Write(scenario.Sound, folder.Path));
        string[] damaged = Texts(scenario.Write(folder.Path));

        bool atBase = scenario.Description.Contains(": base ", StringComparison.Ordinal);
        damaged.Zip(sound, (one, other) => one != other).Should().Equal(atBase, !atBase);
        Texts(scenario.Write(folder.Path)).SequenceEqual(damaged).Should().BeTrue();
    }

    [Fact]
    public void Seeds_draw_one_to_three_different_kinds_and_reach_them_all()
    {
        DamagedScenario[] all = [.. Enumerable.Range(1, 80).Select(DamagedScenario.Draw)];

        all.Select(each => each.Kinds.Count).Distinct().Should().BeEquivalentTo([1, 2, 3]);
        all.SelectMany(each => each.Kinds).Distinct().Should().BeEquivalentTo(Enum.GetValues<DamageKind>());
        all.Should().OnlyContain(each => each.Description.Split(';', StringSplitOptions.None).Length == each.Kinds.Distinct().Count());
    }

    [Theory]
    [InlineData(DamageKind.TagsOffset, @"rover tags off by (\S+) s throughout")]
    [InlineData(DamageKind.TagsRounded, @"rover tags rounded to (0.01) s")]
    public void The_truth_keeps_the_instant_of_measurement_under_a_wrong_tag(DamageKind kind, string pattern)
    {
        DamagedScenario scenario = Find(kind, pattern);
        using var folder = new TempFolder();

        TrueEpoch first = scenario.Write(folder.Path).Truth.Epochs[0];

        // The rover's clock is 0.31 ms ahead. With rounded tags it measures on the GPS second.
        bool isOffset = kind == DamageKind.TagsOffset;
        (first.Tag - scenario.Sound.Start).TotalSeconds.Should().BeApproximately(isOffset ? Size(scenario, pattern) : 0, 2e-7);
        (first.Time - scenario.Sound.Start).TotalSeconds.Should().BeApproximately(isOffset ? -3.1e-4 : 0, 2e-7);
    }

    [Fact]
    public void A_stated_move_is_a_new_site_at_the_distance_described()
    {
        const string Pattern = @"moved (\S+) m at \S+ s, stated";
        DamagedScenario scenario = Find(DamageKind.BaseMoved, Pattern);
        using var folder = new TempFolder();
        SimulatedRecording files = scenario.Write(folder.Path);

        string[] site = [.. File.ReadLines(files.BasePath).SkipWhile(line => line[0] != '>' || line[31] != '3').Take(3)];

        double[] xyz = [.. site[2][..42].Chunk(14).Select(field => double.Parse(field, CultureInfo.InvariantCulture))];
        site[2][60..].Should().Be("APPROX POSITION XYZ");
        files.BaseMarker.DistanceTo(xyz[0], xyz[1], xyz[2]).Should().BeApproximately(Size(scenario, Pattern), 0.001);
    }

    [Fact]
    public void A_trial_counts_wrong_fixes_far_epochs_and_new_warnings()
    {
        DamagedScenario scenario = Find(DamageKind.TagsOffset, @"(Car|DroneSurvey).*rover tags off by -?(0\.[1-9]|[1-9])");
        using var folder = new TempFolder();
        Truth truth = scenario.Write(folder.Path).Truth;
        Enu[] errors = [new(0.04, 0.04, 0.04), new(0, 0.06, 0), new(0, 0, -0.19), new(0.08, 0.08, 0), new(0, 0, -0.21)];
        EpochSolution[] epochs = [.. truth.Epochs.TakeLast(errors.Length).Zip(errors, FixOffBy)];
        Diagnostic[] warnings = [new(DiagnosticCode.LongBaseline, "")];
        var result = new DgpsResult(epochs, warnings, Simulated.From(new Scenario { DurationSeconds = 3 }).Process().Corrections);

        DamageTrial.Score(scenario, truth, result, soundWarnings: warnings).Should()
            .BeEquivalentTo(new { Positions = 5, RightFixes = 3, WrongFixes = 2, Far = 4, FarWithNoWarning = 4 });
        DamageTrial.Score(scenario, truth, result, soundWarnings: []).FarWithNoWarning.Should().Be(0);
    }

    private static EpochSolution FixOffBy(TrueEpoch truth, Enu error) =>
        new(GpsTime.FromCalendar(truth.Tag), ArraySegment<SatelliteResult>.Empty)
        {
            Quality = SolutionQuality.Fixed,
            Position = Simulated.ToEcef(truth.Position).Offset(error),
            Covariance = new EnuCovariance(1e-4, 1e-4, 1e-4, 0, 0, 0),
        };

    private static DamagedScenario Find(DamageKind kind, string pattern) =>
        Enumerable.Range(1, 500).Select(seed => DamagedScenario.Draw(seed, kind)).First(each => Regex.IsMatch(each.Description, pattern));

    private static double Size(DamagedScenario scenario, string pattern) =>
        double.Parse(Regex.Match(scenario.Description, pattern).Groups[1].Value, CultureInfo.InvariantCulture);

    private static string[] Texts(SimulatedRecording files) => [File.ReadAllText(files.BasePath), File.ReadAllText(files.RoverPath)];
}
