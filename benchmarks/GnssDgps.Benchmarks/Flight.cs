using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Simulation;

namespace GnssDgps.Benchmarks;

/// <summary>A simulated flight at 1 Hz: GPS L1 for 8 satellites, five systems on two bands for 40.</summary>
internal sealed class Flight
{
    public const int Epochs = 1000;

    public Flight(int satellites)
    {
        bool few = satellites <= 8;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gnss-dgps-");
        var scenario = new Scenario
        {
            DurationSeconds = Epochs,
            Motion = Motion.DroneSurvey,
            Systems = few ? "G" : "GRECJ",
            Bands = few ? 1 : 2,
            SatelliteLimit = satellites,
            ElevationMaskDegrees = 5,
        };
        SimulatedRecording files = Simulator.Write(scenario, folder.FullName);
        RoverText = File.ReadAllBytes(files.RoverPath);
        (Base, Rover, Navigation) = (GnssReader.ReadObservations(files.BasePath), GnssReader.ReadObservations(files.RoverPath), GnssReader.ReadNavigation(files.NavigationPath));
        Options = DgpsProcessor.Configure().WithBasePosition(new Ecef(files.BaseMarker.X, files.BaseMarker.Y, files.BaseMarker.Z)).WithElevationMask(5).WithMaxThreads(1);
        string orbits = Path.Combine(folder.FullName, "orbits.sp3");
        Simulator.WriteOrbits(scenario, orbits);
        Products = PreciseProducts.Load([orbits]);
        folder.Delete(recursive: true);
    }

    public byte[] RoverText { get; }

    public Recording Base { get; }

    public Recording Rover { get; }

    public NavigationData Navigation { get; }

    public PreciseProducts Products { get; }

    public DgpsOptions Options { get; }
}
