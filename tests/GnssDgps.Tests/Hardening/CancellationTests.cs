using GnssDgps.Antennas;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Photos;
using GnssDgps.Processing;
using GnssDgps.Reports;
using GnssDgps.Rtcm;
using GnssDgps.Simulation;
using GnssDgps.Tests.Antennas;
using GnssDgps.Tests.Input.Unpacking;
using GnssDgps.Tests.Receivers.Android;
using static GnssDgps.Tests.Hardening.Originals;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Hardening;

/// <summary>Promptness is measured in the bytes that still pass once the token is cancelled.</summary>
public class CancellationTests
{
    private static readonly Lazy<Simulated> Long = new(() => Simulated.From(new Scenario { DurationSeconds = 2500, SatelliteLimit = 5 }));

    public static TheoryData<string> Readers =>
    [
        "RINEX", "one line", "Hatanaka", "gzip", "empty gzips", "bzip2", "zip", "tar", "UBX", "RTCM 3", "RTCM 2", "Android",
        "MRK", "ANTEX", "GTX",
    ];

    [Theory]
    [MemberData(nameof(Readers))]
    public void A_reader_reads_no_further(string format)
    {
        (byte[] Start, byte[] Pattern) content = format switch
        {
            "RINEX" => (Bytes(Header3()), Bytes(Epochs3(0))),
            "one line" or "MRK" => (Bytes(Header3()), [65]),
            "Hatanaka" => (Bytes(HatanakaTests.Compact), Bytes("damage\n")),
            "gzip" => ([], Packing.Gzip(Bytes(BaseText))),
            "empty gzips" => ([], [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
            "bzip2" => ([], Packing.Bzip2(Bytes(BaseText))),
            "zip" => (Packing.Zip(("a", [65])), [0]),
            "tar" => (Packing.Tar(("a", Bytes(BaseText))), [0]),
            "UBX" => ([], BinaryOriginals.Ubx()[0]),
            "RTCM 3" => ([], BinaryOriginals.Rtcm3()[5]),
            "RTCM 2" => ([], BinaryOriginals.SealRtcm2(BinaryOriginals.Rtcm2Data())),
            "Android" => (Bytes(RawLine.Header), Bytes(new RawLine().ToString())),
            "ANTEX" => (Bytes(Antex.File()), Bytes(Antex.Raised("A", 1))),
            _ => (Gtx.Bytes(0, 0, 0.01, 5000, 5000), [0]),
        };
        using var source = new CancellationTokenSource();
        using var stream = new EndlessStream(content.Start, content.Pattern)
        {
            OnRead = given =>
            {
                source.IsCancellationRequested.Should().BeFalse("nothing is read after cancelling");
                if (given > 70_000)
                {
                    source.Cancel();
                }
            },
        };
        Action read = format switch
        {
            "RTCM 2" => () => Rtcm2Reader.Read(stream.Source, Rover, Ephemerides, source.Token),
            "MRK" => () => MarkFile.Read(stream.Source, source.Token),
            "ANTEX" => () => AntennaCalibrations.Load(stream.Source, source.Token),
            "GTX" => () => GeoidGrid.Load(stream, "grid", source.Token),
            _ => () => GnssReader.Read(stream.Source, source.Token),
        };

        read.Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void A_photo_folder_is_not_read()
    {
        using var folder = new TempFolder();
        folder.Write("a.jpg", "");

        FluentActions.Invoking(() => PhotoFolder.Read(folder.Path, new CancellationToken(canceled: true))).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void A_writer_stops_after_the_block_it_is_writing()
    {
        DgpsResult result = Long.Value.Process(options => options.WithMode(ProcessingMode.Code).WithAtmosphereModels(false));
        Dictionary<string, Action<Stream, CancellationToken>> writers = new()
        {
            ["observations"] = (stream, token) => RinexWriter.Write(Long.Value.Rover, stream, token),
            ["navigation"] = (stream, token) => RinexWriter.Write(GnssDgps.Navigation.NavigationData.Merge(Enumerable.Repeat(Ephemerides, 50)), stream, token),
            ["report"] = (stream, token) => HtmlReport.Write(result, stream, null, token),
        };
        Array.ForEach(Enum.GetValues<TrackFormat>(), format => writers[$"track {format}"] = (stream, token) => TrackWriter.Write(result, stream, format, null, token));
        Array.ForEach(Enum.GetValues<CorrectionFormat>(), format => writers[$"corrections {format}"] = (stream, token) => CorrectionWriter.Write(result.Corrections, stream, format, 1, token));

        foreach ((string name, Action<Stream, CancellationToken> write) in writers)
        {
            using var source = new CancellationTokenSource();
            using var stream = new CancellingStream(source);
            write.Invoking(each => each(stream, source.Token)).Should().Throw<OperationCanceledException>(name);
            stream.Length.Should().BeLessThanOrEqualTo(2 << 16, name);
        }
    }

    [Fact]
    public void Calls_at_the_same_time_may_share_inputs_options_and_calibrations()
    {
        static DgpsOptions[] Options(AntennaCalibrations calibrations) =>
            [.. Enum.GetValues<ProcessingMode>().Select(mode => DgpsProcessor.Configure().WithMode(mode).WithStaticRover().WithAntennaCalibrations(calibrations))];
        static string Csv(DgpsResult result)
        {
            using var stream = new MemoryStream();
            TrackWriter.Write(result, stream, TrackFormat.Csv);
            return System.Text.Encoding.UTF8.GetString(stream.ToArray()) + string.Join('\n', result.Warnings);
        }

        string[] alone = [.. Options(Antex.Load(Calibrations)).Select(options => Csv(options.Process(Base, Rover, Ephemerides)))], together = new string[9];

        // Read afresh, so that whatever is computed on first use is raced for.
        (DgpsOptions[] shared, var station, var rover, var navigation) = (Options(Antex.Load(Calibrations)), Observe(BaseText), Observe(RoverText), Navigate(NavigationText));
        using var start = new Barrier(together.Length);
        Task[] calls = [.. Enumerable.Range(0, together.Length).Select(i => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                together[i] = Csv(shared[i % 3].Process(station, rover, navigation));
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];

        FluentActions.Invoking(() => Task.WaitAll(calls)).Should().NotThrow();
        together.Should().Equal([.. alone, .. alone, .. alone]);
    }

    /// <summary>Cancels at the first write.</summary>
    private sealed class CancellingStream(CancellationTokenSource source) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            source.Cancel();
            base.Write(buffer, offset, count);
        }
    }
}
