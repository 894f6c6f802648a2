using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Photos;
using GnssDgps.Reports;
using GnssDgps.Rtcm;
using static GnssDgps.Tests.Apps.Samples;

namespace GnssDgps.Tests.Apps;

public class SilentStreamTests
{
    /// <summary>Only keeps a broken call from hanging the run.</summary>
    private static readonly TimeSpan Hung = TimeSpan.FromMinutes(1);

    private static readonly Dictionary<string, Func<Stream, CancellationToken, Task>> Calls = new()
    {
        ["Read"] = (stream, token) => Task.Run(() => GnssReader.Read(Source(stream), token), CancellationToken.None),
        ["Process"] = (stream, token) => Task.Run(() => DgpsProcessor.Process(stream, stream, token), CancellationToken.None),
        ["marks"] = (stream, token) => Task.Run(() => MarkFile.Read(Source(stream), token), CancellationToken.None),
        ["ReadAsync"] = (stream, token) => GnssReader.ReadAsync(Source(stream), token),
        ["ProcessAsync"] = (stream, token) => DgpsProcessor.ProcessAsync(stream, stream, token),
        ["marks async"] = (stream, token) => MarkFile.ReadAsync(Source(stream), token),
        ["ANTEX async"] = (stream, token) => AntennaCalibrations.LoadAsync(Source(stream), token),
        ["geoid async"] = (stream, token) => GeoidGrid.LoadAsync(stream, "grid", token),
        ["RTCM 2 async"] = (stream, token) => Rtcm2Reader.ReadAsync(Source(stream), Rover, Samples.Navigation, token),
        ["track async"] = (stream, token) => TrackWriter.WriteAsync(Result, stream, TrackFormat.Csv, null, token),
        ["RINEX async"] = (stream, token) => RinexWriter.WriteAsync(Rover, stream, token),
        ["report async"] = (stream, token) => HtmlReport.WriteAsync(Result, stream, null, token),
    };

    public static TheoryData<string> Names => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_token_ends_the_wait_for_a_stream_that_ignores_it(string name)
    {
        using var source = new CancellationTokenSource();
        using var stream = new SilentStream();
        Task call = Calls[name](stream, source.Token);
        await stream.Waiting.Task.WaitAsync(Hung);
        call.IsCompleted.Should().BeFalse();

        await source.CancelAsync();

        var error = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call.WaitAsync(Hung));
        error.CancellationToken.Should().Be(source.Token);
        stream.LargestWrite.Should().BeLessThanOrEqualTo(1 << 16, "output goes out as it is made");
    }

    [Theory]
    [InlineData(PhotoFormat.Csv)]
    [InlineData(PhotoFormat.Pix4D)]
    [InlineData(PhotoFormat.OpenDroneMap)]
    public void Cancelled_photo_writing_writes_nothing(PhotoFormat format)
    {
        using var stream = new MemoryStream();

        Assert.Throws<OperationCanceledException>(() => PhotoWriter.Write(PhotoSurvey.Locate(Result), new(), stream, format, new(true)));
        stream.Length.Should().Be(0);
    }

    [Fact]
    public async Task A_geoid_read_asynchronously_from_a_file_is_not_overwritten()
    {
        using var folder = new TempFolder();
        string path = folder.File("geoid.csv");
        await File.WriteAllBytesAsync(path, Gtx.Bytes(0, 0, 1, 2, 2, 7, 7, 7, 7));
        await using FileStream file = File.OpenRead(path);
        GeoidGrid geoid = await GeoidGrid.LoadAsync(file, "grid");

        Assert.Throws<DgpsException>(() => TrackWriter.Write(Result, path, geoid)).Code.Should().Be(ErrorCode.OutputIsInput);
    }

    private static InputSource Source(Stream stream) => InputSource.FromStream(stream, "port");

    /// <summary>Like an open port with nothing on it: no read or write ends until it is closed.</summary>
    private sealed class SilentStream : MemoryStream
    {
        private readonly TaskCompletionSource<int> closed = new();

        public TaskCompletionSource Waiting { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public int LargestWrite { get; private set; }

        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => Wait().GetAwaiter().GetResult();

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Wait());

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            LargestWrite = Math.Max(LargestWrite, buffer.Length);
            return new ValueTask(Wait());
        }

        protected override void Dispose(bool disposing)
        {
            closed.TrySetResult(0);
            base.Dispose(disposing);
        }

        private Task<int> Wait()
        {
            Waiting.TrySetResult();
            return closed.Task;
        }
    }
}
