using System.Net;
using GnssDgps.Export;
using GnssDgps.Network;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Cli;

/// <summary>
/// The files, ports and standard output of a live run. The track and each raw stream may be written from a thread of its own.
/// </summary>
internal sealed class LiveOutputs(Terminal terminal, ExportOptions export, bool hasMovingBase) : IAsyncDisposable
{
    private readonly MemoryStream lines = new();
    private readonly List<(EpochWriter Writer, Action<ReadOnlySpan<byte>> Send)> tracks = [];
    private readonly List<IDisposable> files = [];
    private readonly List<StreamServer> servers = [];
    private GrowingFile? baseRecord;
    private GrowingFile? roverRecord;
    private StreamServer? baseServer;
    private bool hasReaderLeft;
    private bool hasLeftGrid;

    public bool UsesStandardOutput { get; private set; }

    public void AddFile(string path, TrackFormat format) => AddTrack(format, FileAt(path).Write);

    public void ServeNmea(IPEndPoint endPoint) => AddTrack(TrackFormat.Nmea, Listen(endPoint, "NMEA").Send);

    public void AddStandardOutput(TrackFormat format)
    {
        UsesStandardOutput = true;
        Stream output = terminal.OpenOutput();
        files.Add(output);
        AddTrack(format, bytes =>
        {
            try
            {
                output.Write(bytes);
                output.Flush();
            }
            catch (IOException) when (!output.CanSeek && output is FileStream)
            {
                hasReaderLeft = true;
            }
        });
    }

    public void Record(string? basePath, string? roverPath)
    {
        baseRecord = basePath is null ? null : FileAt(basePath);
        roverRecord = roverPath is null ? null : FileAt(roverPath);
    }

    public void ServeBase(IPEndPoint endPoint) => baseServer = Listen(endPoint, "the base's stream");

    public void WriteBase(ReadOnlyMemory<byte> bytes)
    {
        baseServer?.Send(bytes.Span);
        baseRecord?.Write(bytes.Span);
    }

    public void WriteRover(ReadOnlyMemory<byte> bytes) => roverRecord?.Write(bytes.Span);

    /// <summary>Writes an epoch to every track. False if the program that reads standard output has ended.</summary>
    public bool TryWrite(EpochSolution solution, LeapSeconds leapSeconds)
    {
        if (!hasLeftGrid && export.Grid is { } grid && solution.Position?.ToGeodetic() is { } place && !grid.Covers(place))
        {
            hasLeftGrid = true;
            terminal.Say("warning", $"The rover is outside the area of {grid}. Check that this is the grid and zone of the site.");
        }

        foreach ((EpochWriter writer, Action<ReadOnlySpan<byte>> send) in tracks)
        {
            lines.SetLength(0);
            writer.Write(solution, leapSeconds);
            send(lines.GetBuffer().AsSpan(0, (int)lines.Length));
        }

        return !hasReaderLeft;
    }

    public async ValueTask DisposeAsync()
    {
        files.ForEach(file => file.Dispose());
        await lines.DisposeAsync();
        foreach (StreamServer server in servers)
        {
            await server.DisposeAsync();
        }
    }

    private void AddTrack(TrackFormat format, Action<ReadOnlySpan<byte>> send) =>
        tracks.Add((new EpochWriter(lines, format, export, hasMovingBase), send));

    private GrowingFile FileAt(string path)
    {
        var file = new GrowingFile(path);
        files.Add(file);
        return file;
    }

    private StreamServer Listen(IPEndPoint endPoint, string what)
    {
        var server = new StreamServer(endPoint.Port, endPoint.Address, terminal.Warn);
        servers.Add(server);
        terminal.Say("note", $"Serving {what} at tcp://{server.EndPoint}");
        return server;
    }
}
