using System.IO.Compression;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Rtcm3;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Tests.Rinex;

namespace GnssDgps.Tests.Input;

public class LogPiecesTests
{
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("ubx_20080526.ubx")]
    [InlineData("testglo.rtcm3")]
    [InlineData("GMSD7_20121014.rtcm3")]
    public void A_real_log_cut_at_any_bytes_reads_as_the_whole_in_any_order(string file)
    {
        byte[] log = File.ReadAllBytes(Repository.Shared($"files/raw/{file}"));
        GnssFile whole = GnssReader.Read(RinexText.Source(log));
        var random = new Random(12);
        int[] cuts = [0, .. Enumerable.Range(1, 7).Select(k => (k * log.Length / 8) + random.Next(1000)), log.Length];
        byte[][] pieces = [.. cuts.Zip(cuts[1..], (from, to) => log[from..to])];
        random.Shuffle(pieces);

        ShouldEqual(GnssReader.ReadObservations(pieces.Select(piece => RinexText.Source(piece))), whole.Observations!);
        GnssReader.ReadNavigation(pieces.Select(piece => RinexText.Source(piece))).Ephemerides
            .Should().Equal(whole.Navigation!.Ephemerides);
    }

    [Fact]
    public void Pieces_in_an_archive_are_joined()
    {
        byte[] log = Epochs(0, 6);
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (Range range in new[] { 150.., ..150 })
            {
                using Stream member = zip.CreateEntry($"from {range.Start}").Open();
                member.Write(log.AsSpan(range));
            }
        }

        ShouldEqual(GnssReader.ReadObservations(RinexText.Source(packed.ToArray())), GnssReader.ReadObservations(RinexText.Source(log)));
    }

    [Fact]
    public void A_piece_without_an_epoch_is_placed_by_its_name()
    {
        byte[] first = Epochs(0, 2);
        byte[] last = Epochs(2, 2);
        byte[] middle = [.. first[^10..], .. Frames.UbxFrame(0x0A, 9, new byte[60]), .. last[..10]];

        Recording read = GnssReader.ReadObservations(
            [RinexText.Source(last[10..], "log10"), RinexText.Source(middle, "log9"), RinexText.Source(first[..^10], "log8")]);

        read.Epochs.Select(epoch => (int)epoch.Observations[0].LockIndicators).Should().Equal(1, 0, 0, 0);
    }

    [Fact]
    public void Logs_that_overlap_are_merged_without_a_word()
    {
        Recording read = GnssReader.ReadObservations([RinexText.Source(Epochs(2, 4)), RinexText.Source(Epochs(0, 4))]);

        ShouldEqual(read, GnssReader.ReadObservations(RinexText.Source(Epochs(0, 6))));
    }

    [Fact]
    public void The_epochs_in_a_damaged_stretch_of_a_log_are_counted() =>
        GnssReader.ReadObservations(RinexText.Source([.. Epochs(0, 3), .. new byte[999], .. Epochs(43, 3)]))
            .Diagnostics.Should().ContainSingle().Which.Message.Should().EndWith("damaged: 40.");

    private static byte[] Epochs(int first, int count) =>
        UbxFrames.Join(Enumerable.Range(first, count).Select(second => UbxFrames.Rawx(100 + second, new Measurement())));

    private static void ShouldEqual(Recording read, Recording whole)
    {
        read.Station.Should().Be(whole.Station);
        read.Epochs.Select(epoch => epoch.Time).Should().Equal(whole.Epochs.Select(epoch => epoch.Time));
        read.Epochs.SelectMany(epoch => epoch.Observations.ToArray())
            .SequenceEqual(whole.Epochs.SelectMany(epoch => epoch.Observations.ToArray())).Should().BeTrue();
        read.Diagnostics.Select(each => each.Message).Should().Equal(whole.Diagnostics.Select(each => each.Message));
    }
}
