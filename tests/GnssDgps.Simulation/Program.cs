using System.Globalization;

namespace GnssDgps.Simulation;

internal static class Program
{
    private const string Usage = "Usage: GnssDgps.Simulation sample|flight|day FOLDER [--duration SECONDS] [--seed N] [--systems GRECJ] [--bands 1|2] [--satellites N]";

    private static int Main(string[] arguments)
    {
        try
        {
            Scenario scenario = Parse(arguments);
            SimulatedRecording recording = Simulator.Write(scenario, arguments[1]);
            Simulator.WriteOrbits(scenario, Path.Combine(arguments[1], "orbits.sp3"));
            Console.WriteLine($"Wrote {recording.Truth.Epochs.Count} simulated rover epochs and {recording.Truth.Events.Count} events to {arguments[1]}");
            return 0;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(error.Message);
            Console.Error.WriteLine(Usage);
            return 2;
        }
    }

    private static Scenario Parse(string[] arguments)
    {
        if (arguments.Length < 2 || arguments.Length % 2 != 0)
        {
            throw new ArgumentException("Give a preset, a folder, and a value for each option.");
        }

        Scenario scenario = arguments[0] switch
        {
            "sample" => Presets.Sample,
            "flight" => Presets.Flight,
            "day" => Presets.Day,
            _ => throw new ArgumentException($"Unknown preset '{arguments[0]}'."),
        };
        foreach (string[] option in arguments[2..].Chunk(2))
        {
            scenario = option[0] switch
            {
                "--duration" => WithDuration(scenario, double.Parse(option[1], NumberStyles.Float, CultureInfo.InvariantCulture)),
                "--seed" => scenario with { Seed = int.Parse(option[1], CultureInfo.InvariantCulture) },
                "--systems" => scenario with { Systems = option[1] },
                "--bands" => scenario with { Bands = int.Parse(option[1], CultureInfo.InvariantCulture) },
                "--satellites" => scenario with { SatelliteLimit = int.Parse(option[1], CultureInfo.InvariantCulture) },
                _ => throw new ArgumentException($"Unknown option '{option[0]}'."),
            };
        }

        return scenario;
    }

    /// <summary>A preset's camera keeps shooting at its rate.</summary>
    private static Scenario WithDuration(Scenario scenario, double seconds)
    {
        Scenario changed = scenario with { DurationSeconds = seconds };
        return scenario.EventSeconds is [var first, .., var last] ? changed.WithShotsEvery((last - first) / (scenario.EventSeconds.Count - 1)) : changed;
    }
}
