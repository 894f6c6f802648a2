using BenchmarkDotNet.Attributes;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Tests.Support;

namespace GnssDgps.Benchmarks;

/// <summary>Time and allocation per epoch of each other way to a track, from recordings in memory, on one thread.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class TaskBenchmarks
{
    private Flight flight = null!;
    private Recording roverWithoutCarriers = null!;

    [Params(8, 40)]
    public int Satellites { get; set; }

    private DgpsOptions Fixed => flight.Options.WithMode(ProcessingMode.Fixed);

    [GlobalSetup]
    public void Prepare()
    {
        flight = new Flight(Satellites);
        roverWithoutCarriers = new Recording(flight.Rover.Name, flight.Rover.Station, flight.Rover.Epochs.Select(WithoutCarriers));
    }

    /// <summary>As in a city: the model of the motion ties every epoch to its neighbours. The base's side is included.</summary>
    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public DgpsResult NoCarriers() => flight.Options.Process(flight.Base, roverWithoutCarriers, flight.Navigation);

    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public DgpsResult NoBase() => flight.Options.Locate(flight.Rover, flight.Navigation);

    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public DgpsResult PrecisePoint() => flight.Options.WithProducts(flight.Products).Locate(flight.Rover, flight.Navigation);

    /// <summary>The drone is the base, and the station its rover.</summary>
    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public DgpsResult MovingBase() => DgpsProcessor.Configure().WithMode(ProcessingMode.Fixed).WithMovingBase().WithElevationMask(5)
        .WithMaxThreads(1).Process(flight.Rover, flight.Base, flight.Navigation);

    /// <summary>A live base and a live rover, epoch by epoch.</summary>
    [Benchmark(OperationsPerInvoke = Flight.Epochs)]
    public EpochSolution Live() => LiveReplay.Run(Fixed, flight.Base, flight.Rover, flight.Navigation).Last();

    private static ObservationEpoch WithoutCarriers(ObservationEpoch epoch) =>
        new(epoch.Time, Array.ConvertAll(epoch.Observations.ToArray(), each => each with { CarrierPhaseCycles = double.NaN }));
}
