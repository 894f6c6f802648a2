// Live RTK: prints the rover's position for each epoch, and writes track.csv, until Ctrl-C.
//   dotnet run -- ntrip://USER@HOST:2101/MOUNT tcp://RECEIVER:PORT     with the caster's password in NTRIP_PASSWORD
// With no arguments it replays the simulated recording in samples/data.
using GnssDgps;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Live;
using GnssDgps.Network;
using GnssDgps.Positioning;
using GnssDgps.Processing;

using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

DgpsOptions options = DgpsProcessor.Configure().WithMode(ProcessingMode.Fixed);
try
{
    if (args is [string casterAddress, string receiverAddress])
    {
        string? password = Environment.GetEnvironmentVariable("NTRIP_PASSWORD");
        var network = new NtripOptions { Password = password, OnWarning = Console.Error.WriteLine };
        await using var caster = new NtripStream(NtripStream.ParseAddress(casterAddress), network);

        // Any stream will do here, such as the BaseStream of a SerialPort.
        await using var receiver = new ReconnectingTcpStream(NtripStream.ParseAddress(receiverAddress), network);
        var link = new RtkLink(options) { OnWarning = Console.Error.WriteLine };
        await ShowAsync(link.SolveAsync(caster, receiver, stop.Token));
    }
    else
    {
        static string Data(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);
        var link = new RtkLink(options) { NavigationFiles = [Data("brdc.nav")], OnWarning = Console.Error.WriteLine };
        await ShowAsync(link.SolveAsync([Data("base.obs")], [Data("rover.obs")], stop.Token));
    }
}
catch (OperationCanceledException)
{
    Console.WriteLine("Stopped.");
}
catch (DgpsException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

return 0;

static async Task ShowAsync(IAsyncEnumerable<EpochSolution> solutions)
{
    await using FileStream file = File.Create("track.csv");
    var track = new EpochWriter(file, TrackFormat.Csv);
    int epochs = 0;
    int corrected = 0;
    await foreach (EpochSolution solution in solutions)
    {
        Console.WriteLine($"{solution.Time}  {solution.Quality,-10} {solution.Position?.ToGeodetic()}");
        track.Write(solution);
        epochs++;
        corrected += solution.IsDifferential ? 1 : 0;
    }

    Console.WriteLine($"{corrected} of {epochs} epochs were corrected.");
}
