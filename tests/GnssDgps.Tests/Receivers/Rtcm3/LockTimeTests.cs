using GnssDgps.Input;
using GnssDgps.Observations;
using static GnssDgps.Tests.Receivers.Rtcm3.Frames;

namespace GnssDgps.Tests.Receivers.Rtcm3;

public class LockTimeTests
{
    [Theory]
    [InlineData(4, 1, 1)]
    [InlineData(4, 1000, 1)]
    [InlineData(6, 1, 1)]
    [InlineData(6, 1, 5)]
    [InlineData(6, 1000, 1)]
    [InlineData(6, 1000, 5)]
    public void Only_a_true_loss_of_lock_is_flagged_in_either_unit(int level, int unitsPerSecond, int intervalS)
    {
        // Six satellites are locked from second 0, and G03 anew from second 50.
        IEnumerable<byte[]> frames =
            from second in Enumerable.Range(0, 100)
            where second % intervalS == 0
            from satellite in Enumerable.Range(1, 6)
            select Msm(level, second, satellite, unitsPerSecond * (satellite == 3 && second >= 50 ? second - 50 : second));

        Recording read = GnssReader.ReadObservations(Log(frames).WithDate(new DateOnly(2024, 6, 23)));

        read.Epochs.Skip(1)
            .SelectMany(epoch => epoch.Observations.ToArray()
                .Where(each => each.LockIndicators == LockIndicators.LossOfLock)
                .Select(each => (epoch.Time.SecondsOfWeek, each.Satellite.Number)))
            .Should().Equal((50.0, 3));
    }

    [Fact]
    public void A_receiver_that_loses_lock_at_every_epoch_is_believed()
    {
        var random = new Random(1);
        IEnumerable<byte[]> frames =
            from second in Enumerable.Range(0, 60)
            from satellite in Enumerable.Range(1, 6)
            select Msm(6, second, satellite, random.Next(900));

        GnssReader.ReadObservations(Log(frames).WithDate(new DateOnly(2024, 6, 23))).Epochs.Skip(1)
            .SelectMany(epoch => epoch.Observations.ToArray())
            .Should().OnlyContain(each => each.LockIndicators == LockIndicators.LossOfLock);
    }

    [Fact]
    public void Signal_3_of_qzss_is_l1cb()
    {
        byte[] frame = RtcmFrame(
            (12, 1114), (12, 7), (30, 0), (19, 0), (64, 1L << 60), (32, 1 << 29), (1, 1),
            (8, 125), (10, 0), (15, 0), (22, 0), (4, 15), (1, 0), (6, 45));

        Observation read = GnssReader.ReadObservations(Log(frame).WithDate(new DateOnly(2026, 6, 21))).Epochs[0].Observations[0];

        $"{read.Satellite} {read.Signal}".Should().Be("J04 1E");
        read.CarrierPhaseCycles.Should().BeApproximately(125 * 1_575_420, 1e-6);
    }

    /// <summary>An MSM4 or MSM6 of one satellite, with DF402 or DF407 for a lock time.</summary>
    private static byte[] Msm(int level, int second, int satellite, int locked)
    {
        int bits = 32 - int.LeadingZeroCount(locked);
        int shift = Math.Max(bits - 6, 0);
        return level == 4
            ? Msm4(1074, 1000 * second, satellite, Math.Max(bits - 5, 0), more: satellite < 6)
            : RtcmFrame(
                (12, 1076), (12, 7), (30, 1000 * second), (1, satellite < 6 ? 1 : 0), (18, 0), (64, 1L << (64 - satellite)), (32, 1 << 30),
                (1, 1), (8, 70), (10, 512), (20, 0), (24, 0), (10, (32 * shift) + (locked >> shift)), (1, 0), (10, 720));
    }
}
