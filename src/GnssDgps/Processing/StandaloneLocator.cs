using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Models;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing;

/// <summary>Locates a receiver with the broadcast orbits and models alone.</summary>
internal sealed class StandaloneLocator(Job job, BroadcastOrbits orbits) : ILocator
{
    public ICorrectionSource Source { get; } = new ModelsAlone(job.Settings.Ranging.ModelsAtmosphere);

    /// <summary>Whether the models of the atmosphere are both wanted and broadcast.</summary>
    public static bool HasModels(Job job, BroadcastOrbits orbits) =>
        job.Settings.Ranging.ModelsAtmosphere && orbits.Navigation.Klobuchar is not null;

    public StaticSolution? Solve(RoverEpoch[] track, AntennaMatch[] antennas) =>
        TrackSolver.SolveAlone(track, job.Settings, HasModels(job, orbits), job.Begin(ProgressSpan.Solving));
}
