using System.IO.Compression;
using System.Text;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Processing;
using GnssDgps.Rtcm;
using GnssDgps.Timing;
using Xunit.Abstractions;

namespace GnssDgps.Tests.Rtcm;

public sealed class Rtcm2FileTests(ITestOutputHelper output)
{
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("gsi-0759-3040", "classic")]
    [InlineData("gsi-0759-3040", "default")]
    [InlineData("nagoya-five-systems-1hz", "GLONASS")]
    public void The_track_through_rtcm2_is_that_of_the_corrections_themselves(string name, string setUp)
    {
        var real = new RealCase(name);
        DgpsOptions options = setUp switch
        {
            "classic" => real.Options.WithClassicPreset(),
            "GLONASS" => real.Options.WithClassicPreset().WithSystems(GnssSystem.Glonass).WithMaxEpochs(60),
            _ => real.Options,
        };
        (Recording rover, NavigationData navigation) = (GnssReader.ReadObservations(real.RoverPath), GnssReader.ReadNavigation(real.NavigationPaths));
        Recording station = GnssReader.ReadObservations(real.BasePath);
        CorrectionSeries read = Rtcm2Reader.Read(Source(Bytes(options.WithAtmosphereModels(false).ComputeCorrections(station, navigation))), rover, navigation);
        DgpsResult through = options.Process(read, rover, navigation);

        read.Diagnostics.Should().BeEmpty();
        through.DifferentialCount.Should().Be(through.Epochs.Count);
        if (setUp == "default")
        {
            // A rover that modelled the atmosphere again would be some 15 m too low.
            double up = through.Epochs.Average(epoch => epoch.Position!.Value.RelativeTo(real.Truth).Up);
            output.WriteLine($"MEASURED {name} {setUp}: mean height error {up:F3} m");
            up.Should().BeInRange(-1, 1);
            return;
        }

        double[] distances = [.. options.Process(station, rover, navigation).Epochs.Zip(through.Epochs, (direct, ours) => (direct.Position!.Value - ours.Position!.Value).Length).Order()];
        output.WriteLine($"MEASURED {name} {setUp}: median {distances[distances.Length / 2]:F3} m, worst {distances[^1]:F3} m");
        distances[distances.Length / 2].Should().BeLessThan(0.05);
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(GnssSystem.Glonass)]
    [InlineData(GnssSystem.Gps)]
    public void Type_31_with_a_tb_of_zero_gives_the_same_track(GnssSystem beside)
    {
        var real = new RealCase("nagoya-five-systems-1hz");
        DgpsOptions options = real.Options.WithClassicPreset().WithSystems(GnssSystem.Glonass, beside).WithMaxEpochs(30);
        Recording rover = GnssReader.ReadObservations(real.RoverPath);
        NavigationData navigation = GnssReader.ReadNavigation(real.NavigationPaths);
        CorrectionSeries named = options.ComputeCorrections(GnssReader.ReadObservations(real.BasePath), navigation);

        Track(tbIsZero: true).Should().Equal(Track(tbIsZero: false));

        IEnumerable<object?> Track(bool tbIsZero)
        {
            int Issue(CorrectionFactor factor) => tbIsZero && factor.Satellite.System == GnssSystem.Glonass ? 0 : factor.IssueOfData;
            var sent = new CorrectionSeries(named.Epochs.Select(epoch => new EpochCorrections(
                epoch.Time,
                epoch.Factors.Select(each => new CorrectionFactor(each.Satellite, each.Signal, Issue(each), each.CodeM, each.RateMps))
                    .ToArray())
            {
                IncludesAtmosphere = true,
                BaseAntenna = epoch.BaseAntenna,
            }));
            DgpsResult result = options.Process(Rtcm2Reader.Read(Source(Bytes(sent)), rover, navigation), rover, navigation);
            result.DifferentialCount.Should().Be(30);
            return result.Epochs.Select(epoch => (object?)epoch.Position);
        }
    }

    [FactNeeding(Needs.SharedData)]
    public void A_day_long_log_is_placed_at_its_hour_for_any_short_rover()
    {
        var real = new RealCase("netherlands-35km-24h");
        NavigationData navigation = GnssReader.ReadNavigation(real.NavigationPaths);
        CorrectionSeries day = real.Options.WithClassicPreset().WithMode(ProcessingMode.Code).ComputeCorrections(GnssReader.ReadObservations(real.BasePath), navigation);
        (byte[] bytes, GpsTime first) = (Bytes(day), day.Epochs[0].Time);
        foreach (double hours in new[] { 0.1, 3.4, 7.95, 12.5, 17.2, 23.6 })
        {
            CorrectionSeries read = Rtcm2Reader.Read(Source(bytes), first.AddSeconds(3600 * hours), first.AddSeconds((3600 * hours) + 300), navigation);
            (read.Epochs[0].Time - first, read.Epochs[^1].Time - day.Epochs[^1].Time).Should().Match<(double, double)>(off => Math.Abs(off.Item1) + Math.Abs(off.Item2) < 0.6);
            read.Diagnostics.Should().BeEmpty();
        }

        // Ten minutes from the hour before the rover's keep their own time, although their ephemerides are still valid.
        var early = new CorrectionSeries(day.Epochs.Where(epoch => epoch.Time - first is > 36_000 and < 36_600));
        (Rtcm2Reader.Read(Source(Bytes(early)), first.AddSeconds(39_600), first.AddSeconds(40_200), navigation).Epochs[0].Time - early.Epochs[0].Time).Should().BeInRange(-0.3, 0.3);
        FluentActions.Invoking(() => Rtcm2Reader.Read(Repository.Shared("files/raw/testglo.rtcm2"), first, first.AddSeconds(7200), navigation))
            .Should().Throw<InputFileException>().Which.Code.Should().Be(ErrorCode.NoOverlap);
    }

    [FactNeeding(Needs.SharedData, "convbin")]
    public void A_real_station_has_our_sign_and_group_delay()
    {
        // The log holds the station's corrections and the raw ranges that they were made from.
        using var folder = new TempFolder();
        string log = Repository.Shared("files/raw/testglo.rtcm2");
        ExternalProgram.Run("convbin", ["-r", "rtcm2", "-tr", "2009/12/18", "23:20:00", "-v", "3.02", "-o", folder.File("a.obs"), log]);
        ExternalProgram.Run("convbin", ["-r", "rtcm3", "-tr", "2009/12/18", "23:20:00", "-v", "3.02", "-n", folder.File("a.nav"), Repository.Shared("files/raw/testglo.rtcm3")]);
        (Recording station, NavigationData navigation) = (GnssReader.ReadObservations(folder.File("a.obs")), GnssReader.ReadNavigation(folder.File("a.nav")));
        CorrectionSeries theirs = Rtcm2Reader.Read(log, station, navigation);
        CorrectionSeries ours = DgpsProcessor.Configure().WithClassicPreset().WithBasePosition(theirs.Base!.Marker).WithBaseAntennaHeight(0).ComputeCorrections(station, navigation);

        double[] differences = [.. ours.Epochs[100].Factors.Select(factor => factor.CodeM - theirs.At(ours.Epochs[100].Time)!.Of(factor.Satellite)[0].CodeM)];
        output.WriteLine($"MEASURED spread {differences.Max() - differences.Min():F3} m over {differences.Length}");
        differences.Should().HaveCountGreaterThan(6);
        (differences.Max() - differences.Min()).Should().BeLessThan(0.2, "the satellites' group delays spread over 4 m");
    }

    [Fact]
    public void A_packed_and_damaged_log_is_read_and_the_damage_counted()
    {
        (Recording station, NavigationData navigation) = (GnssReader.ReadObservations(CommandRun.Sample("base.obs")), GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav")));
        CorrectionSeries made = DgpsProcessor.Configure().WithClassicPreset().ComputeCorrections(station, navigation);
        byte[] bytes = Bytes(made);
        bytes[bytes.Length / 2] ^= 1;
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes.AsSpan(..^3));
        }

        CorrectionSeries read = Rtcm2Reader.Read(Source(packed.ToArray()), station, navigation);
        read.Epochs.Should().HaveCount(made.Epochs.Count - 2);
        read.Diagnostics.Select(each => (each.Code, each.Count)).Should().Equal((DiagnosticCode.DamagedRecord, 1), (DiagnosticCode.TruncatedFile, 1));
    }

    [Theory]
    [InlineData("", ErrorCode.EmptyFile, "empty")]
    [InlineData("<html><body>Log in</body></html>", ErrorCode.HtmlPage, "HTML")]
    [InlineData("     3.05           OBSERVATION DATA    M                   RINEX VERSION / TYPE\n", ErrorCode.WrongKindOfFile, "RINEX")]
    [InlineData("\u00D3\0\0\u0047\u00EA\u004B\u00D3\0\0\u0047\u00EA\u004B", ErrorCode.WrongKindOfFile, "RTCM 3")]
    [InlineData("some notes", ErrorCode.UnknownFormat, "some notes")]
    public void A_wrong_file_is_named_for_what_it_is(string content, ErrorCode code, string word) =>
        FluentActions.Invoking(() => Rtcm2Reader.Read(Source(Encoding.Latin1.GetBytes(content)), GpsTime.FromWeek(2300, 0), GpsTime.FromWeek(2300, 60), new NavigationData("none", [])))
            .Should().Throw<InputFileException>().WithMessage($"log: *{word}*").Which.Code.Should().Be(code);

    private static InputSource Source(byte[] bytes) => InputSource.FromStream(new MemoryStream(bytes), "log");

    private static byte[] Bytes(CorrectionSeries corrections)
    {
        using var stream = new MemoryStream();
        CorrectionWriter.Write(corrections, stream, CorrectionFormat.Rtcm2);
        return stream.ToArray();
    }
}
