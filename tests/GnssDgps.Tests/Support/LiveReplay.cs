using GnssDgps.Corrections;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;

namespace GnssDgps.Tests.Support;

/// <summary>Gives two recordings to a live base and rover in time order. The benchmarks compile this file too.</summary>
internal static class LiveReplay
{
    /// <summary>Each base epoch reaches the rover so many seconds late.</summary>
    public static IEnumerable<EpochSolution> Run(
        DgpsOptions options, Recording baseRecording, Recording rover, NavigationData navigation, double delayS = 0)
    {
        var orbits = new BroadcastOrbits(navigation);
        BaseStation station = options.CreateBaseStation(orbits, baseRecording.Station);
        LiveRover live = options.CreateRtkRover(orbits, rover.Station);
        int sent = 0;
        foreach (ObservationEpoch epoch in rover.Epochs)
        {
            while (sent < baseRecording.Epochs.Count && baseRecording.Epochs[sent].Time - epoch.Time <= 0.025 - delayS)
            {
                if (station.Correct(baseRecording.Epochs[sent++]) is { } corrections)
                {
                    live.Receive(corrections);
                }
            }

            yield return live.Solve(epoch);
        }
    }
}
