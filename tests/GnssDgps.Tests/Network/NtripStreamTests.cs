using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Network;
using static GnssDgps.Tests.Network.MockCaster;

namespace GnssDgps.Tests.Network;

public sealed class NtripStreamTests
{
    private const string Data = "\u00d3\0\u0013\r\nab\u00ff";
    private const string Table = "SOURCETABLE 200 OK\r\n\r\n"
        + "STR;PARIS;;RTCM 3.2;1077(1);2;GPS;;FRA;48.85;2.35;0;0\r\nSTR;BERLIN;;RTCM 3.2;1077(1);2;GPS;;DEU;52.52;13.40;0;0\r\n"
        + "ENDSOURCETABLE\r\n";

    private static readonly NetworkLimits Quick = new() { FirstRetry = TimeSpan.FromMilliseconds(1) };
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(100);
    private static readonly Geodetic Potsdam = new(52.38, 13.07, 140);

    private readonly ConcurrentQueue<Diagnostic> warnings = new();

    [Theory]
    [InlineData(Icy + Data)]
    [InlineData(Icy + "\r\n" + Data)]
    [InlineData(Icy + "Server: Mock 1.0\r\nDate: today\r\n\r\n" + Data)]
    [InlineData("HTTP/1.0 200 OK\nContent-Type: gnss/data\n\n" + Data)]
    [InlineData(Chunked + "3;name=value\r\n\u00d3\0\u0013\r\n0005\r\n\r\nab\u00ff\r\n")]
    public async Task Gives_the_data_alone_however_it_is_split(string reply)
    {
        foreach (int portion in new[] { reply.Length, 1 })
        {
            using var caster = new MockCaster(async call =>
            {
                foreach (char[] part in reply.Chunk(portion))
                {
                    await call.SendAsync(new string(part));
                    await Task.Delay(1);
                }
            });
            await using var stream = Open(caster.Address());
            (await ReadAsync(stream, Data.Length)).Should().Be(Data);
            warnings.Should().BeEmpty();
        }
    }

    [Fact]
    public async Task Sends_the_credentials_of_RFC_7617s_example()
    {
        using var caster = new MockCaster(Icy + Data);
        await using var inAddress = Open(new Uri($"ntrip://Aladdin:open%20sesame@localhost:{caster.Port}/SITE"));
        await using var inOptions = new NtripStream(
            new Uri($"ntrip://Aladdin@localhost:{caster.Port}/SITE"), new NtripOptions { Password = "open sesame" });
        await ReadAsync(inAddress, 1);
        await ReadAsync(inOptions, 1);
        caster.Requests.Should().HaveCount(2).And.AllSatisfy(request => request.Should().StartWith("GET /SITE HTTP/1.1\n")
            .And.Contain("\nAuthorization: Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==\n")
            .And.Contain("\nNtrip-Version: Ntrip/2.0\n").And.Contain("\nUser-Agent: NTRIP "));
        inAddress.ToString().Should().Be($"ntrip://localhost:{caster.Port}/SITE");
    }

    [Fact]
    public async Task Users_text_adds_no_header()
    {
        using var caster = new MockCaster(Icy + Data);
        await using var stream = Open(NtripStream.ParseAddress($"ntrip://a%0D%0AX-A%3A:b\r\nX-B: 1@127.0.0.1:{caster.Port}/M HTTP/1.0"));
        await ReadAsync(stream, 1);
        caster.Requests.Single().Should().StartWith("GET /M%20HTTP/1.0 HTTP/1.1\n").And.NotContain("X-");
    }

    [Theory]
    [InlineData("")]
    [InlineData("HTTP/1.0 400 Bad Request\r\n\r\n")]
    public async Task Falls_back_to_version_1_and_keeps_to_it(string toVersion2)
    {
        using var caster = new MockCaster(call => call.SendAsync(call.Request.StartsWith("GET /SITE HTTP/1.0\n", StringComparison.Ordinal)
            ? Icy + Data
            : toVersion2));
        await using var stream = Open(caster.Address());
        (await ReadAsync(stream, 2 * Data.Length)).Should().Be(Data + Data);
        caster.Requests.Should().HaveCount(3);
    }

    [Theory]
    [InlineData("HTTP/1.1 401 s3cret is wrong\r\n\r\n", ErrorCode.PasswordRefused, "password")]
    [InlineData("HTTP/1.1 403 Forbidden\r\n\r\n", ErrorCode.PasswordRefused, "password")]
    [InlineData("ERROR - Bad Password\r\n", ErrorCode.PasswordRefused, "password")]
    [InlineData("HTTP/1.1 404 Not Found\r\n\r\n", ErrorCode.MountPointUnknown, "mount point")]
    [InlineData(Table, ErrorCode.MountPointUnknown, "mount point")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\n", ErrorCode.MountPointUnknown, "mount point")]
    public async Task A_refusal_is_an_error_and_is_not_retried(string reply, ErrorCode code, string word)
    {
        using var caster = new MockCaster(reply);
        await using var stream = Open(caster.Address());
        for (int read = 0; read < 2; read++)
        {
            var error = await Assert.ThrowsAsync<DgpsException>(() => ReadAsync(stream, 1));
            error.Code.Should().Be(code);
            error.Message.Should().Contain(word);
            error.ToString().Should().NotContain("s3cret");
        }

        caster.Requests.Should().ContainSingle();
    }

    [Fact]
    public async Task Outlasts_a_drop_in_a_chunk_and_a_base_that_is_off_line()
    {
        using var caster = new MockCaster(
            Chunked + "A\r\nabc", Table, Table, "HTTP/1.1 503 Busy\r\n\r\n", Chunked + "2\r\nde\r\n0\r\n\r\n", Chunked + "1\r\nf\r\n");
        await using var stream = Open(caster.Address());
        (await ReadAsync(stream, 6)).Should().Be("abcdef");
        warnings.Should().SatisfyRespectively(
            drop => drop.Message.Should().Contain("closed"),
            missing => missing.Message.Should().Contain("off line"),
            busy => busy.Message.Should().Contain("503"),
            drop => drop.Message.Should().Contain("closed"));
    }

    [Theory]
    [InlineData("", "x", "does not end")]
    [InlineData("HTTP/1.1 200 OK\r\n", "A: b\r\n", "does not end")]
    [InlineData(Icy, "A: b\r\n", "does not end")]
    [InlineData("", "s3cret\u001b\n", "not NTRIP")]
    [InlineData("", "\r\n", "not NTRIP")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n", "<p>", "web page")]
    [InlineData(Chunked, "0", "chunk")]
    [InlineData(Chunked, "\r\n", "chunk")]
    [InlineData(Chunked, "FFFFFFFFFFFFFFFF\r\n", "chunk")]
    public async Task Endless_garbage_is_reported_and_left(string start, string repeated, string word)
    {
        using var caster = new MockCaster(call => call.Number == 0 ? call.SendEndlesslyAsync(start, repeated) : call.SendAsync(Icy + Data));
        await using var stream = Open(caster.Address());
        (await ReadAsync(stream, Data.Length)).Should().Be(Data);
        warnings.Should().ContainSingle().Which.Code.Should().Be(DiagnosticCode.CasterReplyInvalid);
        warnings.Single().ToString().Should().Contain(word).And.NotContain("s3cret");
    }

    [Theory]
    [InlineData("")]
    [InlineData("HTTP/1.1 200 OK\r\n")]
    [InlineData(Icy)]
    [InlineData(Chunked + "5\r\n")]
    public async Task Silence_is_reported_and_left(string said)
    {
        using var caster = new MockCaster(call => call.SendAndHoldAsync(call.Number == 0 ? said : Icy + Data));
        await using var stream = Open(caster.Address(), Quick with { Reply = 3 * Moment, Silence = 3 * Moment });
        (await ReadAsync(stream, Data.Length)).Should().Be(Data);
        warnings.First().Code.Should().Be(DiagnosticCode.ConnectionSilent);
    }

    [Fact]
    public async Task A_caller_that_polls_still_connects_and_learns_of_silence()
    {
        using var caster = new MockCaster(async call =>
        {
            await Task.Delay(Moment);
            await call.SendAndHoldAsync(call.Number == 0 ? Icy : Icy + Data);
        });
        await using var stream = Open(caster.Address(), Quick with { Silence = 2 * Moment, FirstRetry = Moment });
        async Task PollAsync()
        {
            for (int count = 0; count == 0;)
            {
                using var timer = new CancellationTokenSource(Moment / 10);
                var reading = stream.ReadAsync(new byte[1], timer.Token).AsTask();
                await Task.WhenAny(reading);
                count = reading.IsCanceled ? 0 : await reading;
            }
        }

        await PollAsync().WaitAsync(Patience);
        warnings.First().Code.Should().Be(DiagnosticCode.ConnectionSilent);
    }

    [Fact]
    public async Task Backs_off_from_a_caster_that_keeps_dropping_the_link()
    {
        using var caster = new MockCaster(Icy + "x");
        await using var stream = Open(caster.Address(), Quick with { FirstRetry = Moment / 5, Steady = Patience });
        var clock = Stopwatch.StartNew();
        await ReadAsync(stream, 5);

        // The waits are 20, 40, 80 and 160 ms. A slow computer can only lengthen them.
        clock.ElapsedMilliseconds.Should().BeGreaterThan(250);
    }

    [Fact]
    public async Task Disposing_ends_a_read_and_the_connection()
    {
        var hungUp = new TaskCompletionSource();
        using var caster = new MockCaster(async call =>
        {
            await call.SendAndHoldAsync(Icy + Data);
            hungUp.SetResult();
        });
        var stream = Open(caster.Address());
        var reading = ReadAsync(stream, Data.Length + 1);
        await UntilAsync(() => !caster.Requests.IsEmpty);
        await Task.Delay(Moment);
        await stream.DisposeAsync();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => reading);
        await hungUp.Task.WaitAsync(Patience);
        warnings.Should().BeEmpty();
    }

    [Fact]
    public async Task A_first_connection_that_is_refused_ends_in_an_error()
    {
        // Bound and not listening, so that the port is ours and refuses.
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        int port = ((IPEndPoint)closed.LocalEndPoint!).Port;
        await using var stream = new NtripStream(
            new Uri($"ntrip://user:s3cret@127.0.0.1:{port}/SITE"), new NtripOptions { FirstConnectionTimeout = 2 * Moment });
        var error = await Assert.ThrowsAsync<DgpsException>(() => ReadAsync(stream, 1));
        error.Code.Should().Be(ErrorCode.ConnectionFailed);
        error.ToString().Should().Contain("refused").And.NotContain("s3cret");
    }

    [Fact]
    public async Task Sends_a_late_position_and_then_the_latest()
    {
        ConcurrentQueue<string> sentences = new();
        using var caster = new MockCaster(async call =>
        {
            await call.SendAsync(Icy + Data);
            while (await call.Reader.ReadLineAsync() is { } line)
            {
                sentences.Enqueue(line);
            }
        });
        await using var stream = Open(caster.Address(), Quick with { GgaInterval = Moment / 10 });
        await ReadAsync(stream, 1);
        stream.RoverPosition = Potsdam;
        await UntilAsync(() => !sentences.IsEmpty);
        stream.RoverPosition = new Geodetic(-33.5, -70.25, 0);
        await UntilAsync(() => sentences.Last().Contains(",3330.00000,S,07015.00000,W,", StringComparison.Ordinal));
        sentences.First().Should().Contain(",5222.80000,N,01304.20000,E,");
        Assert.Throws<ArgumentOutOfRangeException>(() => stream.RoverPosition = new Geodetic(double.NaN, 0, 0));
    }

    [Fact]
    public void Rounded_minutes_carry_into_the_degrees() =>
        GgaSentence.Of(new Geodetic(47.99999999999, 359, -12.5), new DateTime(2026, 1, 2, 3, 4, 5, DateTimeKind.Utc))
            .Should().Be("$GPGGA,030405.00,4800.00000,N,00100.00000,W,1,12,1.0,-12.500,M,0.0,M,,*58");

    [Fact]
    public async Task With_no_mount_point_it_waits_for_a_position_and_takes_the_nearest()
    {
        string withoutBerlin = Table.Replace("STR;BERLIN", "NET;", StringComparison.Ordinal);
        using var caster = new MockCaster(Table, Icy + "1", withoutBerlin, withoutBerlin, Icy + "2");
        await using var stream = Open(caster.Address(""));
        var reading = ReadAsync(stream, 2);
        await Task.Delay(Moment);
        caster.Requests.Should().BeEmpty();
        stream.RoverPosition = Potsdam;
        (await reading).Should().Be("12");
        caster.Requests.Select(request => request.Split(' ')[1]).Should().Equal("/", "/BERLIN", "/BERLIN", "/", "/PARIS");
        caster.Requests.Last().Should().Contain("\nNtrip-GGA: $GPGGA,");
        warnings.First().ToString().Should().Contain("/BERLIN").And.Contain("27 km");
    }

    private NtripStream Open(Uri address, NetworkLimits? limits = null) => new(address, new NtripOptions
    {
        OnWarning = warnings.Enqueue,
        Limits = limits ?? Quick,
        FirstConnectionTimeout = Timeout.InfiniteTimeSpan,
    });
}
