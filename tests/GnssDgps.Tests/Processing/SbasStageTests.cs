using System.IO.Compression;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Processing;

namespace GnssDgps.Tests.Processing;

public sealed class SbasStageTests
{
    /// <summary>The mean of RTKLIB-EX 2.5.1's SBAS solution, which is no truth. Its standalone mean is 2.4 m from there.</summary>
    private static readonly Ecef RtklibMean = new(4245466.379, 701694.978, 4692742.783);

    private static string Egnos(string extension) => Repository.Shared($"sbas/egnos-immenstaad-2012-299/receiver.{extension}");

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(ProcessingMode.Code)]
    [InlineData(ProcessingMode.Smoothed)]
    public void Egnos_gives_the_position_that_rtklib_finds_with_a_sigma_that_averaging_does_not_shrink(ProcessingMode mode)
    {
        DgpsResult result = Options(SbasMessages.Load(Egnos("sbs"))).WithMode(mode).Locate(Egnos("obs"), Egnos("nav"));

        Corrected(result).Should().BeGreaterThan(result.Epochs.Count / 2);
        result.Static!.CorrectionSource.Should().Be(CorrectionSource.Sbas);
        (result.Static.Position - RtklibMean).Length.Should().BeLessThan(1);
        result.Static.Covariance.StandardDeviation.Length.Should().BeInRange(1, 3);
        result.Warnings.Should().ContainSingle(each => each.Code == DiagnosticCode.NotForSafetyOfLife);
        result.Epochs[0].Quality.Should().Be(SolutionQuality.Standalone);
        Why(result).Should().Contain("no PRN mask yet").And.Contain("ionospheric grid");
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("sbas/egnos-immenstaad-2012-299/receiver.ubx", "sbas/egnos-immenstaad-2012-299/receiver.nav")]
    [InlineData("files/raw/ubx_20080526.ubx", null)]
    public void A_packed_logs_own_messages_need_no_option(string log, string? navigation)
    {
        using var folder = new TempFolder();
        using (var packed = new GZipStream(File.Create(folder.File("log.gz")), CompressionMode.Compress))
        {
            packed.Write(File.ReadAllBytes(Repository.Shared(log)));
        }

        string[] navigationPaths = navigation is null ? [] : [Repository.Shared(navigation)];
        Corrected(Options(null).Locate([folder.File("log.gz")], navigationPaths)).Should().BeGreaterThan(30);
    }

    [FactNeeding(Needs.SharedData)]
    public void Messages_of_another_day_change_nothing_and_are_named()
    {
        var otherDay = SbasMessages.Load(Repository.Shared("sbas/waas-2019-342-short/receiver.sbs"));

        DgpsResult result = Options(otherDay).WithMode(ProcessingMode.Smoothed).Locate(Egnos("obs"), Egnos("nav"));

        DgpsResult without = Options(null).WithMode(ProcessingMode.Smoothed).Locate(Egnos("obs"), Egnos("nav"));
        result.Epochs.Select(epoch => epoch.Position).Should().Equal(without.Epochs.Select(epoch => epoch.Position));
        result.Static!.Quality.Should().Be(SolutionQuality.Standalone);
        Why(result).Should().Contain("2019-12-08").And.Contain("2012-10-25");
    }

    [FactNeeding(Needs.SharedData)]
    public void A_GEO_under_test_serves_only_where_no_other_does()
    {
        // PRN 126 sends each of its types 2 as a type 0.
        DgpsResult Locate(Func<string, bool> keeps) => LocateWith(lines => lines.Where(keeps).Select(line =>
            line.Contains(" 126  2 : ", StringComparison.Ordinal)
                ? $"{line[..16]} 0 : {line[21..23]}0{Hex(line[24]) & 3}{line[25..]}"
                : line));

        DgpsResult alone = Locate(line => line.Contains(" 126 ", StringComparison.Ordinal));

        Corrected(alone).Should().BeGreaterThan(100);
        alone.Warnings.Should().ContainSingle(each => each.Code == DiagnosticCode.SbasTestMode).Which.Message.Should().Contain("PRN 126");
        DgpsResult operational = LocateWith(lines => lines.Where(line => line.Contains(" 120 ", StringComparison.Ordinal)));
        Locate(_ => true).Epochs.Zip(operational.Epochs).Where(pair => pair.Second.IsDifferential)
            .Should().OnlyContain(pair => (pair.First.Position!.Value - pair.Second.Position!.Value).Length < 0.3);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_grid_of_another_region_is_outside_the_service_area()
    {
        // MSAS's masks of type 18, sent every five minutes in place of those of EGNOS.
        string msas = Repository.Shared("sbas/msas-2008-147-short/receiver.sbs");
        string[] japan = [.. File.ReadLines(msas).Where(IsGridMask).Select(line => line[21..])];
        DgpsResult result = LocateWith(lines => lines.Select(
            (line, index) => IsGridMask(line) || line.Contains(" 26 : ", StringComparison.Ordinal)
                ? $"{line[..16]}18 : {line[21..23]}{japan[index % japan.Length][2..]}"
                : line));

        Corrected(result).Should().Be(0);
        Why(result).Should().Contain("outside the service area");
    }

    private static bool IsGridMask(string line) => line.Contains(" 18 : ", StringComparison.Ordinal);

    private static int Hex(char digit) => Convert.ToInt32(digit.ToString(), 16);

    private static DgpsResult LocateWith(Func<IEnumerable<string>, IEnumerable<string>> change)
    {
        using var folder = new TempFolder();
        string path = folder.Write("changed.sbs", string.Join('\n', change(File.ReadLines(Egnos("sbs")))));
        return Options(SbasMessages.Load(path)).Locate(Egnos("obs"), Egnos("nav"));
    }

    private static DgpsOptions Options(SbasMessages? messages) =>
        DgpsProcessor.Configure().WithSbas(messages).WithMode(ProcessingMode.Code).WithStaticRover();

    private static int Corrected(DgpsResult result) => result.Epochs.Count(epoch => epoch.CorrectionSource == CorrectionSource.Sbas);

    private static string Why(DgpsResult result) => result.Warnings.First(each => each.Code == DiagnosticCode.SbasIncomplete).Message;
}
