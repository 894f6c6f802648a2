using GnssDgps.Diagnostics;
using GnssDgps.Input;
using static GnssDgps.Tests.Receivers.Sbf.SbfFrames;

namespace GnssDgps.Tests.Input;

public class UnreadFormatTests
{
    private static readonly byte[] Nmea = [.. "$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n"u8];

    [Theory]
    [InlineData("GREIS file", "Javad", "jps2rin")]
    [InlineData("GREIS stream", "Javad", "convbin -r javad")]
    [InlineData("RT17", "Trimble RT17", "convbin -r rt17")]
    [InlineData("T02", "Trimble T02 or T04", "Convert to RINEX")]
    [InlineData("BINEX", "BINEX", "convbin -r binex")]
    [InlineData("Unicore", "Unicore", "UPrecise")]
    [InlineData("Unicore text", "Unicore", "UPrecise")]
    public void A_known_format_is_named_with_its_converter_even_beside_nmea(string kind, string name, string converter)
    {
        foreach (byte[] log in new[] { Sample(kind), [.. Sample(kind), .. Nmea] })
        {
            Assert.Throws<InputFileException>(() => Read(log)).Message.Should().Contain(name).And.Contain(converter);
        }
    }

    [Theory]
    [InlineData("RT17")]
    [InlineData("BINEX")]
    [InlineData("Unicore")]
    public void Frames_that_fail_their_check_are_not_claimed(string kind)
    {
        byte[] log = Sample(kind);
        log[10] ^= 1;

        Assert.Throws<InputFileException>(() => Read(log)).Code.Should().Be(ErrorCode.UnknownFormat);
    }

    [Fact]
    public void Noise_and_tables_of_small_numbers_are_not_claimed()
    {
        var random = new Random(1);
        byte[] head = new byte[8192];
        for (int value = 0; value < 256; value++)
        {
            random.NextBytes(head);
            UnreadFormats.Explain(head, "noise.T02").Should().BeNull();
            UnreadFormats.Explain(Join(Enumerable.Repeat(BitConverter.GetBytes(value), 100)), "table").Should().BeNull();
        }
    }

    [FactNeeding(Needs.SharedData)]
    public void No_real_file_of_another_format_is_claimed()
    {
        string[] files = Directory.GetFiles(Repository.Shared("files"), "*", SearchOption.AllDirectories);

        files.Should().NotBeEmpty();
        foreach (string file in files)
        {
            byte[] head = new byte[8192];
            using FileStream stream = File.OpenRead(file);
            UnreadFormats.Explain(head.AsSpan(0, stream.Read(head)), file).Should().BeNull(file);
        }
    }

    private static byte[] Sample(string kind)
    {
        byte[] packet = [0x02, 0x28, 0x57, 8, 1, 2, 3, 4, 5, 6, 7, 8, 0x28 + 0x57 + 8 + 36, 0x03];
        byte[] shortRecord = [0xE2, 0x01, 8, 1, 2, 4, 8, 16, 32, 64, 128, 0x01 ^ 8 ^ 0xFF];
        byte[] longRecord = [0x7F, 0x81, 0x48, .. new byte[200]];
        ushort crc = Crc(longRecord);
        byte[] unicore = [0xAA, 0x44, 0xB5, 90, 12, 0, 4, 0, .. new byte[20]];
        return kind switch
        {
            "GREIS file" => [.. "JP055RLOGF JPS ALPHA Receiver Log File"u8],
            "GREIS stream" => [9, 9, .. "~~005"u8, 1, 2, 3, 4, 5, .. "\nRD006"u8, 1, 2, 3, 4, 5, 6, .. "\nSI003"u8, 1, 2, 3, 10],
            "RT17" => [.. packet, .. packet, .. packet],
            "T02" => [0, 0, 0, 0x0D, .. new byte[17], .. "BZh11AY&SY"u8, 1, 2, 3],
            "BINEX" => [.. shortRecord, 0xE2, .. longRecord, (byte)(crc >> 8), (byte)crc, .. shortRecord],

            // The CRC is zlib's crc32 of the bytes before it, begun at all ones and inverted.
            "Unicore" => [.. unicore, 0xB9, 0xD4, 0x51, 0x23],
            _ => [.. "#OBSVMA,94,GPS,FINE,2190,117395000,0,0,18,17;0*00000000\r\n"u8],
        };
    }
}
