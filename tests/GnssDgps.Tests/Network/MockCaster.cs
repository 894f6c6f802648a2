using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace GnssDgps.Tests.Network;

/// <summary>A caster on the loopback address that runs a script for each request, and hangs up when the script ends.</summary>
internal sealed class MockCaster : IDisposable
{
    public const string Icy = "ICY 200 OK\r\n";
    public const string Chunked = "HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\nTransfer-Encoding: chunked\r\n\r\n";

    /// <summary>Ends a test that would otherwise hang.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Func<Call, Task> script;
    private readonly X509Certificate2? certificate;

    public MockCaster(Func<Call, Task> script, X509Certificate2? certificate = null)
    {
        this.script = script;
        this.certificate = certificate;
        listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    /// <summary>Gives the replies in turn, and repeats the last.</summary>
    public MockCaster(params string[] replies)
        : this(call => call.SendAsync(replies[Math.Min(call.Number, replies.Length - 1)]))
    {
    }

    public ConcurrentQueue<string> Requests { get; } = new();

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public static async Task<string> ReadAsync(Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        await stream.ReadExactlyAsync(bytes).AsTask().WaitAsync(Patience);
        return Encoding.Latin1.GetString(bytes);
    }

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var timer = new CancellationTokenSource(Patience);
        while (!condition())
        {
            await Task.Delay(5, timer.Token);
        }
    }

    public Uri Address(string mountPoint = "SITE") =>
        new($"{(certificate is null ? "ntrip" : "ntrips")}://user:s3cret@127.0.0.1:{Port}/{mountPoint}");

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = ServeAsync(await listener.AcceptTcpClientAsync());
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var owned = client;
        client.NoDelay = true;
        try
        {
            Stream stream = client.GetStream();
            if (certificate is not null)
            {
                var secure = new SslStream(stream);
                await secure.AuthenticateAsServerAsync(certificate);
                stream = secure;
            }

            using var reader = new StreamReader(stream, Encoding.Latin1);
            string request = "";
            while (await reader.ReadLineAsync() is { Length: > 0 } line)
            {
                request += line + "\n";
            }

            if (request.Length > 0)
            {
                Requests.Enqueue(request);
                await script(new Call(Requests.Count - 1, request, stream, reader));
            }
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            // The client hung up.
        }
    }

    internal sealed record Call(int Number, string Request, Stream Stream, StreamReader Reader)
    {
        public Task SendAsync(string text) => Stream.WriteAsync(Encoding.Latin1.GetBytes(text)).AsTask();

        /// <summary>Sends, and then waits for the client to hang up.</summary>
        public async Task SendAndHoldAsync(string text)
        {
            await SendAsync(text);
            await Reader.ReadToEndAsync();
        }

        public async Task SendEndlesslyAsync(string start, string repeated)
        {
            await SendAsync(start);
            string block = string.Concat(Enumerable.Repeat(repeated, 1000));
            while (true)
            {
                await SendAsync(block);
            }
        }
    }
}
