using BenchmarkDotNet.Attributes;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Positioning.Linearising;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Benchmarks;

/// <summary>Time and allocation per epoch of each stage, on one thread.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class StageBenchmarks
{
    private Flight flight = null!;
    private BroadcastOrbits orbits = null!;
    private RoverEpoch[] track = [];
    private CodeSolver solver = null!;
    private CodeErrors errors = null!;

    [Params(8, 40)]
    public int Satellites { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        flight = new Flight(Satellites);
        orbits = new BroadcastOrbits(flight.Navigation);
        CorrectionSeries corrections = Corrections();
        var observer = new RoverObserver(orbits, new ProcessingSettings { Ranging = new() { ElevationMaskDeg = 5 } }.ForRover(default));
        track = [.. flight.Rover.Epochs.Select(epoch => observer.Observe(epoch, corrections.Ordered))];
        var catalog = new SignalCatalog();
        Array.ForEach(track, catalog.Register);
        (solver, errors) = (new CodeSolver(catalog), new CodeErrorLearner(catalog, Weighting.Adaptive).Learn(track, Work.OnThisThread));
    }

    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public Recording Parse() => GnssReader.ReadObservations(InputSource.FromStream(new MemoryStream(flight.RoverText), "rover"));

    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public double Orbits()
    {
        double sum = 0;
        foreach (RoverEpoch epoch in track)
        {
            foreach (ref readonly SatelliteResult satellite in epoch.Satellites)
            {
                orbits.TryGetState(satellite.Satellite, epoch.Solution.Time, out SatelliteState state);
                sum += state.ClockOffsetS;
            }
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public CorrectionSeries Corrections() => flight.Options.ComputeCorrections(flight.Base, flight.Navigation);

    /// <summary>Weights, least squares, fault exclusion, reweighting, dilution and covariance.</summary>
    [Benchmark(OperationsPerInvoke = Flight.Epochs, Baseline = true)]
    public void Solve()
    {
        foreach (RoverEpoch epoch in track)
        {
            solver.Solve(epoch, errors);
        }
    }
}
