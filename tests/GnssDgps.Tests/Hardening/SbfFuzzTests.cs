using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Receivers.Sbf;
using static GnssDgps.Tests.Hardening.Outcomes;
using static GnssDgps.Tests.Receivers.Sbf.SbfFrames;

namespace GnssDgps.Tests.Hardening;

/// <summary>Damaged SBF blocks, sealed again so that they reach the decoder, go through a stream and a file.</summary>
public class SbfFuzzTests
{
    [Fact]
    public void Built_blocks()
    {
        byte[] satellite = Type1(40, 8, info: 9 << 3, others: [Type2(11), Type2(12)]);
        Run([Epoch(10, Type1(), satellite), Extra(10, 0), Setup("ROOF", 1), Epoch(11, satellite), Extra(11, 1), Event(11, 0, 0)]);
    }

    [FactNeeding(Needs.SharedData)]
    public void One_real_block_of_each_kind_that_is_read()
    {
        int[] read = [4027, 4000, 4002, 4004, 4007, 4017, 4020, 4023, 4026, 4047, 4081, 5891, 5893, 5894, 5902];
        Run([.. RealBlocks("log_0000.sbf").DistinctBy(NumberOf).Where(block => read.Contains(NumberOf(block)))]);
    }

    [Fact]
    public void Short_blocks_of_every_kind_are_no_fault()
    {
        var decoder = new GnssDecoder("port");
        foreach (int number in Enum.GetValues<BlockNumber>().Select(each => (int)each))
        {
            for (int length = 2; length < 300; length += 4)
            {
                decoder.Decode(Block(number, 10, [.. Enumerable.Repeat((byte)40, length)])).Epochs.Should().BeEmpty();
            }
        }
    }

    private static void Run(byte[][] blocks) => Fuzz(1500, mutator =>
    {
        byte[] log = mutator.Frames(blocks, (block, damage) => Seal(BitConverter.ToUInt16(block, 4), damage(block[8..])));
        var decoder = new GnssDecoder("port");

        // A stream never throws, not even what a file may.
        Assert.Null(Record.Exception(() => new[] { decoder.Decode(log), decoder.Flush() }));
        GnssFile file = Read(log);
        foreach (Observation each in file.Observations?.Epochs.SelectMany(epoch => epoch.Observations) ?? [])
        {
            Assert.True(double.IsFinite(each.PseudorangeM));
            Assert.False(double.IsInfinity(each.CarrierPhaseCycles) || double.IsInfinity(each.DopplerHz));
        }

        return file.Observations is not null;
    });
}
