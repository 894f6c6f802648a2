using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Tests.Corrections.Sbas;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Input;

public sealed class SbasMessagesTests
{
    /// <summary>2022-03-06 00:01:01.</summary>
    private static readonly GpsTime Start = GpsTime.FromWeek(2200, 61);
    private static readonly SbasFrame Mask = SbasFrame.Mask(iodp: 2, 3, 17, 123);
    private static readonly string Hex = Convert.ToHexString(Mask.Bytes(Start));

    [Theory]
    [InlineData("123 22 03 06 00 01 02 1 ", 64, "EMS")]
    [InlineData("2200     61 123  1 : ", 58, "RTKLIB SBAS")]
    [InlineData("2200     63 123  1 : ", 58, "RTKLIB SBAS")]
    [InlineData("2200 61 ", 64, "SBAS")]
    public void Each_layout_gives_the_message_and_the_second_of_its_start(string tag, int digits, string format)
    {
        SbasMessages read = Load($"{tag}{Hex[..digits]}\r\n");

        read.Format.Should().Be(format);
        read.First.Should().Be(Start);
        read.All.Single().Bits.ToArray().Should().Equal(Mask.At(Start).Bits.ToArray());
        read.Diagnostics.Should().BeEmpty();
    }

    [Theory]
    [InlineData("123 22 03 06 00 01 05 1 {0}F{1}", "CRC")]
    [InlineData("123 22 03 06 00 01 05 2 {0}0{1}", "type")]
    [InlineData("123 22 13 06 00 01 05 1 {0}0{1}", "no SBAS message")]
    [InlineData("123 22 03 06 00 01 05 1 {0}", "no SBAS message")]
    public void A_damaged_line_is_named_and_the_rest_is_read(string damaged, string cause)
    {
        string line = damaged.Replace("{0}", Hex[..20], StringComparison.Ordinal).Replace("{1}", Hex[21..], StringComparison.Ordinal);

        SbasMessages read = Load($"123 22 03 06 00 01 02 1 {Hex}\n{line}\n");

        read.Count.Should().Be(1);
        read.Diagnostics.Should().ContainSingle().Which.Should().Match<Diagnostic>(
            each => each.Code == DiagnosticCode.DamagedRecord && each.File == "day" && each.Line == 2 && each.Message.Contains(cause));
    }

    [Theory]
    [InlineData("", ErrorCode.EmptyFile)]
    [InlineData("<html><body>Log in</body></html>", ErrorCode.HtmlPage)]
    [InlineData("2200 61 123\n", ErrorCode.UnknownFormat)]
    public void Other_content_is_refused(string text, ErrorCode code) =>
        FluentActions.Invoking(() => Load(text)).Should().Throw<InputFileException>().Which.Code.Should().Be(code);

    [Fact]
    public async Task Packed_and_plain_files_are_pooled_without_repeats()
    {
        using var folder = new TempFolder();
        string plain = folder.Write("a.ems", $"123 22 03 06 00 01 02 1 {Hex}\n");
        await using (var packed = new GZipStream(File.Create(folder.File("b.gz")), CompressionMode.Compress))
        {
            await packed.WriteAsync(Encoding.ASCII.GetBytes($"2200 61 123 1 : {Hex[..58]}\n2200 61 136 1 : {Hex[..58]}\n"));
        }

        SbasMessages read = await SbasMessages.LoadAsync([plain, folder.File("b.gz")]);

        read.Count.Should().Be(2);
        read.Geos.Should().Equal(123, 136);
    }

    [Fact]
    public void Between_a_logs_distant_epochs_the_frames_are_counted_on()
    {
        int[] seconds = [60, 61, 62, 63, 65, 66];
        byte[] damaged = Sfrbx(67, flippedBits: 1);
        byte[] log = UbxFrames.Join(
            [UbxFrames.Raw(61, 7, 0), .. seconds.Select(second => Sfrbx(second, 0)), damaged, UbxFrames.Raw(71, 7, 0)]);

        var read = SbasMessages.Load(InputSource.FromStream(new MemoryStream(log), "log"));

        read.All.Select(message => (int)message.Start.SecondsOfWeek).Should().Equal(seconds);
        read.Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("fails its CRC (1)");
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("sbas/egnos-2015-082-iono-ems/prn120-2015-082.ems.gz", 12_408)]
    [InlineData("sbas/waas-2020-001-messages/geo131_2086_2_23_55_4200.txt.gz", 4200)]
    public void Others_files_are_read_whole(string path, int count)
    {
        var read = SbasMessages.Load(Repository.Shared(path));

        read.Count.Should().Be(count);
        read.Diagnostics.Should().BeEmpty();
    }

    [FactNeeding(Needs.SharedData)]
    public void L5_messages_among_those_of_L1_are_skipped()
    {
        var read = SbasMessages.Load(Repository.Shared("sbas/msas-2025-046-messages/046r_sbas.txt.gz"));

        read.All.Count(message => message.Prn == 122).Should().Be(3600);
        read.All.Count(message => message.Prn == 137).Should().Be(3600);
        read.Diagnostics.Should().ContainSingle().Which.Message.Should().Contain("SBAS L5");
    }

    /// <summary>The .sbs files are what convbin made of the logs, which have RXM-SFRB and RXM-SFRBX.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("egnos-immenstaad-2012-299")]
    [InlineData("waas-2019-342-short")]
    public void A_log_gives_the_messages_that_convbin_finds(string name)
    {
        IEnumerable<string> Read(string extension) => SbasMessages.Load(Repository.Shared($"sbas/{name}/receiver.{extension}")).All
            .Select(message => $"{message.Prn} {Convert.ToHexString(message.Bits.Span)}").Order(StringComparer.Ordinal);

        Read("ubx").Should().Equal(Read("sbs"));
    }

    private static SbasMessages Load(string text) =>
        SbasMessages.Load(InputSource.FromStream(new MemoryStream(Encoding.ASCII.GetBytes(text)), "day"));

    private static byte[] Sfrbx(int second, byte flippedBits)
    {
        byte[] frame = SbasFrame.Mask(0, second).Bytes(GpsTime.FromWeek(UbxFrames.Week, second));
        frame[10] ^= flippedBits;
        return UbxFrames.Sfrbx(1, 123, 0, [.. frame.Chunk(4).Select(word => BinaryPrimitives.ReadUInt32BigEndian(word))]);
    }
}
