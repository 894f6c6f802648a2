using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;
using GnssDgps.Tests.Support;

namespace GnssDgps.Benchmarks;

/// <summary>Measures the shares of right and wrong fixes over seeded simulated recordings of varied length, noise and baseline.</summary>
internal static class Reliability
{
    /// <summary>Seeds below this were used while the method was developed.</summary>
    private const int FirstSeed = 10_000;

    public static void Run(int count, bool isLive = false)
    {
        Outcome[] all = [.. Enumerable.Range(FirstSeed, count).AsParallel().Select(seed => Try(seed, isLive))];
        Console.WriteLine("| Bands | Baseline | Recordings | Epochs | Right fixes | Wrong fixes |\n|--:|--:|--:|--:|--:|--:|");
        foreach (IGrouping<(int Bands, double Km), Outcome> group in all.GroupBy(each => (each.Bands, each.Km)).OrderBy(group => group.Key))
        {
            Print(FormattableString.Invariant($"{group.Key.Bands} | {group.Key.Km} km"), [.. group]);
        }

        Print("All |", all);
        Console.WriteLine(FormattableString.Invariant($"Recordings with a wrong fix: {all.Count(each => each.Wrong > 0)}"));
    }

    private static void Print(string label, Outcome[] outcomes)
    {
        double epochs = outcomes.Sum(each => each.Epochs);
        Console.WriteLine(FormattableString.Invariant(
            $"| {label} | {outcomes.Length} | {epochs:N0} | {100 * outcomes.Sum(each => each.Right) / epochs:F1}% | {100 * outcomes.Sum(each => each.Wrong) / epochs:F3}% |"));
    }

    private static Outcome Try(int seed, bool isLive)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        (double km, double noise, double slips) = (Pick(0.1, 1, 3, 10, 30), Pick(1, 1, 2, 3.0), Pick(0, 5, 30, 120));
        Scenario scenario = new Scenario
        {
            Seed = seed,
            DurationSeconds = Pick(60, 180, 600, 1500),
            Systems = Pick("G", "GR", "GE", "GREC"),
            Bands = Pick(1, 2),
            Motion = Pick(Motion.Static, Motion.Car, Motion.DroneSurvey),
            BaselineMeters = (600 * km, 800 * km, 5),
            IonosphereDisturbance = Pick(1, 1, 3),
        }.WithBothReceivers(receiver => receiver with
        {
            CodeNoiseMeters = 0.3 * noise,
            CodeMultipathMeters = 0.4 * noise,
            PhaseNoiseMeters = 0.0015 * noise,
            PhaseMultipathMeters = 0.002 * noise,
            CodeOutlierShare = 0.002,
        });
        scenario = scenario with { Rover = scenario.Rover with { SlipsPerHour = slips }, Base = scenario.Base with { IntervalSeconds = Pick(1, 1, 5, 30), SlipsPerHour = slips / 20 } };

        DirectoryInfo folder = Directory.CreateTempSubdirectory("gnss-dgps-");
        SimulatedRecording files = Simulator.Write(scenario, folder.FullName);
        DgpsOptions options = DgpsProcessor.Configure().WithMode(ProcessingMode.Fixed).WithMaxThreads(1);
        IReadOnlyList<EpochSolution> epochs =
            isLive ? Replay(options, files) : options.Process(files.BasePath, files.RoverPath, files.NavigationPath).Epochs;
        folder.Delete(recursive: true);

        EpochSolution[] fixes = [.. epochs.Where(epoch => epoch.Quality == SolutionQuality.Fixed)];
        int wrong = fixes.Count(epoch =>
        {
            Xyz truth = files.Truth.At(epoch.Time.ToCalendar()).Position;
            Enu error = epoch.Position!.Value.RelativeTo(new Ecef(truth.X, truth.Y, truth.Z));
            return error.Horizontal > 0.1 || Math.Abs(error.Up) > 0.2;
        });
        return new Outcome(scenario.Bands, km, epochs.Count, fixes.Length - wrong, wrong);
    }

    private static EpochSolution[] Replay(DgpsOptions options, SimulatedRecording files) =>
    [
        .. LiveReplay.Run(
            options,
            GnssReader.ReadObservations(files.BasePath),
            GnssReader.ReadObservations(files.RoverPath),
            GnssReader.ReadNavigation(files.NavigationPath)),
    ];

    private sealed record Outcome(int Bands, double Km, int Epochs, int Right, int Wrong);
}
