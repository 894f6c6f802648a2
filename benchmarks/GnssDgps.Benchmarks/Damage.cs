using System.Collections.Concurrent;
using GnssDgps.Simulation;
using GnssDgps.Simulation.Damaging;
using GnssDgps.Tests.Support;

namespace GnssDgps.Benchmarks;

/// <summary>Counts the confident wrong answers of the fixed mode on randomly damaged simulated recordings.</summary>
internal static class Damage
{
    /// <summary>Seeds below this are for tests and for work on the method.</summary>
    public const int FirstSeed = 10_000;

    private const int WorstShown = 20;

    /// <summary>Prints the table and the worst seeds. The exit code is 1 if a recording threw anything but a refusal.</summary>
    public static int Run(int count, int firstSeed)
    {
        var crashes = new ConcurrentQueue<string>();
        DamageTrial[] all = [.. Enumerable.Range(firstSeed, count).AsParallel().Select(seed => Try(seed, crashes)).OfType<DamageTrial>()];

        Console.WriteLine("| Damage | Recordings | Refused | Epochs | Right fixes | Wrong fixes | Beyond 5 sigma | With no warning |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (DamageKind kind in Enum.GetValues<DamageKind>())
        {
            PrintRow(kind.ToString(), [.. all.Where(trial => trial.Scenario.Kinds.Contains(kind))]);
        }

        PrintRow("All", all);
        PrintWorst("a wrong fix", all, trial => trial.WrongFixes);
        PrintWorst("epochs beyond 5 sigma and no warning", all, trial => trial.FarWithNoWarning);
        foreach (string crash in crashes)
        {
            Console.Error.WriteLine(crash);
        }

        return crashes.IsEmpty ? 0 : 1;
    }

    /// <summary>Writes one seed's files, and prints the arguments with which the command processes them as the benchmark does.</summary>
    public static void Write(int seed, string folder)
    {
        DamagedScenario scenario = DamagedScenario.Draw(seed);
        SimulatedRecording files = scenario.Write(folder);
        Xyz marker = files.BaseMarker;
        string position = scenario.BasePositionIsGiven
            ? FormattableString.Invariant($" --base-ecef={marker.X:F4},{marker.Y:F4},{marker.Z:F4}")
            : "";
        Console.WriteLine(scenario.Description);
        Console.WriteLine(
            $"process --mode fixed --base \"{files.BasePath}\" --rover \"{files.RoverPath}\" --nav \"{files.NavigationPath}\"{position}");
    }

    private static DamageTrial? Try(int seed, ConcurrentQueue<string> crashes)
    {
        DamagedScenario scenario = DamagedScenario.Draw(seed);
        try
        {
            return DamageTrial.Run(scenario);
        }
        catch (Exception crash) when (crash is not OutOfMemoryException)
        {
            crashes.Enqueue(FormattableString.Invariant($"Seed {seed} crashed and is not in the table. {scenario.Description}\n{crash}"));
            return null;
        }
    }

    private static void PrintRow(string label, DamageTrial[] trials)
    {
        if (trials.Length == 0)
        {
            return;
        }

        int epochs = trials.Sum(trial => trial.Epochs);
        int positions = trials.Sum(trial => trial.Positions);
        string Share(Func<DamageTrial, int> part, int whole) =>
            FormattableString.Invariant($"{trials.Sum(part):N0} ({100.0 * trials.Sum(part) / Math.Max(whole, 1):F2}%)");
        string[] cells =
        [
            label,
            FormattableString.Invariant($"{trials.Length} | {trials.Count(trial => trial.Refusal is not null)} | {epochs:N0}"),
            Share(trial => trial.RightFixes, epochs),
            Share(trial => trial.WrongFixes, epochs),
            Share(trial => trial.Far, positions),
            Share(trial => trial.FarWithNoWarning, positions),
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    private static void PrintWorst(string fault, DamageTrial[] all, Func<DamageTrial, int> epochs)
    {
        DamageTrial[] faulty =
            [.. all.Where(trial => epochs(trial) > 0).OrderByDescending(epochs).ThenBy(trial => trial.Scenario.Sound.Seed)];
        Console.WriteLine(FormattableString.Invariant($"\nRecordings with {fault}: {faulty.Length}"));
        foreach (DamageTrial trial in faulty.Take(WorstShown))
        {
            Console.WriteLine($"- {trial}");
        }
    }
}
