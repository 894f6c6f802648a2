using System.Net;
using System.Text;
using GnssDgps.Analysis;
using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Photos;
using GnssDgps.Reports;
using GnssDgps.Rtcm;
using GnssDgps.Tests.Antennas;
using GnssDgps.Tests.Input.Unpacking;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using static GnssDgps.Tests.Apps.Samples;

namespace GnssDgps.Tests.Apps;

/// <summary>The asynchronous calls on the bodies of a real server, which disallows synchronous operations.</summary>
public class KestrelTests
{
    private static readonly InputSource[] BaseFile = [CommandRun.Sample("base.obs")];
    private static readonly InputSource[] RoverFile = [CommandRun.Sample("rover.obs")];
    private static readonly InputSource[] NavigationFile = [CommandRun.Sample("brdc.nav")];

    [Fact]
    public async Task The_server_refuses_the_synchronous_calls()
    {
        Func<Task> reading = () => Post(Bytes("rover.obs"), context =>
        {
            GnssReader.Read(Body(context));
            return Task.CompletedTask;
        });

        await reading.Should().ThrowAsync<InvalidOperationException>().WithMessage("Synchronous operations are disallowed*");
    }

    [Theory]
    [InlineData("plain", false)]
    [InlineData("gzip", false)]
    [InlineData("zip", false)]
    [InlineData("zip", true)]
    public async Task A_request_is_processed_into_the_response(string packing, bool isBuffered)
    {
        byte[] rover = packing switch
        {
            "gzip" => Packing.Gzip(Bytes("rover.obs")),
            "zip" => Packing.Zip(("rover.obs", Bytes("rover.obs"))),
            _ => Bytes("rover.obs"),
        };

        byte[] response = await Post(rover, async context =>
        {
            if (isBuffered)
            {
                context.Request.EnableBuffering();
            }

            DgpsResult result = await Options.ProcessAsync(BaseFile, [Body(context)], NavigationFile, context.RequestAborted);
            await TrackWriter.WriteAsync(result, context.Response.Body, TrackFormat.Csv, null, context.RequestAborted);
        });

        response.Should().Equal(Written(stream => TrackWriter.Write(Result, stream, TrackFormat.Csv)));
    }

    [Fact]
    public async Task Every_reader_takes_a_request_body()
    {
        byte[] rtcm = Written(stream => CorrectionWriter.Write(Result.Corrections, stream, CorrectionFormat.Rtcm2));
        byte[] mark = Encoding.ASCII.GetBytes("1\t1000.5\t[2300]\t10,N\t20,E\t30,V\n");
        byte[] antex = Encoding.ASCII.GetBytes(Antex.File() + Antex.Raised("A", 1));

        (await Read(Bytes("rover.obs"), body => GnssReader.ReadAsync(body))).Format.Should().Be("RINEX");
        (await Read(Bytes("rover.obs"), body => GnssReader.ReadObservationsAsync(body))).Epochs.Should().HaveSameCount(Rover.Epochs);
        (await Read(Bytes("rover.obs"), body => GnssReader.ReadObservationsAsync([body]))).Epochs.Should().HaveSameCount(Rover.Epochs);
        (await Read(Bytes("brdc.nav"), body => GnssReader.ReadNavigationAsync(body)))
            .Ephemerides.Should().Equal(Samples.Navigation.Ephemerides);
        (await Read(Bytes("brdc.nav"), body => GnssReader.ReadNavigationAsync([body])))
            .Klobuchar.Should().Be(Samples.Navigation.Klobuchar);
        (await Read(mark, body => MarkFile.ReadAsync(body))).Marks.Single().AntennaToCamera.East.Should().Be(0.02);
        (await Read(antex, body => AntennaCalibrations.LoadAsync(body))).Count.Should().Be(1);
        (await Read(Gtx.Bytes(0, 0, 1, 2, 2, 7, 7, 7, 7), body => GeoidGrid.LoadAsync(body.CallersStream!, "grid")))
            .UndulationM(0.5, 0.5).Should().Be(7);
        (await Read(rtcm, body => Rtcm2Reader.ReadAsync(body, Rover, Samples.Navigation)))
            .Epochs.Should().HaveSameCount(Result.Corrections.Epochs);
        (await Read(rtcm, body => Options.ProcessWithCorrectionsAsync(body, RoverFile, NavigationFile))).DifferentialCount.Should().Be(40);
        (await Read(Bytes("base.obs"), body => Options.ComputeCorrectionsAsync([body], NavigationFile))).Base.Should().NotBeNull();
        (await Read(Bytes("base.obs"), body => ConstellationComparison.OfAsync(Options, [body], RoverFile, NavigationFile)))
            .Combined.DifferentialCount.Should().Be(40);
        (await Read(Bytes("base.obs"), body => DgpsProcessor.ProcessAsync(
            body.CallersStream!, new MemoryStream(Bytes("rover.obs")), new MemoryStream(Bytes("brdc.nav")))))
            .DifferentialCount.Should().Be(Rover.Epochs.Count);
    }

    [Fact]
    public async Task Every_writer_gives_a_response_the_same_bytes_as_a_file()
    {
        PhotoSurvey survey = PhotoSurvey.Locate(Result);
        List<(Action<Stream> Write, Func<Stream, Task> WriteAsync)> writers =
        [
            (stream => RinexWriter.Write(Rover, stream), stream => RinexWriter.WriteAsync(Rover, stream)),
            (stream => RinexWriter.Write(Samples.Navigation, stream), stream => RinexWriter.WriteAsync(Samples.Navigation, stream)),
            (stream => HtmlReport.Write(Result, stream), stream => HtmlReport.WriteAsync(Result, stream)),
        ];
        foreach (TrackFormat format in Enum.GetValues<TrackFormat>())
        {
            writers.Add((stream => TrackWriter.Write(Result, stream, format), stream => TrackWriter.WriteAsync(Result, stream, format)));
        }

        foreach (PhotoFormat format in Enum.GetValues<PhotoFormat>())
        {
            writers.Add((stream => PhotoWriter.Write(survey, stream, format), stream => PhotoWriter.WriteAsync(survey, stream, format)));
        }

        foreach (CorrectionFormat format in Enum.GetValues<CorrectionFormat>())
        {
            writers.Add((
                stream => CorrectionWriter.Write(Result.Corrections, stream, format),
                stream => CorrectionWriter.WriteAsync(Result.Corrections, stream, format)));
        }

        foreach ((Action<Stream> write, Func<Stream, Task> writeAsync) in writers)
        {
            byte[] response = await Post([], context => writeAsync(context.Response.Body));
            Assert.NotEmpty(response);
            Assert.Equal(WithoutClock(Written(write)), WithoutClock(response));
        }
    }

    [Fact]
    public async Task A_bad_upload_gives_the_usual_error()
    {
        Func<Task> reading = () => Read([], body => GnssReader.ReadAsync(body));

        (await reading.Should().ThrowAsync<InputFileException>()).Which.Code.Should().Be(ErrorCode.EmptyFile);
    }

    /// <summary>A RINEX header holds the time of writing.</summary>
    private static IEnumerable<string> WithoutClock(byte[] file) =>
        Encoding.Latin1.GetString(file).Split('\n').Where(line => !line.Contains("PGM / RUN BY / DATE", StringComparison.Ordinal));

    private static InputSource Body(HttpContext context) => InputSource.FromStream(context.Request.Body, "upload");

    private static async Task<T> Read<T>(byte[] request, Func<InputSource, Task<T>> read)
    {
        var outcome = new TaskCompletionSource<T>();
        await Post(request, async context => outcome.SetResult(await read(Body(context))));
        return await outcome.Task;
    }

    /// <summary>Serves one request, and throws what its handler threw.</summary>
    private static async Task<byte[]> Post(byte[] request, RequestDelegate handle)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        await using WebApplication server = builder.Build();
        Exception? failure = null;
        server.Run(async context => failure = await Record.ExceptionAsync(() => handle(context)));
        await server.StartAsync();

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using HttpResponseMessage response = await client.PostAsync(server.Urls.Single(), new ByteArrayContent(request));
        byte[] body = await response.Content.ReadAsByteArrayAsync();
        await server.StopAsync();
        return failure is null ? body : throw failure;
    }
}
