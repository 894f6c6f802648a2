// Locates a base that stood on an unknown point from precise products, and then finds the rover.
// It takes the simulated recording in samples/data, or files of yours: base, rover, ANTEX, and one or more products.
using GnssDgps;
using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Processing;

if (args.Length is > 0 and < 4)
{
    Console.Error.WriteLine("Give the paths of base, rover, ANTEX file and products, or none to use the simulated recording.");
    return 2;
}

string data = Path.Combine(AppContext.BaseDirectory, "data");
bool isSimulated = args.Length == 0;
string basePath = isSimulated ? Path.Combine(data, "base.obs") : args[0];
string roverPath = isSimulated ? Path.Combine(data, "rover.obs") : args[1];
string[] productPaths = isSimulated ? [Path.Combine(data, "orbits.sp3")] : args[3..];

// The simulated receivers have one band, and so need the broadcast model of the ionosphere.
string[] navigationPaths = isSimulated ? [Path.Combine(data, "brdc.nav")] : [];
try
{
    // Add .WithFrame(RegionalFrame.Etrf2000), or the frame of your country, for coordinates that fit its maps.
    DgpsResult result = DgpsProcessor.Configure()
        .WithProducts(PreciseProducts.Load(productPaths))
        .WithAntennaCalibrations(isSimulated ? null : AntennaCalibrations.Load(args[2]))
        .WithLocatedBasePosition()
        .WithMode(ProcessingMode.Fixed)
        .Process([basePath], [roverPath], navigationPaths);

    foreach (Diagnostic warning in result.Warnings)
    {
        Console.Error.WriteLine($"warning: {warning}");
    }

    Console.WriteLine($"Base   {result.Base?.Marker.ToGeodetic()}, sigma {result.Base?.Covariance?.StandardDeviation} m");
    Console.WriteLine($"Frame  {result.Frame}. {result.Frame?.Note}");
    string name = isSimulated ? "a simulated recording" : result.RoverName;
    Console.WriteLine($"{result.DifferentialCount} of {result.Epochs.Count} epochs of {name} have a corrected position.");
    EpochSolution middle = result.Epochs[result.Epochs.Count / 2];
    if (middle is { IsDifferential: true, Covariance: { } relative })
    {
        Console.WriteLine(middle);
        Console.WriteLine($"  relative sigma {relative.StandardDeviation} m");
        Console.WriteLine($"  absolute sigma {result.AbsoluteCovariance(relative)?.StandardDeviation} m");
    }

    return result.DifferentialCount > 0 ? 0 : 1;
}
catch (DgpsException exception)
{
    Console.Error.WriteLine($"error: {exception.Message}");
    return 1;
}
