using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using GnssDgps.Diagnostics;
using GnssDgps.Network;
using static GnssDgps.Tests.Network.MockCaster;

namespace GnssDgps.Tests.Network;

public sealed class StreamServerTests
{
    private readonly ConcurrentQueue<Diagnostic> warnings = new();

    [Fact]
    public async Task Every_client_gets_all_that_was_sent_before_closing()
    {
        await using var server = new StreamServer(0);
        server.EndPoint.Address.Should().Be(IPAddress.Loopback);
        using var talker = await JoinAsync(server);
        using var listener = await JoinAsync(server);
        var streams = new[] { talker.GetStream(), listener.GetStream() };
        await streams[0].WriteAsync(new byte[300_000]);
        listener.Client.Shutdown(SocketShutdown.Send);
        server.Send("abc"u8);
        server.Send("def"u8);
        var closing = server.DisposeAsync().AsTask();
        foreach (var stream in streams)
        {
            using var reader = new StreamReader(stream);
            (await reader.ReadToEndAsync().WaitAsync(Patience)).Should().Be("abcdef");
        }

        await closing;
    }

    [Fact]
    public async Task A_slow_client_is_dropped_and_holds_up_no_other()
    {
        await using var server = new StreamServer(0, onWarning: warnings.Enqueue);
        using var slow = await JoinAsync(server);
        using var fast = await JoinAsync(server);
        byte[] block = new byte[64 * 1024];
        for (byte number = 0; number < 100; number++)
        {
            block[^1] = number;
            server.Send(block);
            (await ReadAsync(fast.GetStream(), block.Length))[^1].Should().Be((char)number);
        }

        await UntilAsync(() => !warnings.IsEmpty);
        warnings.Single().Code.Should().Be(DiagnosticCode.ClientDropped);
        server.ClientCount.Should().Be(1);
    }

    [Fact]
    public async Task A_client_over_the_limit_is_refused_until_another_leaves()
    {
        await using var server = new StreamServer(0, onWarning: warnings.Enqueue, maxClients: 1);
        using var first = await JoinAsync(server);
        await using var second = new ReconnectingTcpStream(new Uri($"tcp://{server.EndPoint}"));
        var reading = ReadAsync(second, 1);
        await UntilAsync(() => !warnings.IsEmpty);
        warnings.Single().Message.Should().Contain("limit of 1");
        first.Close();
        await UntilAsync(() =>
        {
            server.Send("x"u8);
            return reading.IsCompleted;
        });
        (await reading).Should().Be("x");
    }

    [Fact]
    public async Task A_port_in_use_is_a_clear_error()
    {
        await using var server = new StreamServer(0);
        Assert.Throws<DgpsException>(() => new StreamServer(server.EndPoint.Port)).Message.Should().Contain($"{server.EndPoint}");
    }

    [FactNeeding("str2str")]
    public async Task RTKLIB_reads_what_is_served()
    {
        await using var server = new StreamServer(0);
        var start = new ProcessStartInfo("str2str", ["-in", $"tcpcli://{server.EndPoint}"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var client = Process.Start(start)!;
        try
        {
            await UntilAsync(() => server.ClientCount == 1);
            server.Send("\0corrections\r\n"u8);
            (await ReadAsync(client.StandardOutput.BaseStream, 14)).Should().Be("\0corrections\r\n");
        }
        finally
        {
            client.Kill();
        }
    }

    private static async Task<TcpClient> JoinAsync(StreamServer server)
    {
        int before = server.ClientCount;
        var client = new TcpClient { ReceiveBufferSize = 64 * 1024 };
        await client.ConnectAsync(server.EndPoint);
        await UntilAsync(() => server.ClientCount > before);
        return client;
    }
}
