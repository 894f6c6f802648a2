using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;

namespace GnssDgps.Processing;

/// <summary>The parsed inputs of one call. It owns the recordings until a stage takes them, and keeps a few facts of them.</summary>
internal sealed class InputSet
{
    private readonly Owned<Recording> baseRecording;
    private readonly Owned<Recording> rover;

    /// <param name="baseRecording">The base's observations; null where corrections take their place.</param>
    /// <param name="rover">The rover's observations; null where only corrections are wanted.</param>
    /// <param name="navigation">The ephemerides.</param>
    public InputSet(Recording? baseRecording, Recording? rover, NavigationData navigation)
    {
        this.baseRecording = new Owned<Recording>(baseRecording);
        this.rover = new Owned<Recording>(rover);
        Navigation = navigation;
        Files = [.. (baseRecording?.Paths ?? []).Union(rover?.Paths ?? []).Union(navigation.Paths)];
        Diagnostics = [.. baseRecording?.Diagnostics ?? [], .. rover?.Diagnostics ?? [], .. navigation.Diagnostics];
        LeapSeconds[] byPreference = [rover?.LeapSeconds ?? default, navigation.LeapSeconds, baseRecording?.LeapSeconds ?? default];
        LeapSeconds = Array.Find(byPreference, each => each.StatedSeconds is not null);
    }

    /// <summary>The base's recording, until it is taken.</summary>
    public Recording Base => baseRecording.Value;

    /// <summary>The rover's recording, until it is taken.</summary>
    public Recording Rover => rover.Value;

    public NavigationData Navigation { get; }

    /// <summary>The full paths of the files behind the inputs.</summary>
    public string[] Files { get; init; }

    /// <summary>What was damaged or skipped in reading.</summary>
    public Diagnostic[] Diagnostics { get; }

    /// <summary>As the rover states them, or else the navigation data, or else the base.</summary>
    public LeapSeconds LeapSeconds { get; }

    /// <inheritdoc cref="ReadingStage.Run"/>
    public static InputSet Read(
        Job job, IEnumerable<InputSource>? baseFiles, IEnumerable<InputSource>? roverFiles, IEnumerable<InputSource> navigationFiles) =>
        ReadingStage.Run(job, baseFiles, roverFiles, navigationFiles);

    public Recording TakeBase() => baseRecording.Take();

    public Recording TakeRover() => rover.Take();

    /// <summary><see cref="Files"/>, and that of the antenna calibrations if they have one.</summary>
    public string[] FilesWith(AntennaCalibrations? calibrations) => calibrations?.FullPath is { } antex ? [.. Files, antex] : Files;
}
