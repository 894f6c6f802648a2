using GnssDgps.Receivers;
using GnssDgps.Receivers.NovAtel;
using GnssDgps.Receivers.SkyTraq;
using GnssDgps.Tests.Receivers.NovAtel;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Receivers;

/// <summary>Checksums run on from candidate to candidate, so a sound frame inside false ones must still be found.</summary>
public class OverlappingFramesTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(77)]
    [InlineData(32_768)]
    public void A_NovAtel_frame_among_false_headers_is_the_only_sound_one(int bodyBytes)
    {
        byte[] body = new byte[bodyBytes];
        new Random(1).NextBytes(body);
        byte[] frame = NovAtelFrames.Frame(43, GpsTime.FromWeek(2148, 0), body);

        SoundAmong(new NovAtelFraming(), [0xAA, 0x44, 0x12, 28, 43, 0, 0, 0, 0xFF, 0x7F], frame).Should().Equal(100_000);
    }

    [Fact]
    public void A_SkyTraq_frame_among_false_headers_is_the_only_sound_one()
    {
        // The false frames end in CR LF too, so that their checksums are computed.
        byte[] frame = [0xA0, 0xA1, 0, 3, 0x80, 0x01, 0x04, 0x85, 0x0D, 0x0A];

        SoundAmong(new SkyTraqFraming(), [0xA0, 0xA1, 0x1F, 0xF9, 0x33, 0, 0x0D, 0x0A], frame).Should().Equal(80_000);
    }

    private static List<int> SoundAmong(IFraming framing, byte[] falseHeader, byte[] frame)
    {
        byte[] noise = [.. Enumerable.Repeat(falseHeader, 10_000).SelectMany(header => header)];
        byte[] log = [.. noise, .. frame, .. noise];
        bool IsSound(int at) => log[at] == frame[0] && framing.Match(log.AsSpan(at), at, atEnd: true).Kind == FrameKind.Sound;
        return [.. Enumerable.Range(0, log.Length).Where(IsSound)];
    }
}
