using GnssDgps.Simulation.Signals;
using GnssDgps.Simulation.Space;
using GnssDgps.Simulation.Writing;

namespace GnssDgps.Simulation;

/// <summary>Writes simulated RINEX 3 recordings of a base and a rover. Calls for different folders may run at once.</summary>
public static class Simulator
{
    /// <summary>Writes base.obs, rover.obs, brdc.nav and truth.csv into the folder, replacing any that are there.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or a fault touches no observation.</exception>
    public static SimulatedRecording Write(Scenario scenario, string folder)
    {
        var stage = new Stage(scenario);
        Directory.CreateDirectory(folder);
        string PathOf(string name) => Path.GetFullPath(Path.Combine(folder, name));
        string basePath = PathOf("base.obs"), roverPath = PathOf("rover.obs"), navigationPath = PathOf("brdc.nav"), truthPath = PathOf("truth.csv");

        // The base logs one epoch more at each end, so that it brackets the rover whatever their clocks do.
        var baseReceiver = new Receiver(stage, "BASE", scenario.Base, _ => new TrueState(stage.BaseMarker, default));
        baseReceiver.Record(basePath, firstEpoch: -1, EpochCount(scenario, scenario.Base) + 1, []);
        var rover = new Receiver(stage, "ROVER", scenario.Rover, stage.Trajectory.At);
        rover.Record(roverPath, firstEpoch: 0, EpochCount(scenario, scenario.Rover), scenario.EventSeconds);

        NavigationFile.Write(navigationPath, stage, baseReceiver.Observed.Union(rover.Observed).OrderBy(satellite => satellite.Name, StringComparer.Ordinal));
        var truth = new Truth(stage.Timeline, stage.Trajectory, rover.Epochs, rover.Events);
        TruthFile.Write(truthPath, truth);
        return new(basePath, roverPath, navigationPath, truthPath, stage.BaseMarker, truth) { BaseSlips = baseReceiver.Slips, RoverSlips = rover.Slips };
    }

    /// <summary>Writes the true orbits and clocks as an SP3 file, for the satellites that the base has in view at some time.</summary>
    public static void WriteOrbits(Scenario scenario, string path)
    {
        const int StepSeconds = 60;
        var stage = new Stage(scenario);
        bool IsSeen(Satellite satellite) => Enumerable.Range(0, (int)(scenario.DurationSeconds / StepSeconds) + 2)
            .Any(step => stage.SinElevationAtBase(satellite, step * StepSeconds) >= stage.SinMask);
        OrbitFile.Write(path, stage, [.. stage.Satellites.Where(IsSeen)]);
    }

    /// <summary>The satellites that the base tracks at a time, highest first: the ones to name in a <see cref="Fault"/>.</summary>
    public static IReadOnlyList<string> SatellitesInView(Scenario scenario, double atSeconds = 0)
    {
        var stage = new Stage(scenario);
        double Height(Satellite satellite) => stage.SinElevationAtBase(satellite, atSeconds);
        return [.. stage.Satellites
            .Where(satellite => Height(satellite) >= stage.SinMask && stage.HasChannel(satellite, atSeconds))
            .OrderByDescending(Height)
            .Select(satellite => satellite.Name)];
    }

    private static int EpochCount(Scenario scenario, ReceiverSetup receiver) => (int)Math.Ceiling(scenario.DurationSeconds / receiver.IntervalSeconds - 1e-9);
}
