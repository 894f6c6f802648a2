using System.Diagnostics;
using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using GnssDgps.Cli;
using GnssDgps.Tests.Live;
using static System.FormattableString;

namespace GnssDgps.Tests.Cli;

public sealed class LiveCommandTests : IDisposable
{
    private static readonly string[] Navigation = ["--nav", CommandRun.Sample("brdc.nav")];
    private static readonly string[] BaseFile = ["--base", CommandRun.Sample("base.obs"), .. Navigation];
    private static readonly byte[] RoverBytes = Wire.Joined(Wire.Ubx(Wire.Rover)).ToArray();

    private readonly TempFolder folder = new();
    private readonly CancellationTokenSource interrupt = new(TimeSpan.FromMinutes(2));

    public void Dispose()
    {
        folder.Dispose();
        interrupt.Dispose();
    }

    [Fact]
    public void Standard_output_has_the_columns_of_process_and_the_summary_goes_to_standard_error()
    {
        using var output = new MemoryStream();
        CommandRun.Of(["process", .. CommandRun.SampleFiles, "--max-epochs", "2", "--crs", "EPSG:32653", "-o", folder.File("whole.csv")]);

        CommandRun run = CommandRun.Of(
            terminal => terminal with { OpenOutput = () => output },
            ["live", .. CommandRun.SampleFiles, "--max-epochs", "7", "--crs", "EPSG:32653", "-o", "-"]);

        string[] lines = Encoding.UTF8.GetString(output.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        lines.Should().HaveCount(8).And.StartWith(File.ReadLines(folder.File("whole.csv")).First());
        run.Output.Should().BeEmpty();
        run.Error.Should().MatchRegex(@"Epochs +7\n");
    }

    [Fact]
    public async Task Ctrl_c_ends_with_a_summary_and_the_recording_holds_every_byte()
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0));
        await pipe.Writer.WriteAsync(RoverBytes);
        Task<CommandRun> running =
            Start(pipe.Reader.AsStream(), [.. BaseFile, "--rover", "-", "--rover-output", folder.File("rover.ubx"), "--json"]);

        await Until(() => Rows().Length == 180);
        await interrupt.CancelAsync();
        CommandRun run = await running;

        run.ExitCode.Should().Be(0, run.Error);
        JsonDocument.Parse(run.Output).RootElement.GetProperty("epochs").GetInt32().Should().Be(180);
        File.ReadAllBytes(folder.File("rover.ubx")).Should().Equal(RoverBytes);
    }

    [Theory]
    [InlineData("--base", "ntrip://me:hun?ter*2@/MOUNT")]
    [InlineData("--base", "ftp://me:hun?ter*2@127.0.0.1/MOUNT")]
    [InlineData("--base", "me:hun?ter*2@127.0.0.1:2101/MOUNT")]
    [InlineData("--bsae", "ntrip://me:hun?ter*2@127.0.0.1/MOUNT")]
    [InlineData("--nav", "ntrip://me:hun?ter*2@127.0.0.1/MOUNT")]
    [InlineData("--mode", "ntrip://me:hun?ter*2@127.0.0.1/MOUNT")]
    public void No_mistake_shows_the_password(string option, string address)
    {
        CommandRun run = CommandRun.Of("live", option, address, "--rover", CommandRun.Sample("rover.obs"));

        run.ExitCode.Should().NotBe(0);
        run.Error.Should().StartWith("error: ").And.NotContain("hun").And.NotContain("ter*2");
    }

    [Theory]
    [InlineData("--rover - -o track.kml", 2, "cannot be written epoch by epoch")]
    [InlineData("--rover - --base-output base.raw", 2, "is read as a file")]
    [InlineData("--rover - --format nmea", 2, "needs -o -")]
    [InlineData("--rover - -o tcp://somewhere:1", 2, "no port to listen on")]
    [InlineData("--rover - --base-locate", 2, "--base-locate")]
    [InlineData("--rover - --crs utm", 2, "takes its zone from the base position")]
    [InlineData("--rover /dev/ttyNone:5", 2, "is no baud rate")]
    [InlineData("--rover /dev/ttyNone:9600", 1, "The serial port cannot be opened")]
    [InlineData("--rover -", 1, "The rover gave no epoch")]
    [InlineData("--json", 2, "--rover SOURCE is needed")]
    public void A_mistake_is_explained(string arguments, int exitCode, string message)
    {
        CommandRun run =
            CommandRun.Of(terminal => terminal with { OpenInput = () => Stream.Null }, ["live", .. BaseFile, .. arguments.Split(' ')]);

        run.ExitCode.Should().Be(exitCode);
        run.Error.Should().Contain(message);
    }

    [Fact]
    public void An_input_is_never_overwritten_and_a_failed_start_leaves_the_old_track()
    {
        string input = folder.File("rover.csv");
        File.Copy(CommandRun.Sample("rover.obs"), input);
        string old = folder.Write("old.csv", "kept");

        CommandRun.Of(["live", .. BaseFile, "--rover", input, "-o", input]).Error.Should().Contain("will not be overwritten");
        CommandRun.Of(["live", .. BaseFile, "--rover", folder.File("missing.obs"), "-o", old]).ExitCode.Should().Be(1);

        File.ReadAllBytes(input).Should().Equal(File.ReadAllBytes(CommandRun.Sample("rover.obs")));
        File.ReadAllText(old).Should().Be("kept");
    }

    [Fact]
    public async Task A_base_with_no_rover_is_served_to_several_clients()
    {
        var pipe = new Pipe();
        int port = FreePort();
        Task<CommandRun> running = Task.Run(() => CommandRun.Of(
            terminal => terminal with { OpenInput = () => pipe.Reader.AsStream(), Cancellation = interrupt.Token },
            "live", "--base", "-", "--serve", Invariant($"{port}")));
        using TcpClient first = await Connect(port), second = await Connect(port);

        while (first.Available == 0 || second.Available == 0)
        {
            await pipe.Writer.WriteAsync("x"u8.ToArray());
            await Task.Delay(20, interrupt.Token);
        }

        await pipe.Writer.WriteAsync("the end"u8.ToArray());
        await pipe.Writer.CompleteAsync();

        foreach (TcpClient client in new[] { first, second })
        {
            using var reader = new StreamReader(client.GetStream());
            (await reader.ReadToEndAsync(interrupt.Token)).Should().MatchRegex("^x+the end$");
        }

        (await running).Error.Should().Contain(Invariant($"tcp://127.0.0.1:{port}"));
    }

    [FactNeeding("gpsdecode")]
    public void Gpsdecode_reads_the_positions_of_the_csv_from_the_nmea()
    {
        CommandRun.Of(["live", .. CommandRun.SampleFiles, "--max-epochs", "20",
            "-o", folder.File("track.csv"), "-o", folder.File("track.nmea")]);

        JsonElement last = ExternalProgram.Run("gpsdecode", [], folder.File("track.nmea")).Output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonDocument.Parse(line).RootElement)
            .Last(report => report.GetProperty("class").GetString() == "TPV");

        string[] row = Rows().Single(each => each[0] == last.GetProperty("time").GetString());
        last.GetProperty("lat").GetDouble().Should().BeApproximately(double.Parse(row[8], null), 2e-8);
        last.GetProperty("lon").GetDouble().Should().BeApproximately(double.Parse(row[9], null), 2e-8);
    }

    [FactNeeding("str2str")]
    public async Task A_base_encoded_by_str2str_gives_the_track_of_its_source()
    {
        await File.WriteAllBytesAsync(folder.File("base.ubx"), Wire.Joined(Wire.Ubx(Wire.Base)).ToArray());
        await File.WriteAllBytesAsync(folder.File("rover.ubx"), RoverBytes);
        string position = Invariant($"--base-ecef={Wire.BaseAntenna.X:F4},{Wire.BaseAntenna.Y:F4},{Wire.BaseAntenna.Z:F4}");
        string[] rover = ["--rover", folder.File("rover.ubx"), .. Navigation, "--mode", "code", "--max-epochs", "150"];
        await Start(Stream.Null, [.. rover, "--base", folder.File("base.ubx"), position]);
        double[] direct = [.. Rows().Select(row => double.Parse(row[10], null))];

        // It repeats its station message by the clock, so the position is given here too.
        using Process encoder = Launch("str2str", ["-in", folder.File("base.ubx") + "#ubx", "-out", "file://#rtcm3", "-msg", "1077"]);
        CommandRun run = await Start(encoder.StandardOutput.BaseStream, [.. rover, "--base", "-", position]);
        encoder.Kill();

        run.ExitCode.Should().Be(0, run.Error);
        Rows().Select(row => double.Parse(row[10], null)).Should().Equal(direct, (one, other) => Math.Abs(one - other) < 0.05);
    }

    [FactNeeding("python3", "/dev/ptmx")]
    public async Task A_pseudo_terminal_is_read_as_a_serial_port()
    {
        // The receiver starts when the command has set the baud rate, and stays until its own input ends.
        const string Receiver = """
            import os, pty, sys, termios, time
            ours, theirs = pty.openpty()
            print(os.ttyname(theirs), flush=True)
            while termios.tcgetattr(theirs)[4] != termios.B57600:
                time.sleep(0.05)
            time.sleep(0.5)
            with open(ours, "wb") as port:
                port.write(open(sys.argv[1], "rb").read())
                port.flush()
                sys.stdin.read()
            """;
        await File.WriteAllBytesAsync(folder.File("rover.ubx"), RoverBytes);
        using Process receiver = Launch("python3", ["-c", Receiver, folder.File("rover.ubx")]);
        string? port = await receiver.StandardOutput.ReadLineAsync();

        CommandRun run = await Start(Stream.Null, [.. BaseFile, "--rover", $"{port}:57600", "--max-epochs", "170"]);
        receiver.Kill();

        run.ExitCode.Should().Be(0, run.Error);
        Rows().Should().HaveCount(170).And.OnlyContain(row => row[3] != "none" && row[3] != "standalone");
    }

    [Theory]
    [InlineData("COM3", "COM3", 115_200)]
    [InlineData("com12:9600", "com12", 9600)]
    [InlineData("/dev/serial/by-path/pci-0000:00:14.0-usb-0:1:1.0", "/dev/serial/by-path/pci-0000:00:14.0-usb-0:1:1.0", 115_200)]
    [InlineData("/dev/cu.usbmodem1:460800", "/dev/cu.usbmodem1", 460_800)]
    [InlineData("COMPASS.ubx", null, null)]
    public void A_serial_port_is_known_by_its_name(string text, string? port, int? baudRate)
    {
        var address = SerialAddress.Parse("--rover", text);

        (address?.Port, address?.BaudRate).Should().Be((port, baudRate));
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static Process Launch(string program, string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    private Task<CommandRun> Start(Stream input, string[] arguments) => Task.Run(() => CommandRun.Of(
        terminal => terminal with { OpenInput = () => input, Cancellation = interrupt.Token },
        ["live", .. arguments, "-o", folder.File("track.csv")]));

    private string[][] Rows()
    {
        using var file = new FileStream(folder.File("track.csv"), FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite);
        using var reader = new StreamReader(file);
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))];
    }

    private async Task Until(Func<bool> isDone)
    {
        while (!isDone())
        {
            await Task.Delay(50, interrupt.Token);
        }
    }

    private async Task<TcpClient> Connect(int port)
    {
        while (true)
        {
            var client = new TcpClient();
            try
            {
                await client.ConnectAsync(IPAddress.Loopback, port, interrupt.Token);
                return client;
            }
            catch (SocketException)
            {
                client.Dispose();
                await Task.Delay(50, interrupt.Token);
            }
        }
    }
}
