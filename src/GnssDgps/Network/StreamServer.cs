using System.Net;
using System.Net.Sockets;
using GnssDgps.Diagnostics;

namespace GnssDgps.Network;

/// <summary>Sends the same bytes to every client of a TCP port: corrections to rovers, or NMEA to gpsd. It asks for no password.</summary>
public sealed class StreamServer : IAsyncDisposable
{
    /// <summary>Fixed, since the system would otherwise let megabytes of stale data gather before a slow client is noticed.</summary>
    private const int SocketBufferBytes = 64 * 1024;

    /// <summary>How long clients have to take their backlog when the server closes.</summary>
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(2);

    /// <summary>Keeps a lasting failure, such as a lack of file handles, from spinning.</summary>
    private static readonly TimeSpan AcceptRetry = TimeSpan.FromSeconds(0.1);

    private readonly Socket listener;
    private readonly Action<Diagnostic>? onWarning;
    private readonly int maxClients;
    private readonly Lock gate = new();
    private readonly Dictionary<ServedClient, Task> clients = [];
    private readonly Task accepting;
    private bool refusalReported;
    private bool disposed;

    /// <summary>Starts to listen.</summary>
    /// <param name="port">The port, or 0 for any that is free.</param>
    /// <param name="address">Where to listen; by default the loopback address, which only this computer can reach.</param>
    /// <param name="onWarning">Told, on another thread, of clients that are dropped or refused.</param>
    /// <param name="maxClients">How many clients are served at once.</param>
    /// <exception cref="DgpsException">The port is in use or not permitted, or the address is not this computer's.</exception>
    public StreamServer(int port, IPAddress? address = null, Action<Diagnostic>? onWarning = null, int maxClients = 32)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxClients);
        this.onWarning = onWarning;
        this.maxClients = maxClients;
        listener = Listen(new IPEndPoint(address ?? IPAddress.Loopback, port));
        EndPoint = (IPEndPoint)listener.LocalEndPoint!;
        accepting = Task.Run(AcceptAsync);
    }

    /// <summary>The address and port in use.</summary>
    public IPEndPoint EndPoint { get; }

    /// <summary>How many clients are connected. One that has left counts until a send to it fails.</summary>
    public int ClientCount
    {
        get
        {
            lock (gate)
            {
                return clients.Count;
            }
        }
    }

    /// <summary>Queues a copy for every client, and never blocks. A client 1 MB behind is dropped. Any thread may call it.</summary>
    public void Send(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            byte[]? copy = null;
            foreach (var client in clients.Keys)
            {
                client.Enqueue(copy ??= bytes.ToArray());
            }
        }
    }

    /// <summary>Stops listening, gives the clients up to 2 s to take what was sent, and closes their connections.</summary>
    public async ValueTask DisposeAsync()
    {
        Dictionary<ServedClient, Task> remaining;
        lock (gate)
        {
            disposed = true;
            remaining = new Dictionary<ServedClient, Task>(clients);
        }

        listener.Dispose();
        foreach (var client in remaining.Keys)
        {
            client.Finish();
        }

        await Task.WhenAll([accepting, .. remaining.Values]).WaitAsync(ClosingTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var client in remaining.Keys)
        {
            client.Dispose();
        }
    }

    private static Socket Listen(IPEndPoint endPoint)
    {
        Socket? socket = null;
        try
        {
            socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endPoint);
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            throw new DgpsException(
                ErrorCode.OutputUnwritable,
                $"Cannot listen on {endPoint}: {error.Message.TrimEnd('.')}. Choose another port or address.",
                error);
        }
    }

    private async Task AcceptAsync()
    {
        while (!Volatile.Read(ref disposed))
        {
            Socket? socket = null;
            try
            {
                socket = await listener.AcceptAsync().ConfigureAwait(false);
                socket.NoDelay = true;
                socket.SendBufferSize = SocketBufferBytes;
                Admit(new ServedClient(socket));
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                socket?.Dispose();
                await Task.Delay(Volatile.Read(ref disposed) ? TimeSpan.Zero : AcceptRetry).ConfigureAwait(false);
            }
        }
    }

    private void Admit(ServedClient client)
    {
        bool report;
        lock (gate)
        {
            // While nothing is sent, clients that have left cannot be told from those that only listen. They give way.
            if (clients.Count >= maxClients && clients.Keys.FirstOrDefault(each => each.HasHungUp) is { } gone)
            {
                clients.Remove(gone);
                _ = Task.Run(gone.Dispose);
            }

            if (!disposed && clients.Count < maxClients)
            {
                clients.Add(client, Task.Run(() => ServeAsync(client)));
                refusalReported = false;
                return;
            }

            report = !disposed && !refusalReported;
            refusalReported = true;
        }

        client.Dispose();
        if (report)
        {
            _ = Task.Run(() => Warn($"The client {client.Name} was refused, because the limit of {maxClients} is reached."));
        }
    }

    private async Task ServeAsync(ServedClient client)
    {
        await client.RunAsync().ConfigureAwait(false);
        lock (gate)
        {
            clients.Remove(client);
        }

        if (client.WasTooSlow)
        {
            Warn($"The client {client.Name} was dropped, because it fell {ServedClient.BacklogBytes / (1024 * 1024)} MB behind.");
        }
    }

    private void Warn(string message) =>
        onWarning?.Invoke(new Diagnostic(DiagnosticCode.ClientDropped, message) { File = $"tcp://{EndPoint}" });
}
