using System.Net.Sockets;
using System.Threading.Channels;

namespace GnssDgps.Network;

/// <summary>One client of a <see cref="StreamServer"/>, with what it has yet to be sent.</summary>
internal sealed class ServedClient(Socket socket) : IDisposable
{
    /// <summary>Several minutes of a base's messages, by when they are of no use to a rover.</summary>
    public const int BacklogBytes = 1024 * 1024;

    /// <summary>About what an array and its place in the queue cost, so that tiny portions are bounded too.</summary>
    private const int PortionOverheadBytes = 48;

    private readonly Channel<byte[]> queue = Channel.CreateUnbounded<byte[]>(new UnboundedChannelOptions { SingleReader = true });
    private long backlog;
    private volatile bool wasTooSlow;
    private volatile bool hasHungUp;

    public string Name { get; } = socket.RemoteEndPoint?.ToString() ?? "";

    public bool WasTooSlow => wasTooSlow;

    /// <summary>It sends no more. It may still listen, or may have gone: only a write can tell.</summary>
    public bool HasHungUp => hasHungUp;

    public void Enqueue(byte[] portion)
    {
        if (Interlocked.Add(ref backlog, portion.Length + PortionOverheadBytes) - portion.Length <= BacklogBytes)
        {
            queue.Writer.TryWrite(portion);
        }
        else if (!wasTooSlow)
        {
            wasTooSlow = true;
            Finish();

            // Closing a socket waits for the write that is under way, and the caller must not.
            _ = Task.Run(Dispose);
        }
    }

    /// <summary>Lets <see cref="RunAsync"/> end once the backlog is sent.</summary>
    public void Finish() => queue.Writer.TryComplete();

    public async Task RunAsync()
    {
        var listening = DiscardInputAsync();
        try
        {
            await foreach (byte[] portion in queue.Reader.ReadAllAsync().ConfigureAwait(false))
            {
                for (int sent = 0; sent < portion.Length;)
                {
                    sent += await socket.SendAsync(portion.AsMemory(sent)).ConfigureAwait(false);
                }

                Interlocked.Add(ref backlog, -(portion.Length + PortionOverheadBytes));
            }

            socket.Shutdown(SocketShutdown.Both);
            await listening.ConfigureAwait(false);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The client has left, or was dropped.
        }
        finally
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        Finish();
        socket.Dispose();
    }

    /// <summary>Rovers send GGA and gpsd sends probes. Left unread, they would block the client.</summary>
    private async Task DiscardInputAsync()
    {
        byte[] buffer = new byte[1024];
        try
        {
            while (await socket.ReceiveAsync(buffer.AsMemory()).ConfigureAwait(false) > 0)
            {
                // A client that floods must not keep the thread.
                await Task.Yield();
            }

            hasHungUp = true;
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            Finish();
        }
    }
}
