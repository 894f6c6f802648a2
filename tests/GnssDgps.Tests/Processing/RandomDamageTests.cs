using GnssDgps.Simulation.Damaging;

namespace GnssDgps.Tests.Processing;

public class RandomDamageTests
{
    private const int Seeds = 30;

    [Fact]
    public void Random_damage_gives_no_confident_wrong_answer()
    {
        DamageTrial[] trials = [.. Enumerable.Range(1, Seeds).Select(seed => DamageTrial.Run(DamagedScenario.Draw(seed)))];

        string Listing(Func<DamageTrial, int> epochs) =>
            string.Concat(trials.Where(trial => epochs(trial) > 0).Select(trial => $"\n{trial}"));
        double Share(Func<DamageTrial, int> part, Func<DamageTrial, int> whole) => (double)trials.Sum(part) / trials.Sum(whole);
        Listing(trial => trial.WrongFixes).Should().BeEmpty("no fix may be wrong");
        Share(trial => trial.FarWithNoWarning, trial => trial.Positions).Should()
            .BeLessThan(0.005, "errors beyond 5 sigma need a warning:{0}", Listing(trial => trial.FarWithNoWarning));

        // Refusing everything, or fixing nothing, must not pass.
        Share(trial => trial.Positions, trial => trial.Epochs).Should().BeGreaterThan(0.5);
        Share(trial => trial.RightFixes, trial => trial.Epochs).Should().BeGreaterThan(0.1);
    }
}
