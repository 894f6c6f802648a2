using System.Runtime.CompilerServices;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Tests.Processing;

/// <summary>Who holds the measurements, which are most of a long run's memory.</summary>
public class OwnershipTests
{
    [Fact]
    public void Each_recording_can_be_freed_once_its_stage_is_over()
    {
        var baseEpochs = new List<WeakReference>();
        var roverEpochs = new List<WeakReference>();
        InputSet inputs = ReadWatched(baseEpochs, roverEpochs);
        var alive = new List<(int Base, int Rover)>();
        var listener = new Listener(progress =>
        {
            if (progress.Fraction == ProgressSpan.Linearising.From || progress.Fraction >= ProgressSpan.Solving.From)
            {
                GC.Collect();
                alive.Add((baseEpochs.Count(epoch => epoch.IsAlive), roverEpochs.Count(epoch => epoch.IsAlive)));
            }
        });
        var settings = new ProcessingSettings { Mode = ProcessingMode.Code, Threads = 1, Progress = listener };

        new Pipeline(new Job(settings, CancellationToken.None), inputs).Process(null);

        alive[0].Should().Be((0, roverEpochs.Count), "only the rover's epochs are still to be processed");
        alive.Skip(1).Should().NotBeEmpty().And.AllBeEquivalentTo((0, 0));
        GC.KeepAlive(inputs);
    }

    [Fact]
    public void Recordings_that_the_caller_holds_stay_as_they_were()
    {
        Recording baseRecording = Read("base.obs");
        Recording rover = Read("rover.obs");

        DgpsProcessor.Process(baseRecording, rover, GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav")));

        Measurements(baseRecording).Should().Equal(Measurements(Read("base.obs")));
        Measurements(rover).Should().Equal(Measurements(Read("rover.obs")));
    }

    [Fact]
    public void A_result_names_the_files_of_recordings_even_with_commas_in_their_names()
    {
        using var folder = new TempFolder();
        string first = folder.Write("base, first.obs", File.ReadAllText(CommandRun.Sample("base.obs")));
        string second = folder.Write("base, second.obs", File.ReadAllText(CommandRun.Sample("base.obs")));
        Recording merged = GnssReader.ReadObservations([InputSource.FromFile(first), InputSource.FromFile(second)]);

        DgpsResult result = DgpsProcessor.Process(merged, Read("rover.obs"), GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav")));

        result.InputFiles.Select(Path.GetFileName).Should().Equal("base, first.obs", "base, second.obs", "rover.obs", "brdc.nav");
    }

    private static Recording Read(string name) => GnssReader.ReadObservations(CommandRun.Sample(name));

    private static Observation[] Measurements(Recording recording) => [.. recording.Epochs.SelectMany(epoch => epoch.Observations)];

    /// <summary>In a frame of its own, so that the test itself holds no recording.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static InputSet ReadWatched(List<WeakReference> baseEpochs, List<WeakReference> roverEpochs)
    {
        Recording baseRecording = Read("base.obs");
        Recording rover = Read("rover.obs");
        baseEpochs.AddRange(baseRecording.Epochs.Select(epoch => new WeakReference(epoch)));
        roverEpochs.AddRange(rover.Epochs.Select(epoch => new WeakReference(epoch)));
        return new InputSet(baseRecording, rover, GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav")));
    }

    private sealed class Listener(Action<ProcessingProgress> hear) : IProgress<ProcessingProgress>
    {
        public void Report(ProcessingProgress value) => hear(value);
    }
}
