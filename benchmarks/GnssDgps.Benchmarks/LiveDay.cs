using System.Diagnostics;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;

namespace GnssDgps.Benchmarks;

/// <summary>
/// The live rover's time per epoch, and its memory, on a simulated rover at 10 Hz with 40 satellites on two bands and a base at 1 Hz.
/// The day is simulated in pieces, so that the benchmark's own memory stays flat. The rover must fix afresh in each.
/// </summary>
internal static class LiveDay
{
    private const int PieceS = 600;

    /// <summary>Times are counted in bins of this width, up to 100 ms.</summary>
    private const double BinMs = 0.01;

    public static void Run(int minutes)
    {
        int[] counts = new int[10_001];
        double totalMs = 0;
        int fixedCount = 0;
        LiveRover? live = null;
        int pieces = Math.Max(1, minutes * 60 / PieceS);
        for (int piece = 0; piece < pieces; piece++)
        {
            foreach ((EpochSolution solution, double ms) in Solve(piece, ref live))
            {
                counts[(int)Math.Min(ms / BinMs, counts.Length - 1)]++;
                totalMs += ms;
                fixedCount += solution.Quality == SolutionQuality.Fixed ? 1 : 0;
            }

            if (piece % Math.Max(1, pieces / 8) == 0 || piece == pieces - 1)
            {
                double megabytes = GC.GetTotalMemory(forceFullCollection: true) / 1e6;
                Console.WriteLine(FormattableString.Invariant($"After {(piece + 1) * PieceS / 60} minutes: {megabytes:F1} MB in use"));
            }
        }

        int epochs = counts.Sum();
        Console.WriteLine(FormattableString.Invariant($"{epochs:N0} epochs, {100.0 * fixedCount / epochs:F1}% fixed"));
        Console.WriteLine(FormattableString.Invariant(
            $"Per epoch: mean {totalMs / epochs:F2} ms, median {Quantile(counts, 0.5):F2} ms, 99th percentile {Quantile(counts, 0.99):F2} ms"));
        GC.KeepAlive(live);
    }

    private static double Quantile(int[] counts, double share)
    {
        double wanted = share * counts.Sum();
        int below = 0;
        return BinMs * (1 + Array.FindIndex(counts, count => (below += count) >= wanted));
    }

    private static List<(EpochSolution Solution, double Ms)> Solve(int piece, ref LiveRover? live)
    {
        var first = new Scenario { Systems = "GRECJ", Bands = 2, SatelliteLimit = 40, ElevationMaskDegrees = 5, Motion = Motion.Car };
        Scenario scenario = first with
        {
            Seed = 1 + piece,
            Start = first.Start.AddSeconds(piece * PieceS),
            DurationSeconds = PieceS - 1,
            Rover = first.Rover with { IntervalSeconds = 0.1, SlipsPerHour = 5 },
        };
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gnss-dgps-");
        SimulatedRecording files = Simulator.Write(scenario, folder.FullName);
        Recording atBase = GnssReader.ReadObservations(files.BasePath);
        Recording atRover = GnssReader.ReadObservations(files.RoverPath);
        var orbits = new BroadcastOrbits(GnssReader.ReadNavigation(files.NavigationPath));
        folder.Delete(recursive: true);

        DgpsOptions options = DgpsProcessor.Configure().WithMode(ProcessingMode.Fixed).WithElevationMask(5)
            .WithBasePosition(new Ecef(files.BaseMarker.X, files.BaseMarker.Y, files.BaseMarker.Z));
        LiveRover rover = live ??= options.CreateRtkRover(orbits, atRover.Station);
        BaseStation station = options.CreateBaseStation(orbits, atBase.Station);
        rover.Orbits = orbits;
        var results = new List<(EpochSolution, double)>();
        int sent = 0;
        foreach (ObservationEpoch epoch in atRover.Epochs)
        {
            while (sent < atBase.Epochs.Count && atBase.Epochs[sent].Time - epoch.Time <= 0.025)
            {
                if (station.Correct(atBase.Epochs[sent++]) is { } corrections)
                {
                    rover.Receive(corrections);
                }
            }

            long started = Stopwatch.GetTimestamp();
            EpochSolution solution = rover.Solve(epoch);
            results.Add((solution, Stopwatch.GetElapsedTime(started).TotalMilliseconds));
        }

        return results;
    }
}
